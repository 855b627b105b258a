//! Oki's Microline language.
//!
//! Takes bytes, and gives commands in true lengths. It is never written.

mod read;

use super::bytes::ESC;
use super::epson;
use super::evidence::Evidence;
use super::rules::Rules;

pub const RULES: Rules = Rules {
    name: "Oki Microline",
    syntax: |_| Box::<read::Microline>::default(),
    spell: |_, _| None,
    load_code_page: |_| None,
    has_character_tables: false,
    has_double_byte_fonts: false,
    moves_like_spaces: false,
    tell,
    ..epson::RULES
};

fn tell(bytes: &[u8]) -> Option<Evidence> {
    match bytes {
        [0x03, 0x0E, 0x03, 0x02, ..]
        | [ESC, b'%', b'5' | b'9', ..]
        | [ESC, b'%', b'B' | b'C' | b'E' | b'F' | b'R' | b'S', b'0'..=b'9', ..]
        | [ESC, b'}', 0, ..] => Some(Evidence::Proof),
        [0x03, 0x02 | 0x0E, ..] | [0x1D..=0x1F, ..] | [ESC, 0x18 | 0x1F, ..] => {
            Some(Evidence::Hint)
        }
        // Other printers have commands that begin with FS.
        [0x1C, next, ..] if !b"&.3@!STUVWX-r2xkvKJD#CYp(".contains(next) && *next >= b' ' => {
            Some(Evidence::Hint)
        }
        _ => None,
    }
}
