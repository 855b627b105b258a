//! Documents into a printer's stream.
//!
//! Takes any bytes, and tells their kind. Gives whole commands only, and leaves the paper at a top of
//! form unless the job or the stream says otherwise.

mod collate;
mod encode;
mod formats;
mod ghostscript;
mod kind;
mod lots;
mod mixed;
mod optimiser;
mod output;
mod pdf;
mod prepared;
mod raster;
#[cfg(test)]
mod raster_tests;
mod raster_type;
mod routing;
mod sequel;
mod shadow;
mod test_page;
#[cfg(test)]
mod tests;
mod translation;
mod worker;
mod wrapping;

pub use encode::{Encoded, encode, own_pdf};
pub use kind::is_document;
pub use lots::{Extent, Lot, cut_into_documents, cut_into_lots};
pub use output::Outlet;
pub use sequel::Remainder;
pub use test_page::test_page;
pub use worker::{WORKER_COMMAND, serve_pages};
