//! Characters that a stream defines for itself, in each of their record shapes.

use crate::language::bytes::Bytes;
use crate::language::command::UserGlyph;
use crate::language::escapes::GlyphFormat;
use crate::printer::{Bitmap, Wires};

/// A 9-pin draft character has eleven columns and a blank one.
pub const DRAFT_COLUMNS: usize = 12;

/// Turns columns of `depth` bytes into a cell `width` wide, `left` columns in and `top` rows down.
fn cell(columns: &[u8], depth: usize, width: usize, left: usize, top: usize) -> Bitmap {
    let mut dots = Bitmap::new(width, top + depth * 8);
    for (x, y) in Bitmap::from_columns(columns, depth).dots() {
        dots.set(left + x, top + y);
    }
    dots
}

pub fn draft(code: u8, attribute: u8, columns: &[u8]) -> UserGlyph {
    let uses_lower_pins = attribute & 0x80 == 0;
    let mut dots = cell(columns, 1, DRAFT_COLUMNS, 0, uses_lower_pins.into());
    dots.remove_neighbours();
    UserGlyph { code, dots, rows_per_inch: 72, columns_per_inch: 120 }
}

pub fn records(format: GlyphFormat, bytes: &mut Bytes) -> Option<Vec<UserGlyph>> {
    let [_, first, last] = bytes.array()?;
    let record = |code: u8| {
        if format.head.is_coarse() && !format.letter_quality {
            return Some(draft(code, bytes.byte()?, bytes.take(DRAFT_COLUMNS - 1)?));
        }
        let [left, width, right] = bytes.array()?.map(usize::from);
        let depth = if !format.head.is_coarse() && format.script { 2 } else { 3 };
        let dots = cell(bytes.take(width * depth)?, depth, left + width + right, left, 0);
        let (rows_per_inch, columns_per_inch) = match format.head.wires() {
            Wires::Coarse => (144, 120),
            Wires::Fine => (180, if format.letter_quality { 360 } else { 120 }),
        };
        Some(UserGlyph { code, dots, rows_per_inch, columns_per_inch })
    };
    (first..=last).map(record).collect()
}
