//! A spreadsheet's CSV file, a row at a time.
//!
//! Takes a text and the columns that are wanted, and gives their cells. Those columns find the heading
//! row and the separator; nothing else is guessed.

mod rows;
mod shape;
mod template;

pub use rows::{Plain, Row};
pub use shape::{Sample, Shape};
pub use template::Template;
