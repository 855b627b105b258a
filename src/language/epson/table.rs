//! The short commands that only Epson's language has.

use crate::language::command::{Action as A, Setting as V, Switch as S};
use crate::language::command::{Command, Command::Do, Command::Turn};
use crate::language::escapes::ShortCommand::{self, Byte, Flag, Nothing};

pub const CONTROLS: &[(u8, Command)] = &[(0x12, Turn(S::Condensed, false)), (0x7F, Do(A::Delete))];

pub const ESCAPES: &[(u8, ShortCommand)] = &[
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
