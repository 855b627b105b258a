//! Spells characters as codes, changing code page or national set as seldom as possible.

use crate::language::{Command, FullWidth, Setting, Switch};
use crate::printer::{CodePage, Features, Home, Model, NationalSet, Repertoire, Style};
use std::collections::VecDeque;

/// Further than this, the choice of table hardly matters to the next change.
const LOOKAHEAD: usize = 500;

/// What the printer has selected; `None` is whatever its panel says.
#[derive(Clone, Copy, Default)]
struct Selection {
    national: Option<NationalSet>,
    page: Option<&'static CodePage>,
    double_byte_gap: Option<u8>,
}

impl Selection {
    fn code(&self, homes: &[Home]) -> Option<u8> {
        homes.iter().find_map(|home| match *home {
            Home::National(set, code) => (self.national == Some(set)).then_some(code),
            Home::Page(page, code) => {
                self.page.is_some_and(|own| own.name == page.name).then_some(code)
            }
        })
    }

    fn with(self, home: Home) -> Self {
        match home {
            Home::National(set, _) => Self { national: Some(set), ..self },
            Home::Page(page, _) => Self { page: Some(page), ..self },
        }
    }
}

/// The tables that the printer has selected, and what it will have to print from them.
#[derive(Default)]
pub struct Charset {
    selection: Selection,
    /// The characters still to come that depend on the selection.
    expected: VecDeque<char>,
}

impl Charset {
    pub fn expect(&mut self, characters: impl Iterator<Item = char>) {
        self.expected = characters.collect();
    }

    /// For when other commands may have changed the printer's tables.
    pub fn forget(&mut self) {
        self.selection = Selection::default();
    }

    /// Every character of `text` must be resident.
    pub fn spell(&mut self, text: &str, model: &Model, repertoire: &Repertoire) -> Vec<Command> {
        let mut commands = Vec::new();
        let mut codes = Vec::with_capacity(text.len());
        for character in text.chars() {
            if let Some(code) = repertoire.fixed_code(character) {
                codes.push(code);
                continue;
            }
            self.expected.pop_front();
            let homes = repertoire.homes(character);
            if self.selection.code(homes).is_none()
                && let Some(home) = self.longest_serving(homes, repertoire)
            {
                commands
                    .extend((!codes.is_empty()).then(|| Command::Text(std::mem::take(&mut codes))));
                commands.extend(self.select(home, model));
            }
            codes.push(self.selection.code(homes).unwrap_or(b'?'));
        }
        commands.push(Command::Text(codes));
        commands
    }

    /// Characters of the double-byte font, each in two cells of `style`. Only they are sent in
    /// that mode, since some printers read ASCII in pairs too.
    pub fn spell_wide(
        &mut self,
        text: &str,
        style: Style,
        repertoire: &Repertoire,
    ) -> Vec<Command> {
        let gap = Repertoire::double_byte_gap(style);
        let mut spacing = None;
        if let Some(gap) = gap
            && self.selection.double_byte_gap != Some(gap)
        {
            self.selection.double_byte_gap = Some(gap);
            spacing = Some(Command::FullWidth(FullWidth::Gaps(gap, gap)));
        }
        let codes = text.chars().filter_map(|character| repertoire.double_byte_code(character));
        let text = Command::Text(codes.flat_map(u16::to_be_bytes).collect());
        spacing
            .into_iter()
            .chain([Command::DoubleByte(true), text, Command::DoubleByte(false)])
            .collect()
    }

    /// The home that puts off the next change longest; among equals, the first.
    fn longest_serving(&self, homes: &[Home], repertoire: &Repertoire) -> Option<Home> {
        let reach = |home: &Home| {
            let selection = self.selection.with(*home);
            // A set that was never chosen is still free to serve ASCII, at no cost to this choice.
            let selection =
                Selection { national: selection.national.or(Some(NationalSet::USA)), ..selection };
            self.expected
                .iter()
                .take(LOOKAHEAD)
                .take_while(|&&next| selection.code(repertoire.homes(next)).is_some())
                .count()
        };
        homes.iter().copied().rev().max_by_key(reach)
    }

    fn select(&mut self, home: Home, model: &Model) -> Vec<Command> {
        let had_page = self.selection.page.is_some();
        self.selection = self.selection.with(home);
        let page = match home {
            Home::National(set, _) => return vec![Command::Set(Setting::NationalSet, set.number)],
            Home::Page(page, _) => page,
        };
        let mut commands = select_code_page(page, model);
        commands.extend((!had_page).then_some(Command::Turn(Switch::UpperPrintable, true)));
        commands
    }
}

/// A printer that cannot load a page is only told to use the one on its panel.
pub fn select_code_page(page: &CodePage, model: &Model) -> Vec<Command> {
    let load = if model.has(Features::LOAD_CODE_PAGE) {
        (model.rules().load_code_page)(page)
    } else {
        None
    };
    // Some printers only take up a reloaded table when it is selected again.
    let select =
        model.rules().has_character_tables.then_some(Command::Set(Setting::CharacterTable, 1));
    load.into_iter().chain(select).collect()
}
