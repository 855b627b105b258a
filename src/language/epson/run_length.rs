//! The run-length code of `ESC .`.

use crate::language::bytes::Bytes;

/// Counter 0x80 would repeat 129 times on some printers and do nothing on others.
const LONGEST_RUN: usize = 128;

/// Appends one run to `out`.
pub fn expand_run(bytes: &mut Bytes, out: &mut Vec<u8>) -> Option<()> {
    match usize::from(bytes.byte()?) {
        counter @ 0..128 => out.extend_from_slice(bytes.take(counter + 1)?),
        counter => out.resize(out.len() + 257 - counter, bytes.byte()?),
    }
    Some(())
}

pub fn expand(bytes: &mut Bytes, size: usize) -> Option<Vec<u8>> {
    let mut out = Vec::new();
    while out.len() < size {
        expand_run(bytes, &mut out)?;
    }
    out.truncate(size);
    Some(out)
}

/// Hands each run of `row` to `emit`, as its counter and the bytes that follow it.
pub fn compress_row(row: &[u8], mut emit: impl FnMut(u8, &[u8])) {
    let mut at = 0;
    let mut literal_start = 0;
    while literal_start < row.len() {
        let repeats = row[at..].iter().take(LONGEST_RUN).take_while(|&&b| b == row[at]).count();
        // A pair inside literal bytes costs no more than it would as a run.
        let worth_a_run = repeats > 2 || (repeats == 2 && at == literal_start);
        if !worth_a_run && repeats > 0 {
            at += repeats;
            continue;
        }
        for literal in row[literal_start..at].chunks(LONGEST_RUN) {
            emit((literal.len() - 1) as u8, literal);
        }
        if worth_a_run {
            emit((257 - repeats) as u8, &row[at..=at]);
        }
        at += repeats;
        literal_start = at;
    }
}
