//! Bytes into commands, in any language.

use super::bytes::Bytes;
use super::command::Command;
use crate::printer::{DoubleByte, Head, Model};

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
pub struct Reading {
    pub head: Head,
    pub upper_codes: UpperCodes,
    pub double_byte: Option<DoubleByte>,
}

/// One language's reader, with the state that a command's length and meaning need.
pub trait Syntax {
    /// `None` until the command is whole. It is then asked again, so until then it changes nothing.
    fn next(&mut self, bytes: &mut Bytes) -> Option<Command>;
}

pub struct Parser(Box<dyn Syntax>);

impl Parser {
    pub fn new(model: &Model, upper_codes: UpperCodes) -> Self {
        let reading = Reading { head: model.head, upper_codes, double_byte: model.double_byte };
        Self((model.rules().syntax)(reading))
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
