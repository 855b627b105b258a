//! Encodings by name, and decoding in pieces.

use super::ebcdic::Ebcdic;
use crate::printer::{CodePage, UpperHalf};
use encoding_rs::UTF_8;
use std::rc::Rc;

#[derive(Clone, Debug, PartialEq)]
pub enum Encoding {
    Standard(&'static encoding_rs::Encoding),
    Page(Rc<UpperHalf>),
    Ebcdic(Ebcdic),
}

/// Decodes a text that arrives in pieces.
pub enum Decoder {
    Standard(encoding_rs::Decoder),
    Page(Rc<UpperHalf>),
    Ebcdic(Ebcdic),
}

impl Decoder {
    pub fn decode(&mut self, bytes: &[u8], is_last: bool) -> String {
        match self {
            Self::Page(page) => {
                let upper = |byte: u8| page.get(usize::from(byte).wrapping_sub(0x80)).copied();
                bytes.iter().map(|&byte| upper(byte).unwrap_or(byte.into())).collect()
            }
            Self::Ebcdic(page) => bytes.iter().map(|&byte| page.character(byte)).collect(),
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
        match self {
            Self::Standard(encoding) => *encoding != UTF_8 && encoding.is_ascii_compatible(),
            Self::Page(_) => true,
            Self::Ebcdic(_) => false,
        }
    }

    /// Whether it is legacy, and has characters of more than one byte.
    pub fn has_pairs(&self) -> bool {
        self.is_legacy() && matches!(self, Self::Standard(encoding) if !encoding.is_single_byte())
    }

    /// Whether its files hold Hebrew in the order it is seen in, last letter first.
    pub fn is_visual(&self) -> bool {
        match self {
            Self::Standard(encoding) => *encoding == encoding_rs::ISO_8859_8,
            Self::Page(page) => page[0] == 'א',
            Self::Ebcdic(_) => false,
        }
    }

    /// To follow "not".
    pub fn name(&self) -> &'static str {
        match self {
            Self::Standard(encoding) => encoding.name(),
            Self::Page(_) | Self::Ebcdic(_) => "in the code page that was given",
        }
    }

    pub fn is_utf16(&self) -> bool {
        matches!(self, Self::Standard(own) if [encoding_rs::UTF_16LE, encoding_rs::UTF_16BE].contains(own))
    }

    pub fn of_page(page: &CodePage) -> Self {
        Self::Page(Rc::new(page.upper_half()))
    }

    pub fn decoder(&self) -> Decoder {
        match self {
            Self::Standard(encoding) => Decoder::Standard(encoding.new_decoder_with_bom_removal()),
            Self::Page(page) => Decoder::Page(page.clone()),
            Self::Ebcdic(page) => Decoder::Ebcdic(*page),
        }
    }

    pub fn named(name: &str) -> Option<Self> {
        // The web's "Latin-1" is Windows-1252, which is what such files nearly always hold.
        let standard = |label: &str| {
            encoding_rs::Encoding::for_label_no_replacement(label.as_bytes()).map(Self::Standard)
        };
        let page =
            || CodePage::named(name).map(Self::of_page).or(Ebcdic::named(name).map(Self::Ebcdic));
        standard(name).or_else(page).or_else(|| standard(&format!("windows-{name}")))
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
