//! Bytes into commands, in any language.

use super::bytes::Bytes;
use super::command::Command;
use super::escpos::ThermalScale;
use crate::printer::{DoubleByte, Head, Language, Model};

/// How bytes from 0x80 up are read outside parameters.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum UpperCodes {
    /// As characters, unless the stream turns 0x80 to 0x9F into control codes.
    #[default]
    AsCommanded,
    /// Always as text, since they are parts of UTF-8.
    Utf8,
    /// The top bit is parity, or noise.
    SevenBit,
    /// 0x9B ends a line.
    Atari,
}

/// What of the printer decides how its commands are read.
#[derive(Clone, Copy, Debug)]
pub struct ParserSettings {
    pub head: Head,
    pub upper_codes: UpperCodes,
    pub double_byte: Option<DoubleByte>,
    /// The stream holds commands for a PCL printer among its own, and they are passed over.
    pub skips_pcl: bool,
    pub thermal: ThermalScale,
}

impl ParserSettings {
    pub fn of(model: &Model, upper_codes: UpperCodes) -> Self {
        Self {
            head: model.head,
            upper_codes,
            double_byte: model.double_byte,
            skips_pcl: false,
            thermal: ThermalScale::default(),
        }
    }
}

/// One language's reader, with the state that a command's length and meaning need.
pub trait Syntax: Send {
    /// `None` until the command is whole. It is then asked again, so until then it changes nothing.
    fn next(&mut self, bytes: &mut Bytes) -> Option<Command>;

    /// What a reset sets, beyond what all printers start with.
    fn defaults(&self) -> Vec<Command> {
        Vec::new()
    }
}

pub struct Parser(Box<dyn Syntax>);

impl Parser {
    pub fn new(model: &Model, upper_codes: UpperCodes) -> Self {
        Self::reading(model.language, ParserSettings::of(model, upper_codes))
    }

    pub fn reading(language: Language, reading: ParserSettings) -> Self {
        Self((language.rules().syntax)(reading))
    }

    /// See `Syntax::defaults`.
    pub fn defaults(&self) -> Vec<Command> {
        self.0.defaults()
    }

    /// The whole commands of a stream's start, each with its bytes.
    pub fn commands(mut self, mut start: &[u8]) -> impl Iterator<Item = (Command, &[u8])> {
        std::iter::from_fn(move || {
            let (command, length) = self.parse(start, false)?;
            Some((command, start.split_off(..length)?))
        })
    }

    /// The first command in `data` and its length, or `None` until more bytes have come.
    /// `is_last` says that none will.
    pub fn parse(&mut self, data: &[u8], is_last: bool) -> Option<(Command, usize)> {
        let mut bytes = Bytes::new(data, is_last);
        match self.0.next(&mut bytes) {
            Some(command) => Some((command, bytes.at)),
            None => (is_last && !data.is_empty()).then_some((Command::Truncated, data.len())),
        }
    }
}
