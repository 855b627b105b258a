//! The built-in dot fonts: for characters that a printer lacks, and for previews.

use super::{Bitmap, Head, Length, Style, signs};
use std::ops::RangeInclusive;
use std::sync::LazyLock;
use unicode_width::UnicodeWidthChar;

const BOX_DRAWING: RangeInclusive<char> = '\u{2500}'..='\u{259F}';

/// A font as sorted lines of `CODE:ROWS` in hexadecimal, all of one length.
struct HexFont {
    lines: &'static str,
    columns: usize,
    rows: usize,
}

const NINE: HexFont =
    HexFont { lines: include_str!("../../fonts/dots-9.hex"), columns: 6, rows: 9 };
const TWENTY_FOUR: HexFont =
    HexFont { lines: include_str!("../../fonts/dots-24.hex"), columns: 12, rows: 24 };

impl HexFont {
    fn find(&self, character: char) -> Option<Bitmap> {
        let digits = self.columns.div_ceil(8) * 2;
        let line_length = "0000:\n".len() + self.rows * digits;
        let line = |index: usize| &self.lines[index * line_length..][..line_length];
        let code = |index: usize| u32::from_str_radix(&line(index)[..4], 16).unwrap_or(0);
        let mut low = 0;
        let mut high = self.lines.len() / line_length;
        if u32::from(character) > code(high - 1) {
            return None;
        }
        while high - low > 1 {
            let middle = (low + high) / 2;
            if code(middle) <= u32::from(character) {
                low = middle;
            } else {
                high = middle;
            }
        }
        if code(low) != u32::from(character) {
            return None;
        }
        let mut dots = Bitmap::new(self.columns, self.rows);
        for y in 0..self.rows {
            let bits = u64::from_str_radix(&line(low)[5 + y * digits..][..digits], 16).ok()?;
            dots.load_row(y, &(bits << (64 - 4 * digits)).to_be_bytes());
        }
        Some(dots)
    }
}

/// Box and block characters, which fill their cell so that they join, and take no score line.
pub fn is_box_drawing(character: char) -> bool {
    BOX_DRAWING.contains(&character)
}

/// Whether a character takes two columns of a report.
pub fn is_wide(character: char) -> bool {
    character.width() == Some(2)
}

/// Box characters that reach the foot of a 1/6 in line, which is more than one pass covers.
pub fn is_taller_than_head(character: char) -> bool {
    static TALL: LazyLock<Vec<bool>> = LazyLock::new(|| {
        let reaches_foot =
            |dots: Bitmap| dots.inked_rows().is_some_and(|rows| rows.end >= NINE.rows - 1);
        BOX_DRAWING.map(|character| NINE.find(character).is_some_and(reaches_foot)).collect()
    });
    is_box_drawing(character) && TALL[character as usize - *BOX_DRAWING.start() as usize]
}

/// A character as dots: rows are pins, and the columns share the cell's width.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Glyph {
    pub dots: Bitmap,
}

impl Glyph {
    pub const HEADROOM: usize = 3;

    pub fn find(character: char, head: Head) -> Option<Self> {
        let (font, spare) = head.pick((&NINE, &TWENTY_FOUR), (&TWENTY_FOUR, &NINE));
        let dots = signs::vietnamese(character, head, 0, |letter| font.find(letter))
            .or_else(|| font.find(character))
            .or_else(|| signs::sign(character, head))
            .or_else(|| {
                spare.find(character).map(|dots| resized(&dots, font.columns, font.rows))
            })?;
        let line_rows = Length::step(6).steps(head.pin_pitch()) as usize;
        Some(Self {
            dots: if is_box_drawing(character) { continued(&dots, line_rows) } else { dots },
        })
    }

    /// The same with `HEADROOM` rows above the line, where stacked accents have more room.
    pub fn with_headroom(character: char, head: Head) -> Option<Self> {
        let plain = |letter| head.pick(&NINE, &TWENTY_FOUR).find(letter);
        let dots = signs::vietnamese(character, head, Self::HEADROOM, plain)
            .or_else(|| Some(Self::find(character, head)?.dots.lowered(Self::HEADROOM)))?;
        Some(Self { dots })
    }

    /// Where the pins strike to print this in a cell `width` wide, with the weight and slant of
    /// `style`: the distance from the cell's left edge, and the pin.
    pub fn strikes(&self, width: Length, style: Style, head: Head) -> Vec<(Length, usize)> {
        let columns = self.dots.width().max(1) as i32;
        // A column much wider than a dot takes several, or the strokes would fall apart.
        let repeats =
            (width / columns).nearest_steps(head.pick(Length::step(60), Length::step(120))).max(1);
        let mut strikes = Vec::new();
        for (column, pin) in self.dots.dots() {
            let slant = if style.italic { head.lean(pin) } else { Length::ZERO };
            for repeat in 0..repeats {
                let x = width * (column as i32 * repeats + repeat) / (columns * repeats) + slant;
                strikes.push((x, pin));
                if style.bold {
                    strikes.push((x + Length::step(120), pin));
                }
            }
        }
        strikes
    }
}

fn resized(dots: &Bitmap, columns: usize, rows: usize) -> Bitmap {
    let cover = |at: usize, from: usize, to: usize| {
        at * to / from..((at + 1) * to / from).max(at * to / from + 1)
    };
    let mut result = Bitmap::new(columns, rows);
    for (x, y) in dots.dots() {
        for row in cover(y, dots.height(), rows) {
            for column in cover(x, dots.width(), columns) {
                result.set(column, row);
            }
        }
    }
    result
}

/// Repeats the last two rows down to the next line, as printers do for box characters.
fn continued(dots: &Bitmap, rows: usize) -> Bitmap {
    let mut result = dots.rows(0..rows);
    for y in dots.height()..rows {
        let source = dots.height() - 2 + (y - dots.height()) % 2;
        result.row_mut(y).copy_from_slice(dots.row(source));
    }
    result
}
