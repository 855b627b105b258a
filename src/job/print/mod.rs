//! Documents into a printer's stream.
//!
//! Takes any bytes, and tells their kind. Gives whole commands only, and leaves the paper at a top of
//! form unless the job or the stream says otherwise.

mod encode;
mod pdf;
mod raster;
#[cfg(test)]
mod raster_tests;
mod raster_type;
#[cfg(test)]
mod tests;
mod worker;

pub use encode::{encode, own_pdf};
pub use worker::{WORKER_COMMAND, serve_pages};
