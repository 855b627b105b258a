//! Gathers a page's glyphs into fonts, and judges each font by its outlines, since names and flags
//! are often missing or wrong.

use crate::fonts::{Edges, Exemplars, characters_by_glyph};
use crate::groups::Groups;
use crate::input::scene::{EM, Font, Shape};
use hayro::hayro_interpret::CacheKey;
use hayro::hayro_interpret::font::{GlyphId, OutlineGlyph, Type3Glyph};
use hayro::hayro_interpret::hayro_cmap::BfString;
use kurbo::{BezPath, Rect, Shape as _};
use std::collections::HashMap;
use std::rc::Rc;

/// Fonts for machines to read, whose exact shapes matter.
const EXACT_FONTS: [&str; 3] = ["micr", "ocra", "ocrb"];
/// Letters whose left side is a straight stem.
const STEMMED: &str = "bhiklmnpruBDEFHIKLNPRU";
const SHORT: &str = "acemnorsuvwxz";
const DESCENDING: &str = "gpqy";
/// As shares of the capitals' height: a bold stem, and the heights at which stems are measured.
const BOLD_STEM: f64 = 0.16;
const MEASURED_AT: [f64; 2] = [0.22, 0.44];
/// No font's short letters are outside these shares of its capitals.
const X_HEIGHTS: (f64, f64) = (0.5, 0.88);
/// Round letters overshoot, so a height is taken this far up the sorted list and not at its middle.
const FLAT_SHARE: f64 = 0.3;
const ITALIC_LEAN: f64 = 0.1;
/// So many characters besides digits, all of one width, show that a font is monospaced.
const PROOF_OF_PITCH: usize = 4;
const COURIER_WIDTH: f64 = 0.6 * EM;
/// No European letter has this many strokes one above another.
const INTRICATE_STROKES: usize = 5;
/// Scripts from Devanagari on need finer rows than a Latin line gets.
const FIRST_INTRICATE: char = '\u{900}';

/// Gives the shapes to check glyphs against, which take a moment to make.
pub type KnownShapes = fn() -> &'static Exemplars;

struct Found {
    /// What the PDF says that it means; empty if it does not say.
    claim: String,
    outline: BezPath,
    bounds: Rect,
    advance: f64,
    font_name: Option<String>,
}

pub struct Fonts {
    found: Vec<Found>,
    kin: Groups,
    by_glyph: HashMap<(u128, u32), Option<usize>>,
    /// For each font file, one of its shapes and what its own `cmap` says, once that is asked for.
    by_file: HashMap<u128, (usize, Option<HashMap<u32, char>>)>,
    lacks_a_character: bool,
}

impl Default for Fonts {
    fn default() -> Self {
        let (found, by_glyph, by_file, lacks_a_character) = Default::default();
        Self { found, kin: Groups::new(0), by_glyph, by_file, lacks_a_character }
    }
}

fn as_text(unicode: Option<BfString>) -> String {
    match unicode {
        Some(BfString::Char(character)) => character.into(),
        Some(BfString::String(text)) => text,
        None => String::new(),
    }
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
        neighbour.inspect(|&neighbour| self.kin.join(shape, neighbour));
        shape
    }

    /// Returns the glyph's number.
    pub fn note(&mut self, glyph: &OutlineGlyph, neighbour: Option<usize>) -> usize {
        let key = (glyph.identifier().cache_key(), glyph.char_code());
        if let Some(&Some(shape)) = self.by_glyph.get(&key) {
            return self.beside(shape, neighbour);
        }
        let (mut claim, outline, file) =
            (as_text(glyph.as_unicode()), glyph.outline(), glyph.font_data());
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

fn is_named(shapes: &[&Found], words: &[&str]) -> bool {
    let name = shapes.iter().find_map(|shape| shape.font_name.as_deref());
    name.is_some_and(|name| words.iter().any(|word| name.contains(word)))
}

/// The value that `share` of `values` lie below.
fn quantile(values: impl Iterator<Item = f64>, share: f64) -> Option<f64> {
    let mut values: Vec<f64> = values.collect();
    values.sort_by(f64::total_cmp);
    values.get((values.len() as f64 * share) as usize).copied()
}

fn claiming<'a>(
    shapes: &'a [&Found],
    test: impl Fn(char) -> bool,
) -> impl Iterator<Item = &'a Found> {
    shapes.iter().copied().filter(move |shape| shape.claim.parse().is_ok_and(&test))
}

fn heights(shapes: &[&Found]) -> Font {
    let (usual, top) = (Font::default(), |shape: &Found| shape.bounds.y1);
    let capitals = claiming(shapes, |claim| claim.is_ascii_uppercase() || claim.is_ascii_digit());
    let short = quantile(claiming(shapes, |claim| SHORT.contains(claim)).map(top), FLAT_SHARE);
    let tallest = || {
        quantile(shapes.iter().map(|shape| top(shape)), 1.0 - FLAT_SHARE)
            .filter(|&top| top > usual.x_height)
    };
    let cap_height = quantile(capitals.map(top), FLAT_SHARE)
        .or(short.map(|short| short * usual.cap_height / usual.x_height))
        .or_else(tallest)
        .filter(|&height| height > 0.0)
        .unwrap_or(usual.cap_height);
    let scale = cap_height / usual.cap_height;
    let descents =
        claiming(shapes, |claim| DESCENDING.contains(claim)).map(|shape| -shape.bounds.y0);
    Font {
        cap_height,
        x_height: short
            .filter(|short| (X_HEIGHTS.0..X_HEIGHTS.1).contains(&(short / cap_height)))
            .unwrap_or(usual.x_height * scale),
        descent: quantile(descents, FLAT_SHARE)
            .filter(|&descent| descent > 0.0)
            .unwrap_or(usual.descent * scale),
        ..usual
    }
}

fn is_monospaced(shapes: &[&Found]) -> bool {
    let widths = || shapes.iter().map(|shape| shape.advance);
    let is_even = widths().fold(0.0, f64::max) - widths().fold(f64::MAX, f64::min) < 0.01 * EM;
    // Digits share one width in nearly every font, so they prove nothing alone.
    let others =
        shapes.iter().filter(|shape| !shape.claim.chars().all(|c| c.is_ascii_digit())).count();
    is_even
        && (others >= PROOF_OF_PITCH
            || is_named(shapes, &["mono", "courier"])
            || widths().all(|width| (width / COURIER_WIDTH - 1.0).abs() < 0.005))
}

/// The font, and how far its stems lean for each unit of height.
fn judge(shapes: &[&Found]) -> (Font, f64) {
    let font = heights(shapes);
    let [low, high] = MEASURED_AT.map(|share| share * font.cap_height);
    let edges = |shape: &Found| Edges::new(&shape.outline);
    let stems = claiming(shapes, |claim| claim.is_ascii_alphanumeric())
        .flat_map(|shape| edges(shape).across(low.midpoint(high)));
    let stem = quantile(stems.map(|stem| stem.end - stem.start), FLAT_SHARE);
    let lean_of = |edges: Edges| {
        Some((edges.across(high).first()?.start - edges.across(low).first()?.start) / (high - low))
    };
    let leans = claiming(shapes, |claim| STEMMED.contains(claim)).map(edges).filter_map(lean_of);
    let lean = quantile(leans, 0.5).filter(|&lean| lean > ITALIC_LEAN).unwrap_or(0.0);
    let judged = Font {
        monospaced: is_monospaced(shapes),
        bold: is_named(shapes, &["bold", "black", "heavy"])
            || stem.is_some_and(|stem| stem > BOLD_STEM * font.cap_height),
        italic: is_named(shapes, &["italic", "oblique"]) || lean > 0.0,
        ..font
    };
    (judged, lean)
}
