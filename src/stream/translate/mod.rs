//! A stream's forms as pages for another printer, or for the same one again.
//!
//! Takes the `Sheet`s that the virtual printer left, and gives `Page`s for the planner. A character
//! stays one where the printer has it at that pitch, and dots stay dots where it has their grid.
//! The rest is drawn. Nothing is left out: what is too large is narrowed, or goes on further forms.

mod crowding;
mod drawing;
mod fingerprint;
mod fitting;
mod fonts;
mod moving;
mod planes;
#[cfg(test)]
mod tests;
mod translator;
mod underlines;

pub use crowding::thin_out;
pub use fingerprint::Fingerprint;
pub use fitting::allowed_shift;
pub use translator::{Adjustment, Adjustments, Translator};

use crate::machine::reading::plain_text;
use crate::machine::{Colour, Sheet};
use crate::page::{Area, Page};
use crate::printer::Length;

impl Translator<'_> {
    /// One page, unless the sheet is too large. They are `length` long, and `depth` of that prints.
    pub fn pages(
        &self,
        mut sheet: Sheet,
        length: Length,
        depth: Length,
        changes: &mut Adjustments,
    ) -> Vec<Page> {
        // The foot of a line that began on the form before is printed with that line.
        sheet.characters.retain(|mark| mark.y >= Length::ZERO);
        underlines::take_into_characters(&mut sheet, self.from);
        let parts = fitting::fit(sheet, depth, self, changes);
        parts.iter().map(|part| self.page(part, length, changes)).collect()
    }

    fn page(&self, sheet: &Sheet, length: Length, changes: &mut Adjustments) -> Page {
        let (runs, characters) = fonts::runs(sheet, length, self);
        let (mut planes, patches) = planes::dot_for_dot(&sheet.patches, length, self);
        let rest = drawing::Rest { characters, patches, bars: &sheet.bars };
        planes.extend(rest.planes(length, self, changes));
        Page {
            runs,
            planes,
            text: plain_text(sheet),
            red: self.red_areas(sheet),
            ..Page::blank(length)
        }
    }

    fn red_areas(&self, sheet: &Sheet) -> Vec<Area> {
        let is_red = |colour| matches!(colour, Colour::Red | Colour::Magenta);
        let ascent = self.from.baseline();
        let line = self.from.pin_pitch() * self.from.pins();
        let characters = sheet.characters.iter().filter(|mark| is_red(mark.colour)).map(|mark| {
            let top = mark.y - ascent.scaled(mark.face.scale() - 1.0) - self.feed_step();
            Area::new(mark.x..mark.x + mark.advance, top..mark.y + line)
        });
        let patches = sheet.patches.iter().filter(|patch| is_red(patch.colour));
        let patches =
            patches.map(|patch| Area::new(patch.x..patch.right(), patch.y..patch.bottom()));
        let bars = sheet.bars.iter().filter(|bar| is_red(bar.colour));
        let bars = bars.map(|bar| Area::new(bar.x..bar.x + bar.width, bar.y..bar.y + bar.height));
        Area::joined(characters.chain(patches).chain(bars))
    }
}
