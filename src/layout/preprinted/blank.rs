//! A form's blank: what it leaves of a page, and whether the page is still laid out for it.

use super::collisions::collision;
use super::marks::{BlankMark, MarkInScene, MarkKind, parts_of};
use crate::report::{Finding, Stop};
use crate::scene::{Fill, Grey, Rule, Scene, paint};
use kurbo::{Rect, Size, Vec2};

/// For a page that does not agree with its form's blank.
pub fn layout_changed(cause: impl Into<String>) -> Finding {
    let cure = "the program's layout may have changed, so check the preview, and add the form again with a new blank";
    Finding::stop(Stop::Layout, cause, cure)
}
/// Sizes this many points apart are one.
const SAME_SIZE: f64 = 2.0;
/// Pixels to the point in a blank's picture.
pub const PICTURE_SCALE: f64 = 2.0;

/// Which marks of a blank are really on the paper. Each list holds parts of texts, a kind's name,
/// or places.
#[derive(Clone, Copy, Default)]
pub struct MarkChoice<'a> {
    pub keep: &'a [String],
    pub drop: &'a [String],
    /// One run's date is also the same on every page.
    pub keeps_figures: bool,
    /// So may its terms or its currency be, and only a person can tell those from captions.
    pub keeps_text: bool,
}

impl BlankMark {
    pub fn label(&self) -> &str {
        match self.kind {
            MarkKind::Text => &self.text,
            MarkKind::Rule => "rule",
            MarkKind::Picture => "picture",
            MarkKind::Code => "code",
        }
    }

    /// A name for just this one.
    pub fn place(&self) -> String {
        format!("@{:.0},{:.0},{:.0},{:.0}", self.area[0], self.area[1], self.area[2], self.area[3])
    }

    pub fn is_named_by(&self, words: &str) -> bool {
        if words.starts_with('@') && words == self.place() {
            return true;
        }
        if self.kind == MarkKind::Text { self.text.contains(words) } else { self.label() == words }
    }
}

impl MarkChoice<'_> {
    pub fn leaves_out(&self, mark: &BlankMark) -> bool {
        let is_in = |list: &[String]| list.iter().any(|words| mark.is_named_by(words));
        let may_be_data = (self.keeps_figures && mark.has_figure())
            || (self.keeps_text && mark.kind == MarkKind::Text);
        !is_in(self.keep) && (!may_be_data || is_in(self.drop))
    }
}

pub struct Blank {
    pub size: Size,
    /// The marks of the first page, and perhaps of the later ones.
    pub pages: Vec<Vec<BlankMark>>,
}

/// The marks of a blank's page that a page lacks. A field is there if another has taken its place,
/// as a date does of the blank's own, or has been written on after it.
fn missing<'a>(blank: &'a [BlankMark], parts: &[MarkInScene]) -> Vec<&'a BlankMark> {
    let stands_for = |own: &BlankMark, mark: &BlankMark| {
        let is_over = own.kind == MarkKind::Text
            && mark.kind == MarkKind::Text
            && own.bounds().overlaps(mark.bounds());
        let is_longer = || {
            own.text != mark.text
                && own.text.contains(&mark.text)
                && own.bounds().inset(1.0).contains_rect(mark.bounds())
        };
        own.is_same_as(mark)
            || (is_over && (is_longer() || (mark.has_figure() && own.text != mark.text)))
    };
    blank.iter().filter(|mark| !parts.iter().any(|part| stands_for(&part.mark, mark))).collect()
}

fn is_among(mark: &BlankMark, marks: &[BlankMark]) -> bool {
    marks.iter().any(|other| other.is_same_as(mark))
}

pub fn is_same_size(one: Size, other: Size) -> bool {
    (one.width - other.width).abs().max((one.height - other.height).abs()) <= SAME_SIZE
}

impl Blank {
    pub fn has_size(&self, size: Size) -> bool {
        is_same_size(size, self.size)
    }

    /// Takes the blank out of a job's page, and gives a stop if the two do not agree. A run may
    /// hold many documents, so any page but the job's first may be the first of one. `on_paper` says
    /// where the form moves some ink to.
    pub fn leave_out(
        &self,
        scene: &mut Scene,
        is_first: bool,
        on_paper: &dyn Fn(Rect) -> Rect,
    ) -> Option<Finding> {
        let parts = parts_of(scene);
        let found =
            |blank: &[BlankMark]| parts.iter().filter(|part| is_among(&part.mark, blank)).count();
        let fit = |blank: &&Vec<BlankMark>| (missing(blank, &parts).is_empty(), found(blank));
        let blank = if is_first { self.pages.first() } else { self.pages.iter().max_by_key(fit) }?;
        let paper: Vec<BlankMark> =
            blank.iter().map(|mark| mark.placed_at(on_paper(mark.bounds()))).collect();
        let data = parts.iter().filter(|part| !is_among(&part.mark, blank));
        let finding =
            disagreement(blank, &parts, found(blank)).or_else(|| collision(&paper, data, on_paper));
        scene.letters.clear();
        let mut is_rule_printed = vec![true; scene.rules.len()];
        for part in parts {
            if !is_among(&part.mark, blank) {
                scene.letters.extend(part.letters);
                continue;
            }
            for &at in &part.rules {
                is_rule_printed[at] = false;
            }
            for &at in &part.fills {
                scene.fills[at].whiten();
            }
        }
        let mut is_rule_printed = is_rule_printed.into_iter();
        scene.rules.retain(|_| is_rule_printed.next() == Some(true));
        scene.clear_lost_grounds();
        if self.has_size(scene.size) {
            scene.preprinted.extend(paper.iter().flat_map(edges));
        }
        finding
    }
}

/// What of a mark the fields round it must keep clear of.
fn edges(mark: &BlankMark) -> Vec<Rect> {
    match mark.kind {
        MarkKind::Picture => Rule::frame(mark.bounds(), 0.0).map(|rule| rule.area).into(),
        _ => vec![mark.bounds()],
    }
}

fn disagreement(blank: &[BlankMark], parts: &[MarkInScene], found: usize) -> Option<Finding> {
    let missing = missing(blank, parts);
    let first = missing.iter().find(|mark| mark.kind == MarkKind::Text).or(missing.first())?;
    let moved =
        missing.iter().filter(|mark| parts.iter().any(|part| part.mark.looks_like(mark))).count();
    let [left, top] = [first.area[0], first.area[1]].map(|points| (points * 25.4 / 72.0).round());
    let name = if first.kind == MarkKind::Text {
        format!("'{}'", first.text)
    } else {
        format!("the {}", first.label())
    };
    let example = format!("such as {name} at {left} mm from the left and {top} mm from the top");
    match () {
        _ if moved * 2 > missing.len() => Some(
            layout_changed("it has parts of the form's blank in another place")
                .such_as(format!("{moved}, {example}")),
        ),
        _ if found > 0 => {
            let count = format!("{} of {}", missing.len(), blank.len());
            Some(
                layout_changed("it lacks parts of the form's blank")
                    .such_as(format!("{count}, {example}")),
            )
        }
        _ => None,
    }
}

/// Narrows some marks down to those that a further page has too.
pub fn same_on_all(marks: &mut Vec<BlankMark>, page: &[BlankMark]) {
    marks.retain(|mark| is_among(mark, page));
}

/// A page with only some of its marks.
pub fn picture_of(scene: &Scene, marks: &[BlankMark]) -> Option<Grey> {
    let parts: Vec<MarkInScene> =
        parts_of(scene).into_iter().filter(|part| is_among(&part.mark, marks)).collect();
    let is_shown = |&(at, fill): &(usize, &Fill)| {
        fill.is_white() || parts.iter().any(|part| part.fills.contains(&at))
    };
    let mut fills: Vec<Fill> =
        scene.fills.iter().enumerate().filter(is_shown).map(|(_, fill)| fill.clone()).collect();
    for part in &parts {
        fills.extend(part.rules.iter().map(|&at| scene.rules[at].as_fill(scene.rules[at].ink)));
        fills.extend(part.letters.iter().map(|letter| letter.as_drawn()));
    }
    paint(&fills, scene.size.to_rect(), Vec2::splat(PICTURE_SCALE))
}
