//! What stands in one column of a line of text.

use crate::fonts::FontId;
use crate::printer::is_box_drawing;
use unicode_bidi::{BidiClass, bidi_class};

pub const TAB_COLUMNS: usize = 8;
/// So many characters may be struck over another. The other places are for marks.
const MOST_OVERSTRUCK: usize = 2;

/// What prints a cell.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum PrintedBy {
    /// The printer's repertoire.
    Printer,
    /// An installed font, within the character's own cells.
    Font,
    /// An installed font, which shapes it with its neighbours.
    Phrase(FontId),
    /// Nothing: it is the second column of a wide character.
    Tail,
    /// Nothing: a tab passed over it.
    Tab,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Emphasis {
    pub bold: bool,
    pub italic: bool,
    pub underline: bool,
    pub red: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Cell {
    pub character: char,
    pub emphasis: Emphasis,
    pub source: PrintedBy,
    /// Further characters struck in the same place, or a font's marks on this one.
    pub over: [Option<char>; 4],
}

impl Cell {
    pub const BLANK: Self = Self::plain(' ');

    pub const fn plain(character: char) -> Self {
        Self {
            character,
            emphasis: Emphasis { bold: false, italic: false, underline: false, red: false },
            source: PrintedBy::Printer,
            over: [None; 4],
        }
    }

    pub fn is_blank(&self) -> bool {
        self.character == ' ' && !self.emphasis.underline
    }

    pub fn is_border(&self) -> bool {
        self.character == '|' || is_box_drawing(self.character)
    }

    pub fn font(&self) -> Option<FontId> {
        if let PrintedBy::Phrase(font) = self.source { Some(font) } else { None }
    }

    pub fn is_right_to_left(&self) -> bool {
        !matches!(self.character, ..'\u{590}' | '\u{2100}'..'\u{FB00}')
            && matches!(bidi_class(self.character), BidiClass::R | BidiClass::AL)
    }

    /// Whether it is printed as it stands, by the printer.
    pub fn is_plain(&self) -> bool {
        matches!(self.source, PrintedBy::Printer | PrintedBy::Tab) && !self.is_right_to_left()
    }

    /// The character, and then its marks.
    pub fn cluster(&self) -> impl Iterator<Item = char> + use<> {
        [self.character].into_iter().chain(self.over.into_iter().flatten())
    }

    /// Says whether there was room.
    pub fn add_mark(&mut self, mark: char) -> bool {
        self.over.iter_mut().find(|over| over.is_none()).map(|free| *free = Some(mark)).is_some()
    }

    /// Whether neither could be read. A line through a word, or an accent, hides nothing.
    pub fn is_hidden_by(&self, other: &Self) -> bool {
        self.character != other.character
            && self.character.is_alphanumeric()
            && other.character.is_alphanumeric()
    }

    /// Strikes `other` on top, as `man` does for bold and underline. Says whether there was room.
    pub fn overstrike(&mut self, other: Self) -> bool {
        let underlined =
            |cell: Self| Self { emphasis: Emphasis { underline: true, ..cell.emphasis }, ..cell };
        match (self.character, other.character) {
            (_, ' ') => {}
            (' ', _) => *self = other,
            (old, new) if old == new => self.emphasis.bold = true,
            ('_', _) => *self = underlined(other),
            (_, '_') => *self = underlined(*self),
            _ if (self.source, other.source) != (PrintedBy::Printer, PrintedBy::Printer) => {
                return false;
            }
            (_, new) => {
                let free = self.over[..MOST_OVERSTRUCK]
                    .iter_mut()
                    .find(|over| over.is_none_or(|over| over == new));
                return free.map(|free| *free = Some(new)).is_some();
            }
        }
        true
    }
}

/// The cells that a wide character or a narrow one fills, one character at a time.
pub fn characters(cells: &[Cell]) -> impl DoubleEndedIterator<Item = &[Cell]> {
    cells.chunk_by(|_, next| next.source == PrintedBy::Tail)
}

pub fn text_of(cells: &[Cell]) -> String {
    characters(cells).flat_map(|character| character[0].cluster()).collect()
}
