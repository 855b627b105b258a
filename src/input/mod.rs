//! Says what some bytes are: their kind, wrapping, encoding and language.
//!
//! Takes a job's bytes and what its sender has said of them, and gives an `Input`. Nothing later
//! looks at the first bytes again.

mod controls;
mod ebcdic;
mod encoding;
mod hints;
mod jpeg;
mod kind;
mod signatures;
mod stream;
mod text;
mod wrapping;

pub use ebcdic::EBCDIC_PAGES;
pub use encoding::{Decoder, Encoding, Utf8Tally};
pub use hints::{ControlCodes, Hints};
pub use jpeg::{is_cut_short_jpeg, lenient_jpeg_options};
pub use kind::{Glance, Input, glance};
pub use signatures::{is_document, is_pdf, is_picture, is_png, is_raster};
pub use stream::{Conversion, Stream, first_commands};
pub use text::Text;
pub use wrapping::{is_packed, sniff, unpacked};
