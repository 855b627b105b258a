//! A printer's stream into pictures and listings.
//!
//! Takes a stream in any language that is read. Gives files, or a list of commands. It runs the
//! stream more than once rather than hold its forms.

mod background;
mod draw;
mod inspect;
mod placing;
mod roll;
mod script;
mod survey;

pub use background::{BACKGROUND_COMMAND, load_background, serve_background};
pub use draw::{Destination, OneFile, preview};
pub use inspect::{first_line, inspect, pages_and_seconds};
pub use survey::{Assumed, Survey, run, start_of, survey};
