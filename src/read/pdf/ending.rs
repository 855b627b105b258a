//! Tells a PDF that has lost its end.

use std::fs::File;
use std::io;
use std::os::unix::fs::FileExt;

/// Readers look this far back for the mark that ends a PDF.
const LONGEST_TAIL: u64 = 2048;

pub fn is_cut_short(pdf: &File) -> io::Result<bool> {
    let size = pdf.metadata()?.len();
    let mut tail = vec![0; size.min(LONGEST_TAIL) as usize];
    pdf.read_exact_at(&mut tail, size - size.min(LONGEST_TAIL))?;
    Ok(!tail.windows(5).any(|mark| mark == b"%%EOF"))
}
