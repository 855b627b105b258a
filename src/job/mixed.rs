//! Converts the UTF-8 text between a document's own printer commands.

use crate::command::{Action, Command, Setting, Switch};
use crate::input::text::Substitutes;
use crate::machine::Machine;
use crate::plan::{Charset, drawn_cell};
use crate::printer::{Dialect, Model, Repertoire, Style, Way};
use unicode_normalization::UnicodeNormalization;

pub struct Converter<'a> {
    model: &'a Model,
    repertoire: &'a Repertoire,
    substitutes: Substitutes<'a>,
    charset: Charset,
    /// Long text arrives in pieces, which may part a character's bytes.
    decoder: encoding_rs::Decoder,
    after_return: bool,
}

impl<'a> Converter<'a> {
    pub fn new(model: &'a Model, repertoire: &'a Repertoire) -> Self {
        let decoder = encoding_rs::UTF_8.new_decoder_without_bom_handling();
        Self {
            model,
            repertoire,
            substitutes: Substitutes::new(repertoire),
            charset: Charset::default(),
            decoder,
            after_return: false,
        }
    }

    pub fn report(&self) {
        self.substitutes.report();
    }

    /// What to send in the place of `command`, if it is not to pass as it is.
    pub fn convert(&mut self, command: &Command, machine: &Machine) -> Option<Vec<Command>> {
        let after_return = std::mem::replace(
            &mut self.after_return,
            *command == Command::Do(Action::CarriageReturn),
        );
        match command {
            Command::Text(bytes) if !bytes.is_ascii() => return Some(self.text(bytes, machine)),
            Command::Do(Action::LineFeed)
                if self.model.dialect == Dialect::Ibm && !after_return =>
            {
                return Some(vec![Command::Do(Action::CarriageReturn), command.clone()]);
            }
            Command::Do(Action::Reset)
            | Command::Initialise { .. }
            | Command::Set(
                Setting::NationalSet | Setting::CharacterTable | Setting::UpperCodes,
                _,
            )
            | Command::Turn(Switch::UpperPrintable, _)
            | Command::LoadTable { .. }
            | Command::CodePage(_) => self.charset.forget(),
            _ => {}
        }
        None
    }

    fn text(&mut self, bytes: &[u8], machine: &Machine) -> Vec<Command> {
        let mut text = String::with_capacity(bytes.len() * 3 + 8);
        let _ = self.decoder.decode_to_string(bytes, &mut text, false);
        let text: Vec<char> = text.nfc().collect();
        self.charset.expect(text.iter().copied().filter(|character| !character.is_ascii()));
        let mut commands = Vec::new();
        for stretch in text.chunk_by(|a, b| a.is_ascii() == b.is_ascii()) {
            if stretch[0].is_ascii() {
                commands.push(Command::Text(
                    stretch.iter().map(|&character| character as u8).collect(),
                ));
                continue;
            }
            let spelled: String =
                stretch.iter().map(|&character| self.substitutes.spell(character)).collect();
            spelled
                .chars()
                .for_each(|character| commands.extend(self.character(character, machine.style())));
            // The document's ASCII must go on meaning what its own national set makes of it.
            if self.charset.national_set().is_some_and(|set| set != machine.national_set()) {
                commands.push(self.charset.restore(machine.national_set()));
            }
        }
        commands
    }

    fn character(&mut self, character: char, style: Style) -> Vec<Command> {
        let mut spell = |character: char| {
            self.charset.spell(&character.to_string(), self.model, self.repertoire)
        };
        match self.repertoire.way(character) {
            Some(Way::Overstruck { letter, accent }) => {
                [spell(letter), vec![Command::Do(Action::Backspace)], spell(accent)].concat()
            }
            Some(Way::Drawn) => vec![drawn_cell(character, style, self.model)],
            Some(Way::Resident) | None => spell(character),
        }
    }
}
