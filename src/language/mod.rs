//! Printer languages: a folder for each, with its syntax and its row of `Rules`.
//!
//! Takes bytes and gives `Command`s, or the reverse. It is the only place that knows escape bytes.
//! Every byte of a stream belongs to one command, however the stream is cut into pieces.

mod bytes;
mod command;
mod costs;
mod describe;
mod epson;
mod escapes;
mod foreign;
mod ibm;
mod needs;
mod parser;
mod reader;
mod rules;
#[cfg(test)]
mod tests;

pub use command::{
    Action, BarCode, Command, FullWidth, Raster, Setting, Switch, TiffOp, UserGlyph,
};
pub use costs::Costs;
pub use describe::mnemonic;
pub use epson::run_length::compress_row;
pub use foreign::foreign_language;
pub use parser::{Parser, UpperCodes};
pub use reader::{CommandReader, Located};
pub use rules::{Rules, write};
