//! Converts the text between a document's own printer commands, and gives back each table that it
//! borrows to do so.
//!
//! What the panel has set cannot be known, so it could not be put back: Epson's code pages are
//! loaded in the place of the italic table, and national sets are used only once the document has
//! chosen one itself.

use crate::fonts::ScriptGlyphs;
use crate::input::{Decoder, Encoding};
use crate::language::{Action, Command, Setting, Switch};
use crate::layout::text::{Arrangement, LinePlace, TextInk, TextSetter, strip};
use crate::plan::{Charset, drawn_cell, inline_image};
use crate::printer::{CodePage, Features, Home, Length, Model, NationalSet, Repertoire, Style};
use crate::read::text::Speller;
use crate::report::{Finding, Stop};
use unicode_normalization::UnicodeNormalization;

const ITALIC_TABLE: u8 = 0;
const PANELS_TABLE: u8 = 1;

/// What the document has told the printer; `None` is as a reset leaves it.
#[derive(Default)]
struct Chosen {
    national: Option<NationalSet>,
    table: Option<u8>,
    in_italic_table: Option<(u8, u8)>,
    ibm_page: Option<&'static CodePage>,
    upper_printable: Option<bool>,
    has_left_double_byte: bool,
}

pub struct Converter<'a> {
    model: &'a Model,
    repertoire: &'a Repertoire,
    speller: Speller<'a>,
    setter: TextSetter<'a>,
    /// Knows what double-byte characters were last spaced for.
    charset: Charset,
    /// Long text arrives in pieces, which may part a character's bytes.
    decoder: Decoder,
    /// A file with no CR at all means its LF to return the carriage, which IBM's does not.
    adds_returns: bool,
    chosen: Chosen,
    has_bad_bytes: bool,
    /// The page that has been selected for the text's sake.
    borrowed: Option<&'static CodePage>,
}

impl<'a> Converter<'a> {
    pub fn new(
        model: &'a Model,
        repertoire: &'a Repertoire,
        script_glyphs: &'a ScriptGlyphs,
        encoding: &Encoding,
        has_returns: bool,
    ) -> Self {
        // Nine pins need two passes, and the paper is the document's to move.
        let fonts = (!model.head.is_coarse()).then_some(script_glyphs);
        Self {
            model,
            repertoire,
            speller: Speller::new(repertoire, fonts),
            setter: TextSetter {
                repertoire,
                script_glyphs,
                is_visual: encoding.is_visual(),
                aligns_right: false,
            },
            charset: Charset::default(),
            decoder: encoding.decoder(),
            adds_returns: !model.rules().feeds_return_carriage && !has_returns,
            chosen: Chosen::default(),
            has_bad_bytes: false,
            borrowed: None,
        }
    }

    /// About the characters since the last call that nothing prints.
    pub fn take_finding(&mut self) -> Option<Finding> {
        if std::mem::take(&mut self.has_bad_bytes) {
            let cause = "the stream's text has bytes that are not in its encoding";
            return Some(Finding::stop(Stop::Characters, cause, "check InputEncoding"));
        }
        self.speller.take_finding()
    }

    /// What to send before `command`, and whether that is in its place.
    pub fn convert(&mut self, command: &Command, style: Style) -> (Vec<Command>, bool) {
        let before = match command {
            Command::Text(bytes) => {
                let is_first = !std::mem::replace(&mut self.chosen.has_left_double_byte, true);
                let leave = (is_first && self.model.double_byte.is_some())
                    .then_some(Command::DoubleByte(false));
                let text = if bytes.is_ascii() { Vec::new() } else { self.text(bytes, style) };
                return (leave.into_iter().chain(text).collect(), !bytes.is_ascii());
            }
            Command::Do(Action::LineFeed) if self.adds_returns => {
                vec![Command::Do(Action::CarriageReturn)]
            }
            Command::Do(Action::Reset)
            | Command::Initialise { .. }
            | Command::Set(Setting::CharacterTable, _)
            | Command::Turn(Switch::UpperPrintable, _)
            | Command::LoadTable { .. }
            | Command::CodePage(_)
            | Command::Truncated => self.give_back(),
            _ => Vec::new(),
        };
        self.follow(command);
        (before, false)
    }

    fn follow(&mut self, command: &Command) {
        let chosen = &mut self.chosen;
        match *command {
            Command::Do(Action::Reset) | Command::Initialise { .. } => {
                *chosen = Default::default();
                self.charset = Default::default();
            }
            Command::Set(Setting::NationalSet, number) => {
                chosen.national = NationalSet::numbered(number)
            }
            Command::Set(Setting::CharacterTable, table) => chosen.table = Some(table),
            Command::Turn(Switch::UpperPrintable, on) => chosen.upper_printable = Some(on),
            Command::LoadTable { table, id } if table & 3 == ITALIC_TABLE => {
                chosen.in_italic_table = Some(id)
            }
            Command::CodePage(number) => chosen.ibm_page = CodePage::with_ibm_number(number),
            _ => {}
        }
    }

    /// The commands that leave the printer's tables as the document would have.
    pub fn give_back(&mut self) -> Vec<Command> {
        let chosen = &self.chosen;
        let mut commands = Vec::new();
        if self.borrowed.take().is_none() {
            return commands;
        }
        let can_load = self.model.has(Features::LOAD_CODE_PAGE);
        if self.model.rules().has_character_tables {
            let id = chosen.in_italic_table.unwrap_or_default();
            commands.extend(can_load.then_some(Command::LoadTable { table: ITALIC_TABLE, id }));
            commands
                .push(Command::Set(Setting::CharacterTable, chosen.table.unwrap_or(PANELS_TABLE)));
        } else if can_load {
            commands.extend(chosen.ibm_page.and_then(|page| page.ibm).map(Command::CodePage));
        }
        commands.extend(
            (chosen.upper_printable == Some(false))
                .then_some(Command::Turn(Switch::UpperPrintable, false)),
        );
        commands
    }

    fn borrow(&mut self, page: &'static CodePage) -> Vec<Command> {
        if self.borrowed.replace(page) == Some(page) {
            return Vec::new();
        }
        let can_load = self.model.has(Features::LOAD_CODE_PAGE);
        let loadable = if can_load { page.epson } else { None };
        let mut commands = match (self.model.rules().has_character_tables, loadable) {
            (true, Some(id)) => vec![
                Command::LoadTable { table: ITALIC_TABLE, id },
                Command::Set(Setting::CharacterTable, ITALIC_TABLE),
            ],
            (true, None) => vec![Command::Set(Setting::CharacterTable, PANELS_TABLE)],
            (false, _) if self.can_reload_ibm() => {
                page.ibm.map(Command::CodePage).into_iter().collect()
            }
            (false, _) => Vec::new(),
        };
        commands.push(Command::Turn(Switch::UpperPrintable, true));
        commands
    }

    fn can_reload_ibm(&self) -> bool {
        self.model.has(Features::LOAD_CODE_PAGE) && self.chosen.ibm_page.is_some()
    }

    fn text(&mut self, bytes: &[u8], style: Style) -> Vec<Command> {
        let text: String = self.decoder.decode(bytes, false).nfc().collect();
        self.has_bad_bytes |= text.contains(char::REPLACEMENT_CHARACTER);
        let mut commands = Vec::new();
        // Codes that mean nothing to us are the document's own, and pass as they are.
        for part in text.split_inclusive(|character: char| character.is_ascii_control()) {
            let printed = part.trim_end_matches(|character: char| character.is_ascii_control());
            commands.extend(self.line(printed, style));
            commands.push(Command::Text(part[printed.len()..].into()));
        }
        commands
    }

    /// Takes the head exactly as far as the text has cells.
    fn line(&mut self, text: &str, style: Style) -> Vec<Command> {
        let cells = self.speller.spell_all(text);
        if cells.iter().all(|cell| cell.is_plain()) {
            return cells.iter().flat_map(|cell| self.character(cell.character, style)).collect();
        }
        let head = self.model.head;
        let mut ink = TextInk::default();
        let slot = LinePlace { x: Length::ZERO, y: Length::ZERO, style, cells: cells.len() };
        self.setter.set(&cells, Arrangement::of(&cells), slot, &mut ink);
        let width = style.advance() * cells.len() as i32;
        let (mut dots, pins_above) = strip(&ink.drawn, width, head);
        dots = dots.rows(pins_above as usize..dots.height());
        dots.remove_neighbours();
        let mut characters: Vec<(Length, Style, char)> = (ink.runs.iter())
            .flat_map(|run| {
                let place = |(index, c)| (run.x + run.style.advance() * index as i32, run.style, c);
                run.text.chars().enumerate().map(place)
            })
            .filter(|placed| placed.2 != ' ')
            .collect();
        characters.sort_by_key(|placed| placed.0);
        let gap = |from: Length, to: Length| {
            let [first, end] = [from, to].map(|x| x.steps(head.finest_column()) as usize);
            let is_blank = !(first..end).any(|x| (0..dots.height()).any(|y| dots.get(x, y)));
            match (to - from).exact_steps(style.advance()) {
                Some(spaces) if is_blank => Command::Text(vec![b' '; spaces.max(0) as usize]),
                _ => inline_image(&dots, first..end.max(first), head),
            }
        };
        let mut commands = Vec::new();
        let mut x = Length::ZERO;
        for (start, own_style, character) in characters {
            commands.push(gap(x, start));
            commands.extend(if own_style.wide && !style.wide {
                self.charset.spell_wide(&character.to_string(), style, self.repertoire)
            } else {
                self.character(character, style)
            });
            x = start + own_style.advance();
        }
        commands.push(gap(x, width));
        commands
    }

    fn character(&mut self, character: char, style: Style) -> Vec<Command> {
        // The document's ASCII goes on meaning what its own national set makes of it.
        if character.is_ascii() {
            return vec![Command::Text(vec![character as u8])];
        }
        let can_use = |home: &&Home| match **home {
            Home::National(..) => self.chosen.national.is_some(),
            Home::Page(page, _) => {
                self.model.rules().has_character_tables
                    || self.can_reload_ibm()
                    || Some(page) == self.repertoire.panels_page()
            }
        };
        let needs_change = |home: &&Home| match **home {
            Home::National(set, _) => self.chosen.national != Some(set),
            Home::Page(page, _) => self.borrowed != Some(page),
        };
        let home = self.repertoire.homes(character).iter().filter(can_use).min_by_key(needs_change);
        let select = |set: NationalSet| Command::Set(Setting::NationalSet, set.number);
        match (home.copied(), self.chosen.national) {
            (Some(Home::Page(page, code)), _) => {
                [self.borrow(page), vec![Command::Text(vec![code])]].concat()
            }
            (Some(Home::National(set, code)), Some(own)) if set != own => {
                vec![select(set), Command::Text(vec![code]), select(own)]
            }
            (Some(Home::National(_, code)), _) => vec![Command::Text(vec![code])],
            (None, _) => vec![drawn_cell(character, style, self.model)],
        }
    }
}
