//! Printer commands, and their spelling in the Epson and IBM dialects.
//!
//! This is the only module that knows escape bytes. Parameters stay in the printer's own steps:
//! what a step measures depends on the model and its state, which is the machine's business.

mod bytes;
mod describe;
mod double_byte;
mod epson;
mod foreign;
mod ibm;
mod mode;
mod needs;
mod parser;
mod reader;
mod run_length;
mod table;
#[cfg(test)]
mod tests;
mod tiff;
mod types;
mod user_glyph;
mod writer;

pub use describe::mnemonic;
pub use foreign::foreign_language;
pub use parser::{Parser, UpperCodes};
pub use reader::{CommandReader, Located};
pub use run_length::compress_row;
pub use types::{Action, BarCode, Command, FullWidth, Raster, Setting, Switch, TiffOp, UserGlyph};
pub use writer::write;
