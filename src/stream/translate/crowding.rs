//! Bounds the work of drawing one sheet, however its marks are piled up.

use crate::machine::Sheet;
use crate::printer::{Head, Length};
use std::collections::HashMap;

/// A third strike of one character in one place adds no ink.
const STRIKES_THAT_SHOW: u8 = 2;
const MOST_STRIKES_IN_A_CELL: u32 = 64;
const CELL: Length = Length::step(10);
/// In square inches: twenty Letter pages, solid.
const MOST_INK: f64 = 1870.0;

/// Leaves out strikes that change nothing. The error says what limit the sheet is still past.
pub fn thin_out(sheet: &mut Sheet) -> Result<(), String> {
    let mut strikes: HashMap<_, u8> = HashMap::new();
    sheet.characters.retain(|mark| {
        let count = strikes
            .entry((mark.x, mark.y, mark.character, mark.marks, mark.face, mark.colour))
            .or_default();
        *count = count.saturating_add(1);
        *count <= STRIKES_THAT_SHOW
    });
    let mut cells: HashMap<(i32, Length), u32> = HashMap::new();
    let characters = sheet.characters.iter().map(|mark| (mark.x, mark.y));
    for (x, y) in characters.chain(sheet.patches.iter().map(|patch| (patch.x, patch.y))) {
        let count = cells.entry((x.steps(CELL), y)).or_default();
        *count += 1;
        if *count > MOST_STRIKES_IN_A_CELL {
            return Err(format!(
                "one place is struck more than the limit of {MOST_STRIKES_IN_A_CELL} times; check that the stream has line feeds, and its InputLanguage"
            ));
        }
    }
    let line = Head::Nine.baseline().in_inches();
    let of_type: f64 = sheet
        .characters
        .iter()
        .map(|mark| mark.face.width.in_inches() * line * mark.face.scale())
        .sum();
    let of_bars: f64 =
        sheet.bars.iter().map(|bar| bar.width.in_inches() * bar.height.in_inches()).sum();
    if of_type + of_bars > MOST_INK {
        return Err(format!(
            "its marks would cover more than the limit of {MOST_INK} square inches; check the stream's InputLanguage"
        ));
    }
    Ok(())
}
