//! What is known of another program's stream before it is run: its language, and its text's encoding.

use super::controls::{is_noise, is_stray};
use super::encoding::{Encoding, Utf8Tally};
use super::hints::Hints;
use crate::files::Spool;
use crate::language::{
    Action, Command, CommandReader, Measured, Parser, Setting, Switch, UpperCodes,
};
use crate::machine::{Origin, START_BYTES, is_for_thermal, recognise, unknown_commands};
use crate::printer::{CodePage, Head, Language, Model, permissive_model};
use crate::report::{Error, Finding, Result, reading};
use std::io::{Read, Seek};

/// So many kinds of command that a printer lacks settle that the stream is not for it.
const SURE_STUMBLES: usize = 2;

pub struct Stream {
    pub bytes: Spool,
    pub origin: Origin,
    /// It is in the language of this receipt printer, but has commands that only thermal ones have.
    pub is_for_thermal: bool,
    // The rest is as this printer would read it.
    pub is_noise: bool,
    pub sets_form_length: bool,
    pub is_double_byte: bool,
    /// Those that it selects, and prints codes of.
    pub code_pages: Vec<&'static CodePage>,
    /// `None` if its text is in the printer's own codes.
    pub conversion: Option<Conversion>,
    pub findings: Vec<Finding>,
}

/// How the text between a stream's commands is to be read.
pub struct Conversion {
    pub encoding: Encoding,
    pub has_returns: bool,
}

/// What a printer's reader meets in a stream.
#[derive(Default)]
struct CommandTally {
    utf8: Utf8Tally,
    noise: u64,
    outside_graphics: u64,
    begins_with_reset: bool,
    has_returns: bool,
    is_double_byte: bool,
    has_own_table: bool,
    code_page: Option<&'static CodePage>,
    code_pages: Vec<&'static CodePage>,
    sets_form_length: bool,
}

impl CommandTally {
    fn of(bytes: &mut Spool, model: &Model) -> std::io::Result<Self> {
        bytes.rewind()?;
        let mut reader = CommandReader::new(bytes, Parser::new(model, UpperCodes::Utf8));
        let mut contents = Self::default();
        while let Some(next) = reader.read()? {
            if let Command::Text(codes) = &next.command {
                contents.outside_graphics += codes.len() as u64;
                contents.utf8.add(codes, false);
                if let Some(page) = contents.code_page
                    && !codes.is_ascii()
                    && !contents.code_pages.contains(&page)
                {
                    contents.code_pages.push(page);
                }
                contents.noise += codes.iter().filter(|&&code| is_stray(code)).count() as u64;
                continue;
            }
            contents.outside_graphics += next.bytes.len().min(32) as u64;
            contents.utf8.add(&[], true);
            contents.note(&next.command, next.offset);
        }
        contents.utf8.add(&[], true);
        Ok(contents)
    }

    fn note(&mut self, command: &Command, offset: u64) {
        match *command {
            Command::Do(Action::Reset) => self.code_page = None,
            Command::LoadTable { id, .. } => self.code_page = CodePage::with_epson_id(id),
            Command::CodePage(number) => self.code_page = CodePage::with_ibm_number(number),
            Command::Measured(Measured::Table(page)) => self.code_page = Some(page),
            _ => {}
        }
        match command {
            Command::Unknown => self.noise += 1,
            Command::Do(Action::Reset) => self.begins_with_reset |= offset == 0,
            Command::Do(Action::CarriageReturn) => self.has_returns = true,
            Command::DoubleByte(true) => self.is_double_byte = true,
            Command::FormLines(_) | Command::FormInches(_) | Command::FormUnits(_) => {
                self.sets_form_length = true
            }
            Command::LoadTable { .. }
            | Command::CodePage(_)
            | Command::Turn(Switch::UserGlyphs, true)
            | Command::Set(Setting::CharacterTable, 0 | 2 | b'0' | b'2') => {
                self.has_own_table = true
            }
            _ => {}
        }
    }
}

impl Stream {
    /// Bytes that are to be taken for the printer's own, whatever they look like.
    pub fn raw(bytes: Spool, model: &Model) -> Self {
        Self {
            bytes,
            origin: Origin::Surely(model.language),
            is_for_thermal: false,
            is_noise: false,
            sets_form_length: false,
            is_double_byte: false,
            code_pages: Vec::new(),
            conversion: None,
            findings: Vec::new(),
        }
    }

    pub(super) fn of(mut bytes: Spool, hints: &Hints) -> Result<Self> {
        let start = first_commands(&mut bytes)?;
        let origin = match hints.language {
            Some(language) => Origin::Surely(language),
            None => for_this_printer(recognise(&start), &start, hints.model),
        };
        let is_for_thermal = is_for_thermal(&start, hints.model);
        Ok(Self { origin, is_for_thermal, ..Self::in_own_language(bytes, hints)? })
    }

    /// For bytes that are known to be commands for this printer, or the text between them.
    pub fn in_own_language(mut bytes: Spool, hints: &Hints) -> Result<Self> {
        let contents = CommandTally::of(&mut bytes, hints.model).map_err(reading)?;
        let mut findings = Vec::new();
        let encoding = match hints.encoding.as_ref().filter(|named| named.is_legacy()) {
            _ if contents.is_double_byte && !hints.model.rules().is_for_receipts => None,
            _ if contents.utf8.invalid == 0 => {
                (contents.utf8.multibyte > 0).then_some(Encoding::UTF_8)
            }
            Some(_) if contents.has_own_table => {
                let cause =
                    "InputEncoding is ignored, since the stream selects its own character table";
                findings.push(Finding::note(cause, ""));
                None
            }
            named => named.cloned(),
        };
        Ok(Self {
            // Whoever begins with a reset knows what they are sending, even if it is not our language.
            is_noise: !contents.begins_with_reset
                && is_noise(contents.noise, contents.outside_graphics),
            sets_form_length: contents.sets_form_length,
            is_double_byte: contents.is_double_byte,
            code_pages: contents.code_pages,
            conversion: encoding
                .map(|encoding| Conversion { encoding, has_returns: contents.has_returns }),
            findings,
            ..Self::raw(bytes, hints.model)
        })
    }

    pub fn is_surely_foreign(&self, model: &Model) -> bool {
        match self.origin {
            Origin::Surely(language) => language != model.language || self.is_for_thermal,
            origin => origin == Origin::WithPcl,
        }
    }

    /// Refuses what the printer would make nothing of.
    pub fn check_sense(&self, model: &Model) -> Result<()> {
        if self.is_noise { Err(neither_text_nor_commands(model)) } else { Ok(()) }
    }
}

pub(super) fn neither_text_nor_commands(model: &Model) -> Error {
    Error::Document(format!(
        "the input is neither text, PDF, raster nor {} commands; if it is text, give its InputEncoding, or to send it anyway, set ControlCodes=Printer",
        model.language_name()
    ))
}

pub fn start_of(source: &mut Spool) -> Result<Vec<u8>> {
    let mut start = Vec::new();
    source.rewind().map_err(reading)?;
    source.take(START_BYTES).read_to_end(&mut start).map_err(reading)?;
    Ok(start)
}

/// As `start_of`, but past any long text before the first escape, which would tell nothing.
pub fn first_commands(source: &mut Spool) -> Result<Vec<u8>> {
    let start = start_of(source)?;
    let mut next = start.clone();
    while !next.is_empty() && !next.iter().any(|&byte| byte == 0x1B || is_stray(byte)) {
        next.clear();
        source.take(START_BYTES).read_to_end(&mut next).map_err(reading)?;
    }
    Ok(if next.is_empty() { start } else { next })
}

/// Epson's language and IBM's share much, and both share some with the rest. What a printer can
/// read is taken for its own.
fn for_this_printer(origin: Origin, start: &[u8], model: &Model) -> Origin {
    let own = Origin::Surely(model.language);
    let here = || unknown_commands(start, model);
    // Stray codes trouble every printer alike, and tell nothing.
    let beyond = |language| {
        let there = [Head::Nine, Head::TwentyFour]
            .map(|head| unknown_commands(start, &permissive_model(language, head, false)));
        here().saturating_sub(there[0].min(there[1]))
    };
    match origin {
        Origin::Escapes(language) if language == model.language => own,
        Origin::Escapes(Language::Epson) if beyond(Language::Epson) == 0 => own,
        Origin::Unknown if here() == 0 => own,
        Origin::Escapes(language) if beyond(language) >= SURE_STUMBLES => Origin::Surely(language),
        other => other,
    }
}
