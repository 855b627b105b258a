//! The best way that one printer has to print each character.

use super::{
    CodePage, FULL_WIDTH_DOTS, Features, Glyph, Length, Model, NATIONAL_SLOTS, NationalSet, Style,
    is_wide,
};
use std::collections::HashMap;
use unicode_normalization::char::decompose_canonical;

/// Where the printer keeps a character: what must be selected, and the code to send.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Home {
    National(NationalSet, u8),
    Page(&'static CodePage, u8),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Way {
    /// In the printer's own font.
    Resident,
    /// Two resident characters in one cell.
    Overstruck { letter: char, accent: char },
    /// As graphics, from the built-in font.
    Drawn,
}

pub struct Repertoire {
    model: Model,
    homes: HashMap<char, Vec<Home>>,
    first_page: Option<&'static CodePage>,
}

impl Repertoire {
    /// `code_pages` are those that this unit holds. A printer that cannot be told to load one
    /// has only the first.
    pub fn new(model: &Model, code_pages: &[&'static CodePage]) -> Self {
        let usable =
            match (model.has(Features::CHARACTER_TABLE), model.has(Features::LOAD_CODE_PAGE)) {
                (false, _) => 0,
                (true, false) => 1,
                (true, true) => code_pages.len(),
            };
        let mut homes: HashMap<char, Vec<Home>> = HashMap::new();
        for &page in code_pages.iter().take(usable) {
            for (character, code) in page.upper_half().into_iter().zip(0x80..=0xFF) {
                homes.entry(character).or_default().push(Home::Page(page, code));
            }
        }
        homes.remove(&char::REPLACEMENT_CHARACTER);
        for set in (0..model.national_sets).filter_map(NationalSet::numbered) {
            for (character, code) in set.entries() {
                homes.entry(character).or_default().push(Home::National(set, code));
            }
        }
        Self { model: *model, homes, first_page: code_pages.first().copied() }
    }

    /// The page that is taken to be in force until a job selects another.
    pub fn panels_page(&self) -> Option<&'static CodePage> {
        self.first_page
    }

    /// The code of a character that prints the same whatever is selected.
    pub fn fixed_code(&self, character: char) -> Option<u8> {
        let code = u8::try_from(character).ok().filter(|code| (b' '..=b'~').contains(code))?;
        let redefinable = self.model.national_sets > 0
            && !code.is_ascii_alphanumeric()
            && NATIONAL_SLOTS.contains(&code);
        (!redefinable).then_some(code)
    }

    /// The code of a wide character in the printer's double-byte font.
    pub fn double_byte_code(&self, character: char) -> Option<u16> {
        let set = self.model.double_byte?;
        if is_wide(character) { set.code(character) } else { None }
    }

    /// The 180ths of an inch on each side that make such a character fill two cells of `style`.
    pub fn double_byte_gap(style: Style) -> Option<u8> {
        if style.wide {
            return None;
        }
        let cell = style.advance().exact_steps(Length::step(180))?;
        u8::try_from(cell - FULL_WIDTH_DOTS / 2).ok()
    }

    pub fn homes(&self, character: char) -> &[Home] {
        self.homes.get(&character).map_or(&[], Vec::as_slice)
    }

    fn is_resident(&self, character: char) -> bool {
        (' '..='~').contains(&character) || self.homes.contains_key(&character)
    }

    pub fn way(&self, character: char) -> Option<Way> {
        if self.is_resident(character) {
            return Some(Way::Resident);
        }
        self.overstruck(character)
            .or_else(|| Glyph::find(character, self.model.head).map(|_| Way::Drawn))
    }

    /// Only short letters leave room for an accent, and only a true accent will do: an
    /// apostrophe is not an acute.
    fn overstruck(&self, character: char) -> Option<Way> {
        let mut parts = Vec::new();
        decompose_canonical(character, |part| parts.push(part));
        let [letter, mark] = parts[..] else { return None };
        let accent = match mark {
            '\u{300}' => '`',
            '\u{301}' => '´',
            '\u{302}' => '^',
            '\u{303}' => '~',
            '\u{308}' => '¨',
            _ => return None,
        };
        ("acegmnorsuvwxyz".contains(letter) && self.is_resident(accent))
            .then_some(Way::Overstruck { letter, accent })
    }
}
