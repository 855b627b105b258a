//! Finds how a text file is saved, and reads it that way.

use super::ebcdic::{EBCDIC_PAGES, looks_like_ebcdic};
use super::encoding::{Encoding, Utf8Tally, utf16_kind};
use super::guess::guess;
use crate::report::{Error, Result, reading, warn};
use std::io::{Read, Seek};

const CHUNK: u64 = 32 * 1024;
/// With more than this for each LF, it is CR that ends the lines.
const MOST_RETURNS_PER_LINE: usize = 6;
/// An encoding is guessed from about this many bytes, taken where the file is not ASCII.
const SAMPLE: usize = 128 * 1024;

fn for_each_chunk(
    source: &mut (impl Read + Seek),
    mut take: impl FnMut(&[u8], bool) -> Result<()>,
) -> Result<()> {
    source.rewind().map_err(reading)?;
    let mut chunk = Vec::new();
    loop {
        chunk.clear();
        let is_last = source.take(CHUNK).read_to_end(&mut chunk).map_err(reading)? == 0;
        take(&chunk, is_last)?;
        if is_last {
            return Ok(());
        }
    }
}

pub struct Format {
    pub encoding: Encoding,
    pub is_ascii: bool,
    record_length: Option<usize>,
    /// Whether LF ends its lines, so that a CR alone may be meant to overprint.
    pub has_line_feeds: bool,
}

impl Format {
    /// Hands the whole of `source` to `take`, without any byte-order mark.
    pub fn decode(
        &self,
        source: &mut (impl Read + Seek),
        mut take: impl FnMut(&str) -> Result<()>,
    ) -> Result<()> {
        let mut decoder = self.encoding.decoder();
        let mut record = Vec::new();
        for_each_chunk(source, |bytes, is_last| {
            let Some(length) = self.record_length else {
                return take(&decoder.decode(bytes, is_last));
            };
            record.extend_from_slice(bytes);
            let whole = if is_last { record.len() } else { record.len() / length * length };
            for bytes in record[..whole].chunks(length) {
                let text = decoder.decode(bytes, is_last);
                // Records that have line ends after all need no more.
                let line = text.trim_end_matches(['\r', '\n', '\u{85}', '\x1a']);
                if !line.is_empty() || bytes.len() == length {
                    take(&format!("{line}\n"))?;
                }
            }
            record.drain(..whole);
            Ok(())
        })
    }
}

/// What one reading of a file shows.
#[derive(Default)]
struct Tally {
    start: Vec<u8>,
    sample: Vec<u8>,
    utf8: Utf8Tally,
    bytes: usize,
    feeds: usize,
    returns: usize,
    ebcdic_line_ends: usize,
}

impl Tally {
    fn add(&mut self, bytes: &[u8], is_last: bool) {
        if self.start.is_empty() {
            self.start = bytes.to_vec();
        }
        let count = |wanted: u8| bytes.iter().filter(|&&byte| byte == wanted).count();
        self.utf8.add(bytes, is_last);
        self.bytes += bytes.len();
        self.feeds += count(b'\n');
        self.returns += count(b'\r');
        if !bytes.is_ascii() {
            self.ebcdic_line_ends += count(0x15) + count(0x25);
            if self.sample.len() < SAMPLE {
                self.sample.extend_from_slice(bytes);
            }
        }
    }

    fn encoding(&self, named: Option<&Encoding>) -> Encoding {
        let marked = encoding_rs::Encoding::for_bom(&self.start).map(|(encoding, _)| encoding);
        let is_utf8 = self.utf8.invalid == 0
            || (named.is_none() && self.utf8.multibyte > self.utf8.invalid * 2);
        match (marked.or_else(|| utf16_kind(&self.start)), named) {
            (Some(encoding), _) => Encoding::Standard(encoding),
            (None, Some(named @ Encoding::Standard(standard)))
                if !standard.is_ascii_compatible() =>
            {
                named.clone()
            }
            (None, _) if is_utf8 => Encoding::UTF_8,
            (None, Some(named)) => named.clone(),
            (None, None) => {
                let (guess, name) = match looks_like_ebcdic(&self.start) {
                    true => (Encoding::Ebcdic(EBCDIC_PAGES[0]), "EBCDIC page 037"),
                    false => guess(&self.sample),
                };
                warn(
                    format!("the text is not UTF-8 and is read as {name}"),
                    "if characters are wrong, set InputEncoding",
                );
                guess
            }
        }
    }
}

pub fn examine(
    source: &mut (impl Read + Seek),
    named: Option<&Encoding>,
    record_length: Option<usize>,
) -> Result<Format> {
    let mut tally = Tally::default();
    for_each_chunk(source, |bytes, is_last| {
        tally.add(bytes, is_last);
        Ok(())
    })?;
    if tally.start.starts_with(b"\xFF\xFE\0\0") || tally.start.starts_with(b"\0\0\xFE\xFF") {
        return Err(Error::Document("the text is in UTF-32; save it as UTF-8".into()));
    }
    let encoding = tally.encoding(named);
    let is_ebcdic = matches!(encoding, Encoding::Ebcdic(_));
    let feeds = if is_ebcdic { tally.ebcdic_line_ends } else { tally.feeds };
    match record_length.map(|length| (tally.bytes % length, length)) {
        Some((rest @ 1.., length)) => warn(
            format!("the last record has {rest} of its {length} bytes, and is printed as it is"),
            "check RecordLength",
        ),
        None if is_ebcdic && feeds + tally.returns == 0 => {
            warn("the file has no line ends", "if its records are of one length, set RecordLength")
        }
        _ => {}
    }
    let has_line_feeds = record_length.is_some() || feeds * MOST_RETURNS_PER_LINE >= tally.returns;
    let is_ascii = tally.sample.is_empty() && encoding == Encoding::UTF_8;
    Ok(Format { encoding, is_ascii, record_length, has_line_feeds })
}
