//! Tells a report, which must keep its columns, from prose, which may be wrapped.

use crate::read::text::asa::FirstColumn;
use crate::read::text::cells::{Cell, PrintedBy};
use crate::read::text::lines::TextEvent;

/// More than any carriage holds.
const WIDEST: usize = 300;

pub struct WidthSurvey {
    /// For each width, how many lines of it have columns, and how many do not.
    widths: Vec<(u64, u64)>,
    /// Counted up to the last line with ink.
    pub lines: u64,
    pub form_feeds: u64,
    pub cells: u64,
    pub first_column: FirstColumn,
    /// These count the blank ones at the end too.
    lines_seen: u64,
    form_feeds_seen: u64,
    /// One that opens the file does not count.
    has_later_form_feed: bool,
}

impl Default for WidthSurvey {
    fn default() -> Self {
        Self {
            widths: vec![(0, 0); WIDEST + 1],
            lines: 0,
            form_feeds: 0,
            cells: 0,
            first_column: FirstColumn::default(),
            lines_seen: 0,
            form_feeds_seen: 0,
            has_later_form_feed: false,
        }
    }
}

/// A line has columns if it has a wide gap or a border, or is a rule or record without spaces.
pub fn has_columns(cells: &[Cell]) -> bool {
    let text = &cells[cells.iter().take_while(|cell| cell.is_blank()).count()..];
    let is =
        |cells: &[Cell], pattern: &str| cells.iter().map(|cell| cell.character).eq(pattern.chars());
    let wide_gap = |three: &[Cell]| {
        is(&three[1..], "  ") && !matches!(three[0].character, '.' | '?' | '!' | ':')
    };
    // Chinese, Japanese and Thai prose has no spaces either.
    let is_unbroken = text.iter().all(|cell| !cell.is_blank() && cell.is_plain())
        && !text.windows(3).any(|three| is(three, "://"));
    is_unbroken
        || text.windows(3).any(wide_gap)
        || text.iter().any(|cell| cell.is_border() || cell.source == PrintedBy::Tab)
}

impl WidthSurvey {
    pub fn note(&mut self, event: TextEvent) {
        match event {
            TextEvent::FormFeed => {
                self.form_feeds_seen += 1;
                self.has_later_form_feed |= self.lines_seen > 0;
            }
            TextEvent::Doubt(_) => {}
            TextEvent::Line([]) => self.lines_seen += 1,
            TextEvent::Line(cells) => {
                self.lines_seen += 1;
                self.first_column.note(cells[0].character);
                self.cells += cells.len() as u64;
                self.lines = self.lines_seen;
                self.form_feeds = self.form_feeds_seen;
                let (columnar, flowing) = &mut self.widths[cells.len().min(WIDEST)];
                *(if has_columns(cells) { columnar } else { flowing }) += 1;
            }
        }
    }

    /// Whether its program has filled each page with lines, and sends no form feeds.
    pub fn is_padded_to(&self, page_lines: usize) -> bool {
        !self.has_later_form_feed && self.lines_seen.is_multiple_of(page_lines as u64)
    }

    pub fn longest_line(&self) -> usize {
        self.widths.iter().rposition(|&count| count != (0, 0)).unwrap_or(0)
    }

    /// Whether a fair share of all the lines have columns.
    pub fn is_report(&self) -> bool {
        self.report_width(0, WIDEST).is_some()
    }

    /// The columns needed, if a fair share of the lines longer than `usual` belong to a report.
    /// No more than `most` are asked for.
    pub fn report_width(&self, usual: usize, most: usize) -> Option<usize> {
        let long = self.widths.iter().skip(usual + 1);
        let (columnar, flowing) =
            long.fold((0, 0), |sum, count| (sum.0 + count.0, sum.1 + count.1));
        let widest = self.widths.iter().rposition(|count| count.0 > 0)?;
        (columnar > 0 && columnar * 3 >= flowing).then_some(widest.min(most))
    }
}
