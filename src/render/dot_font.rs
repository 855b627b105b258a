//! The built-in glyphs as a cairo font. Each is stored once in a PDF, and its text can be searched.

use crate::error::Result;
use crate::fonts::{Fitted, Typecase};
use crate::machine::{Face, Script};
use crate::printer::{
    Bitmap, DoubleByte, FULL_WIDTH_DOTS, Glyph, Head, Length, Style, Typeface, is_box_drawing,
    is_wide,
};
use cairo::{Context, UserFontFace};
use std::cell::RefCell;
use std::collections::HashMap;
use std::f64::consts::FRAC_PI_4;
use std::rc::Rc;

/// The font is always set at this size, in points.
pub const EM: f64 = 12.0;
/// Documents use a few hundred. Noise uses endless styles, each costly to draw.
const MOST_SHAPES: usize = 4000;
const MOST_IDEOGRAPHS: usize = 20_000;
const FULL_WIDTH: Length = Length::fraction(FULL_WIDTH_DOTS, 180);
/// A square of this share of a round dot's width looks as heavy as the dot.
const STROKE_SHARE: f64 = 0.85;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Shape {
    pub character: char,
    pub marks: [Option<char>; 2],
    /// Whose way of drawing Han.
    pub forms: DoubleByte,
    pub face: Face,
    pub advance: Length,
    pub head: Head,
    /// Draws box characters as unbroken lines.
    pub solid: bool,
}

#[derive(Default)]
struct Registry {
    face: Option<Rc<UserFontFace>>,
    shapes: Vec<Shape>,
    numbers: HashMap<Shape, usize>,
    /// The shapes that count towards the limit.
    styled: usize,
}

thread_local! {
    // Cairo's callback is given a glyph's number and nothing else.
    static REGISTRY: RefCell<Registry> = RefCell::default();
    static TYPECASES: [Typecase; 4] = DoubleByte::ALL.map(|forms| Typecase::new(Head::TwentyFour, forms));
}

/// cairo-rs takes one drawing callback for the whole process, so only one thread may draw. The
/// face is shared through `Rc` because, without glib, its own `clone` forgets to count.
pub fn face() -> Result<Rc<UserFontFace>> {
    if let Some(face) = REGISTRY.with_borrow(|registry| registry.face.clone()) {
        return Ok(face);
    }
    let font = UserFontFace::create()?;
    font.set_render_glyph_func(|_, number, context, extents| {
        let Some(shape) = REGISTRY.with_borrow(|registry| {
            registry.shapes.get((number as usize).wrapping_sub(1)).copied()
        }) else {
            return Ok(());
        };
        extents.set_x_advance(shape.advance.in_points() / EM);
        context.scale(1.0 / EM, 1.0 / EM);
        draw(context, &shape)
    });
    Ok(REGISTRY.with_borrow_mut(|registry| registry.face.insert(Rc::new(font)).clone()))
}

/// Number 0 is a font's missing glyph, so ours start at 1.
pub fn number(mut shape: Shape) -> std::ffi::c_ulong {
    // In dots, all letter-quality faces are one.
    shape.face.typeface = shape.face.typeface.map(|_| Typeface::default());
    REGISTRY.with_borrow_mut(|Registry { shapes, numbers, styled, .. }| {
        let cells = 1 + i32::from(is_wide(shape.character));
        let plain = |width| Face { width, half_points: Face::NORMAL_HALF_POINTS, ..Face::default() };
        if *styled >= MOST_SHAPES && !numbers.contains_key(&shape) {
            let step = Length::step(20);
            let width = if cells == 2 { FULL_WIDTH } else { shape.face.width.clamp(step, step * 4).floor_to(step) };
            shape = Shape { face: plain(width), advance: width, marks: [None; 2], ..shape };
        }
        *numbers.entry(shape).or_insert_with(|| {
            shapes.push(shape);
            // A Chinese document has thousands of characters, and is no noise for that.
            let is_ideograph = cells == 2 && Face { typeface: None, ..shape.face } == plain(FULL_WIDTH);
            *styled += usize::from(!is_ideograph || shapes.len() > MOST_IDEOGRAPHS);
            if *styled == MOST_SHAPES && !is_ideograph {
                log::warn!("the stream uses more than the limit of {MOST_SHAPES} styled characters; further ones are drawn plain");
            }
            shapes.len()
        }) as _
    })
}

/// A character that the built-in fonts lack, from an installed one.
fn from_typecase(shape: &Shape, style: Style) -> Option<Rc<Fitted>> {
    TYPECASES.with(|typecases| {
        let typecase = &typecases[shape.forms as usize];
        typecase.holder(shape.character, None)?;
        let cluster = [shape.character].into_iter().chain(shape.marks.into_iter().flatten());
        // Half-width ideographs are the full ones, narrowed.
        Some(typecase.in_cell(cluster.collect(), shape.face.width, style))
    })
}

/// Whether it can be drawn as itself.
pub fn has(shape: &Shape) -> bool {
    Glyph::find(shape.character, shape.head).is_some()
        || from_typecase(shape, Style::default()).is_some()
}

/// Each row of dots is one stroke, since an ideograph has hundreds.
fn draw_fitted(context: &Context, glyph: &Fitted, shape: &Shape) -> Result<(), cairo::Error> {
    let (head, (scale, raise)) = (Head::TwentyFour, stature(&shape.face));
    let [column, pitch, dot] =
        [head.finest_column(), head.pin_pitch(), head.dot_size()].map(Length::in_points);
    let left = (shape.advance - shape.face.width).max(Length::ZERO).in_points() / 2.0
        + f64::from(glyph.left) * column;
    let mut solid = glyph.dots.clone();
    solid.stamp(&glyph.dots, 1, 0);
    for row in 0..solid.height() {
        let top = (row as f64 - f64::from(glyph.rise)) * pitch * scale - raise;
        for run in Bitmap::runs(solid.row(row)) {
            let width = run.len().saturating_sub(2) as f64 * column + dot * STROKE_SHARE;
            context.rectangle(
                left + run.start as f64 * column,
                top,
                width,
                (pitch * scale).max(dot * STROKE_SHARE),
            );
        }
    }
    context.fill()
}

/// How a face is scaled in height, and how many points it is then raised.
pub fn stature(face: &Face) -> (f64, f64) {
    match face.script {
        Script::None => (face.scale(), 0.0),
        Script::Super => (face.scale() * 0.62, face.scale() * 2.7),
        Script::Sub => (face.scale() * 0.62, face.scale() * -1.4),
    }
}

/// The dots that border a shape.
fn outline(dots: &Bitmap) -> Bitmap {
    let mut border = Bitmap::new(dots.width(), dots.height());
    for (x, y) in dots.dots() {
        let beside = [(x.wrapping_sub(1), y), (x + 1, y), (x, y.wrapping_sub(1)), (x, y + 1)];
        beside.into_iter().filter(|&(x, y)| !dots.get(x, y)).for_each(|(x, y)| border.set(x, y));
    }
    border
}

/// Draws in points, from the left end of the baseline.
fn draw(context: &Context, shape: &Shape) -> Result<(), cairo::Error> {
    let (face, is_box) = (&shape.face, is_box_drawing(shape.character));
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
        return draw_fitted(context, &fitted, shape);
    }
    let Some(mut glyph) = own.or_else(|| Glyph::find('▒', head)) else {
        return Ok(());
    };
    let (scale, raise) = stature(face);
    let pitch = head.pin_pitch().in_points();
    let row_top = |row: f64| {
        (row * pitch - if is_box { shape.head } else { head }.baseline().in_points()) * scale
            - raise
    };
    if is_box && shape.solid {
        let column = shape.advance.in_points() / glyph.dots.width() as f64;
        for row in 0..glyph.dots.height() {
            for run in Bitmap::runs(glyph.dots.row(row)) {
                // The overlap hides the seams that antialiasing would leave.
                context.rectangle(
                    run.start as f64 * column - 0.03,
                    row_top(row as f64) - 0.03,
                    run.len() as f64 * column + 0.06,
                    pitch * scale + 0.06,
                );
            }
        }
        return context.fill();
    }
    if face.outline && !is_box {
        glyph.dots = outline(&glyph.dots);
    }
    // A full-width box character reaches across its gaps too.
    let is_full_width_box = is_box && face.width == FULL_WIDTH;
    let (mut width, mut shift) =
        (if is_full_width_box { shape.advance } else { face.width }, Length::ZERO);
    if let Some(ink) = glyph.dots.inked_columns().filter(|_| face.proportional && !is_box) {
        let column = face.width / (ink.len() as i32 + head.pick(1, 2)).max(head.pick(3, 6));
        (width, shift) = (column * glyph.dots.width() as i32, -column * ink.start as i32);
    }
    let size = head.dot_size().in_points() * if face.double_strike { 1.2 } else { 1.0 };
    let repeats = scale.round().max(1.0) as usize;
    let shadows: &[f64] = if face.shadow { &[0.0, 0.7] } else { &[0.0] };
    for (x, pin) in glyph.strikes(width, style, head) {
        for (repeat, shadow) in
            (0..repeats).flat_map(|repeat| shadows.iter().map(move |shadow| (repeat, shadow)))
        {
            let row = pin as f64 + (repeat as f64 + 0.5) / repeats as f64;
            add_dot(
                context,
                (x + shift).in_points() + size / 2.0 + shadow,
                row_top(row) + shadow,
                size / 2.0,
            );
        }
    }
    context.fill()
}

/// An octagon takes a third of a circle's bytes. A round line cap would take fewer still, but
/// cairo 1.16 writes the wrong line width into a PDF's fonts.
fn add_dot(context: &Context, x: f64, y: f64, radius: f64) {
    context.new_sub_path();
    for corner in 0..8 {
        let (sine, cosine) = ((f64::from(corner) + 0.5) * FRAC_PI_4).sin_cos();
        context.line_to(x + 1.05 * radius * cosine, y + 1.05 * radius * sine);
    }
    context.close_path();
}
