//! Passes on a stream that holds printer commands.

use super::collate::{MOST_FORMS, too_many};
use super::converter::Converter;
use super::follower::Shadow;
use super::output::Outlet;
use crate::files::Spool;
use crate::fonts::ScriptGlyphs;
use crate::input::kind::Conversion;
use crate::language::{Action, Command, Setting, UpperCodes};
use crate::plan::{EndOfJob, LARGEST_LOT, Preferences, set_form};
use crate::printer::{Length, Repertoire};
use crate::report::{Context, Error, Result, SENDING, reading, warn};
use crate::settings::{PrintSettings, Translate, table};
use crate::sys::is_cancelled;
use std::io::{self, BufWriter, Seek, Write};

/// How a stream is to be sent. Without a `conversion`, every copy is the input byte for byte.
#[derive(Clone, Copy)]
pub struct Sending<'a> {
    pub settings: &'a PrintSettings,
    pub preferences: &'a Preferences,
    pub conversion: Option<&'a Conversion>,
    pub copies: u32,
    /// So many bytes at the start have been converted before.
    pub untouched_bytes: u64,
    /// To be set after each reset, if the stream sets none.
    pub form_length: Option<Length>,
}

struct Relay<'a, 'b> {
    sending: &'b Sending<'b>,
    shadow: Shadow<'b>,
    converter: Option<Converter<'b>>,
    out: BufWriter<&'a mut dyn Write>,
    on_form: &'a dyn Fn(u64, &str),
    forms: u64,
    /// Where the stream ends inside a command.
    truncated_at: Option<u64>,
    sets_form_length: bool,
}

impl<'a, 'b> Relay<'a, 'b> {
    fn new(sending: &'b Sending, converter: Option<Converter<'b>>, printer: Outlet<'a>) -> Self {
        let upper_codes =
            if converter.is_some() { UpperCodes::Utf8 } else { UpperCodes::AsCommanded };
        Self {
            sending,
            shadow: Shadow::new(sending.settings, upper_codes),
            converter,
            out: BufWriter::with_capacity(LARGEST_LOT, printer.out),
            on_form: printer.on_form,
            forms: 0,
            truncated_at: None,
            sets_form_length: false,
        }
    }

    fn pass(&mut self, command: &Command, bytes: &[u8]) -> Result<()> {
        self.out.write_all(bytes).doing(SENDING)?;
        let before = self.shadow.forms;
        self.shadow.follow(command, bytes);
        (before..self.shadow.forms).for_each(|_| self.count_form());
        Ok(())
    }

    fn count_form(&mut self) {
        self.forms += 1;
        (self.on_form)(self.forms, "");
    }

    fn add(&mut self, commands: &[Command]) -> Result<()> {
        commands.chunks(1).try_for_each(|one| self.pass(&one[0], &self.shadow.bytes_of(one)?))
    }

    fn copy(&mut self, source: &mut Spool) -> Result<()> {
        source.rewind().map_err(reading)?;
        let mut reader = self.shadow.reader(source);
        let mut is_reset = true;
        while let Some(next) = reader.read().map_err(reading)? {
            // Waiting for the printer comes first, so that a cancel meanwhile spares this command.
            if self.out.buffer().len() + next.bytes.len() > LARGEST_LOT {
                self.out.flush().doing(SENDING)?;
            }
            if is_cancelled() {
                return Err(Error::Cancelled);
            }
            if self.forms > MOST_FORMS {
                return Err(too_many());
            }
            if next.command == Command::Truncated {
                self.truncated_at = Some(next.offset);
            }
            let resets = next.command == Command::Do(Action::Reset);
            if std::mem::replace(&mut is_reset, resets) && !resets {
                self.set_form_length()?;
            }
            self.sets_form_length |= matches!(
                next.command,
                Command::FormLines(_) | Command::FormInches(_) | Command::FormUnits(_)
            );
            let is_new = next.offset + next.bytes.len() as u64 > self.sending.untouched_bytes;
            let converter = self.converter.as_mut().filter(|_| is_new);
            let converted = converter.map(|own| own.convert(&next.command, self.shadow.style()));
            let (added, is_replaced) = converted.unwrap_or_default();
            self.add(&added)?;
            if !is_replaced {
                self.pass(&next.command, next.bytes)?;
            }
        }
        if is_reset { self.set_form_length() } else { Ok(()) }
    }

    fn set_form_length(&mut self) -> Result<()> {
        let model = &self.sending.settings.target.model;
        self.sending.form_length.map_or(Ok(()), |length| self.add(&set_form(model, length)))
    }

    fn run(&mut self, source: &mut Spool, copies: u32) -> Result<()> {
        let preferences = self.sending.preferences;
        let paper_path =
            preferences.paper_path.map(|path| Command::Set(Setting::SheetFeeder, path));
        self.add(paper_path.as_slice())?;
        let ends_form = preferences.end_of_job == EndOfJob::FormFeed;
        let result = (0..copies).try_for_each(|_| {
            self.copy(source)?;
            if ends_form && self.truncated_at.is_none() {
                self.add(&self.shadow.form_feed())
            } else {
                Ok(())
            }
        });
        let tables = self.converter.as_mut().map(Converter::give_back);
        self.add(&tables.unwrap_or_default())?;
        if result.is_err() && is_cancelled() {
            self.add(&self.shadow.ending())?;
        }
        // Inside a command, the printer would take anything more for its data.
        if self.truncated_at.is_none() {
            self.add(&self.shadow.feeds(preferences.roll.unwrap_or_default()))?;
        }
        if !self.shadow.is_at_top_of_form() {
            self.count_form();
        }
        result.and(self.out.flush().doing(SENDING))
    }
}

impl<'a> Sending<'a> {
    pub fn of(settings: &'a PrintSettings, conversion: Option<&'a Conversion>) -> Self {
        Self {
            settings,
            preferences: &settings.preferences,
            conversion,
            copies: settings.order.copies.unwrap_or(1),
            untouched_bytes: 0,
            form_length: None,
        }
    }

    /// A job that names its form wants a form feed to feed that, and not the panel's.
    pub fn with_form_length(self) -> Self {
        let PrintSettings { options, target, .. } = self.settings;
        let is_named = options.is_chosen(&table::PAGE_SIZE) || options.form().is_some();
        let has_forms = !target.runs_on && target.paper.sheet_margins.is_none();
        let may_change = options.value(&table::TRANSLATE) != Translate::Never;
        Self {
            form_length: (is_named && has_forms && may_change).then_some(target.paper.length),
            ..self
        }
    }

    pub fn send(&self, source: &mut Spool, printer: Outlet) -> Result<()> {
        let model = &self.settings.target.model;
        let repertoire = Repertoire::new(model, &self.preferences.code_pages);
        let script_glyphs =
            ScriptGlyphs::new(model.head, self.settings.text.forms.unwrap_or_default())
                .in_one_band();
        let converter = || {
            self.conversion.map(|how| {
                Converter::new(model, &repertoire, &script_glyphs, &how.encoding, how.has_returns)
            })
        };
        let mut nowhere = io::sink();
        let mut rehearsal =
            Relay::new(self, converter(), Outlet { out: &mut nowhere, on_form: &|_, _| {} });
        rehearsal.run(source, 1)?;
        // Copies that end in mid-form share forms, so only a run of them all can tell.
        if rehearsal.forms * u64::from(self.copies) > MOST_FORMS {
            rehearsal.run(source, self.copies - 1)?;
        }
        if rehearsal.forms > MOST_FORMS {
            return Err(too_many());
        }
        if let Some(offset) = rehearsal.truncated_at {
            warn(
                format!(
                    "byte {offset}: the stream ends inside a command, so the printer may swallow the start of the next job"
                ),
                "",
            );
        }
        if let Some(converter) = &rehearsal.converter {
            converter.report();
        }
        let form_length = self.form_length.filter(|_| !rehearsal.sets_form_length);
        Relay::new(&Self { form_length, ..*self }, converter(), printer).run(source, self.copies)
    }
}
