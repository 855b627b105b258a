//! The order of a job's steps, for a print and for a preview. Neither knows the other.
//!
//! Takes a document or a stream, and settings. Gives a recorded stream with its report, or a
//! preview. It works a page at a time.

#[cfg(test)]
mod model_tests;
mod preview;
mod print;
#[cfg(test)]
mod roll_tests;
#[cfg(test)]
pub mod testing;

pub use preview::{Destination, OneFile, draw, draw_recording, preview};
pub use print::{PageSetter, prepare, prepare_with};
