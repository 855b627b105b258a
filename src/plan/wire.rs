//! Gathers a page's commands as bytes.

use crate::language::{self, Command};
use crate::printer::Language;
use std::io;

/// No command is longer, so that little follows a cancel. A 9-pin head's widest pass still fits.
pub const LONGEST_COMMAND: usize = 3400;

pub struct CommandWriter<'a> {
    language: Language,
    out: &'a mut Vec<u8>,
    fault: Option<io::Error>,
}

impl<'a> CommandWriter<'a> {
    pub fn new(language: Language, out: &'a mut Vec<u8>) -> Self {
        Self { language, out, fault: None }
    }

    pub fn send(&mut self, command: &Command) {
        if let Err(fault) = language::write(command, self.language, self.out) {
            self.fault = Some(io::Error::other(fault));
        }
    }

    pub fn send_all(&mut self, commands: &[Command]) {
        for command in commands {
            self.send(command);
        }
    }

    pub fn close(self) -> io::Result<()> {
        self.fault.map_or(Ok(()), Err)
    }
}
