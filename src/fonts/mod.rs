//! Finding fonts, shaping, comparing glyphs, and fitting a glyph to a head's pins.

mod edges;
mod fit;
mod ideographs;
mod likeness;
mod metrics;
mod pcf;
mod pin_face;
mod pin_shapes;
mod script_glyphs;
mod shaping;
mod system;

pub use edges::Edges;
pub use fit::{Fitted, Lattice, fit};
pub use likeness::Exemplars;
pub use metrics::{VerticalMetrics, Zone};
#[cfg(any(test, fuzzing))]
pub use pcf::BitmapFont;
pub use pin_face::{pin_glyph, small_capital, typewriter_glyph};
pub use pin_shapes::{Cut, recut, widened};
pub use script_glyphs::{Holder, ScriptGlyphs, package_for, rows_above_baseline, rows_per_pin};
pub use shaping::{FontId, Phrase};
pub use system::{FontFile, Wanted, characters_by_glyph, find_font};
