//! How a text file is saved. Its encoding is marked, named or UTF-8, and never guessed.

use super::encoding::{Encoding, Utf8Tally};
use super::hints::Hints;
use super::signatures::{is_html, is_zpl};
use crate::files::Spool;
use crate::report::{Error, Finding, Result, Stop, quoted, reading};
use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use std::io::{Read, Seek};

const CHUNK: u64 = 32 * 1024;

pub struct Text {
    pub bytes: Spool,
    pub length: u64,
    pub encoding: Encoding,
    pub is_ascii: bool,
    /// Whether all its bytes are in that encoding.
    pub is_readable: bool,
    pub line_feeds: u64,
    /// Each CR that more text follows on the same line.
    pub lone_returns: u64,
    pub findings: Vec<Finding>,
}

/// Whether it is text in which bytes below a space are not controls.
pub(super) fn has_no_control_bytes(start: &[u8], hints: &Hints) -> bool {
    let is_named = match &hints.encoding {
        Some(Encoding::Ebcdic(_)) => !start.is_ascii() && !start.contains(&0x1B),
        Some(named) => named.is_utf16() && start.contains(&0) && !start.starts_with(b"\x1b@"),
        None => false,
    };
    is_named || marked(start).is_some_and(|own| own.is_utf16()) || unmarked_utf16(start).is_some()
}

fn marked(start: &[u8]) -> Option<Encoding> {
    encoding_rs::Encoding::for_bom(start).map(|(encoding, _)| Encoding::Standard(encoding))
}

/// Its zeros are valid UTF-8, so it would pass for that and print wrongly. Gives a name to suggest.
fn unmarked_utf16(start: &[u8]) -> Option<&'static str> {
    let pairs = start.as_chunks::<2>().0;
    let has_ascii = |zero: usize| {
        let is_ascii =
            |pair: &&[u8; 2]| pair[zero] == 0 && (b'\t'..=b'~').contains(&pair[1 - zero]);
        pairs.iter().filter(is_ascii).count() * 10 > pairs.len()
            && pairs.iter().all(|pair| pair[1 - zero] != 0 || pair[zero] != 0)
    };
    if start.contains(&0x1B) || pairs.len() < 2 {
        return None;
    }
    [("UTF-16LE", 1), ("UTF-16BE", 0)]
        .into_iter()
        .find(|order| has_ascii(order.1))
        .map(|order| order.0)
}

impl Text {
    /// What pinfeed has written itself, with LF after each line.
    pub fn of_utf8(bytes: Spool) -> Self {
        Self {
            bytes,
            length: 0,
            encoding: Encoding::UTF_8,
            is_ascii: false,
            is_readable: true,
            line_feeds: 0,
            lone_returns: 0,
            findings: Vec::new(),
        }
    }

    pub(super) fn of(bytes: Spool, start: &[u8], hints: &Hints) -> Result<Self> {
        if start.starts_with(b"\xFF\xFE\0\0") || start.starts_with(b"\0\0\xFE\xFF") {
            return Err(Error::Document("the text is in UTF-32; save it as UTF-8".into()));
        }
        let mut text = Self::of_utf8(bytes);
        let stranger = text.first_chunk_outside_utf8()?;
        let of_font = hints.model.double_byte.map(|set| Encoding::Standard(set.encoding()));
        text.encoding = match (marked(start), hints.encoding.clone().or(of_font)) {
            (Some(marked), _) => marked,
            // Their files can be valid UTF-8 too.
            (None, Some(named @ Encoding::Standard(own))) if !own.is_ascii_compatible() => named,
            (None, Some(named)) if stranger.is_some() => named,
            (None, _) => Encoding::UTF_8,
        };
        let bad_line = text.count_lines()?;
        if !text.encoding.is_utf16()
            && let Some(name) = unmarked_utf16(start)
        {
            let cause =
                "the text has zeros between its letters, as UTF-16 without a byte-order mark has";
            text.is_readable = false;
            text.findings.push(Finding::stop(
                Stop::Characters,
                cause,
                format!("if it is that, give InputEncoding={name}"),
            ));
        } else if let Some(line) = bad_line {
            text.is_readable = false;
            text.findings.push(outside_encoding(
                line,
                &text.encoding,
                &stranger.unwrap_or_default(),
            ));
        }
        text.findings.extend(markup(start));
        Ok(text)
    }

    /// `take` is told which chunk is the last.
    pub fn for_each_chunk(
        &mut self,
        mut take: impl FnMut(&[u8], bool) -> Result<()>,
    ) -> Result<()> {
        self.bytes.rewind().map_err(reading)?;
        let mut chunk = Vec::new();
        loop {
            chunk.clear();
            let is_last =
                (&mut self.bytes).take(CHUNK).read_to_end(&mut chunk).map_err(reading)? == 0;
            take(&chunk, is_last)?;
            if is_last {
                return Ok(());
            }
        }
    }

    fn first_chunk_outside_utf8(&mut self) -> Result<Option<Vec<u8>>> {
        let mut utf8 = Utf8Tally::default();
        let mut stranger = None;
        self.for_each_chunk(|bytes, is_last| {
            utf8.add(bytes, is_last);
            if utf8.invalid > 0 {
                stranger.get_or_insert_with(|| bytes.to_vec());
            }
            Ok(())
        })?;
        Ok(stranger)
    }

    /// Gives the first line with bytes that are not in the encoding.
    fn count_lines(&mut self) -> Result<Option<u64>> {
        let mut decoder = self.encoding.decoder();
        let mut length = 0;
        let mut is_ascii = true;
        let mut line_feeds = 0;
        let mut lone_returns = 0;
        let mut last = '\n';
        let mut bad_line = None;
        self.for_each_chunk(|bytes, is_last| {
            length += bytes.len() as u64;
            let text = decoder.decode(bytes, is_last);
            is_ascii &= text.is_ascii();
            for character in text.chars() {
                match character {
                    '\n' | '\u{85}' => line_feeds += 1,
                    '\r' => {}
                    _ => lone_returns += u64::from(last == '\r'),
                }
                if character == char::REPLACEMENT_CHARACTER {
                    bad_line
                        .get_or_insert(1 + if line_feeds > 0 { line_feeds } else { lone_returns });
                }
                last = character;
            }
            Ok(())
        })?;
        self.length = length;
        self.is_ascii = is_ascii;
        self.line_feeds = line_feeds;
        self.lone_returns = lone_returns;
        Ok(bad_line)
    }
}

/// `sample` is a part of the file that is not UTF-8, if any is.
fn outside_encoding(line: u64, encoding: &Encoding, sample: &[u8]) -> Finding {
    let cause = format!("line {line} has bytes that are not {}", encoding.name());
    let cure = "give the file's InputEncoding, such as windows-1252 or DOS's 850, or save it again as UTF-8";
    let finding = Finding::stop(Stop::Characters, cause, cure);
    let mut words = sample.split(u8::is_ascii_whitespace);
    let Some(word) = words.find(|word| str::from_utf8(word).is_err()) else { return finding };
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    detector.feed(sample, false);
    let suggested = detector.guess(None, Utf8Detection::Deny);
    let read = suggested.decode_without_bom_handling(word).0;
    if read.contains(char::is_control) {
        return finding;
    }
    finding.such_as(format!("read as {}, a word would be {}", suggested.name(), quoted(&read)))
}

fn markup(start: &[u8]) -> Option<Finding> {
    let (name, cure) = if is_html(start) {
        ("HTML", "to print the page, save it as PDF from a browser")
    } else if is_zpl(start) {
        ("ZPL, for a Zebra label printer", "have its program make a PDF")
    } else {
        return None;
    };
    Some(Finding::stop(
        Stop::Language,
        format!("the file is {name}, and its source would print"),
        cure,
    ))
}
