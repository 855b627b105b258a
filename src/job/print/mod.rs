//! A document into a printer's stream.

mod page_steps;
mod page_worker;
mod pdf;
mod picture;
mod prepare;
mod table;
#[cfg(test)]
mod tests;

pub use page_worker::PageSetter;
pub use prepare::{prepare, prepare_with};
