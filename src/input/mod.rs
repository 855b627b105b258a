//! Says what some bytes are.

pub mod formats;
pub mod kind;
pub mod wrapping;
