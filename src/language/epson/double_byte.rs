//! The `FS` commands of Chinese, Japanese and Korean printers. Other makers use the same letters
//! for other things, so these are read only where the printer is known to be such a one.

use crate::language::bytes::Bytes;
use crate::language::command::{Command, FullWidth, Switch};
use crate::printer::{Bitmap, DoubleByte};

/// 24 columns of three bytes.
const GLYPH_BYTES: usize = 72;

pub fn command(set: DoubleByte, bytes: &mut Bytes) -> Option<Command> {
    let is_on = |value: u8| value & 1 == 1;
    Some(Command::FullWidth(match bytes.byte()? {
        b'S' => FullWidth::Gaps(bytes.byte()?, bytes.byte()?),
        b'T' => FullWidth::HalfWidthGaps(bytes.byte()?, bytes.byte()?),
        letter @ (b'U' | b'V') => FullWidth::ShareGaps(letter == b'U'),
        b'!' => FullWidth::Modes(bytes.byte()?),
        b'W' => FullWidth::Quadruple(is_on(bytes.byte()?)),
        b'X' => FullWidth::Tall(bytes.byte()? & 3 != 0),
        b'-' => FullWidth::Underline(bytes.byte()? & 3),
        b'r' => FullWidth::Quarter { low: is_on(bytes.byte()?) },
        code @ (0x0F | 0x12) => FullWidth::Narrow(code == 0x0F),
        b'2' => {
            let code = u16::from_be_bytes(bytes.array()?);
            FullWidth::Define(code, Bitmap::from_columns(bytes.take(GLYPH_BYTES)?, 3))
        }
        letter => return other(letter, set, bytes),
    }))
}

/// Those that set nothing which only double-byte characters have.
fn other(letter: u8, set: DoubleByte, bytes: &mut Bytes) -> Option<Command> {
    let (parameters, command) = match letter {
        0x0E | 0x14 => (0, Command::Turn(Switch::WideLine, letter == 0x0E)),
        b'x' => (1, Command::Inert("the quality of double-byte characters")),
        b'k' => (1, Command::Inert("the typeface of double-byte characters")),
        b'v' => (1, Command::Inert("stretch rules between lines")),
        b'K' => (0, Command::Inert("upright double-byte characters")),
        b'J' => (0, Command::Unstyled("the turning of characters for vertical writing")),
        b'D' if set == DoubleByte::Jis => (4, Command::Unsupported("a turned pair of characters")),
        b'D' => (2, Command::Unsupported("a turned pair of characters")),
        b'#' => (1, Command::Inert("a Japanese printer's setting")),
        b'C' => (2, Command::Inert("a Japanese printer's setting")),
        b'Y' => (6, Command::Inert("a Japanese printer's setting")),
        _ => (0, Command::Unknown),
    };
    bytes.take(parameters).map(|_| command)
}
