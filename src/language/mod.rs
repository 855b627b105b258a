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
mod escpos;
mod evidence;
mod ibm;
mod lookup;
mod measured;
mod microline;
mod needs;
mod parser;
mod pcl;
mod reader;
mod rules;
#[cfg(test)]
mod tests;

pub use command::{
    Action, BarCode, Command, FullWidth, Measured, Raster, Setting, Switch, TiffOp, UserGlyph,
};
pub use costs::CommandCosts;
pub use describe::mnemonic;
pub use epson::run_length::compress_row;
pub use escpos::{ThermalScale, is_for_impact, needs_thermal};
pub use evidence::{Suspect, suspects};
pub use lookup::write;
pub use measured::{CodeToPrint, Dots, Stock, Symbology};
pub use parser::{Parser, ParserSettings, UpperCodes};
pub use reader::{CommandReader, Located};
pub use rules::Rules;
