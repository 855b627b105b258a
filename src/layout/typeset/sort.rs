//! A piece of type that is ready to be put on a sheet.

use crate::fonts::Fitted;
use crate::printer::Bitmap;
use std::rc::Rc;

/// A glyph's dots, and the finest column that its origin is on.
pub struct Sort {
    pub glyph: Rc<Fitted>,
    pub column: i32,
}

/// With each column `stride` from the next.
pub fn spaced(dots: &Bitmap, stride: usize) -> Bitmap {
    let mut wide = Bitmap::new(dots.width().saturating_sub(1) * stride + 1, dots.height());
    dots.dots().for_each(|(x, y)| wide.set(x * stride, y));
    wide
}
