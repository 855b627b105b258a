//! CUPS, PWG and Apple raster into rows of pixels.
//!
//! Takes the bytes, and gives a header and then a row at a time. No header can make it hold more
//! than a row.

mod header;
mod rows;
#[cfg(any(test, fuzzing))]
pub mod testing;

pub use header::{Header, LARGEST_SIDE_INCHES, RasterFormat};
pub use rows::RasterRows;
