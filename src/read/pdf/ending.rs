//! Tells a PDF that has lost its end.

use memchr::memmem;
use std::fs::File;
use std::io;
use std::os::unix::fs::FileExt;

/// Programs pad a file, or add to it, by less than this.
const LONGEST_TAIL: u64 = 64 << 10;

pub fn is_cut_short(pdf: &File) -> io::Result<bool> {
    let size = pdf.metadata()?.len();
    let mut tail = vec![0; size.min(LONGEST_TAIL) as usize];
    pdf.read_exact_at(&mut tail, size - size.min(LONGEST_TAIL))?;
    let end = memmem::rfind(&tail, b"%%EOF").max(memmem::rfind(&tail, b"startxref"));
    // A file that has been saved again has an earlier end too, and objects after that.
    Ok(end.is_none_or(|end| memmem::find(&tail[end..], b" obj").is_some()))
}
