//! Gathers a page's glyphs into fonts, and decides which characters they stand for.

use super::judge::{Found, is_named, judge};
use crate::fonts::{Edges, Exemplars, characters_by_glyph};
use crate::scene::Groups;
use crate::scene::{Font, Shape};
use hayro_interpret::CacheKey;
use hayro_interpret::font::{GlyphId, OutlineGlyph, Type3Glyph};
use hayro_interpret::hayro_cmap::BfString;
use kurbo::{BezPath, Shape as _};
use std::collections::HashMap;
use std::hash::{Hash, Hasher};
use std::rc::Rc;

/// Fonts for machines to read, whose exact shapes matter.
const EXACT_FONTS: [&str; 3] = ["micr", "ocra", "ocrb"];
/// No European letter has this many strokes one above another.
const INTRICATE_STROKES: usize = 5;
/// Scripts from Devanagari on need finer rows than a Latin line gets.
const FIRST_INTRICATE: char = '\u{900}';

/// Gives the shapes to check glyphs against, which take a moment to make.
pub type KnownShapes = fn() -> &'static Exemplars;

pub struct Fonts {
    found: Vec<Found>,
    kin: Groups,
    by_glyph: HashMap<(u128, u32), Option<usize>>,
    /// For each font file, one of its shapes and what its own `cmap` says, once that is asked for.
    by_file: HashMap<u128, (usize, Option<HashMap<u32, char>>)>,
    /// The same for fonts that have no file to show, such as the standard ones.
    by_program: HashMap<Vec<u8>, usize>,
    lacks_a_character: bool,
}

impl Default for Fonts {
    fn default() -> Self {
        Self {
            found: Vec::new(),
            kin: Groups::new(0),
            by_glyph: HashMap::new(),
            by_file: HashMap::new(),
            by_program: HashMap::new(),
            lacks_a_character: false,
        }
    }
}

fn as_text(unicode: Option<BfString>) -> String {
    match unicode {
        Some(BfString::Char(character)) => character.into(),
        Some(BfString::String(text)) => text,
        None => String::new(),
    }
}

/// Keeps whatever is hashed.
#[derive(Default)]
struct Hashed(Vec<u8>);

impl Hasher for Hashed {
    fn write(&mut self, bytes: &[u8]) {
        self.0.extend(bytes);
    }

    fn finish(&self) -> u64 {
        self.0.len() as u64
    }
}

/// What all glyphs of a font share. The library tells it only as the start of each one's identifier.
fn program_of(glyph: &OutlineGlyph) -> Option<Vec<u8>> {
    let mut whole = Hashed::default();
    glyph.identifier().hash(&mut whole);
    let mut own = Hashed::default();
    Some(glyph.glyph_id()).hash(&mut own);
    whole.0.strip_suffix(&own.0[..]).filter(|rest| !rest.is_empty()).map(Vec::from)
}

impl Fonts {
    pub fn lacks_a_character(&self) -> bool {
        self.lacks_a_character
    }

    fn add(
        &mut self,
        claim: String,
        outline: BezPath,
        advance: Option<f32>,
        font_name: Option<String>,
    ) -> usize {
        let bounds = outline.bounding_box();
        self.found.push(Found {
            claim,
            outline,
            bounds,
            advance: advance.map_or(bounds.x1, f64::from),
            font_name,
        });
        self.kin.push();
        self.found.len() - 1
    }

    /// The library does not name every kind of font, but glyphs shown together must share one.
    fn beside(&mut self, shape: usize, neighbour: Option<usize>) -> usize {
        if let Some(neighbour) = neighbour {
            self.kin.join(shape, neighbour);
        }
        shape
    }

    /// Returns the glyph's number.
    pub fn note(&mut self, glyph: &OutlineGlyph, neighbour: Option<usize>) -> usize {
        let key = (glyph.identifier().cache_key(), glyph.char_code());
        if let Some(&Some(shape)) = self.by_glyph.get(&key) {
            return self.beside(shape, neighbour);
        }
        let mut claim = as_text(glyph.as_unicode());
        let outline = glyph.outline();
        let file = glyph.font_data();
        self.lacks_a_character |= claim.chars().any(char::is_alphanumeric)
            && (outline.is_empty() || glyph.glyph_id() == GlyphId::NOTDEF);
        let mut relative = None;
        if let Some(file) = &file {
            let (first, characters) =
                self.by_file.entry(file.cache_key).or_insert((self.found.len(), None));
            relative = Some(*first);
            if claim.is_empty() {
                let characters =
                    characters.get_or_insert_with(|| characters_by_glyph((*file.data).as_ref()));
                claim.extend(characters.get(&glyph.glyph_id().to_u32()));
            }
        }
        let relative = relative.or_else(|| {
            Some(*self.by_program.entry(program_of(glyph)?).or_insert(self.found.len()))
        });
        let name = file
            .and_then(|file| file.postscript_name)
            .map(|name| name.to_lowercase().replace(['-', '_', ' '], ""));
        let shape = self.add(claim, outline, glyph.advance_width(), name);
        self.by_glyph.insert(key, Some(shape));
        self.beside(shape, relative);
        self.beside(shape, neighbour)
    }

    /// The same for a glyph that the PDF draws itself, if it has an `outline`.
    pub fn note_drawn(
        &mut self,
        glyph: &Type3Glyph,
        outline: impl FnOnce() -> Option<BezPath>,
        neighbour: Option<usize>,
    ) -> Option<usize> {
        let key = (glyph.cache_key(), glyph.char_code());
        if !self.by_glyph.contains_key(&key) {
            let shape = outline().map(|outline| {
                self.add(as_text(glyph.as_unicode()), outline, glyph.advance_width(), None)
            });
            self.by_glyph.insert(key, shape);
        }
        self.by_glyph[&key].map(|shape| self.beside(shape, neighbour))
    }

    /// Each glyph's shape, by its number.
    pub fn into_shapes(self, known: Option<KnownShapes>) -> Vec<Rc<Shape>> {
        let mut judgements = vec![(Font::default(), 0.0, false); self.found.len()];
        for members in self.kin.into_lists() {
            let shapes: Vec<&Found> = members
                .iter()
                .map(|&at| &self.found[at])
                .filter(|shape| shape.bounds.area() > 0.0)
                .collect();
            let judgement = (judge(&shapes), is_named(&shapes, &EXACT_FONTS));
            members
                .into_iter()
                .for_each(|at| judgements[at] = (judgement.0.0, judgement.0.1, judgement.1));
        }
        let shape = |(found, (font, lean, is_exact)): (Found, (Font, f64, bool))| {
            let is_borne_out = |known: KnownShapes| {
                let looks_like =
                    |claim: char| known().bear_out(claim, &found.outline, font.cap_height, lean);
                !is_exact
                    && found.bounds.area() > 0.0
                    && found.claim.parse().map_or_else(|_| is_ligature(&found, &font), looks_like)
            };
            let text = known.is_none_or(is_borne_out).then(|| found.claim.clone());
            Rc::new(Shape {
                text,
                is_intricate: is_intricate(&found),
                ..Shape::new(found.outline, found.advance, font)
            })
        };
        self.found.into_iter().zip(judgements).map(shape).collect()
    }
}

/// Ligatures have no exemplars, but are known by their letters and their height.
fn is_ligature(found: &Found, font: &Font) -> bool {
    ["ff", "fi", "fl", "ffi", "ffl"].contains(&found.claim.as_str())
        && found.bounds.y1 > font.x_height.midpoint(font.cap_height)
}

fn is_intricate(found: &Found) -> bool {
    const SEARCHES: usize = 7;
    let is_other_script = |character: char| {
        character >= FIRST_INTRICATE
            && character.is_alphabetic()
            && !('\u{1E00}'..'\u{2C00}').contains(&character)
            && !('\u{FB00}'..'\u{FB07}').contains(&character)
    };
    let has_many_strokes = || {
        let edges = Edges::new(&found.outline);
        edges.columns(SEARCHES).any(|x| edges.up(x).len() >= INTRICATE_STROKES)
    };
    found.claim.chars().any(is_other_script) || (found.claim.is_empty() && has_many_strokes())
}
