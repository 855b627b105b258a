//! Characters that a stream defines for itself, in each of their record shapes.

use super::Command;
use super::bytes::Bytes;
use super::parser::Parser;
use crate::printer::{Bitmap, Head};

/// A 9-pin draft character has eleven columns and a blank one.
const DRAFT_COLUMNS: usize = 12;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct UserGlyph {
    pub code: u8,
    /// The whole cell, with its side gaps.
    pub dots: Bitmap,
    /// Rows per inch.
    pub rows_per_inch: i32,
    /// Columns per inch, where the character sets its own width.
    pub columns_per_inch: i32,
}

/// Turns columns of `depth` bytes into a cell `width` wide, `left` columns in and `top` rows down.
fn cell(columns: &[u8], depth: usize, width: usize, left: usize, top: usize) -> Bitmap {
    let mut dots = Bitmap::new(width, top + depth * 8);
    Bitmap::from_columns(columns, depth).dots().for_each(|(x, y)| dots.set(left + x, top + y));
    dots
}

fn draft(code: u8, attribute: u8, columns: &[u8]) -> UserGlyph {
    let uses_lower_pins = attribute & 0x80 == 0;
    let mut dots = cell(columns, 1, DRAFT_COLUMNS, 0, uses_lower_pins.into());
    dots.remove_neighbours();
    UserGlyph { code, dots, rows_per_inch: 72, columns_per_inch: 120 }
}

pub fn epson(parser: &Parser, bytes: &mut Bytes) -> Option<Vec<UserGlyph>> {
    let [_, first, last] = bytes.array()?;
    let record = |code: u8| {
        if parser.head == Head::Nine && !parser.letter_quality {
            return Some(draft(code, bytes.byte()?, bytes.take(DRAFT_COLUMNS - 1)?));
        }
        let [left, width, right] = bytes.array()?.map(usize::from);
        let depth = if parser.head == Head::TwentyFour && parser.script { 2 } else { 3 };
        let dots = cell(bytes.take(width * depth)?, depth, left + width + right, left, 0);
        let (rows_per_inch, columns_per_inch) = match parser.head {
            Head::Nine => (144, 120),
            Head::TwentyFour => (180, if parser.letter_quality { 360 } else { 120 }),
        };
        Some(UserGlyph { code, dots, rows_per_inch, columns_per_inch })
    };
    (first..=last).map(record).collect()
}

pub fn ibm(body: &[u8]) -> Command {
    match *body {
        [] => Command::DefineGlyphs(Vec::new()),
        [20, first, ref records @ ..] => Command::DefineGlyphs(
            (first..=u8::MAX)
                .zip(records.chunks_exact(DRAFT_COLUMNS + 1))
                .map(|(code, record)| draft(code, record[0], &record[2..]))
                .collect(),
        ),
        _ => Command::Unsupported("a downloaded font other than 9-pin draft"),
    }
}
