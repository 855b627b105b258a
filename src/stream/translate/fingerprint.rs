//! Tells whether two forms have the same ink in the same places, however it was sent.

use crate::machine::Sheet;
use crate::printer::Length;
use std::hash::{DefaultHasher, Hash, Hasher};

/// A sum over the marks, so that their order does not count, and a mark struck twice does.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Fingerprint {
    length: Length,
    sum: u64,
}

fn hash(value: impl Hash) -> u64 {
    let mut hasher = DefaultHasher::new();
    value.hash(&mut hasher);
    hasher.finish()
}

impl Fingerprint {
    pub fn of(sheet: &Sheet) -> Self {
        let characters = sheet
            .characters
            .iter()
            .map(|mark| hash((mark.x, mark.y, mark.character, mark.marks, mark.face, mark.colour)));
        // By its ends, which cancel where two bars meet, so that it may be struck in parts.
        let bars = sheet.bars.iter().map(|bar| {
            let end = |x: Length| hash((x, bar.y, bar.height, bar.colour));
            end(bar.x + bar.width).wrapping_sub(end(bar.x))
        });
        let dots = sheet.patches.iter().flat_map(|patch| {
            patch.dots.dots().map(|(column, row)| {
                let x = patch.x + patch.column_step * column as i32;
                let y = patch.y + patch.row_step * row as i32;
                // Eight-dot graphics on 24 pins fire several of them for each dot.
                let height = patch.row_step.max(Length::step(180));
                hash((x, y, height, patch.colour))
            })
        });
        let sum = characters.chain(bars).chain(dots).fold(0, u64::wrapping_add);
        Self { length: sheet.length, sum }
    }
}
