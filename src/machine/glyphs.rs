//! What each code prints: a character of the tables in force, or one that the stream defined.

use super::state::{MachineState, UpperTable};
use crate::language::{Rules, UserGlyph};
use crate::printer::{Bitmap, Glyph, Head, Length, Pitch, control_picture, is_box_drawing};
use std::collections::HashMap;

pub enum CharacterSource {
    Resident { character: char, italic: bool },
    User(UserGlyph),
}

/// The stream's own characters, which outlast a reset.
#[derive(Default)]
pub struct Glyphs {
    pub own: HashMap<u8, UserGlyph>,
    pub own_pairs: HashMap<u16, Bitmap>,
}

impl Glyphs {
    /// `literal` makes even a control code print.
    pub fn shape(
        &self,
        code: u8,
        literal: bool,
        state: &MachineState,
        rules: &Rules,
    ) -> Option<CharacterSource> {
        let upright = |character| Some(CharacterSource::Resident { character, italic: false });
        let user = |code: u8| self.own.get(&code).cloned().map(CharacterSource::User);
        if state.user_glyphs && self.own.contains_key(&code) {
            return user(code);
        }
        let is_in_set = matches!(code, 3..=6 | 0x15) || !rules.upper_set_has_suits;
        match (code, &state.tables[state.table]) {
            (b' '..=b'~', _) => upright(state.decode(code)),
            (..0x80, _) if literal || (state.controls_printable && is_in_set) => {
                upright(control_picture(code))
            }
            (0x80.., UpperTable::Page(page)) => upright(page[usize::from(code - 0x80)]),
            (0x80.., UpperTable::UserGlyphs) if self.own.contains_key(&(code - 0x80)) => {
                user(code - 0x80)
            }
            (0xA0..0xFF, _) => Some(CharacterSource::Resident {
                character: state.decode(code - 0x80),
                italic: true,
            }),
            _ => None,
        }
    }
}

/// A proportional width. Printers' own tables differ; this follows the built-in font's ink.
pub fn natural_width(shape: &CharacterSource) -> Length {
    match *shape {
        CharacterSource::User(ref glyph) => {
            Length::fraction(glyph.dots.width() as i32, glyph.columns_per_inch)
        }
        CharacterSource::Resident { character, .. } if is_box_drawing(character) => {
            Pitch::Pica.width()
        }
        // Figures are all of one width, so that they stand in columns.
        CharacterSource::Resident { character: '0'..='9', .. } => Pitch::Pica.width(),
        CharacterSource::Resident { character, .. } => {
            let ink =
                Glyph::find(character, Head::Nine).and_then(|glyph| glyph.dots.inked_columns());
            let is_broad = character.is_uppercase() || matches!(character, 'm' | 'w');
            match ink.map_or(4, |columns| columns.len() as i32) {
                5.. if !is_broad => Length::fraction(11, 120),
                columns => Length::fraction((columns + 1).clamp(3, 6), 60),
            }
        }
    }
}
