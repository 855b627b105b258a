//! Gathers a page's glyphs into fonts, and decides which characters they stand for.

use super::judge::{ClaimedGlyph, Judgement, judge};
use crate::fonts::{Edges, Exemplars, characters_by_glyph};
use crate::scene::Groups;
use crate::scene::{FontTraits, Shape};
use hayro_interpret::CacheKey;
use hayro_interpret::font::{GlyphId, OutlineGlyph, Type3Glyph};
use hayro_interpret::hayro_cmap::BfString;
use kurbo::{Affine, BezPath};
use std::cell::RefCell;
use std::collections::HashMap;
use std::hash::{Hash, Hasher};
use std::rc::Rc;

/// Past this many, the next page begins afresh.
const MOST_SEEN: usize = 5000;
/// A font is judged by the glyphs on a page, so a few judgements of it take turns.
const MOST_JUDGEMENTS: usize = 4;
/// No European letter has this many strokes one above another.
const INTRICATE_STROKES: usize = 5;
/// Scripts from Devanagari on need finer rows than a Latin line gets.
const FIRST_INTRICATE: char = '\u{900}';

/// Gives the shapes to check glyphs against, which take a moment to make.
pub type KnownShapes = fn() -> &'static Exemplars;

type GlyphKey = (u128, u32);

/// The glyphs of earlier pages, which change nothing but the time that the next takes.
#[derive(Clone, Default)]
pub struct SeenGlyphs(Rc<RefCell<HashMap<GlyphKey, Rc<ClaimedGlyph>>>>);

pub struct Fonts {
    seen: SeenGlyphs,
    found: Vec<Rc<ClaimedGlyph>>,
    kin: Groups,
    by_glyph: HashMap<GlyphKey, Option<usize>>,
    /// What each font file's own `cmap` says, once that is asked for.
    characters: HashMap<u128, HashMap<u32, char>>,
    /// For each font file, one of its shapes.
    by_file: HashMap<u128, usize>,
    /// The same for fonts that have no file to show, such as the standard ones.
    by_program: HashMap<Vec<u8>, usize>,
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
    pub fn new(seen: SeenGlyphs) -> Self {
        if seen.0.borrow().len() > MOST_SEEN {
            seen.0.borrow_mut().clear();
        }
        Self {
            seen,
            found: Vec::new(),
            kin: Groups::new(0),
            by_glyph: HashMap::new(),
            characters: HashMap::new(),
            by_file: HashMap::new(),
            by_program: HashMap::new(),
        }
    }

    pub fn lacks_a_character(&self) -> bool {
        self.found.iter().any(|found| found.is_missing)
    }

    fn add(&mut self, found: Rc<ClaimedGlyph>) -> usize {
        self.found.push(found);
        self.kin.push();
        self.found.len() - 1
    }

    fn read(&mut self, glyph: &OutlineGlyph) -> ClaimedGlyph {
        let mut found =
            ClaimedGlyph::new(as_text(glyph.as_unicode()), glyph.outline(), glyph.advance_width());
        found.is_missing = found.claim.chars().any(char::is_alphanumeric)
            && (found.outline.is_empty() || glyph.glyph_id() == GlyphId::NOTDEF);
        let Some(file) = glyph.font_data() else { return found };
        if found.claim.is_empty() {
            let of_file = || characters_by_glyph((*file.data).as_ref());
            let characters = self.characters.entry(file.cache_key).or_insert_with(of_file);
            found.claim.extend(characters.get(&glyph.glyph_id().to_u32()));
        }
        found.font_name =
            file.postscript_name.map(|name| name.to_lowercase().replace(['-', '_', ' '], ""));
        found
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
        let seen = self.seen.clone();
        let found =
            seen.0.borrow_mut().entry(key).or_insert_with(|| self.read(glyph).into()).clone();
        let shape = self.add(found);
        let relative = match glyph.font_data() {
            Some(file) => Some(*self.by_file.entry(file.cache_key).or_insert(shape)),
            None => {
                program_of(glyph).map(|program| *self.by_program.entry(program).or_insert(shape))
            }
        };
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
                self.add(
                    ClaimedGlyph::new(as_text(glyph.as_unicode()), outline, glyph.advance_width())
                        .into(),
                )
            });
            self.by_glyph.insert(key, shape);
        }
        self.by_glyph[&key].map(|shape| self.beside(shape, neighbour))
    }

    /// Each glyph's shape, by its number.
    pub fn into_shapes(self, known: Option<KnownShapes>) -> Vec<Rc<Shape>> {
        let mut judgements = vec![Judgement::default(); self.found.len()];
        for members in self.kin.into_lists() {
            let all = members.iter().map(|&at| &*self.found[at]);
            let inked: Vec<&ClaimedGlyph> = all.filter(|found| found.bounds.area() > 0.0).collect();
            let judgement = judge(&inked);
            for at in members {
                judgements[at] = judgement;
            }
        }
        let shape = |(found, judgement): (&Rc<ClaimedGlyph>, Judgement)| {
            let mut shapes = found.shapes.borrow_mut();
            if let Some(earlier) = shapes.iter().find(|earlier| earlier.0 == judgement) {
                return earlier.1.clone();
            }
            let shape = Rc::new(shape_of(found, judgement, known));
            shapes.truncate(MOST_JUDGEMENTS - 1);
            shapes.insert(0, (judgement, shape.clone()));
            shape
        };
        self.found.iter().zip(judgements).map(shape).collect()
    }
}

fn shape_of(found: &ClaimedGlyph, judgement: Judgement, known: Option<KnownShapes>) -> Shape {
    let Judgement { font, lean, is_exact } = judgement;
    let leaning = (lean != 0.0).then(|| Edges::new(&(Affine::skew(-lean, 0.0) * &found.outline)));
    let upright_bounds = leaning.as_ref().map_or(found.bounds, |edges| edges.bounds);
    let is_borne_out = |known: KnownShapes| {
        let upright = leaning.as_ref().unwrap_or_else(|| found.edges());
        let looks_like = |claim: char| known().bear_out(claim, upright, font.cap_height);
        !is_exact
            && found.bounds.area() > 0.0
            && found.claim.parse().map_or_else(|_| is_ligature(found, &font), looks_like)
    };
    Shape {
        outline: found.outline.clone(),
        bounds: found.bounds,
        upright: upright_bounds.x0..upright_bounds.x1,
        advance: found.advance,
        font,
        text: known.is_none_or(is_borne_out).then(|| found.claim.clone()),
        is_intricate: is_intricate(found),
    }
}

/// Ligatures have no exemplars, but are known by their letters and their height.
fn is_ligature(found: &ClaimedGlyph, font: &FontTraits) -> bool {
    ["ff", "fi", "fl", "ffi", "ffl"].contains(&found.claim.as_str())
        && found.bounds.y1 > font.x_height.midpoint(font.cap_height)
}

fn is_intricate(found: &ClaimedGlyph) -> bool {
    const SEARCHES: usize = 7;
    let is_other_script = |character: char| {
        character >= FIRST_INTRICATE
            && character.is_alphabetic()
            && !('\u{1E00}'..'\u{2C00}').contains(&character)
            && !('\u{FB00}'..'\u{FB07}').contains(&character)
    };
    let has_many_strokes = || {
        let edges = found.edges();
        edges.columns(SEARCHES).any(|x| edges.up(x).len() >= INTRICATE_STROKES)
    };
    found.claim.chars().any(is_other_script) || (found.claim.is_empty() && has_many_strokes())
}
