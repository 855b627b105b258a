//! Whole jobs, from a reader to a writer: what both the command line and CUPS call.
//!
//! Takes a document or a stream, and settings. Gives a printer's stream, a preview or a PDF to file.
//! It works a page at a time, and however a job ends, the printer is left ready for the next.

mod child;
mod copy;
pub mod forms;
pub mod message;
#[cfg(test)]
mod model_tests;
mod preview;
mod print;
#[cfg(test)]
mod roll_tests;
mod spool;
#[cfg(test)]
pub mod testing;

pub use child::{OwnedChild, own_program};
pub use copy::{PdfCopy, single_stream};
pub use preview::{
    BACKGROUND_COMMAND, Destination, OneFile, first_line, inspect, load_background,
    pages_and_seconds, preview, serve_background,
};
pub use print::{
    Encoded, Extent, Lot, Outlet, Remainder, WORKER_COMMAND, cut_into_documents, cut_into_lots,
    encode, is_document, serve_pages, test_page,
};
pub use spool::{Spool, is_packed, sniff, spool, unpacked};
