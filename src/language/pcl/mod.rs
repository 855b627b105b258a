//! PCL as report programs use it.
//!
//! Takes bytes, and gives commands in true lengths. Drawings and downloaded fonts are named as
//! unsupported. It is never written.

mod environment;
mod font;
mod job_language;
mod macros;
mod page;
mod raster;
mod read;
mod sequence;
#[cfg(test)]
mod tests;

pub use sequence::skip_sequence;

use super::bytes::{Bytes, ESC};
use super::epson;
use super::evidence::Evidence;
use super::rules::Rules;

pub const RULES: Rules = Rules {
    name: "PCL",
    names_its_paper: true,
    syntax: |_| Box::<read::Pcl>::default(),
    spell: |_, _| None,
    load_code_page: |_| None,
    has_character_tables: false,
    has_double_byte_fonts: false,
    feeds_return_carriage: false,
    moves_like_spaces: false,
    tell,
    ..epson::RULES
};

fn tell(bytes: &[u8]) -> Option<Evidence> {
    let [ESC, rest @ ..] = bytes else { return None };
    skip_sequence(&mut Bytes::new(rest, true))?.then_some(Evidence::Proof)
}
