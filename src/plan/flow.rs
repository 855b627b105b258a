//! Lays pages one after another on paper whose tops of form are not to be used.

use super::pass::{Content, Pass};
use crate::page::{Page, Tail};
use crate::printer::{LONGEST_ROLL_PAGE, Length, Model};

/// From a line's top pin to the next line's.
const TEXT_LINE: Length = Length::step(6);

/// Blank paper is fed only once something follows it, so that a job ends with its content.
pub struct Flow {
    is_roll: bool,
    /// From where the paper stands to the top of the next page.
    owed: Length,
}

/// Just below a page's last ink, if it has any.
fn foot(passes: &[Pass], page: &Page) -> Option<Length> {
    let planes = page.planes.iter().filter_map(|plane| {
        let pieces = plane.pieces.iter().map(|piece| piece.row + piece.dots.height());
        let rows = pieces.chain(plane.dots.inked_rows().map(|rows| rows.end)).max()?;
        Some(plane.y + plane.row_step * rows as i32)
    });
    let lines = passes.iter().filter(|pass| !matches!(pass.content, Content::Image(_)));
    let lines = lines.map(|pass| pass.y).chain(page.runs.iter().map(|run| run.y));
    planes.chain(lines.map(|y| y + TEXT_LINE)).max().map(|foot| foot.min(page.length))
}

/// Where things are, from where the paper stood before a page.
pub struct PageSpan {
    pub top: Length,
    /// Where the paper is to stand after it.
    pub end: Length,
    pub then_form_feed: bool,
}

impl Flow {
    pub fn new(is_roll: bool) -> Self {
        Self { is_roll, owed: Length::ZERO }
    }

    /// `passes` count from the page's own top.
    pub fn add(&mut self, page: &Page, passes: &[Pass], model: &Model) -> PageSpan {
        let step = model.exact_feed();
        let start = self.owed;
        let top = start.round_to(step).max(Length::ZERO);
        let is_all_fed =
            matches!(page.tail, Tail::Kept | Tail::FormFeed) || start > LONGEST_ROLL_PAGE;
        let content = if is_all_fed {
            Some(start + page.length)
        } else {
            foot(passes, page).map(|foot| top + foot)
        };
        let last_pass = passes.last().map_or(Length::ZERO, |pass| top + pass.y);
        let end = content.unwrap_or_default().round_to(step).max(last_pass);
        let then_form_feed = page.tail == Tail::FormFeed && !self.is_roll;
        let is_trimmed = page.tail == Tail::Spare && self.is_roll;
        self.owed =
            if then_form_feed || is_trimmed { Length::ZERO } else { start + page.length - end };
        PageSpan { top, end, then_form_feed }
    }
}
