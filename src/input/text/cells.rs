//! Characters into the cells that they fill, with stand-ins for those that cannot be printed.

use crate::printer::Repertoire;
use std::collections::BTreeSet;
use unicode_normalization::UnicodeNormalization;
use unicode_width::UnicodeWidthChar;

const MOST_NAMED: usize = 8;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Emphasis {
    pub bold: bool,
    pub italic: bool,
    pub underline: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Cell {
    pub character: char,
    pub emphasis: Emphasis,
    /// Further characters struck in the same place.
    pub over: [Option<char>; 2],
}

impl Cell {
    pub const BLANK: Self = Self::plain(' ');

    pub const fn plain(character: char) -> Self {
        Self {
            character,
            emphasis: Emphasis { bold: false, italic: false, underline: false },
            over: [None; 2],
        }
    }

    pub fn is_blank(&self) -> bool {
        self.character == ' ' && !self.emphasis.underline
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
            (_, new) => {
                let free = self.over.iter_mut().find(|over| over.is_none_or(|over| over == new));
                return free.map(|free| *free = Some(new)).is_some();
            }
        }
        true
    }
}

/// Replaces what the printer cannot print, and remembers what it replaced.
pub struct Substitutes<'a> {
    repertoire: &'a Repertoire,
    count: u64,
    examples: BTreeSet<char>,
}

impl<'a> Substitutes<'a> {
    pub fn new(repertoire: &'a Repertoire) -> Self {
        Self { repertoire, count: 0, examples: BTreeSet::new() }
    }

    pub fn can_print(&self, character: char) -> bool {
        self.repertoire.way(character).is_some()
    }

    /// Printable characters that fill as many cells as `character` does on a terminal.
    pub fn spell(&mut self, character: char) -> String {
        let width = character.width().unwrap_or(1);
        let is_invisible = matches!(character, '\u{AD}' | '\u{200B}'..='\u{200F}' | '\u{202A}'..='\u{202E}' | '\u{2060}'..='\u{206F}' | '\u{FE00}'..='\u{FE0F}' | '\u{FEFF}');
        if is_invisible || character.is_whitespace() {
            return " ".repeat(if is_invisible { 0 } else { width });
        }
        let is_ligature = ('\u{FB00}'..='\u{FB06}').contains(&character);
        let fits = |text: &String| {
            (is_ligature || text.chars().count() <= width)
                && text.chars().all(|c| self.can_print(c))
        };
        let spelled = Some(character.to_string())
            .filter(fits)
            .or_else(|| Some(character.nfkc().collect()).filter(fits));
        let spelled = spelled.unwrap_or_else(|| {
            self.note(character);
            "?".repeat(width)
        });
        format!("{spelled:width$}")
    }

    pub fn note(&mut self, character: char) {
        self.count += 1;
        if self.examples.len() < MOST_NAMED {
            self.examples.insert(character);
        }
    }

    pub fn report(&self) {
        if self.count > 0 {
            let names: Vec<String> =
                self.examples.iter().map(|&c| format!("U+{:04X}", u32::from(c))).collect();
            log::warn!(
                "{} character(s) cannot be printed and were replaced ({}); check InputEncoding, or print the file as PDF",
                self.count,
                names.join(", ")
            );
        }
    }
}
