//! Passes on a stream that holds printer commands. A virtual printer follows along, to count
//! forms and to know how to stop cleanly.

use super::collate::{MOST_FORMS, too_many};
use super::kind::Conversion;
use super::mixed::Converter;
use super::output::Printer;
use crate::command::{self, Action, Command, Setting, UpperCodes};
use crate::error::{Context, Error, Result, SENDING, reading};
use crate::fonts::ScriptGlyphs;
use crate::job::spool::Spool;
use crate::machine::{Machine, Panel};
use crate::plan::{EndOfJob, LARGEST_LOT, Preferences, set_form};
use crate::printer::{Dialect, Length, Model, Repertoire};
use crate::settings::PrintSettings;
use crate::sys::is_cancelled;
use std::io::{self, BufWriter, Seek, Write};

struct Relay<'a, 'b> {
    model: &'b Model,
    preferences: &'b Preferences,
    machine: Machine,
    converter: Option<Converter<'b>>,
    out: BufWriter<&'a mut dyn Write>,
    on_form: &'a dyn Fn(u64),
    forms: u64,
    /// Of so many forms at the start, only the settings are sent.
    skipped_forms: u64,
    /// Where the stream ends inside a command.
    truncated_at: Option<u64>,
}

impl<'a, 'b> Relay<'a, 'b> {
    fn new(
        settings: &'b PrintSettings,
        converter: Option<Converter<'b>>,
        printer: Printer<'a>,
    ) -> Self {
        let model = &settings.target.model;
        let upper_codes =
            if converter.is_some() { UpperCodes::Utf8 } else { UpperCodes::AsCommanded };
        let panel =
            Panel { form_length: settings.target.paper.length, upper_codes, ..Panel::default() };
        Self {
            model,
            preferences: &settings.preferences,
            machine: Machine::new(model, &panel),
            converter,
            out: BufWriter::with_capacity(LARGEST_LOT, printer.out),
            on_form: printer.on_form,
            forms: 0,
            skipped_forms: 0,
            truncated_at: None,
        }
    }

    fn pass(&mut self, command: &Command, bytes: &[u8]) -> Result<()> {
        let is_skipped = self.forms < self.skipped_forms;
        if !(is_skipped && command.marks_or_feeds()) {
            self.out.write_all(bytes).doing(SENDING)?;
        }
        // A form too crowded to preview can still be printed.
        let _ = self.machine.run(command, 0, bytes);
        for _ in self.machine.take_sheets() {
            self.count_form();
        }
        if is_skipped && self.forms >= self.skipped_forms {
            // The last feed that was left out may have gone past the top of this form.
            let home = vec![Command::Do(Action::CarriageReturn)];
            let rest = self.bytes_of(&[home, self.feeds(self.machine.position())].concat())?;
            self.out.write_all(&rest).doing(SENDING)?;
        }
        Ok(())
    }

    fn count_form(&mut self) {
        self.forms += 1;
        (self.on_form)(self.forms);
    }

    fn bytes_of(&self, commands: &[Command]) -> Result<Vec<u8>> {
        let mut bytes = Vec::new();
        let written = commands
            .iter()
            .try_for_each(|command| command::write(command, self.model.dialect, &mut bytes));
        written.map(|()| bytes).map_err(io::Error::other).doing(SENDING)
    }

    fn add(&mut self, commands: &[Command]) -> Result<()> {
        commands.chunks(1).try_for_each(|one| self.pass(&one[0], &self.bytes_of(one)?))
    }

    fn end_form(&mut self) -> Result<()> {
        if self.machine.at_top_of_form() {
            Ok(())
        } else {
            self.add(&[Command::Do(Action::FormFeed)])
        }
    }

    /// By `ESC J`, which leaves the stream's own line spacing alone.
    fn feeds(&self, distance: Length) -> Vec<Command> {
        let (steps, most) = (distance.nearest_steps(self.machine.feed_step()), i32::from(u8::MAX));
        let feed = |fed: i32| Command::Set(Setting::Feed, (steps - fed).min(most) as u8);
        (0..steps).step_by(most as usize).map(feed).collect()
    }

    fn leave_ready(&mut self) -> Result<()> {
        if self.preferences.runs_on() {
            return self.add(&[Command::Do(Action::CarriageReturn), Command::Do(Action::LineFeed)]);
        }
        self.end_form()?;
        if self.model.dialect == Dialect::Epson {
            let form = set_form(self.model, self.machine.form_length());
            self.add(&[vec![Command::Do(Action::Reset)], form].concat())?;
        }
        Ok(())
    }

    fn copy(&mut self, source: &mut Spool) -> Result<()> {
        source.rewind().map_err(reading)?;
        let mut reader = self.machine.reader(source);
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
            let converted =
                self.converter.as_mut().map(|c| c.convert(&next.command, self.machine.style()));
            let (added, is_replaced) = converted.unwrap_or_default();
            self.add(&added)?;
            if !is_replaced {
                self.pass(&next.command, next.bytes)?;
            }
        }
        Ok(())
    }

    fn run(&mut self, source: &mut Spool, copies: u32) -> Result<()> {
        self.add(
            self.preferences
                .paper_path
                .map(|path| Command::Set(Setting::SheetFeeder, path))
                .as_slice(),
        )?;
        let ends_form = self.preferences.end_of_job == EndOfJob::FormFeed;
        let result = (0..copies).try_for_each(|_| {
            self.copy(source)?;
            if ends_form { self.end_form() } else { Ok(()) }
        });
        let tables = self.converter.as_mut().map(Converter::give_back);
        self.add(&tables.unwrap_or_default())?;
        if result.is_err() && is_cancelled() {
            self.leave_ready()?;
        }
        self.add(&self.feeds(self.preferences.roll.unwrap_or_default()))?;
        if !self.machine.at_top_of_form() {
            self.count_form();
        }
        result.and(self.out.flush().doing(SENDING))
    }
}

/// Sends a stream that `encode` made with these settings, from one of its forms on.
pub fn resend(
    source: &mut Spool,
    settings: &PrintSettings,
    first_form: u64,
    printer: Printer,
) -> Result<()> {
    // The stream holds its own start and end.
    let end_of_job = if settings.preferences.runs_on() { EndOfJob::Stay } else { EndOfJob::Auto };
    let preferences = &Preferences { end_of_job, ..Preferences::default() };
    let skipped_forms = first_form.saturating_sub(1);
    Relay { preferences, skipped_forms, ..Relay::new(settings, None, printer) }.run(source, 1)
}

/// Without a `conversion`, every copy is the input byte for byte.
pub fn send(
    source: &mut Spool,
    settings: &PrintSettings,
    conversion: Option<&Conversion>,
    repertoire: &Repertoire,
    printer: Printer,
) -> Result<()> {
    let (model, copies) = (&settings.target.model, settings.order.copies.unwrap_or(1));
    let script_glyphs =
        ScriptGlyphs::new(model.head, settings.text.forms.unwrap_or_default()).in_one_band();
    let converter = || {
        conversion.map(|how| {
            Converter::new(model, repertoire, &script_glyphs, &how.encoding, how.has_returns)
        })
    };
    let mut nowhere = io::sink();
    let mut rehearsal =
        Relay::new(settings, converter(), Printer { out: &mut nowhere, on_form: &|_| {} });
    rehearsal.run(source, 1)?;
    // Copies that end in mid-form share forms, so only a run of them all can tell.
    if rehearsal.forms * u64::from(copies) > MOST_FORMS {
        rehearsal.run(source, copies - 1)?;
    }
    if rehearsal.forms > MOST_FORMS {
        return Err(too_many());
    }
    if let Some(offset) = rehearsal.truncated_at {
        log::warn!(
            "byte {offset}: the stream ends inside a command, so the printer may swallow the start of the next job"
        );
    }
    rehearsal.converter.inspect(Converter::report);
    Relay::new(settings, converter(), printer).run(source, copies)
}
