//! A preview's shapes as a cairo font, so that each is drawn once.

use super::look::Geometry;
use super::shapes::Shapes;
use super::spots::{EM, Spots, shown};
use crate::machine::Character;
use crate::report::Finding;
use crate::report::Result;
use crate::scene::trace;
use cairo::{Context, UserFontFace};
use kurbo::Point;
use std::cell::RefCell;
use std::f64::consts::FRAC_PI_4;
use std::rc::Rc;

/// Cairo cuts a line's ink off at this distance from its last glyph's origin.
const LARGEST_GLYPH_EMS: f64 = 8.0;

thread_local! {
    static FACE: RefCell<Option<Rc<UserFontFace>>> = RefCell::default();
    // Cairo's callback is given a glyph's number and nothing else.
    static SHAPES: RefCell<Shapes> = RefCell::default();
}

/// cairo-rs takes one drawing callback for the whole process, so only one thread may draw. The
/// face is shared through `Rc` because, without glib, its own `clone` forgets to count.
pub fn face() -> Result<Rc<UserFontFace>> {
    if let Some(face) = FACE.with_borrow(Clone::clone) {
        return Ok(face);
    }
    let font = UserFontFace::create()?;
    font.set_init_func(|_, _, extents| {
        extents.set_max_x_advance(LARGEST_GLYPH_EMS);
        Ok(())
    });
    font.set_render_glyph_func(|_, number, context, extents| {
        let index = (number as usize).wrapping_sub(1);
        let Some(shape) = SHAPES.with_borrow(|shapes| shapes.list.get(index).copied()) else {
            return Ok(());
        };
        extents.set_x_advance(shape.advance.in_points() / EM);
        context.scale(1.0 / EM, 1.0 / EM);
        draw(context, &shown(&shape))
    });
    Ok(FACE.with_borrow_mut(|face| face.insert(Rc::new(font)).clone()))
}

/// Number 0 is a font's missing glyph, so ours start at 1.
pub fn number(mark: &Character, geometry: &Geometry, solid: bool) -> std::ffi::c_ulong {
    SHAPES.with_borrow_mut(|shapes| shapes.number(mark, geometry, solid) + 1) as _
}

fn draw(context: &Context, spots: &Spots) -> Result<(), cairo::Error> {
    trace(context, &spots.outline, false);
    for area in &spots.boxes {
        context.rectangle(area.x0, area.y0, area.width(), area.height());
    }
    for &dot in &spots.dots {
        add_dot(context, dot, spots.diameter / 2.0);
    }
    context.fill()
}

/// An octagon takes a third of a circle's bytes.
fn add_dot(context: &Context, Point { x, y }: Point, radius: f64) {
    context.new_sub_path();
    for corner in 0..8 {
        let (sine, cosine) = ((f64::from(corner) + 0.5) * FRAC_PI_4).sin_cos();
        context.line_to(x + 1.05 * radius * cosine, y + 1.05 * radius * sine);
    }
    context.close_path();
}

pub fn take_findings() -> Vec<Finding> {
    SHAPES.with_borrow_mut(|shapes| std::mem::take(&mut shapes.findings))
}
