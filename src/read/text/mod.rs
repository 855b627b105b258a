//! Plain text.
//!
//! Takes a text in a known encoding, and gives its lines as cells. No character is lost without a
//! finding.

pub mod asa;
pub mod cells;
pub mod census;
mod escapes;
pub mod lines;
mod source;
mod speller;

pub use source::TextSource;
pub use speller::Speller;
