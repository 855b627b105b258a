//! Finding fonts, shaping, comparing glyphs, and fitting a glyph to a head's pins.
//!
//! Takes characters and outlines, and gives dots. Installed fonts are looked through only when one
//! is needed.

mod edges;
mod fit;
mod ideographs;
mod imprint;
mod likeness;
mod metrics;
mod outline;
mod pcf;
mod pin_face;
mod pin_shapes;
mod script_glyphs;
mod shaping;
mod system;

pub use edges::Edges;
pub use fit::{Fitted, Lattice, fit};
pub use imprint::Imprint;
pub use likeness::Exemplars;
pub use metrics::{ACCENTED_CAPITAL, VerticalMetrics, Zone};
pub use outline::OutlineFont;
#[cfg(any(test, fuzzing))]
pub use pcf::BitmapFont;
pub use pin_face::{PIN_ACCENT, PIN_CAPITAL, PIN_SHORT, PinForm, pin_glyph};
pub use pin_shapes::{PinCut, recut, spans};
pub use script_glyphs::{Holder, ScriptGlyphs, package_for, rows_above_baseline, rows_per_pin};
pub use shaping::{FontId, Phrase, Shaper};
pub use system::{FontFile, Wanted, characters_by_glyph, find_font};
