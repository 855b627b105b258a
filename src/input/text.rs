//! How a text file is saved.

use super::ebcdic::{EBCDIC_PAGES, looks_like_ebcdic};
use super::encoding::{Encoding, Utf8Tally, utf16_kind};
use super::guess::guess;
use super::hints::Hints;
use super::signatures::is_html;
use crate::files::Spool;
use crate::report::{Error, Finding, Result, Stop, reading};
use std::io::{Read, Seek};

const CHUNK: u64 = 32 * 1024;
/// An encoding is guessed from about this many bytes, taken where the file is not ASCII.
const SAMPLE: usize = 128 * 1024;

pub struct Text {
    pub bytes: Spool,
    pub length: u64,
    pub encoding: Encoding,
    pub is_ascii: bool,
    pub line_feeds: u64,
    pub returns: u64,
    pub findings: Vec<Finding>,
}

/// Whether it is text in which bytes below a space are not controls.
pub(super) fn has_no_control_bytes(start: &[u8], hints: &Hints) -> bool {
    let is_named_ebcdic = matches!(hints.encoding, Some(Encoding::Ebcdic(_)))
        && !start.is_ascii()
        && !start.contains(&0x1B);
    // Graphics can look like any encoding.
    let is_wide = utf16_kind(start).is_some() && !start.starts_with(b"\x1b@");
    is_wide || is_named_ebcdic || looks_like_ebcdic(start)
}

impl Text {
    /// What pinfeed has written itself.
    pub fn of_utf8(bytes: Spool, model: &crate::printer::Model) -> Result<Self> {
        let hints = Hints {
            model,
            control_codes: Default::default(),
            encoding: None,
            language: None,
            is_declared_pdf: false,
        };
        Self::of(bytes, &[], &hints)
    }

    pub(super) fn of(bytes: Spool, start: &[u8], hints: &Hints) -> Result<Self> {
        if start.starts_with(b"\xFF\xFE\0\0") || start.starts_with(b"\0\0\xFE\xFF") {
            return Err(Error::Document("the text is in UTF-32; save it as UTF-8".into()));
        }
        let mut text = Self {
            bytes,
            length: 0,
            encoding: Encoding::UTF_8,
            is_ascii: false,
            line_feeds: 0,
            returns: 0,
            findings: Vec::new(),
        };
        let (mut utf8, mut sample, mut counts) = (Utf8Tally::default(), Vec::new(), [0; 4]);
        text.for_each_chunk(|bytes, is_last| {
            let count = |wanted: u8| bytes.iter().filter(|&&byte| byte == wanted).count() as u64;
            utf8.add(bytes, is_last);
            counts[0] += bytes.len() as u64;
            counts[1] += count(b'\n');
            counts[2] += count(b'\r');
            if !bytes.is_ascii() {
                counts[3] += count(0x15) + count(0x25);
                if sample.len() < SAMPLE {
                    sample.extend_from_slice(bytes);
                }
            }
            Ok(())
        })?;
        let named = hints.encoding.as_ref();
        let marked = encoding_rs::Encoding::for_bom(start).map(|(encoding, _)| encoding);
        let is_utf8 = utf8.invalid == 0 || (named.is_none() && utf8.multibyte > utf8.invalid * 2);
        text.encoding = match (marked.or_else(|| utf16_kind(start)), named) {
            (Some(encoding), _) => Encoding::Standard(encoding),
            (None, Some(named @ Encoding::Standard(standard)))
                if !standard.is_ascii_compatible() =>
            {
                named.clone()
            }
            (None, _) if is_utf8 => Encoding::UTF_8,
            (None, Some(named)) => named.clone(),
            (None, None) => {
                let (guess, name) = match looks_like_ebcdic(start) {
                    true => (Encoding::Ebcdic(EBCDIC_PAGES[0]), "EBCDIC page 037"),
                    false => guess(&sample),
                };
                text.findings.push(Finding::note(
                    format!("the text is not UTF-8 and is read as {name}"),
                    "if characters are wrong, set InputEncoding",
                ));
                guess
            }
        };
        text.length = counts[0];
        text.line_feeds =
            if matches!(text.encoding, Encoding::Ebcdic(_)) { counts[3] } else { counts[1] };
        text.returns = counts[2];
        text.is_ascii = sample.is_empty() && text.encoding == Encoding::UTF_8;
        if is_html(start) {
            text.findings.push(Finding::stop(
                Stop::Language,
                "the file is HTML, and its source would print",
                "to print the page, save it as PDF from a browser",
            ));
        }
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
}
