//! Finds an outline font for each script, and shapes phrases in it.

use super::system::{Wanted, find_font, is_in_some_font};
use cosmic_text::fontdb::{Database, Source};
use cosmic_text::{Attrs, Buffer, Family, FontSystem, Metrics, Shaping};
use kurbo::BezPath;
use skrifa::instance::{LocationRef, Size};
use skrifa::outline::{DrawSettings, OutlinePen};
use skrifa::{FontRef, GlyphId, MetadataProvider, Tag};
use std::collections::HashMap;
use std::sync::Arc;
use unicode_script::{Script, UnicodeScript};

/// Phrases are shaped at this size, and measured in ems.
const SHAPING_SIZE: f32 = 1000.0;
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
pub struct Placed {
    pub glyph: u16,
    pub x: f64,
    pub y: f64,
}

pub struct Phrase {
    pub font: FontId,
    pub glyphs: Vec<Placed>,
    pub ems: f64,
}

struct Loaded {
    data: Arc<Vec<u8>>,
    index: u32,
    script: Script,
    /// It knows this font alone, so that it cannot fall back to another.
    system: FontSystem,
}

impl Loaded {
    fn font(&self) -> Option<FontRef<'_>> {
        FontRef::from_index(&self.data, self.index).ok()
    }

    fn has(&self, character: char) -> bool {
        self.font().is_some_and(|font| font.charmap().map(character).is_some())
    }
}

#[derive(Default)]
pub struct Shaper {
    fonts: Vec<Loaded>,
    found: HashMap<char, Option<FontId>>,
    has_missed: bool,
}

impl Shaper {
    pub fn has(&self, font: FontId, character: char) -> bool {
        self.fonts[usize::from(font.0)].has(character)
    }

    pub fn script(&self, font: FontId) -> Script {
        self.fonts[usize::from(font.0)].script
    }

    pub fn font_for(&mut self, character: char) -> Option<FontId> {
        if let Some(&known) = self.found.get(&character) {
            return known;
        }
        let suits = |font: &Loaded| font.script == character.script() && font.has(character);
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
        let file = find_font(&Wanted {
            name: &format!("Noto Sans {}", script.full_name()),
            families: &FALLBACK_FAMILIES,
            characters: &character.to_string(),
            bold: false,
            italic: false,
        })?;
        let has_rules =
            FontRef::from_index(&file.data, file.index).ok()?.table_data(Tag::new(b"GSUB"));
        if has_rules.is_none() && NEEDS_RULES.contains(&script) {
            return None;
        }
        let (data, mut faces) = (Arc::new(file.data), Database::new());
        for id in faces.load_font_source(Source::Binary(data.clone())) {
            if faces.face(id).is_some_and(|face| face.index != file.index) {
                faces.remove_face(id);
            }
        }
        faces.faces().next()?;
        let system = FontSystem::new_with_locale_and_db("en".into(), faces);
        self.fonts.push(Loaded { data, index: file.index, script, system });
        Some(self.fonts.len() - 1)
    }

    /// `text` is in reading order and of one direction.
    pub fn shape(&mut self, font: FontId, text: &str) -> Phrase {
        let system = &mut self.fonts[usize::from(font.0)].system;
        let mut phrase = Phrase { font, glyphs: Vec::new(), ems: 0.0 };
        let Some(face) = system.db().faces().next().cloned() else { return phrase };
        let family = face.families.first().map_or("", |family| &family.0);
        let attributes = Attrs::new()
            .family(Family::Name(family))
            .weight(face.weight)
            .style(face.style)
            .stretch(face.stretch);
        let mut buffer = Buffer::new_empty(Metrics::new(SHAPING_SIZE, SHAPING_SIZE));
        buffer.set_text(text, &attributes, Shaping::Advanced, None);
        buffer.shape_until_scroll(system, false);
        let glyphs = || buffer.layout_runs().flat_map(|run| run.glyphs);
        let left = glyphs().map(|glyph| glyph.x).fold(f32::MAX, f32::min);
        for glyph in glyphs() {
            let x = (glyph.x - left) / SHAPING_SIZE;
            phrase.ems = phrase.ems.max((x + glyph.w / SHAPING_SIZE).into());
            phrase.glyphs.push(Placed {
                glyph: glyph.glyph_id,
                x: (x + glyph.x_offset).into(),
                y: (glyph.y_offset - glyph.y / SHAPING_SIZE).into(),
            });
        }
        phrase
    }

    /// In ems, with y running up.
    pub fn outline(&self, font: FontId, glyph: u16) -> BezPath {
        let mut pen = Pen(BezPath::new());
        let font = self.fonts[usize::from(font.0)].font();
        let outline = font.and_then(|font| font.outline_glyphs().get(GlyphId::from(glyph)));
        let size = DrawSettings::unhinted(Size::new(SHAPING_SIZE), LocationRef::default());
        match outline.map(|outline| outline.draw(size, &mut pen)) {
            Some(Ok(_)) => kurbo::Affine::scale(1.0 / f64::from(SHAPING_SIZE)) * pen.0,
            _ => BezPath::new(),
        }
    }
}

struct Pen(BezPath);

impl OutlinePen for Pen {
    fn move_to(&mut self, x: f32, y: f32) {
        self.0.move_to((x, y));
    }

    fn line_to(&mut self, x: f32, y: f32) {
        self.0.line_to((x, y));
    }

    fn quad_to(&mut self, x1: f32, y1: f32, x: f32, y: f32) {
        self.0.quad_to((x1, y1), (x, y));
    }

    fn curve_to(&mut self, x1: f32, y1: f32, x2: f32, y2: f32, x: f32, y: f32) {
        self.0.curve_to((x1, y1), (x2, y2), (x, y));
    }

    fn close(&mut self) {
        self.0.close_path();
    }
}
