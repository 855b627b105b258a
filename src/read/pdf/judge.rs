//! Judges a font by its outlines, since names and flags are often missing or wrong.

use crate::fonts::Edges;
use crate::scene::{EM, FontTraits, Shape};
use kurbo::{BezPath, Rect, Shape as _};
use std::cell::{OnceCell, RefCell};
use std::rc::Rc;

/// Letters whose left side is a straight stem.
const STEMMED: &str = "bhiklmnpruBDEFHIKLNPRU";
const EXACT_FONTS: [&str; 3] = ["micr", "ocra", "ocrb"];
const SHORT: &str = "acemnorsuvwxz";
const ASCENDING: &str = "bdhkl";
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

/// A glyph as the PDF gives it.
pub struct ClaimedGlyph {
    /// What the PDF says that it means; empty if it does not say.
    pub claim: String,
    pub outline: BezPath,
    pub bounds: Rect,
    pub advance: f64,
    pub font_name: Option<String>,
    /// It claims a letter or a digit that its font lacks.
    pub is_missing: bool,
    edges: OnceCell<Edges>,
    /// What it has been taken for, on this page and earlier ones.
    pub shapes: RefCell<Vec<(Judgement, Rc<Shape>)>>,
}

impl ClaimedGlyph {
    pub fn new(claim: String, outline: BezPath, advance: Option<f32>) -> Self {
        let bounds = outline.bounding_box();
        Self {
            claim,
            outline,
            bounds,
            advance: advance.map_or(bounds.x1, f64::from),
            font_name: None,
            is_missing: false,
            edges: OnceCell::new(),
            shapes: RefCell::default(),
        }
    }

    pub fn edges(&self) -> &Edges {
        self.edges.get_or_init(|| Edges::within(&self.outline, self.bounds))
    }
}

#[derive(Clone, Copy, Default, PartialEq)]
pub struct Judgement {
    pub font: FontTraits,
    /// How far its stems lean for each unit of height.
    pub lean: f64,
    /// Machines read it, so its exact shapes matter.
    pub is_exact: bool,
}

fn is_named(shapes: &[&ClaimedGlyph], words: &[&str]) -> bool {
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
    shapes: &'a [&ClaimedGlyph],
    test: impl Fn(char) -> bool,
) -> impl Iterator<Item = &'a ClaimedGlyph> {
    shapes.iter().copied().filter(move |shape| shape.claim.parse().is_ok_and(&test))
}

fn heights(shapes: &[&ClaimedGlyph]) -> FontTraits {
    let usual = FontTraits::default();
    let top = |shape: &ClaimedGlyph| shape.bounds.y1;
    let capitals = claiming(shapes, |claim| claim.is_ascii_uppercase());
    // Old-style figures are as short as small letters, all but the 6 and the 8.
    let digits = claiming(shapes, |claim| claim.is_ascii_digit()).map(top).reduce(f64::max);
    let ascenders =
        quantile(claiming(shapes, |claim| ASCENDING.contains(claim)).map(top), FLAT_SHARE);
    let short = quantile(claiming(shapes, |claim| SHORT.contains(claim)).map(top), FLAT_SHARE);
    let tallest = || {
        quantile(shapes.iter().map(|shape| top(shape)), 1.0 - FLAT_SHARE)
            .filter(|&top| top > usual.x_height)
    };
    let cap_height = quantile(capitals.map(top), FLAT_SHARE)
        .or(digits
            .into_iter()
            .chain(ascenders)
            .reduce(f64::max)
            .filter(|&top| top > usual.x_height))
        .or(short.map(|short| short * usual.cap_height / usual.x_height))
        .or_else(tallest)
        .filter(|&height| height > 0.0)
        .unwrap_or(usual.cap_height);
    let scale = cap_height / usual.cap_height;
    let descents =
        claiming(shapes, |claim| DESCENDING.contains(claim)).map(|shape| -shape.bounds.y0);
    FontTraits {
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

fn is_monospaced(shapes: &[&ClaimedGlyph]) -> bool {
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

pub fn judge(shapes: &[&ClaimedGlyph]) -> Judgement {
    let font = heights(shapes);
    let [low, high] = MEASURED_AT.map(|share| share * font.cap_height);
    let stems = claiming(shapes, |claim| claim.is_ascii_alphanumeric())
        .flat_map(|shape| shape.edges().across(low.midpoint(high)));
    let stem = quantile(stems.map(|stem| stem.end - stem.start), FLAT_SHARE);
    let lean_of = |edges: &Edges| {
        Some((edges.across(high).first()?.start - edges.across(low).first()?.start) / (high - low))
    };
    let leans = claiming(shapes, |claim| STEMMED.contains(claim))
        .map(ClaimedGlyph::edges)
        .filter_map(lean_of);
    let lean = quantile(leans, 0.5).filter(|&lean| lean > ITALIC_LEAN).unwrap_or(0.0);
    let judged = FontTraits {
        monospaced: is_monospaced(shapes),
        bold: is_named(shapes, &["bold", "black", "heavy"])
            || stem.is_some_and(|stem| stem > BOLD_STEM * font.cap_height),
        italic: is_named(shapes, &["italic", "oblique"]) || lean > 0.0,
        ..font
    };
    Judgement { font: judged, lean, is_exact: is_named(shapes, &EXACT_FONTS) }
}
