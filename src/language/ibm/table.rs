//! The short commands that only IBM's language has.

use crate::language::command::{Action as A, Setting as V, Switch as S};
use crate::language::command::{Command, Command::Do};
use crate::language::escapes::ShortCommand::{self, Byte, Flag, Nothing};

pub const CONTROLS: &[(u8, Command)] = &[(0x12, Do(A::Pica)), (0x7F, Do(A::Null))];

pub const ESCAPES: &[(u8, ShortCommand)] = &[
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

/// IBM's numbers in `ESC [ g`, and the modes of `ESC *` that they stand for.
pub const IMAGE_MODES: [(u8, u8); 11] = [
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
