//! Plain text.
//!
//! Takes a file in any encoding, and gives pages in the printer's own fonts, and in dots where it
//! has none. No character is lost without a warning. The file is read twice: once to choose a pitch
//! and check the limits, once to lay it out.

pub mod asa;
pub mod cells;
pub mod census;
mod ebcdic;
mod encoding;
mod escapes;
pub mod format;
mod guess;
pub mod labels;
pub mod lines;
pub mod speller;
mod western;

pub use ebcdic::{EBCDIC_PAGES, looks_like_ebcdic};
pub use encoding::{Decoder, Encoding, Utf8Tally, utf16_kind};
pub use escapes::terminal_sequence_starts;
pub use guess::guess;
pub use speller::Speller;
