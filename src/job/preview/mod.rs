//! A printer's stream into pictures and listings.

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
