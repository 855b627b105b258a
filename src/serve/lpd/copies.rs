//! CUPS sends a raw job's copies end to end in one data file. A PDF or a picture is read only once.

use crate::input::is_document;
use crate::serve::spool::ReceivedDocument;
use std::fs::File;
use std::io;
use std::os::unix::fs::FileExt;

const MOST_COPIES: u64 = 9999;
const PIECE_BYTES: u64 = 64 << 10;
const START_BYTES: u64 = 1024;

fn piece_at(file: &File, start: u64, bytes: u64) -> io::Result<Vec<u8>> {
    let mut piece = vec![0; bytes as usize];
    file.read_exact_at(&mut piece, start).map(|()| piece)
}

fn repeats_every(period: u64, document: &ReceivedDocument) -> io::Result<bool> {
    let file = document.file.as_file();
    let end = document.bytes - period;
    for start in (0..end).step_by(PIECE_BYTES as usize) {
        let bytes = PIECE_BYTES.min(end - start);
        if piece_at(file, start, bytes)? != piece_at(file, start + period, bytes)? {
            return Ok(false);
        }
    }
    Ok(true)
}

/// Leaves one of them, and says how many there were.
pub fn take_copies(document: &mut ReceivedDocument) -> io::Result<u64> {
    if !is_document(&piece_at(document.file.as_file(), 0, START_BYTES.min(document.bytes))?) {
        return Ok(1);
    }
    for copies in (2..=MOST_COPIES).rev() {
        let period = document.bytes / copies;
        if document.bytes.is_multiple_of(copies) && repeats_every(period, document)? {
            document.file.as_file().set_len(period)?;
            document.bytes = period;
            return Ok(copies);
        }
    }
    Ok(1)
}
