//! The optimiser.
//!
//! Takes a `Page`, and gives the cheapest commands that a model has for it: time comes first, then
//! bytes. No dot or character moves for that.
//!
//! A page becomes passes of the head. Feeds, then margins and tab stops, are chosen for the whole
//! page; each move within a line is chosen as it is sent.

mod allowed;
mod bands;
mod carriage;
mod charset;
mod feeds;
mod flow;
mod form;
mod framing;
mod image;
mod layout;

mod modes;
mod on_forms;
mod pass;
mod path;
mod planner;
mod receipts;
mod ribbon;
mod route;
mod schedule;
mod spacing;
mod stops;
mod strokes;
mod style;
#[cfg(test)]
mod tests;
mod text;
mod wire;

pub use allowed::{Cut, Direction, Drawer, EndOfJob, Preferences};
pub use charset::{Charset, select_code_page};
pub use form::set_form;
pub use framing::clearing;
pub use pass::Probe;
pub use planner::Planner;
pub use text::{drawn_cell, inline_image};
