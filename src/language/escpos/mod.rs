//! ESC/POS, for receipt printers.
//!
//! Takes the streams of thermal and impact printers, and gives commands in true lengths. It writes
//! only what an impact printer has, and no picture that holds a command which is obeyed on arrival.

mod graphics;
mod read;
mod scale;
mod write;

pub use scale::ThermalScale;

use super::bytes::{DLE, ESC, GS};
use super::command::{Command, Setting};
use super::epson;
use super::evidence::Evidence;
use super::rules::Rules;
use crate::printer::CodePage;

/// The numbers of `ESC t`. Impact printers have those below `FIRST_THERMAL_TABLE`, less 13 to 15.
const TABLES: [(u8, &str); 29] = [
    (0, "437"),
    (1, "Katakana"),
    (2, "850"),
    (3, "860"),
    (4, "863"),
    (5, "865"),
    (13, "857"),
    (14, "737"),
    (15, "ISO-8859-7"),
    (16, "1252"),
    (17, "866"),
    (18, "852"),
    (19, "858"),
    (21, "874"),
    (26, "874"),
    (33, "775"),
    (34, "855"),
    (35, "861"),
    (36, "862"),
    (38, "869"),
    (39, "ISO-8859-2"),
    (40, "ISO-8859-15"),
    (45, "1250"),
    (46, "1251"),
    (47, "1253"),
    (48, "1254"),
    (49, "1255"),
    (51, "1257"),
    (52, "1258"),
];
const FIRST_THERMAL_TABLE: u8 = 20;

pub const RULES: Rules = Rules {
    name: "ESC/POS",
    syntax: |reading| Box::new(read::Receipt::new(reading)),
    spell: write::command,
    load_code_page: select_table,
    has_character_tables: false,
    has_double_byte_fonts: false,
    moves_like_spaces: false,
    is_for_receipts: true,
    tell,
    ..epson::RULES
};

fn select_table(page: &CodePage) -> Option<Command> {
    let (number, _) = TABLES.iter().find(|table| table.1 == page.name)?;
    matches!(*number, ..13 | 16..FIRST_THERMAL_TABLE)
        .then_some(Command::Set(Setting::CharacterTable, *number))
}

fn tell(bytes: &[u8]) -> Option<Evidence> {
    match bytes {
        [GS, b'V', 0 | 1, ..]
        | [GS, b'V', b'A' | b'B', ..b' ', ..]
        | [GS, b'v', b'0', 0..4, ..]
        | [GS, b'(', b'k' | b'L', _, _, b'0' | b'1', ..]
        | [GS, b'8', b'L', _, _, _, 0, ..]
        | [
            GS,
            b'!' | b'a' | b'B' | b'H' | b'b' | b'f' | b'k' | b'r' | b'w',
            0..=7 | 0x10 | 0x11,
            ..,
        ]
        | [DLE, 0x14, 1, 0 | 1, ..]
        | [ESC, b'p', 0 | 1 | b'0' | b'1', 0x0E..=0x1A, 0x0E..=0x1A | 0x80..=0xFF, ..] => {
            Some(Evidence::Proof)
        }
        [GS, b'V' | b'!' | b'k' | b'h' | b'L' | b'W', ..]
        | [DLE, 0x04 | 0x05, 1..=4, ..]
        | [ESC, b'E' | b'G' | b'M', 0..=2, ..]
        | [ESC, b'd', 1..b' ', 1..=0xFF, ..]
        | [ESC, b'd', 1..b' ']
        | [ESC, b't', 4..b'0', ..]
        | [ESC, b'{', 0 | 1, ..]
        | [ESC, b'i' | b'm']
        | [ESC, b'i' | b'm', b'\n' | b'\r' | DLE | ESC | GS, ..] => Some(Evidence::Hint),
        _ => None,
    }
}

/// Whether a command is one that programs send to impact printers alone.
pub fn is_for_impact(bytes: &[u8]) -> bool {
    matches!(bytes, [ESC, b'*', 0 | 1, ..] | [ESC, b'r' | b'U' | b'K' | b'e', _] | [ESC, b'3', 18])
}

/// Whether an impact printer passed over a command, and lost something by it.
pub fn needs_thermal(command: &Command) -> bool {
    *command == read::ONLY_THERMAL
}
