//! The national character sets that Chinese, Japanese and Korean printers hold.

use encoding_rs::{BIG5, EUC_JP, EUC_KR, Encoding, GBK};
use std::collections::HashMap;
use std::ops::RangeInclusive;
use std::sync::OnceLock;

/// A full-width character is this many dots square, at 180 dpi.
pub const FULL_WIDTH_DOTS: i32 = 24;
/// JIS is EUC-JP without these.
const TOP_BITS: u16 = 0x8080;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum DoubleByte {
    #[default]
    Gb,
    Big5,
    Jis,
    Ks,
}

impl DoubleByte {
    pub const ALL: [Self; 4] = [Self::Gb, Self::Big5, Self::Jis, Self::Ks];

    pub fn name(self) -> &'static str {
        ["GB", "Big5", "JIS", "KS"][self as usize]
    }

    pub fn encoding(self) -> &'static Encoding {
        [GBK, BIG5, EUC_JP, EUC_KR][self as usize]
    }

    /// The set of a locale such as `zh_TW.UTF-8`.
    pub fn of_locale(locale: &str) -> Option<Self> {
        let locale = locale.to_ascii_lowercase().replace('-', "_");
        let starts = [
            ("zh_tw", Self::Big5),
            ("zh_hk", Self::Big5),
            ("zh", Self::Gb),
            ("ja", Self::Jis),
            ("ko", Self::Ks),
        ];
        starts.into_iter().find(|known| locale.starts_with(known.0)).map(|known| known.1)
    }

    /// Whether pairs of bytes are read as one character after a reset.
    pub fn starts_on(self) -> bool {
        self != Self::Jis
    }

    /// The codes of the first standard, without what makers and later standards added.
    fn core(self) -> &'static [RangeInclusive<u16>] {
        match self {
            Self::Gb => &[
                0xA1A1..=0xA1FE,
                0xA2B1..=0xA2E2,
                0xA2E5..=0xA6D8,
                0xA7A1..=0xA8BA,
                0xA8C5..=0xA9EF,
                0xB0A1..=0xF7FE,
            ],
            Self::Big5 => &[0xA140..=0xA3BF, 0xA440..=0xC67E, 0xC940..=0xF9D5],
            Self::Jis => &[0xA1A1..=0xA8C0, 0xB0A1..=0xF4A6],
            Self::Ks => &[0xA1A1..=0xA2E5, 0xA3A1..=0xACF1, 0xB0A1..=0xFDFE],
        }
    }

    fn top_bits_left_out(self) -> u16 {
        if self == Self::Jis { TOP_BITS } else { 0 }
    }

    /// What a printer makes of two bytes, in the core set or beyond it.
    pub fn character(self, code: u16) -> Option<char> {
        self.decode(&(code | self.top_bits_left_out()).to_be_bytes())
    }

    /// The one character that `bytes` spell in the set's usual encoding.
    pub fn decode(self, bytes: &[u8]) -> Option<char> {
        let text = self.encoding().decode_without_bom_handling_and_without_replacement(bytes)?;
        text.chars().next().filter(|first| !first.is_ascii() && !is_private_use(*first))
    }

    /// What to send for a character that every such printer has.
    pub fn code(self, character: char) -> Option<u16> {
        static CODES: [OnceLock<HashMap<char, u16>>; 4] = [const { OnceLock::new() }; 4];
        let lowest_second_byte = if self == Self::Big5 { 0x40 } else { 0xA1 };
        let entry = |code: u16| Some((self.character(code)?, code & !self.top_bits_left_out()));
        let codes = CODES[self as usize].get_or_init(|| {
            let all = self.core().iter().cloned().flatten().rev();
            all.filter(|code| code & 0xFF >= lowest_second_byte).filter_map(entry).collect()
        });
        codes.get(&character).copied()
    }
}

pub fn is_private_use(character: char) -> bool {
    matches!(character, '\u{E000}'..='\u{F8FF}' | '\u{F0000}'..)
}

#[cfg(test)]
mod tests {
    use super::DoubleByte::{Big5, Gb, Jis, Ks};

    #[test]
    fn each_set_has_its_standards_codes_and_no_later_ones() {
        assert_eq!(
            [Gb.code('啊'), Big5.code('一'), Jis.code('亜'), Ks.code('가')],
            [0xB0A1, 0xA440, 0x3021, 0xB0A1].map(Some)
        );
        assert_eq!([Gb.code('鎔'), Big5.code('货'), Jis.code('髙'), Ks.code('똠')], [None; 4]);
        assert_eq!(Jis.character(0x3021), Some('亜'));
    }
}
