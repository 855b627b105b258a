//! The paper in the printer: the form under the head, and those that have left.

use super::line::PendingMark;
use super::marks::Sheet;
use crate::printer::{Head, Length};

const MOST_MARKS_PER_FORM: usize = 1_000_000;
const MOST_DOTS_PER_FORM: usize = 200_000_000;

#[derive(Debug, thiserror::Error)]
#[error(
    "byte {offset}: one form holds more than the limit of {MOST_MARKS_PER_FORM} marks or \
     {MOST_DOTS_PER_FORM} dot positions; check that this is a printer stream with line feeds in it"
)]
pub struct Overcrowded {
    pub(super) offset: u64,
}

#[derive(Default)]
pub struct LoadedPaper {
    /// The top pin, from the top of form.
    pub y: Length,
    pub sheet: Sheet,
    pub finished: Vec<Sheet>,
    /// What this form holds, for its limits.
    pub marks: usize,
    dots: usize,
}

impl LoadedPaper {
    #[inline(always)]
    pub fn count(&mut self, mark: &PendingMark) {
        self.marks += 1;
        if let PendingMark::UserGlyph(patch) | PendingMark::Image(patch) = mark {
            self.dots += patch.dots.words_per_row() * 64 * patch.dots.height();
        }
    }

    pub fn is_overcrowded(&self) -> bool {
        self.marks > MOST_MARKS_PER_FORM || self.dots > MOST_DOTS_PER_FORM
    }

    /// Ends the form `length` below its top.
    pub fn eject(&mut self, length: Length, head: Head) {
        let next = self.sheet.tear(length, head);
        self.finished.push(std::mem::replace(&mut self.sheet, next));
        self.y -= length;
        self.marks = self.sheet.characters.len() + self.sheet.bars.len() + self.sheet.patches.len();
        self.dots = 0;
    }
}
