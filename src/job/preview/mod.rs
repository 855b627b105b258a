//! A printer's stream into pictures and listings.
//!
//! Takes a stream in any language that is read. Gives files, or a list of commands. It runs the
//! stream more than once rather than hold its forms.

mod draw;
mod placing;

pub use draw::{Destination, OneFile, preview};
