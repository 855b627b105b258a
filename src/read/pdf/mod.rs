//! Reads the pages of a PDF into scenes. Nothing else knows how PDF is written.
//!
//! Takes a file, and gives each page with its doubts. It is not limited itself, so strangers' files
//! are read in a worker.

mod damage;
mod document;
mod ending;
mod excerpt;
mod exemplars;
mod fonts;
mod form_fields;
mod fresh_look;
mod judge;
mod layers;
mod lines;
mod notes;
mod recorder;
mod standard_fonts;
mod substitutes;
mod textures;
mod tracer;

pub use document::{Document, ReadPage, SAVE_AGAIN, Unreadable};
pub use ending::{has_another_after_it, is_cut_short};
pub use excerpt::Excerpt;
pub use standard_fonts::standard_glyphs;
