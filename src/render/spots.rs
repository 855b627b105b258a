//! The ink of one character, in points from the left end of its baseline, downwards.

use super::character_shape::{CharacterShape, metrics};
use crate::fonts::{Fitted, ScriptGlyphs};
use crate::machine::Script;
use crate::printer::{
    Bitmap, DoubleByte, FULL_WIDTH_DOTS, Glyph, Head, Length, Pitch, Style, is_box_drawing,
};
use kurbo::{BezPath, Point, Rect, Vec2};
use std::rc::Rc;

/// Fonts of such characters are always set at this size, in points.
pub const EM: f64 = 12.0;
pub const FULL_WIDTH: Length = Length::fraction(FULL_WIDTH_DOTS, 180);
/// A square of this share of a round dot's width looks as heavy as the dot.
pub const STROKE_SHARE: f64 = 0.85;
/// An overlap of so many points hides the seams that antialiasing would leave.
const SEAM: f64 = 0.03;
const SHADOW_POINTS: f64 = 0.7;
const DOUBLE_STRIKE_SPREAD: f64 = 1.15;
/// In a narrow cell, wider dots than this share of it would close the loops of 6, 8 and 9.
const WIDEST_DOT: f64 = 0.2;

#[derive(Default)]
pub struct Spots {
    /// The middles of round dots.
    pub dots: Vec<Point>,
    pub diameter: f64,
    pub boxes: Vec<Rect>,
    pub outline: BezPath,
}

thread_local! {
    static TYPECASES: [ScriptGlyphs; 4] = DoubleByte::ALL.map(|forms| ScriptGlyphs::new(Head::TwentyFour, forms));
}

/// A character that the built-in fonts lack, from an installed one.
fn from_typecase(shape: &CharacterShape, style: Style) -> Option<Rc<Fitted>> {
    TYPECASES.with(|typecases| {
        let script_glyphs = &typecases[shape.forms as usize];
        script_glyphs.holder(shape.character, None)?;
        let cluster = [shape.character].into_iter().chain(shape.marks.into_iter().flatten());
        // Half-width ideographs are the full ones, narrowed.
        Some(script_glyphs.in_cell(cluster.collect(), shape.face.width, style))
    })
}

/// Whether it can be drawn as itself.
pub fn has(shape: &CharacterShape) -> bool {
    Glyph::find(shape.character, shape.head).is_some()
        || from_typecase(shape, Style::default()).is_some()
}

/// The dots that border a shape.
fn outline(dots: &Bitmap) -> Bitmap {
    let mut border = Bitmap::new(dots.width(), dots.height());
    for (x, y) in dots.dots() {
        let beside = [(x.wrapping_sub(1), y), (x + 1, y), (x, y.wrapping_sub(1)), (x, y + 1)];
        for (x, y) in beside.into_iter().filter(|&(x, y)| !dots.get(x, y)) {
            border.set(x, y);
        }
    }
    border
}

/// A box for each stretch of dots in a row.
fn boxes(dots: &Bitmap, place: impl Fn(f64, f64, f64) -> Rect) -> Spots {
    let runs =
        (0..dots.height()).flat_map(|row| Bitmap::runs(dots.row(row)).map(move |run| (row, run)));
    let boxes = runs.map(|(row, run)| place(row as f64, run.start as f64, run.len() as f64));
    Spots { boxes: boxes.collect(), ..Spots::default() }
}

/// Each row of dots is one stroke, since an ideograph has hundreds.
fn of_fitted(glyph: &Fitted, shape: &CharacterShape) -> Spots {
    let head = Head::TwentyFour;
    let (scale, raise) = metrics(&shape.face);
    let [column, pitch, dot] =
        [head.finest_column(), head.pin_pitch(), head.dot_size()].map(Length::in_points);
    let left = (shape.advance - shape.face.width).max(Length::ZERO).in_points() / 2.0
        + f64::from(glyph.left) * column;
    let mut solid = glyph.dots.clone();
    solid.stamp(&glyph.dots, 1, 0);
    boxes(&solid, |row, start, length| {
        let top = (row - f64::from(glyph.rise)) * pitch * scale - raise;
        let width = (length - 2.0).max(0.0) * column + dot * STROKE_SHARE;
        let height = (pitch * scale).max(dot * STROKE_SHARE);
        Rect::from_origin_size((left + start * column, top), (width, height))
    })
}

/// For a preview, where solid shapes come from outline fonts if those have them.
pub fn shown(shape: &CharacterShape) -> Spots {
    match shape.solid.then(|| super::outlines::outline(shape)).flatten() {
        Some(outline) => Spots { outline, ..Spots::default() },
        None => spots(shape),
    }
}

pub fn spots(shape: &CharacterShape) -> Spots {
    let face = &shape.face;
    let is_box = is_box_drawing(shape.character);
    // A 9-pin head's second pass makes letter quality as fine as a 24-pin head's print.
    let is_fine = if is_box {
        shape.solid
    } else {
        face.typeface.is_some() || face.outline || face.script != Script::None
    };
    let head = if is_fine { Head::TwentyFour } else { shape.head };
    let style = Style { bold: face.bold, italic: face.italic, ..Style::default() };
    let own = Glyph::find(shape.character, head);
    if let Some(fitted) = own.is_none().then(|| from_typecase(shape, style)).flatten() {
        return of_fitted(&fitted, shape);
    }
    let Some(mut glyph) = own.or_else(|| Glyph::find('▒', head)) else {
        return Spots::default();
    };
    let (scale, raise) = metrics(face);
    let pitch = head.pin_pitch().in_points();
    let row_top = |row: f64| {
        (row * pitch - if is_box { shape.head } else { head }.baseline().in_points()) * scale
            - raise
    };
    if is_box && shape.solid {
        let column = shape.advance.in_points() / glyph.dots.width() as f64;
        return boxes(&glyph.dots, |row, start, length| {
            let size = (length * column, pitch * scale);
            Rect::from_origin_size((start * column, row_top(row)), size).inset(SEAM)
        });
    }
    if face.outline && !is_box {
        glyph.dots = outline(&glyph.dots);
    }
    // A full-width box character reaches across its gaps too.
    let is_full_width_box = is_box && face.width == FULL_WIDTH;
    let mut width = if is_full_width_box { shape.advance } else { face.width };
    let mut shift = Length::ZERO;
    if let Some(ink) = glyph.dots.inked_columns()
        && face.proportional
        && !is_box
        && !shape.character.is_ascii_digit()
    {
        let column = face.width / (ink.len() as i32 + head.pick(1, 2)).max(head.pick(3, 6));
        width = column * glyph.dots.width() as i32;
        shift = -column * ink.start as i32;
    }
    let spread = if face.double_strike { DOUBLE_STRIKE_SPREAD } else { 1.0 };
    let widest = if is_box { f64::MAX } else { width.in_points() * WIDEST_DOT };
    let diameter = head.dot_size().in_points().min(widest) * spread;
    // A narrow pitch squeezes the slant, and bold's second strike, with the rest of the letter.
    let narrowing = (width.in_points() / Pitch::Pica.width().in_points()).min(1.0);
    let bold = face.bold.then(|| Vec2::new(Length::step(120).in_points() * narrowing, 0.0));
    let mut dots = Vec::new();
    let repeats = scale.round().max(1.0) as usize;
    for (x, pin) in glyph.strikes(width, Style::default(), head) {
        let rows = (0..repeats).map(|repeat| pin as f64 + (repeat as f64 + 0.5) / repeats as f64);
        let lean = if face.italic { head.lean(pin).in_points() * narrowing } else { 0.0 };
        let x = (x + shift).in_points() + lean + diameter / 2.0;
        dots.extend(rows.map(|row| Point::new(x, row_top(row))));
    }
    for offset in bold.into_iter().chain(face.shadow.then_some(Vec2::splat(SHADOW_POINTS))) {
        dots = dots.iter().flat_map(|&dot| [dot, dot + offset]).collect();
    }
    Spots { dots, diameter, ..Spots::default() }
}
