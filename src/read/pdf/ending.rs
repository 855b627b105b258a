//! Tells a PDF that has lost its end, or has another after it.

use memchr::memmem;
use std::fs::File;
use std::io;
use std::os::unix::fs::FileExt;

/// Programs pad a file, or add to it, by less than this.
const LONGEST_TAIL: u64 = 64 << 10;

const PIECE: u64 = 256 << 10;
/// From the start of one file's last line to the end of the next one's mark.
const JOINT: u64 = 16;

/// Only the last of them would be read.
pub fn has_another_after_it(pdf: &File) -> io::Result<bool> {
    let size = pdf.metadata()?.len();
    for start in (0..size).step_by(PIECE as usize) {
        let mut piece = vec![0; (size - start).min(PIECE + JOINT) as usize];
        pdf.read_exact_at(&mut piece, start)?;
        let mut rests =
            memmem::find_iter(&piece, b"%%EOF").map(|end| &piece[end + "%%EOF".len()..]);
        if rests.any(|rest| rest.trim_ascii_start().starts_with(b"%PDF-")) {
            return Ok(true);
        }
    }
    Ok(false)
}

pub fn is_cut_short(pdf: &File) -> io::Result<bool> {
    let size = pdf.metadata()?.len();
    let mut tail = vec![0; size.min(LONGEST_TAIL) as usize];
    pdf.read_exact_at(&mut tail, size - size.min(LONGEST_TAIL))?;
    let end = memmem::rfind(&tail, b"%%EOF").max(memmem::rfind(&tail, b"startxref"));
    // A file that has been saved again has an earlier end too, and objects after that.
    Ok(end.is_none_or(|end| memmem::find(&tail[end..], b" obj").is_some()))
}
