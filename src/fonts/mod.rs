//! Finding fonts, shaping, comparing glyphs, and fitting a glyph to a head's pins.

mod edges;
mod fit;
mod ideographs;
mod likeness;
mod pcf;
mod pin_face;
mod pin_shapes;
mod shaping;
mod stature;
mod system;
mod typecase;

pub use edges::Edges;
pub use fit::{Fitted, Lattice, fit};
pub use likeness::Exemplars;
#[cfg(any(test, fuzzing))]
pub use pcf::BitmapFont;
pub use pin_face::{pin_glyph, small_capital, typewriter_glyph};
pub use pin_shapes::{Cut, recut, widened};
pub use shaping::{FontId, Phrase};
pub use stature::{Stature, Zone};
pub use system::{FontFile, Wanted, characters_by_glyph, find_font};
pub use typecase::{Holder, Typecase, package_for, rows_above_baseline, rows_per_pin};
