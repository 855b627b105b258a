//! Hands whole commands to the printer in small lots, so that little is under way at a cancel.

use crate::language::{self, Command};
use crate::printer::Language;
use std::io::{self, Write};

/// With a pipe of 4 KB, no more than 8 KB follow a cancel. A 9-pin head's widest pass still fits.
pub const LARGEST_LOT: usize = 3400;

pub struct Wire<'a> {
    language: Language,
    out: &'a mut dyn Write,
    stop: &'a dyn Fn() -> bool,
    lot: Vec<u8>,
    fault: Option<io::Error>,
}

impl<'a> Wire<'a> {
    pub fn new(language: Language, out: &'a mut dyn Write, stop: &'a dyn Fn() -> bool) -> Self {
        Self { language, out, stop, lot: Vec::new(), fault: None }
    }

    pub fn send(&mut self, command: &Command) {
        if let Err(fault) = language::write(command, self.language, &mut self.lot) {
            self.fault = Some(io::Error::other(fault));
        }
    }

    pub fn send_all(&mut self, commands: &[Command]) {
        commands.iter().for_each(|command| self.send(command));
    }

    /// Makes room for `bytes` more, and says whether they are still wanted.
    pub fn takes(&mut self, bytes: usize) -> bool {
        if self.lot.len() + bytes > LARGEST_LOT {
            self.flush();
        }
        self.fault.is_none() && !(self.stop)()
    }

    fn flush(&mut self) {
        if self.fault.is_none() {
            self.fault = self.out.write_all(&self.lot).err();
        }
        self.lot.clear();
    }

    pub fn close(mut self) -> io::Result<()> {
        self.flush();
        self.fault.map_or(Ok(()), Err)
    }
}
