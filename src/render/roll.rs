//! Joins a stream's forms into the pages of a roll.

use crate::machine::{Bar, Character, Patch, Sheet};
use crate::printer::{Head, Length};

/// Blank paper round a receipt.
pub const RECEIPT_MARGIN: Length = Length::from_millimetres(4.0);

pub struct Roll {
    longest_page: Length,
    head: Head,
    /// Blank paper above and below a receipt.
    margin: Length,
    page: Sheet,
    /// The last form, which is cut short if none follows.
    held: Option<Sheet>,
}

impl Roll {
    pub fn new(longest_page: Length, head: Head, margin: Length) -> Self {
        Self { longest_page, head, margin, page: Sheet::default(), held: None }
    }

    /// Returns a page if one is full, or was cut off.
    pub fn add(&mut self, form: Sheet) -> Option<Sheet> {
        self.held.replace(form).and_then(|form| self.join(form))
    }

    /// `last_length` is how far the paper had gone on the last form, if it stopped within it.
    pub fn finish(mut self, last_length: Option<Length>) -> Vec<Sheet> {
        let full = self.held.take().and_then(|mut form| {
            let characters = form
                .characters
                .iter()
                .map(|mark| mark.y + self.head.pin_pitch() * self.head.pins());
            let others = form
                .patches
                .iter()
                .map(Patch::bottom)
                .chain(form.bars.iter().map(|bar| bar.y + bar.height));
            let used = characters.chain(others).chain(last_length).max();
            form.length = last_length.and(used).map_or(form.length, |used| used.min(form.length));
            self.join(form)
        });
        let last = self.take_page();
        full.into_iter().chain(last).collect()
    }

    /// Programs often cut twice, and the scrap between is no receipt.
    fn take_page(&mut self) -> Option<Sheet> {
        let page = std::mem::take(&mut self.page);
        let is_scrap = self.margin > Length::ZERO && !page.has_ink();
        (page.length > Length::ZERO && !is_scrap)
            .then(|| Sheet { length: page.length + self.margin, ..page })
    }

    fn join(&mut self, form: Sheet) -> Option<Sheet> {
        let is_full = self.page.is_cut
            || (self.page.length > Length::ZERO
                && self.page.length + form.length > self.longest_page);
        let full = is_full.then(|| self.take_page()).flatten();
        if self.page.length == Length::ZERO {
            self.page.length = self.margin;
        }
        let top = self.page.length;
        let page = &mut self.page;
        // A mark that crosses a fold is on both forms.
        let is_new = |y: Length| y >= Length::ZERO || top == Length::ZERO;
        page.characters.extend(
            form.characters
                .iter()
                .filter(|mark| is_new(mark.y))
                .map(|mark| Character { y: mark.y + top, ..*mark }),
        );
        page.bars.extend(
            form.bars.iter().filter(|bar| is_new(bar.y)).map(|bar| Bar { y: bar.y + top, ..*bar }),
        );
        page.patches
            .extend(form.patches.into_iter().map(|patch| Patch { y: patch.y + top, ..patch }));
        page.length += form.length;
        page.is_cut = form.is_cut;
        full
    }
}
