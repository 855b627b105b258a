//! CUPS, PWG and Apple raster into rows of pixels.

mod header;
mod rows;
#[cfg(any(test, fuzzing))]
pub mod testing;

pub use header::{Format, Header, LARGEST_SIDE_INCHES, is_raster};
pub use rows::Rows;
