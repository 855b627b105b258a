//! Large grey letters, such as VOID across a form, as a sparse screen that prints at full speed.

use super::dots::PageDots;
use super::rules::LATTICE;
use crate::scene::{Brush, Letter, paint};
use kurbo::{Affine, Rect, Vec2};

/// Points between the dots of a column. Every second column's lie half way between.
const DOT_SPACING: f64 = 2.0;
/// From this height of capitals, in points, grey letters keep their shade.
pub const SMALLEST_STAMP: f64 = 20.0;
/// Points of paper that are cleared round type on a stamp.
pub const CLEARANCE: f64 = 2.0;
/// Darker letters print solid.
const NEARLY_BLACK: u8 = 160;

pub fn is_stamp(letter: &Letter) -> bool {
    !letter.is_reversed() && letter.cap_height() >= SMALLEST_STAMP && letter.ink < NEARLY_BLACK
}

pub fn set(letters: &[Letter], form: &mut PageDots) {
    if !letters.iter().any(is_stamp) {
        return;
    }
    let head = form.head();
    let pitch = head.pin_pitch().in_points();
    let stride = (LATTICE / head.finest_column().in_points()).round() as usize;
    let period = ((DOT_SPACING / pitch) as usize / 2 * 2).max(2);
    let dots = form.stamps();
    let page = Rect::new(0.0, 0.0, (dots.width() / stride) as f64, dots.height() as f64);
    let to_lattice = Affine::scale_non_uniform(1.0 / LATTICE, 1.0 / pitch);
    for letter in letters.iter().filter(|letter| is_stamp(letter)) {
        let mut fill = letter.as_fill(Brush::flat(u8::MAX));
        fill.transform(to_lattice);
        let area = fill.bounds().expand().intersect(page);
        if area.is_zero_area() {
            continue;
        }
        let Some(grey) = paint([&fill], area, Vec2::new(1.0, 1.0)) else {
            continue;
        };
        for (y, row) in (area.y0 as usize..).zip(grey.rows()) {
            let is_struck = |&(x, &ink): &(usize, &u8)| {
                ink > u8::MAX / 3 && (y + x * period / 2).is_multiple_of(period)
            };
            for (x, _) in (area.x0 as usize..).zip(row).filter(is_struck) {
                dots.set(x * stride, y);
            }
        }
    }
}
