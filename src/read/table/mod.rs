//! A spreadsheet's CSV file, or a JSON list of objects, a row at a time.
//!
//! Takes a text and the columns that are wanted, and gives their cells. Those columns find the heading
//! row and the separator; nothing else is guessed.

mod amount;
mod objects;
mod records;
mod rows;
mod shape;
mod template;

pub use amount::{DecimalMarks, NoAmount};
pub use records::{Table, column_names};
pub use rows::{Plain, Record, Row};
pub use shape::{FirstRows, TableShape};
pub use template::{Column, Template};
