//! Whole jobs, from a reader to a writer: what both the command line and CUPS call.
//!
//! Takes a document or a stream, and settings. Gives a printer's stream, a preview or a PDF to file.
//! It works a page at a time, and however a job ends, the printer is left ready for the next.

mod copy;
#[cfg(test)]
mod model_tests;
mod preview;
mod print;
#[cfg(test)]
mod roll_tests;
#[cfg(test)]
pub mod testing;

pub use crate::files::{Spool, is_packed, sniff, spool, unpacked};
pub use crate::input::kind::is_document;
pub use crate::render::{BACKGROUND_COMMAND, load_background, serve_background};
pub use crate::stream::chunks::{Extent, Lot, cut_into_documents, cut_into_lots};
pub use crate::stream::continued::Remainder;
pub use crate::stream::inspect::{first_line, inspect, pages_and_seconds};
pub use crate::stream::output::{Encoded, Outlet};
pub use crate::test_page::test_page;
pub use crate::worker::child::{OwnedChild, own_program};
pub use copy::{PdfCopy, single_stream};
pub use preview::{Destination, OneFile, preview};
pub use print::{WORKER_COMMAND, encode, serve_pages};
