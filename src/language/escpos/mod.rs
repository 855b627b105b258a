//! ESC/POS, for receipt printers.
//!
//! Takes the streams of thermal and impact printers, and gives commands in true lengths. It writes
//! only what an impact printer has, and no picture that holds a command which is obeyed on arrival.

mod code_pages;
mod graphics;
mod read;
mod scale;
mod stored_graphics;
mod write;

pub use scale::ThermalScale;

use super::bytes::{DLE, ESC, GS};
use super::command::Command;
use super::epson;
use super::evidence::Evidence;
use super::rules::Rules;
use code_pages::select_table;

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

fn tell(bytes: &[u8]) -> Option<Evidence> {
    match bytes {
        [GS, b'V', 0 | 1, ..]
        | [GS, b'V', b'A' | b'B', 0..b' ', ..]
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
