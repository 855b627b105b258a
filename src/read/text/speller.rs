//! Characters into the cells that they fill, with stand-ins for those that cannot be printed.

use super::cells::{Cell, PrintedBy};
use crate::fonts::{Holder, ScriptGlyphs, package_for};
use crate::printer::{Glyph, Head, Repertoire, is_box_drawing, is_private_use};
use crate::report::{Finding, Stop};
use std::collections::{BTreeSet, HashSet};
use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::is_combining_mark;
use unicode_width::UnicodeWidthChar;

const MOST_NAMED: usize = 8;

/// Finds what prints each character, and remembers those that nothing does.
pub struct Speller<'a> {
    repertoire: &'a Repertoire,
    /// `None` where installed fonts cannot be used.
    script_glyphs: Option<&'a ScriptGlyphs>,
    /// Whether box rules and signs such as `①` take two columns, as in East Asian files.
    pub widens_signs: bool,
    /// The wide characters that a font was found for, which Chinese text is mostly made of.
    in_fonts: HashSet<char>,
    examples: BTreeSet<char>,
}

fn is_invisible(character: char) -> bool {
    matches!(character, '\u{AD}' | '\u{61C}' | '\u{200B}'..='\u{200F}' | '\u{202A}'..='\u{202E}' | '\u{2060}'..='\u{206F}' | '\u{FE00}'..='\u{FE0F}' | '\u{FEFF}' | '\u{E0100}'..='\u{E01EF}')
}

/// The columns that a character takes.
pub fn columns(character: char, widens_signs: bool) -> usize {
    // Greek and Cyrillic letters are wide too in East Asian encodings.
    let is_wide_letter = widens_signs && matches!(character, 'Α'..='ω' | 'Ё'..='ё');
    let width = if widens_signs { character.width_cjk() } else { character.width() };
    if is_wide_letter { 2 } else { width.unwrap_or(1).min(2) }
}

/// What carries a box character on through a second column.
fn continuation(character: char) -> char {
    let edge = |character: char| {
        let dots = Glyph::find(character, Head::TwentyFour)?.dots;
        Some((0..dots.height()).map(|y| dots.get(dots.width() - 1, y)).collect::<Vec<bool>>())
    };
    let own = edge(character).filter(|own| own.contains(&true));
    let goes_on = |line: &char| own.is_some() && edge(*line) == own;
    ['─', '━', '═', character].into_iter().find(goes_on).unwrap_or(' ')
}

impl<'a> Speller<'a> {
    pub fn new(repertoire: &'a Repertoire, script_glyphs: Option<&'a ScriptGlyphs>) -> Self {
        Self {
            repertoire,
            script_glyphs,
            widens_signs: false,
            in_fonts: HashSet::new(),
            examples: BTreeSet::new(),
        }
    }

    pub fn spell_all(&mut self, text: &str) -> Vec<Cell> {
        let mut cells = Vec::new();
        for character in text.nfc() {
            let next = self.spell(character, cells.last_mut());
            cells.extend(next);
        }
        cells
    }

    /// As many cells as `character` fills on a terminal. A mark goes onto the cell `before`.
    pub fn spell(&mut self, character: char, before: Option<&mut Cell>) -> Vec<Cell> {
        let wide_from_font = || {
            [PrintedBy::Font, PrintedBy::Tail]
                .map(|source| Cell { source, ..Cell::plain(character) })
                .to_vec()
        };
        // Latin-1 files use the soft hyphen as a minus, and only within a word is it surely none.
        let is_in_word = before.as_ref().is_some_and(|cell| cell.character.is_alphabetic());
        if character == '\u{AD}' && !is_in_word {
            return vec![Cell::plain('-')];
        }
        if self.in_fonts.contains(&character) {
            return wide_from_font();
        }
        let width = columns(character, self.widens_signs);
        let font_before = before.as_ref().and_then(|cell| cell.font());
        let is_joiner = matches!(character, '\u{200C}' | '\u{200D}') && font_before.is_some();
        if is_invisible(character) && !is_joiner {
            return Vec::new();
        }
        if character.is_whitespace() {
            return vec![Cell::BLANK; width];
        }
        if width == 0 {
            if !before.is_some_and(|cell| self.mark(cell, character)) && !is_joiner {
                self.note(character);
            }
            return Vec::new();
        }
        let is_ligature = ('\u{FB00}'..='\u{FB06}').contains(&character);
        let by_printer = |text: String| {
            let is_short = is_ligature || text.chars().count() <= width;
            let fits = is_short && text.chars().all(|c| self.repertoire.way(c).is_some());
            fits.then(|| text.chars().map(Cell::plain).collect::<Vec<Cell>>())
        };
        let by_font = || {
            let source = match self.repertoire.double_byte_code(character) {
                Some(_) => PrintedBy::Font,
                None => match self.script_glyphs?.holder(character, font_before)? {
                    Holder::Phrase(font) if width == 1 => PrintedBy::Phrase(font),
                    _ => PrintedBy::Font,
                },
            };
            Some(if width == 2 {
                wide_from_font()
            } else {
                vec![Cell { source, ..Cell::plain(character) }]
            })
        };
        let alike = || by_printer(character.nfkc().collect());
        let cells = by_printer(character.into()).or_else(|| match width {
            1 => alike().or_else(by_font),
            _ => by_font().or_else(alike),
        });
        let mut cells = cells.unwrap_or_else(|| {
            self.note(character);
            vec![Cell::plain('?'); width]
        });
        if cells.last().is_some_and(|cell| cell.source == PrintedBy::Tail) {
            self.in_fonts.insert(character);
        }
        if cells.len() < width {
            let is_box = is_box_drawing(character);
            cells.push(Cell::plain(if is_box { continuation(character) } else { ' ' }));
        }
        cells
    }

    /// Says whether some font can put `mark` on the cell's letter.
    fn mark(&self, cell: &mut Cell, mark: char) -> bool {
        let Some(script_glyphs) = self.script_glyphs else { return false };
        let source = match cell.source {
            PrintedBy::Phrase(font) if script_glyphs.has(font, mark) => cell.source,
            PrintedBy::Printer if cell.over[0].is_some() => return false,
            PrintedBy::Printer | PrintedBy::Font
                if is_combining_mark(mark) && script_glyphs.can_mark(cell.character, mark) =>
            {
                match script_glyphs.holder(cell.character, None) {
                    Some(Holder::Phrase(font)) => PrintedBy::Phrase(font),
                    _ => PrintedBy::Font,
                }
            }
            _ => return false,
        };
        cell.source = source;
        cell.add_mark(mark)
    }

    fn note(&mut self, character: char) {
        // Bytes that are not in the encoding have been found already.
        if self.examples.len() < MOST_NAMED && character != char::REPLACEMENT_CHARACTER {
            self.examples.insert(character);
        }
    }

    /// About the characters since the last call that nothing prints.
    pub fn take_finding(&mut self) -> Option<Finding> {
        let missing = std::mem::take(&mut self.examples);
        missing.first()?;
        let is_real = |c: &char| !(c.is_control() || is_private_use(*c));
        let name = |&character: &char| {
            let code = format!("U+{:04X}", u32::from(character));
            if is_real(&character) && character.is_alphanumeric() {
                format!("{code} {character}")
            } else {
                code
            }
        };
        let packages: BTreeSet<&str> =
            missing.iter().copied().filter(is_real).map(package_for).collect();
        let cure = if packages.is_empty() {
            "check InputEncoding".into()
        } else if self.script_glyphs.is_none() {
            "a 9-pin head draws them only in a file with no printer commands".into()
        } else {
            format!(
                "install a font that has them, such as {}",
                Vec::from_iter(packages).join(" and ")
            )
        };
        let names: Vec<String> = missing.iter().map(name).collect();
        Some(
            Finding::stop(Stop::Characters, "some characters cannot be printed", cure)
                .such_as(names.join(", ")),
        )
    }
}
