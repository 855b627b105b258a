//! The marks from which every format but plain text is written.

use crate::machine::{Character, Patch};
use kurbo::{Affine, BezPath, Rect};

pub type Rgb = [f64; 3];
pub const BLACK: Rgb = [0.0; 3];

/// In points from the page's top left corner.
pub enum Mark<'a> {
    /// The background's picture fills this.
    Background(Rect),
    /// Moves and scales all that follows.
    Place(Affine),
    /// The ink of all that follows. Inks mix where they overlap.
    Ink(Rgb),
    Boxes(Vec<Rect>),
    Area(BezPath),
    /// These two count from the head's first column and row, which the geometry places.
    Dots(Vec<&'a Patch>),
    Line(Vec<Character>),
}
