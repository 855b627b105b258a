//! Reads the pages of a PDF into scenes. Nothing else knows how PDF is written.

mod damage;
mod document;
mod exemplars;
mod fonts;
mod form_fields;
mod judge;
mod layers;
mod lines;
mod notes;
mod recorder;
mod standard_fonts;
mod substitutes;
mod textures;
mod tracer;

pub use document::{Document, Reading, Unreadable, is_pdf};
#[cfg(any(test, fuzzing))]
pub use standard_fonts::standard_glyphs;
