//! Sets a scene for a head: type fitted to the pins, rules on the fastest grid, and pictures with
//! only the passes that their detail needs.

mod blocks;
mod choices;
mod detail;
mod fitted_type;
#[cfg(test)]
mod ground_tests;
mod phrases;
mod pictured_panels;
mod pictures;
mod pin_type;
mod printer_type;
mod regions;
mod rules;
mod sheet;
mod sizes;
mod sort;
mod stamps;
#[cfg(test)]
mod testing;
#[cfg(test)]
mod tests;
mod tints;

pub use choices::{PdfText, Typesetter};
pub use tints::Tints;

use super::impose::Imposed;
use crate::page::{Page, Run};
use crate::printer::{Head, Quality};
use crate::scene::{Letter, Scene};
use blocks::Block;
use fitted_type::Foundry;
use serde::{Deserialize, Serialize};
use sheet::Sheet;

#[derive(Serialize, Deserialize)]
pub struct Typeset {
    pub page: Page,
    pub warnings: Vec<String>,
}

impl Typesetter<'_> {
    /// Comes before imposing, so that a tint that is left out cannot shrink the page.
    pub fn choose_tints(&self, scene: &mut Scene) {
        let keeps_all = self.tints == Tints::Auto && self.picture.is_as_drawn();
        tints::choose(scene, if keeps_all { Tints::Print } else { self.tints });
    }

    pub fn set(&self, mut form: Imposed) -> Typeset {
        let letters = std::mem::take(&mut form.scene.letters);
        let (type_letters, drawn): (Vec<Letter>, _) =
            letters.into_iter().partition(pictures::is_type);
        form.scene.letters = drawn;
        let blocks = blocks::gather(phrases::gather(type_letters), &form.scene);
        let runs: Vec<Option<Vec<Run>>> =
            blocks.iter().map(|block| printer_type::set(block, self)).collect();
        let mut page = if self.picture.is_as_drawn() {
            let graphic =
                blocks.iter().zip(&runs).filter(|pair| pair.1.is_none()).map(|pair| pair.0);
            let mut page = pictures::as_drawn(&form, &blocks, graphic, self);
            page.runs = runs.into_iter().flatten().flatten().collect();
            page
        } else {
            self.for_the_pins(&form, &blocks, &runs)
        };
        page.runs.extend(printer_type::label(&mut form, self));
        Typeset { page: Page { tail: form.tail, ..page }, warnings: form.warnings }
    }

    fn for_the_pins(&self, form: &Imposed, blocks: &[Block], runs: &[Option<Vec<Run>>]) -> Page {
        let mut ground = Sheet::new(self.model, form.reach);
        pictures::set(&form.scene, blocks, self, &mut ground);
        stamps::set(&form.scene.letters, &mut ground);
        rules::set(&form.scene.rules, self.picture.quality, &mut ground);
        let mut foundry = Foundry::new(self.model.head, self.picture);
        let has_pin_face = self.model.head == Head::Nine && self.picture.quality == Quality::Draft;
        let mut page_with = |runs: &[Option<Vec<Run>>]| {
            let mut sheet = ground.clone();
            let graphic = blocks
                .iter()
                .enumerate()
                .filter(|block| runs.get(block.0).is_none_or(Option::is_none));
            for (_, block) in graphic {
                if !(has_pin_face && pin_type::set(block, &mut foundry, &mut sheet)) {
                    foundry.set(block, &mut sheet);
                }
            }
            Page {
                runs: runs.iter().flatten().flatten().cloned().collect(),
                ..sheet.into_page(form.length)
            }
        };
        let mixed = page_with(runs);
        if mixed.runs.is_empty() || self.text == PdfText::Printer {
            return mixed;
        }
        // Beside an upright rule, characters take a pass of their own.
        let unruled: Vec<_> = blocks
            .iter()
            .zip(runs)
            .map(|(block, runs)| runs.clone().filter(|_| !block.is_ruled))
            .collect();
        let is_different = unruled != runs && unruled.iter().any(Option::is_some);
        let pages = [Some(mixed), is_different.then(|| page_with(&unruled)), Some(page_with(&[]))];
        let timed = pages.into_iter().flatten().map(|page| ((self.seconds)(&page), page));
        timed
            .min_by(|a, b| a.0.total_cmp(&b.0))
            .map_or_else(|| Page::blank(form.length), |quickest| quickest.1)
    }
}
