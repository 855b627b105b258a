//! A printer's stream into pictures and listings.

mod draw;
mod inspect;
mod roll;
mod script;
mod survey;

pub use draw::{Destination, preview};
pub use inspect::inspect;
