//! The short commands that both have. The parser and the writer both read these tables.

use super::mode::{GlyphFormat, Mode};
use crate::language::bytes::Bytes;
use crate::language::command::{Action as A, Setting as V, Switch as S};
use crate::language::command::{Command, Command::Do, Command::Turn};

/// What follows the letter of a short command.
#[derive(Clone, Debug, PartialEq)]
pub enum ShortCommand {
    Nothing(Command),
    /// One byte: 0 or 1, or those digits in ASCII. IBM looks only at its lowest bit.
    Flag(S),
    Byte(V),
}
use ShortCommand::{Byte, Flag, Nothing};

/// Control codes, the same in both languages but for DC2 and DEL.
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
const SHARED: &[(u8, ShortCommand)] = &[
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

/// The letters of the short forms of bit-image modes 0 to 3.
pub const IMAGE_LETTERS: &[u8; 4] = b"KLYZ";

/// What one of the two has of its own.
pub struct Dialect {
    pub controls: &'static [(u8, Command)],
    pub escapes: &'static [(u8, ShortCommand)],
    /// Whether a switch looks only at its parameter's lowest bit.
    pub takes_any_flag: bool,
    /// Whether a tab stop left of the one before ends the list.
    pub descent_ends_tabs: bool,
    /// Reads what follows an escape's letter, if it is in no table.
    pub read: fn(&mut Mode, GlyphFormat, u8, &mut Bytes) -> Option<Command>,
    pub write: fn(&Command, &mut Vec<u8>) -> Option<()>,
}

impl Dialect {
    pub fn all_controls(&self) -> impl Iterator<Item = &'static (u8, Command)> {
        CONTROLS.iter().chain(self.controls)
    }

    pub fn all_escapes(&self) -> impl Iterator<Item = &'static (u8, ShortCommand)> {
        SHARED.iter().chain(self.escapes)
    }

    pub fn control(&self, code: u8) -> Option<Command> {
        self.all_controls().find(|entry| entry.0 == code).map(|entry| entry.1.clone())
    }
}
