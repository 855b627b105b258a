//! Reads the pages of a PDF into scenes. Nothing else knows how PDF is written.

mod document;
mod exemplars;
mod fonts;
mod judge;
mod lines;
mod notes;
mod recorder;
mod substitutes;
mod textures;
mod tracer;

pub use document::{Document, Reading, Unreadable, is_pdf};
