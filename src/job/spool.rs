//! Holds an input that must be read more than once.

use crate::error::{Context, Error, Result, SPOOLING, reading};
use std::io::{Read, Seek, Write};
use tempfile::SpooledTempFile;

pub const LARGEST_INPUT: u64 = 1 << 30;
const KEPT_IN_MEMORY: usize = 256 * 1024;

/// In memory while small, then in a temporary file that has no name.
pub type Spool = SpooledTempFile;

pub fn empty() -> Spool {
    Spool::new(KEPT_IN_MEMORY)
}

pub fn spool(source: &mut dyn Read) -> Result<Spool> {
    let (mut spool, mut chunk, mut size) = (empty(), Vec::new(), 0);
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
