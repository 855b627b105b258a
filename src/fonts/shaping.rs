//! Finds an outline font for each script, and shapes phrases in it.

use super::outline::OutlineFont;
use super::system::{Wanted, is_in_some_font};
use harfrust::{Buffer, Direction, ShapeOptions, ShaperFont};
use kurbo::BezPath;
use std::collections::HashMap;
use unicode_bidi::get_base_direction;
use unicode_script::{Script, UnicodeScript};

const FALLBACK_FAMILIES: [&str; 4] =
    ["DejaVu Sans", "Noto Sans", "Noto Sans Symbols", "Noto Sans Symbols2"];
/// Letter by letter these would be wrong, so a font without shaping rules will not do.
const NEEDS_RULES: [Script; 14] = [
    Script::Arabic,
    Script::Syriac,
    Script::Devanagari,
    Script::Bengali,
    Script::Gurmukhi,
    Script::Gujarati,
    Script::Oriya,
    Script::Tamil,
    Script::Telugu,
    Script::Kannada,
    Script::Malayalam,
    Script::Sinhala,
    Script::Khmer,
    Script::Myanmar,
];

/// One of the fonts that a `Shaper` has loaded.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct FontId(u16);

/// A glyph and its origin, in ems from the phrase's left end, with y running up.
pub struct ShapedGlyph {
    pub glyph: u16,
    pub x: f64,
    pub y: f64,
}

pub struct Phrase {
    pub font: FontId,
    pub glyphs: Vec<ShapedGlyph>,
    pub ems: f64,
}

struct ShapingFont {
    font: OutlineFont,
    for_shaping: harfrust::Font,
    script: Script,
}

#[derive(Default)]
pub struct Shaper {
    fonts: Vec<ShapingFont>,
    found: HashMap<char, Option<FontId>>,
    has_missed: bool,
}

impl Shaper {
    pub fn has(&self, font: FontId, character: char) -> bool {
        self.fonts[usize::from(font.0)].font.has(character)
    }

    pub fn script(&self, font: FontId) -> Script {
        self.fonts[usize::from(font.0)].script
    }

    pub fn font_for(&mut self, character: char) -> Option<FontId> {
        if let Some(&known) = self.found.get(&character) {
            return known;
        }
        let suits = |loaded: &ShapingFont| {
            loaded.script == character.script() && loaded.font.has(character)
        };
        let index = self.fonts.iter().position(suits).or_else(|| self.load(character));
        self.has_missed |= index.is_none();
        let font = index.and_then(|index| index.try_into().ok()).map(FontId);
        *self.found.entry(character).or_insert(font)
    }

    fn load(&mut self, character: char) -> Option<usize> {
        // A search that fails opens every font, so it is not repeated for each character.
        if self.has_missed && !is_in_some_font(character) {
            return None;
        }
        let script = character.script();
        let font = OutlineFont::find(&Wanted {
            name: &format!("Noto Sans {}", script.full_name()),
            families: &FALLBACK_FAMILIES,
            characters: &character.to_string(),
            bold: false,
            italic: false,
        })?;
        if NEEDS_RULES.contains(&script) && !font.has_shaping_rules() {
            return None;
        }
        self.fonts.push(ShapingFont { for_shaping: font.for_shaping()?, font, script });
        Some(self.fonts.len() - 1)
    }

    /// `text` is in reading order and of one direction.
    pub fn shape(&self, font: FontId, text: &str) -> Phrase {
        let for_shaping = &self.fonts[usize::from(font.0)].for_shaping;
        let mut phrase = Phrase { font, glyphs: Vec::new(), ems: 0.0 };
        let mut buffer = Buffer::new();
        buffer.push_str(text);
        // Arabic's digits run from the left, though their script does not.
        let runs_leftward = get_base_direction(text) == unicode_bidi::Direction::Rtl;
        buffer.set_direction(if runs_leftward {
            Direction::RightToLeft
        } else {
            Direction::LeftToRight
        });
        buffer.guess_segment_properties();
        if harfrust::shape(&ShaperFont::new(for_shaping), &mut buffer, ShapeOptions::new()).is_err()
        {
            return phrase;
        }
        let ems = |units: i32| f64::from(units) / f64::from(for_shaping.units_per_em().max(1));
        for (glyph, place) in buffer.glyph_infos().iter().zip(buffer.glyph_positions()) {
            phrase.glyphs.push(ShapedGlyph {
                glyph: glyph.glyph_id as u16,
                x: phrase.ems + ems(place.x_offset),
                y: ems(place.y_offset),
            });
            phrase.ems += ems(place.x_advance);
        }
        phrase
    }

    /// In ems, with y running up.
    pub fn outline(&self, font: FontId, glyph: u16) -> BezPath {
        self.fonts[usize::from(font.0)].font.outline(glyph.into())
    }
}
