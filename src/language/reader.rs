//! Streams commands from any reader, holding only the command in hand.

use super::parser::Parser;
use crate::language::command::Command;
use std::io::{self, Read};

const CHUNK: usize = 32 * 1024;

/// A command, and the bytes that spelled it.
pub struct Located<'a> {
    pub offset: u64,
    pub command: Command,
    pub bytes: &'a [u8],
}

pub struct CommandReader<R> {
    source: R,
    parser: Parser,
    buffer: Vec<u8>,
    start: usize,
    offset: u64,
    ended: bool,
}

impl<R: Read> CommandReader<R> {
    pub fn new(source: R, parser: Parser) -> Self {
        Self { source, parser, buffer: Vec::new(), start: 0, offset: 0, ended: false }
    }

    pub fn read(&mut self) -> io::Result<Option<Located<'_>>> {
        loop {
            if let Some((command, length)) =
                self.parser.parse(&self.buffer[self.start..], self.ended)
            {
                let offset = self.offset;
                let bytes = &self.buffer[self.start..][..length];
                self.start += length;
                self.offset += length as u64;
                return Ok(Some(Located { offset, command, bytes }));
            }
            if self.ended {
                return Ok(None);
            }
            self.buffer.drain(..self.start);
            self.start = 0;
            // Doubling keeps the retries on a long command linear in its length.
            let wanted = CHUNK.max(self.buffer.len());
            self.ended =
                (&mut self.source).take(wanted as u64).read_to_end(&mut self.buffer)? < wanted;
        }
    }
}
