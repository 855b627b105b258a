//! A file that may not grow past the spool's limit.

use std::fs::File;
use std::io::{self, Write};

/// Takes no more than there is `room` for, which is `None` once it has refused.
pub struct Capped<'a> {
    pub file: &'a File,
    pub room: Option<u64>,
}

impl Write for Capped<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.room = self.room.and_then(|room| room.checked_sub(bytes.len() as u64));
        self.room.ok_or(io::ErrorKind::FileTooLarge)?;
        self.file.write_all(bytes).map(|()| bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
