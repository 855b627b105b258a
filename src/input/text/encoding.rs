//! Finds a text file's encoding, and decodes it in pieces.

use crate::error::{Error, Result, reading};
use crate::printer::{CodePage, UpperHalf};
use encoding_rs::{UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};
use std::io::{Read, Seek};
use std::rc::Rc;

const CHUNK: u64 = 32 * 1024;
/// With more than this for each LF, it is CR that ends the lines.
const MOST_RETURNS_PER_LINE: usize = 6;

#[derive(Clone, Debug, PartialEq)]
pub enum Encoding {
    Standard(&'static encoding_rs::Encoding),
    Page(Rc<UpperHalf>),
}

/// Decodes a text that arrives in pieces.
pub enum Decoder {
    Standard(encoding_rs::Decoder),
    Page(Rc<UpperHalf>),
}

impl Decoder {
    pub fn decode(&mut self, bytes: &[u8], is_last: bool) -> String {
        match self {
            Self::Page(page) => {
                let upper = |byte: u8| page.get(usize::from(byte).wrapping_sub(0x80)).copied();
                bytes.iter().map(|&byte| upper(byte).unwrap_or(byte.into())).collect()
            }
            Self::Standard(decoder) => {
                let mut text =
                    String::with_capacity(decoder.max_utf8_buffer_length(bytes.len()).unwrap_or(0));
                let _ = decoder.decode_to_string(bytes, &mut text, is_last);
                text
            }
        }
    }
}

impl Encoding {
    pub const UTF_8: Self = Self::Standard(&encoding_rs::UTF_8_INIT);

    /// Whether it is ASCII with other characters above it, and not Unicode.
    pub fn is_legacy(&self) -> bool {
        !matches!(self, Self::Standard(encoding) if *encoding == UTF_8 || !encoding.is_ascii_compatible())
    }

    pub fn decoder(&self) -> Decoder {
        match self {
            Self::Standard(encoding) => Decoder::Standard(encoding.new_decoder_with_bom_removal()),
            Self::Page(page) => Decoder::Page(page.clone()),
        }
    }

    pub fn named(name: &str) -> Option<Self> {
        // The web's "Latin-1" is Windows-1252, which is what such files nearly always hold.
        let standard = |label: &str| {
            encoding_rs::Encoding::for_label_no_replacement(label.as_bytes()).map(Self::Standard)
        };
        let page = || CodePage::named(name).map(|page| Self::Page(Rc::new(page.upper_half())));
        standard(name).or_else(page).or_else(|| standard(&format!("windows-{name}")))
    }

    /// Hands the whole of `source` to `take`, without any byte-order mark.
    pub fn decode(
        &self,
        source: &mut (impl Read + Seek),
        mut take: impl FnMut(&str) -> Result<()>,
    ) -> Result<()> {
        let mut decoder = self.decoder();
        for_each_chunk(source, |bytes, is_last| take(&decoder.decode(bytes, is_last)))
    }
}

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

/// Counts what speaks for and against some bytes being UTF-8, however they are cut.
#[derive(Default)]
pub struct Utf8Tally {
    pub multibyte: u64,
    pub invalid: u64,
    unfinished: Vec<u8>,
}

impl Utf8Tally {
    pub fn add(&mut self, bytes: &[u8], is_last: bool) {
        if self.unfinished.is_empty() && bytes.is_ascii() {
            return;
        }
        let joined = [&std::mem::take(&mut self.unfinished), bytes].concat();
        let mut chunks = joined.utf8_chunks().peekable();
        while let Some(chunk) = chunks.next() {
            self.multibyte += chunk.valid().bytes().filter(|&byte| byte >= 0xC0).count() as u64;
            if chunks.peek().is_none() && !is_last {
                self.unfinished = chunk.invalid().to_vec();
            } else {
                self.invalid += u64::from(!chunk.invalid().is_empty());
            }
        }
    }
}

/// Which UTF-16 a file that begins with `start` is in, if any. Without a byte-order mark it must
/// read as alphabetic text with some ASCII in it, which no 8-bit file or printer stream does.
pub fn utf16_kind(start: &[u8]) -> Option<&'static encoding_rs::Encoding> {
    if let Some((encoding, _)) = encoding_rs::Encoding::for_bom(start) {
        return (encoding != UTF_8).then_some(encoding);
    }
    let reads_well = |unit: fn([u8; 2]) -> u16| {
        let units: Vec<u16> = start.as_chunks().0.iter().map(|&pair| unit(pair)).collect();
        let count = |test: fn(u16) -> bool| units.iter().filter(|&&unit| test(unit)).count();
        count(|unit| matches!(unit, 0..8 | 14..26 | 28..32)) == 0
            && count(|unit| unit < 0x80) * 20 > units.len()
            && count(|unit| unit < 0x700 || (0x2500..0x25A0).contains(&unit)) * 2 > units.len()
    };
    reads_well(u16::from_le_bytes)
        .then_some(UTF_16LE)
        .or_else(|| reads_well(u16::from_be_bytes).then_some(UTF_16BE))
}

/// How a file is saved.
pub struct Format {
    pub encoding: Encoding,
    /// Whether LF ends its lines, so that a CR alone may be meant to overprint.
    pub has_line_feeds: bool,
}

pub fn examine(source: &mut (impl Read + Seek), named: Option<&Encoding>) -> Result<Format> {
    let (mut start, mut utf8) = (Vec::new(), Utf8Tally::default());
    let (mut feeds, mut returns, mut dos_rules) = (0, 0, 0);
    for_each_chunk(source, |bytes, is_last| {
        if start.is_empty() {
            start = bytes.to_vec();
        }
        utf8.add(bytes, is_last);
        feeds += bytes.iter().filter(|&&byte| byte == b'\n').count();
        returns += bytes.iter().filter(|&&byte| byte == b'\r').count();
        if !bytes.is_ascii() {
            dos_rules +=
                bytes.windows(4).filter(|run| *run == [0xC4; 4] || *run == [0xCD; 4]).count();
        }
        Ok(())
    })?;
    if start.starts_with(b"\xFF\xFE\0\0") || start.starts_with(b"\0\0\xFE\xFF") {
        return Err(Error::Document("the text is in UTF-32; save it as UTF-8".into()));
    }
    let marked = encoding_rs::Encoding::for_bom(&start).map(|(encoding, _)| encoding);
    let encoding = match (marked.or_else(|| utf16_kind(&start)), named) {
        (Some(encoding), _) => Encoding::Standard(encoding),
        (None, Some(named @ Encoding::Standard(standard))) if !standard.is_ascii_compatible() => {
            named.clone()
        }
        (None, _)
            if utf8.invalid == 0 || (named.is_none() && utf8.multibyte > utf8.invalid * 2) =>
        {
            Encoding::Standard(UTF_8)
        }
        (None, Some(named)) => named.clone(),
        (None, None) => {
            let (guess, name) = match dos_rules {
                0 => (Encoding::Standard(WINDOWS_1252), "Windows-1252"),
                _ => (Encoding::Page(Rc::new(CodePage::pc437().upper_half())), "code page 437"),
            };
            log::warn!(
                "the text is not UTF-8 and is read as {name}; if accents are wrong, set InputEncoding"
            );
            guess
        }
    };
    Ok(Format { encoding, has_line_feeds: feeds * MOST_RETURNS_PER_LINE >= returns })
}
