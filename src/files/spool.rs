//! Holds an input that must be read more than once.

use crate::report::{Context, Error, Result, SPOOLING, reading};
use crate::sys::is_cancelled;
use std::fs::File;
use std::io::{self, Read, Seek, SeekFrom, Write};
use tempfile::SpooledTempFile;

pub const LARGEST_INPUT: u64 = 1 << 30;
const KEPT_IN_MEMORY: usize = 256 * 1024;

/// In memory while small, then in a temporary file that has no name. Reading fails once the job
/// is cancelled, so that no pass over a long input goes on for nothing.
pub struct Spool(Backing);

enum Backing {
    Own(SpooledTempFile),
    File(File),
}

trait Storage: Read + Write + Seek {}
impl<T: Read + Write + Seek> Storage for T {}

impl Spool {
    pub fn empty() -> Self {
        Self(Backing::Own(SpooledTempFile::new(KEPT_IN_MEMORY)))
    }

    pub fn of_file(file: File) -> Self {
        Self(Backing::File(file))
    }

    pub fn into_file(self) -> io::Result<File> {
        match self.0 {
            Backing::Own(own) => own.into_file(),
            Backing::File(file) => Ok(file),
        }
    }

    fn storage(&mut self) -> &mut dyn Storage {
        match &mut self.0 {
            Backing::Own(own) => own,
            Backing::File(file) => file,
        }
    }
}

impl Read for Spool {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if is_cancelled() {
            Err(io::Error::other(Error::Cancelled))
        } else {
            self.storage().read(buffer)
        }
    }
}

impl Write for Spool {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.storage().write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.storage().flush()
    }
}

impl Seek for Spool {
    fn seek(&mut self, position: SeekFrom) -> io::Result<u64> {
        self.storage().seek(position)
    }
}

pub fn spool(source: &mut dyn Read) -> Result<Spool> {
    let mut spool = Spool::empty();
    let mut chunk = Vec::new();
    let mut size = 0;
    loop {
        chunk.clear();
        size += source.take(1 << 16).read_to_end(&mut chunk).map_err(reading)? as u64;
        if size > LARGEST_INPUT {
            return Err(Error::Document(format!(
                "the input is larger than the limit of {} MB; send it in parts",
                LARGEST_INPUT >> 20
            )));
        }
        if chunk.is_empty() {
            return spool.rewind().map_err(reading).map(|()| spool);
        }
        spool.write_all(&chunk).doing(SPOOLING)?;
    }
}
