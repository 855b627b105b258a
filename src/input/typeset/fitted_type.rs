//! Sets a block in its own font, with each outline fitted to the pins.

use super::blocks::Block;
use super::sheet::Sheet;
use super::sizes::Size;
use crate::fonts::{Fitted, fit};
use crate::input::picture::Picture;
use crate::input::scene::{Letter, Shape};
use crate::printer::{Bitmap, Head};
use kurbo::Affine;
use std::collections::HashMap;
use std::rc::Rc;

/// Points that imitation bold adds to a stem.
const THICKENING: f64 = 0.4;
/// Transforms that agree to one part in this many give the same dots.
const TRANSFORM_STEPS: f64 = 1e5;

#[derive(PartialEq, Eq, Hash)]
struct Key {
    shape: *const Shape,
    transform: [i64; 3],
    is_thickened: bool,
    size: Size,
}

/// Fits each glyph of a page once, so that it looks the same wherever it stands.
pub struct Foundry {
    head: Head,
    picture: Picture,
    cast: HashMap<Key, Rc<Fitted>>,
}

/// A glyph's dots, and the finest column that its origin is on.
pub struct Sort {
    pub glyph: Rc<Fitted>,
    pub column: i32,
}

impl Foundry {
    pub fn new(head: Head, picture: Picture) -> Self {
        Self { head, picture, cast: HashMap::new() }
    }

    /// On the head's finest columns, whatever the size's stride.
    pub fn glyph(&mut self, letter: &Letter, size: Size) -> Rc<Fitted> {
        let [across, _, lean, down, ..] = letter.place.as_coeffs();
        let transform = [across, lean, down].map(|part| (part * TRANSFORM_STEPS).round() as i64);
        let key = Key {
            shape: Rc::as_ptr(&letter.shape),
            transform,
            is_thickened: letter.is_thickened,
            size,
        };
        let cast = || {
            let mut lattice = size.lattice(self.head, &self.picture);
            lattice.spread += if letter.is_thickened { THICKENING } else { 0.0 };
            let outline = Affine::new([across, 0.0, lean, -down, 0.0, 0.0]) * &letter.shape.outline;
            let Fitted { dots, left, rise } =
                fit(&outline, &size.stature(letter, &lattice), &lattice);
            Rc::new(Fitted {
                dots: spaced(&dots, size.stride),
                left: left * size.stride as i32,
                rise,
            })
        };
        self.cast.entry(key).or_insert_with(cast).clone()
    }

    pub fn set(&mut self, block: &Block, sheet: &mut Sheet) {
        for phrase in block.phrases.iter().map(|placed| &placed.phrase) {
            let is_intricate = phrase.letters.iter().any(|letter| letter.shape.is_intricate);
            let size = Size::choose(block, is_intricate, self.head, &self.picture);
            let step = size.lattice(self.head, &self.picture).column;
            let sort = |letter: &Letter| Sort {
                glyph: self.glyph(letter, size),
                column: (letter.x() / step).round() as i32 * size.stride as i32,
            };
            let sorts: Vec<Sort> = phrase.letters.iter().map(sort).collect();
            sheet.add_type(&sorts, phrase.baseline, size);
        }
    }
}

/// With each column `stride` from the next.
pub fn spaced(dots: &Bitmap, stride: usize) -> Bitmap {
    let mut wide = Bitmap::new(dots.width().saturating_sub(1) * stride + 1, dots.height());
    dots.dots().for_each(|(x, y)| wide.set(x * stride, y));
    wide
}
