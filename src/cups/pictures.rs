//! Tells real pictures from files that only begin like them, and has CUPS convert the real ones.

use super::invocation::Invocation;
use crate::report::{Context, Error, Result, SPOOLING};
use std::fs::File;
use std::io::Seek;
use std::path::PathBuf;
use std::process::Command;

/// cups-filters 2 may have only the second.
const CONVERTERS: [&str; 2] = ["imagetopdf", "universal"];

/// `start` is the beginning of a file of `size` bytes.
pub fn is_picture(start: &[u8], size: u64) -> bool {
    match *start {
        [0xFF, 0xD8, 0xFF, ..] => true,
        [b'P', kind @ b'1'..=b'6', ref rest @ ..] => is_pnm(kind, rest, size - 2).unwrap_or(false),
        // The lengths that BMP's second header can have.
        [
            b'B',
            b'M',
            _,
            _,
            _,
            _,
            _,
            _,
            _,
            _,
            _,
            _,
            _,
            _,
            12 | 40 | 52 | 56 | 64 | 108 | 124,
            0,
            0,
            0,
            ..,
        ] => true,
        // SGI's storage, bytes a sample and dimensions.
        [0x01, 0xDA, 0 | 1, 1 | 2, 0, 1..=3, ..] => true,
        _ => false,
    }
}

/// Takes white space and comments, then a number.
fn pnm_number(text: &mut &[u8]) -> Option<u64> {
    let mut rest = text.trim_ascii_start();
    while let Some(comment) = rest.strip_prefix(b"#") {
        rest = comment[comment.iter().position(|&byte| byte == b'\n')?..].trim_ascii_start();
    }
    let is_parted = rest.len() < text.len();
    let length = rest.iter().take_while(|byte| byte.is_ascii_digit()).count();
    let (digits, after) = rest.split_at(length);
    *text = after;
    str::from_utf8(digits).ok()?.parse().ok().filter(|&number| is_parted && number > 0)
}

/// Whether the header is whole, and the file long enough for the samples that it promises.
fn is_pnm(kind: u8, start: &[u8], size: u64) -> Option<bool> {
    let mut rest = start;
    let width = pnm_number(&mut rest)?;
    let height = pnm_number(&mut rest)?;
    if !matches!(kind, b'1' | b'4') {
        pnm_number(&mut rest)?;
    }
    let row = match kind {
        b'4' => width.div_ceil(8),
        b'3' | b'6' => width.checked_mul(3)?,
        _ => width,
    };
    let is_numeric = |line: &[u8]| {
        let mut before_comment = line.iter().take_while(|&&byte| byte != b'#');
        before_comment.all(|byte| byte.is_ascii_digit() || byte.is_ascii_whitespace())
    };
    let samples_are_sound = kind > b'3' || rest.split(|&byte| byte == b'\n').all(is_numeric);
    let left = size - (start.len() - rest.len()) as u64;
    Some(
        rest.first()?.is_ascii_whitespace()
            && samples_are_sound
            && left > row.checked_mul(height)?,
    )
}

/// The PDF that CUPS would have made of `picture`, with the job's copies and options in it.
pub fn convert(job: &Invocation, picture: File) -> Result<File> {
    let folder = std::env::var_os("CUPS_SERVERBIN").map_or("/usr/lib/cups".into(), PathBuf::from);
    let converters = CONVERTERS.map(|name| folder.join("filter").join(name));
    let missing =
        || Error::Document("the picture needs cups-filters; install it, or print a PDF".into());
    let converter = converters.iter().find(|path| path.exists()).ok_or_else(missing)?;
    let mut pdf = tempfile::tempfile().doing(SPOOLING)?;
    let status = Command::new(converter)
        .args([job.job_id.to_string().into(), job.user.clone(), job.title.clone().into()])
        .args([job.copies.to_string().into(), job.option_string.clone()])
        .env("FINAL_CONTENT_TYPE", "application/vnd.cups-pdf")
        .stdin(picture)
        .stdout(pdf.try_clone().doing(SPOOLING)?)
        .status();
    if !status.doing("run CUPS's picture filter")?.success() {
        return Err(Error::Document("CUPS cannot read the picture; save it as PNG".into()));
    }
    pdf.rewind().map(|()| pdf).doing(SPOOLING)
}
