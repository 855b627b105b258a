//! A document into a printer's stream.

mod pdf;
mod pdf_worker;
mod prepare;
mod table;
#[cfg(test)]
mod tests;

pub use pdf_worker::PdfSetter;
pub use prepare::{prepare, prepare_with};
