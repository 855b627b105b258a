//! Judges a PDF's fonts by their outlines, since names and flags are often missing or wrong.

use super::glyphs::EM;
use crate::printer::{Glyph, Head};
use hayro::hayro_interpret::font::OutlineGlyph;
use hayro::hayro_interpret::hayro_cmap::BfString;
use hayro::kurbo::{BezPath, Line, ParamCurve, PathSeg, Shape as _};
use std::collections::HashMap;

const PICTURE_FONTS: [&str; 12] = [
    "symbol", "dingbat", "wingding", "webding", "barcode", "code39", "code128", "3of9", "ean13",
    "micr", "ocra", "ocrb",
];
/// Letters whose left side is a straight stem.
const STEMMED: &str = "bhiklmnpruBDEFHIKLNPRU";
const BOLD_STEM: f64 = 0.112 * EM;

pub struct Shape {
    /// What the PDF says that it means; empty if it does not say.
    pub text: String,
    pub outline: BezPath,
    pub advance: f64,
    /// A shape of the same font; the chain ends at one that stands for the font.
    kin: usize,
    name: Option<String>,
}

#[derive(Clone, Copy, Default)]
pub struct Traits {
    /// Its shapes look like the characters that they claim to be.
    pub trusted: bool,
    pub monospaced: bool,
    pub bold: bool,
    pub italic: bool,
}

#[derive(Default)]
pub struct Fonts {
    pub shapes: Vec<Shape>,
    by_glyph: HashMap<(u128, u32), usize>,
    by_program: HashMap<u128, usize>,
}

impl Fonts {
    /// Returns the glyph's shape. The library does not name every kind of font, but glyphs shown
    /// together, as this and `neighbour` are, must share one.
    pub fn note(&mut self, glyph: &OutlineGlyph, neighbour: Option<usize>) -> usize {
        let next = self.shapes.len();
        let shape = *self
            .by_glyph
            .entry((glyph.identifier().cache_key(), glyph.char_code()))
            .or_insert(next);
        if shape == next {
            let text = match glyph.as_unicode() {
                Some(BfString::Char(character)) => character.to_string(),
                Some(BfString::String(text)) => text,
                None => String::new(),
            };
            let (outline, data) = (glyph.outline(), glyph.font_data());
            let advance =
                glyph.advance_width().map_or_else(|| outline.bounding_box().x1, f64::from);
            let kin = data
                .as_ref()
                .map_or(shape, |data| *self.by_program.entry(data.cache_key).or_insert(shape));
            let name = data
                .and_then(|data| data.postscript_name)
                .map(|name| name.to_lowercase().replace(['-', '_', ' '], ""));
            self.shapes.push(Shape { text, outline, advance, kin, name });
        }
        if let Some(neighbour) = neighbour {
            let (own, other) = (self.font_of(shape), self.font_of(neighbour));
            self.shapes[own.max(other)].kin = own.min(other);
        }
        shape
    }

    fn font_of(&self, mut shape: usize) -> usize {
        while self.shapes[shape].kin != shape {
            shape = self.shapes[shape].kin;
        }
        shape
    }

    /// The traits of each shape's font.
    pub fn traits(&self) -> Vec<Traits> {
        let mut fonts: HashMap<usize, Vec<&Shape>> = HashMap::new();
        for (index, shape) in self.shapes.iter().enumerate() {
            fonts.entry(self.font_of(index)).or_default().push(shape);
        }
        let judged: HashMap<usize, Traits> =
            fonts.into_iter().map(|(font, shapes)| (font, judge(&shapes))).collect();
        (0..self.shapes.len()).map(|shape| judged[&self.font_of(shape)]).collect()
    }
}

fn median(values: impl Iterator<Item = f64>) -> Option<f64> {
    let mut values: Vec<f64> = values.collect();
    values.sort_by(f64::total_cmp);
    values.get(values.len().saturating_sub(1) / 2).copied()
}

fn judge(shapes: &[&Shape]) -> Traits {
    let name = shapes.iter().find_map(|shape| shape.name.as_deref());
    let named =
        |words: &[&str]| name.is_some_and(|name| words.iter().any(|word| name.contains(word)));
    let letters: Vec<(char, &Shape)> = shapes
        .iter()
        .filter_map(|&shape| {
            Some((shape.text.parse().ok().filter(char::is_ascii_alphanumeric)?, shape))
        })
        .collect();
    let unlike =
        letters.iter().filter(|(letter, shape)| !resembles(*letter, &shape.outline)).count();

    // Digits share one width in nearly every font, so they prove nothing alone.
    let widths =
        || shapes.iter().filter(|shape| !shape.outline.is_empty()).map(|shape| shape.advance);
    let is_even = widths().fold(0.0, f64::max) - widths().fold(f64::MAX, f64::min) < 0.01 * EM;
    let others =
        shapes.iter().filter(|shape| !shape.text.chars().all(|c| c.is_ascii_digit())).count();
    let monospaced = is_even
        && (others >= 4
            || named(&["mono", "courier"])
            || widths().all(|width| (width - 0.6 * EM).abs() < 3.0));

    let stems = letters.iter().flat_map(|(_, shape)| {
        let edges = crossings(&shape.outline, 0.2 * EM);
        edges.as_chunks().0.iter().map(|[left, right]| right - left).collect::<Vec<_>>()
    });
    let lean = |(_, shape): &(char, &Shape)| {
        let [low, high] =
            [0.15, 0.3].map(|height| crossings(&shape.outline, height * EM).first().copied());
        Some((high? - low?) / (0.15 * EM))
    };
    let leans = letters.iter().filter(|(letter, _)| STEMMED.contains(*letter)).filter_map(lean);
    Traits {
        trusted: !named(&PICTURE_FONTS) && unlike * 4 <= letters.len(),
        monospaced,
        bold: named(&["bold", "black", "heavy"])
            || median(stems).is_some_and(|stem| stem > BOLD_STEM),
        italic: named(&["italic", "oblique"]) || median(leans).is_some_and(|lean| lean > 0.1),
    }
}

/// Where an outline crosses a level, left to right.
fn crossings(outline: &BezPath, level: f64) -> Vec<f64> {
    // Just off the round number, where outlines have their corners.
    let line = Line::new((-EM, level + 0.37), (3.0 * EM, level + 0.37));
    let hits = outline.segments().flat_map(|segment| segment.intersect_line(line));
    let mut places: Vec<f64> = hits.map(|hit| line.eval(hit.line_t).x).collect();
    places.sort_by(f64::total_cmp);
    places
}

/// Whether an outline rises and descends as `letter` does, and is more than upright bars.
fn resembles(letter: char, outline: &BezPath) -> bool {
    let Some(rows) = Glyph::find(letter, Head::Nine).and_then(|glyph| glyph.dots.inked_rows())
    else {
        return false;
    };
    let bounds = outline.bounding_box();
    let (top, bottom) = ((7.0 - rows.start as f64) / 10.0, (7.0 - rows.end as f64) / 10.0);
    let is_upright = |segment: PathSeg| matches!(segment, PathSeg::Line(line) if line.p0.x == line.p1.x || line.p0.y == line.p1.y);
    let is_bars = outline.segments().all(is_upright)
        && crossings(outline, bounds.y0 + 1.0) == crossings(outline, bounds.center().y)
        && !"IilT1F".contains(letter);
    (bounds.y1 / EM - top).abs() < 0.15 && (bounds.y0 / EM - bottom).abs() < 0.13 && !is_bars
}
