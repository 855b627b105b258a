//! Documents into a printer's stream.

mod child;
mod collate;
mod encode;
mod ghostscript;
mod kind;
mod message;
mod mixed;
mod output;
mod pdf;
mod prepared;
mod raster;
#[cfg(test)]
mod raster_tests;
mod raster_type;
mod test_page;
#[cfg(test)]
mod tests;
mod worker;
mod wrapping;

pub use child::OwnedChild;
pub use encode::encode;
pub use output::Printer;
pub use prepared::resend;
pub use test_page::test_page;
pub use worker::{WORKER_COMMAND, serve_pages};
