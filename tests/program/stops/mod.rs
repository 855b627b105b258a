//! The paper says what the document says, or nothing prints and a person is told why.

pub mod cases;
mod command_line;
mod keeping;
mod lp;
mod random;
