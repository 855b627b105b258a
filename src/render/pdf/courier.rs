//! The standard font that a small PDF's text is set in.

use crate::machine::{Character, Face, Script};
use encoding_rs::WINDOWS_1252;
use pdf_writer::writers::Type1Font;
use pdf_writer::{Dict, Name};
use std::collections::BTreeSet;

/// Of each character, in ems.
pub const ADVANCE: f64 = 0.6;
const FACES: [&str; 4] = ["Courier", "Courier-Bold", "Courier-Oblique", "Courier-BoldOblique"];

#[derive(Default)]
pub struct Courier {
    used: BTreeSet<&'static str>,
}

impl Courier {
    /// `None` for a character that it cannot stand for.
    pub fn face_and_code(&mut self, mark: &Character) -> Option<(&'static str, u8)> {
        let Face { bold, double_strike, italic, proportional, script, half_points, .. } = mark.face;
        let is_plain =
            !proportional && script == Script::None && half_points == Face::NORMAL_HALF_POINTS;
        let mut spelling = [0; 4];
        let (codes, ..) = WINDOWS_1252.encode(mark.character.encode_utf8(&mut spelling));
        let [code] = codes[..] else { return None };
        if !is_plain || mark.marks != [None; 2] {
            return None;
        }
        let face = FACES[usize::from(bold || double_strike) + 2 * usize::from(italic)];
        self.used.insert(face);
        Some((face, code))
    }

    pub fn name_fonts(&self, fonts: &mut Dict) {
        for face in &self.used {
            let name = Name(face.as_bytes());
            let mut font = fonts.insert(name).start::<Type1Font>();
            font.base_font(name).encoding_predefined(Name(b"WinAnsiEncoding"));
        }
    }
}
