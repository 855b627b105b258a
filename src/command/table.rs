//! The short commands of each dialect. The parser and the writer both read these tables.

use super::types::{Action as A, Setting as V, Switch as S};
use super::types::{Command, Command::Do, Command::Turn};
use crate::printer::Dialect;

pub const ESC: u8 = 0x1B;
/// Leads the commands of double-byte printers, and a few of NEC's.
pub const FS: u8 = 0x1C;

/// What follows the letter of a short command.
#[derive(Clone, Debug, PartialEq)]
pub enum Entry {
    Nothing(Command),
    /// One byte: 0 or 1, or those digits in ASCII. IBM looks only at its lowest bit.
    Flag(S),
    Byte(V),
}
use Entry::{Byte, Flag, Nothing};

/// Control codes, the same in both dialects but for DC2 and DEL.
const CONTROLS: &[(u8, Command)] = &[
    (0x00, Do(A::Null)),
    (0x07, Do(A::Bell)),
    (0x08, Do(A::Backspace)),
    (0x09, Do(A::Tab)),
    (0x0A, Do(A::LineFeed)),
    (0x0B, Do(A::VerticalTab)),
    (0x0C, Do(A::FormFeed)),
    (0x0D, Do(A::CarriageReturn)),
    (0x0E, Turn(S::WideLine, true)),
    (0x0F, Turn(S::Condensed, true)),
    (0x11, Do(A::Select)),
    (0x13, Do(A::Deselect)),
    (0x14, Turn(S::WideLine, false)),
    (0x18, Do(A::CancelLine)),
];
const EPSON_CONTROLS: &[(u8, Command)] =
    &[(0x12, Turn(S::Condensed, false)), (0x7F, Do(A::Delete))];
const IBM_CONTROLS: &[(u8, Command)] = &[(0x12, Do(A::Pica)), (0x7F, Do(A::Null))];

const SHARED: &[(u8, Entry)] = &[
    (0x0E, Nothing(Turn(S::WideLine, true))),
    (0x0F, Nothing(Turn(S::Condensed, true))),
    (0x19, Byte(V::SheetFeeder)),
    (b'-', Flag(S::Underline)),
    (b'0', Nothing(Do(A::SpacingEighth))),
    (b'1', Nothing(Do(A::Spacing7Of72))),
    (b'2', Nothing(Do(A::SpacingSixth))),
    (b'3', Byte(V::SpacingFine)),
    (b'6', Nothing(Turn(S::UpperPrintable, true))),
    (b'7', Nothing(Turn(S::UpperPrintable, false))),
    (b'8', Nothing(Turn(S::PaperSensor, false))),
    (b'9', Nothing(Turn(S::PaperSensor, true))),
    (b'<', Nothing(Do(A::OneWayLine))),
    (b'A', Byte(V::SpacingCoarse)),
    (b'E', Nothing(Turn(S::Bold, true))),
    (b'F', Nothing(Turn(S::Bold, false))),
    (b'G', Nothing(Turn(S::DoubleStrike, true))),
    (b'H', Nothing(Turn(S::DoubleStrike, false))),
    (b'J', Byte(V::Feed)),
    (b'N', Byte(V::SkipPerforation)),
    (b'O', Nothing(Do(A::CancelSkip))),
    (b'S', Byte(V::Script)),
    (b'T', Nothing(Do(A::CancelScript))),
    (b'U', Flag(S::OneWay)),
    (b'W', Flag(S::Wide)),
];

const EPSON: &[(u8, Entry)] = &[
    (b' ', Byte(V::CharacterGap)),
    (b'!', Byte(V::MasterSelect)),
    (b'#', Nothing(Do(A::TopBitAsSent))),
    (b'%', Flag(S::UserGlyphs)),
    (b'+', Byte(V::Spacing360)),
    (b'/', Byte(V::Channel)),
    (b'4', Nothing(Turn(S::Italic, true))),
    (b'5', Nothing(Turn(S::Italic, false))),
    (b'=', Nothing(Do(A::TopBitOff))),
    (b'>', Nothing(Do(A::TopBitOn))),
    (b'@', Nothing(Do(A::Reset))),
    (b'I', Flag(S::ControlsPrintable)),
    (b'M', Nothing(Do(A::Elite))),
    (b'P', Nothing(Do(A::Pica))),
    (b'Q', Byte(V::RightMargin)),
    (b'R', Byte(V::NationalSet)),
    (b'V', Byte(V::Repeat)),
    (b'a', Byte(V::Justify)),
    (b'g', Nothing(Do(A::Fifteen))),
    (b'i', Byte(V::Immediate)),
    (b'j', Byte(V::ReverseFeed)),
    (b'k', Byte(V::Typeface)),
    (b'l', Byte(V::LeftMargin)),
    (b'm', Byte(V::UpperCodes)),
    (b'p', Flag(S::Proportional)),
    (b'q', Byte(V::Ornament)),
    (b'r', Byte(V::Colour)),
    (b's', Flag(S::HalfSpeed)),
    (b't', Byte(V::CharacterTable)),
    (b'w', Flag(S::Tall)),
    (b'x', Flag(S::LetterQuality)),
];

const IBM: &[(u8, Entry)] = &[
    (b'4', Nothing(Do(A::SetTopOfForm))),
    (b'5', Flag(S::AutoLineFeed)),
    (b':', Nothing(Do(A::Elite))),
    (b'I', Byte(V::FontAndQuality)),
    (b'P', Flag(S::Proportional)),
    (b'Q', Byte(V::DeselectModel)),
    (b'R', Nothing(Do(A::ResetTabs))),
    (b']', Nothing(Do(A::ReverseLineFeed))),
    (b'_', Flag(S::Overline)),
    (b'j', Nothing(Do(A::GoOffline))),
];

/// The letters of the short forms of bit-image modes 0 to 3.
pub const IMAGE_LETTERS: &[u8; 4] = b"KLYZ";

/// IBM's numbers in `ESC [ g`, and the modes of `ESC *` that they stand for.
pub const IBM_IMAGE_MODES: [(u8, u8); 11] = [
    (0, 0),
    (1, 1),
    (2, 2),
    (3, 3),
    (8, 32),
    (9, 33),
    (11, 39),
    (12, 40),
    (13, 65),
    (14, 71),
    (16, 72),
];

pub fn controls(dialect: Dialect) -> impl Iterator<Item = &'static (u8, Command)> {
    CONTROLS.iter().chain(if dialect == Dialect::Ibm { IBM_CONTROLS } else { EPSON_CONTROLS })
}

pub fn escapes(dialect: Dialect) -> impl Iterator<Item = &'static (u8, Entry)> {
    SHARED.iter().chain(if dialect == Dialect::Ibm { IBM } else { EPSON })
}

pub fn control(dialect: Dialect, code: u8) -> Option<Command> {
    controls(dialect).find(|entry| entry.0 == code).map(|entry| entry.1.clone())
}
