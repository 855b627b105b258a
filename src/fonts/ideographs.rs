//! Han, kana and Hangul from the system's bitmap fonts, which were drawn for these very dots.

use super::pcf::BitmapFont;
use crate::printer::{Bitmap, DoubleByte, Head};
use flate2::read::GzDecoder;
use std::fs::File;
use std::io::Read;
use std::sync::OnceLock;

/// Debian's, Fedora's and Arch's.
const FOLDERS: [&str; 3] =
    ["/usr/share/fonts/X11/misc", "/usr/share/X11/fonts/misc", "/usr/share/fonts/misc"];
const LARGEST_FONT: u64 = 32 << 20;

#[derive(Clone, Copy, PartialEq)]
enum Codes {
    National(DoubleByte),
    Unicode,
    /// JIS X 0201, for half-width katakana.
    Kana,
}

/// The names of each font at 16 dots and at 24.
const FONTS: [(Codes, &str, &str); 7] = [
    (Codes::Kana, "8x16rk", "12x24rk"),
    (Codes::Unicode, "b16", "b24"),
    (Codes::National(DoubleByte::Gb), "gb16st", "gb24st"),
    (Codes::National(DoubleByte::Big5), "taipei16", "taipei24"),
    (Codes::National(DoubleByte::Jis), "jiskan16", "jiskan24"),
    (Codes::National(DoubleByte::Ks), "hanglg16", "hanglm24"),
    (Codes::Unicode, "unifont", "unifont"),
];

impl Codes {
    fn of(self, character: char) -> Option<u16> {
        let own = u16::try_from(character).ok();
        match self {
            Self::National(DoubleByte::Big5) => DoubleByte::Big5.code(character),
            Self::National(set) => set.code(character).map(|code| code & 0x7F7F),
            Self::Unicode => own,
            Self::Kana => own.filter(|own| (0xFF61..=0xFF9F).contains(own)).map(|own| own - 0xFEC0),
        }
    }
}

fn load(name: &str) -> Option<BitmapFont> {
    let file =
        FOLDERS.iter().find_map(|folder| File::open(format!("{folder}/{name}.pcf.gz")).ok())?;
    let mut data = Vec::new();
    GzDecoder::new(file).take(LARGEST_FONT).read_to_end(&mut data).ok()?;
    BitmapFont::new(data)
}

/// Each font is read once, when a character first needs it.
fn loaded(font: usize, head: Head) -> Option<&'static BitmapFont> {
    static LOADED: [[OnceLock<Option<BitmapFont>>; 2]; FONTS.len()] =
        [const { [const { OnceLock::new() }; 2] }; FONTS.len()];
    let (_, small, large) = FONTS[font];
    LOADED[font][head.pick(0, 1)].get_or_init(|| load(head.pick(small, large))).as_ref()
}

pub struct Ideographs {
    head: Head,
    /// Places in `FONTS`.
    order: Vec<usize>,
}

impl Ideographs {
    /// Countries draw some characters differently, so the font of `forms` is tried first.
    pub fn new(head: Head, forms: DoubleByte) -> Self {
        let mut order = Vec::from_iter(0..FONTS.len());
        order.sort_by_key(|&font| FONTS[font].0 != Codes::National(forms));
        Self { head, order }
    }

    /// Rows are pins on a 24-pin head and half pins on a 9-pin one.
    pub fn glyph(&self, character: char) -> Option<Bitmap> {
        self.order.iter().find_map(|&font| {
            let code = FONTS[font].0.of(character)?;
            loaded(font, self.head)?.glyph(code).filter(|dots| !dots.is_blank())
        })
    }
}
