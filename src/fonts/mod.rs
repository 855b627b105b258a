//! Finding fonts, comparing glyphs, and fitting a glyph to a head's pins.

mod edges;
mod fit;
mod likeness;
mod pin_face;
mod pin_shapes;
mod stature;
mod system;

pub use edges::Edges;
pub use fit::{Fitted, Lattice, fit};
pub use likeness::Exemplars;
pub use pin_face::{pin_glyph, small_capital, typewriter_glyph};
pub use pin_shapes::{Cut, recut, widened};
pub use stature::{Stature, Zone};
pub use system::{FontFile, Wanted, characters_by_glyph, find_font};
