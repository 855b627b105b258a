//! Passes on a stream that holds printer commands. A virtual printer follows along, to count
//! forms and to know how to stop cleanly.

use super::mixed::Converter;
use super::{Printer, Spool};
use crate::command::{self, Action, Command, UpperCodes};
use crate::error::{Context, Error, Result, SENDING, reading};
use crate::machine::{Machine, Panel};
use crate::plan::set_form;
use crate::printer::{Dialect, Model};
use crate::settings::PrintSettings;
use crate::sys::is_cancelled;
use std::io::{self, BufWriter, Seek, Write};

struct Relay<'a> {
    model: &'a Model,
    machine: Machine,
    out: BufWriter<&'a mut dyn Write>,
    on_form: &'a dyn Fn(u64),
    forms: u64,
}

impl Relay<'_> {
    fn pass(&mut self, command: &Command, bytes: &[u8]) -> Result<()> {
        self.out.write_all(bytes).doing(SENDING)?;
        // A form too crowded to preview can still be printed.
        let _ = self.machine.run(command, 0, bytes);
        for _ in self.machine.take_sheets() {
            self.count_form();
        }
        Ok(())
    }

    fn count_form(&mut self) {
        self.forms += 1;
        (self.on_form)(self.forms);
    }

    fn add(&mut self, command: &Command) -> Result<()> {
        let mut bytes = Vec::new();
        command::write(command, self.model.dialect, &mut bytes)
            .map_err(io::Error::other)
            .doing(SENDING)?;
        self.pass(command, &bytes)
    }

    fn end_form(&mut self) -> Result<()> {
        if self.machine.at_top_of_form() {
            Ok(())
        } else {
            self.add(&Command::Do(Action::FormFeed))
        }
    }

    fn leave_ready(&mut self) -> Result<()> {
        self.end_form()?;
        if self.model.dialect == Dialect::Epson {
            let length = self.machine.form_length();
            self.add(&Command::Do(Action::Reset))?;
            set_form(self.model, length).iter().try_for_each(|command| self.add(command))?;
        }
        Ok(())
    }

    fn copy(&mut self, source: &mut Spool, converter: &mut Option<Converter>) -> Result<()> {
        source.rewind().map_err(reading)?;
        let mut reader = self.machine.reader(source);
        while let Some(next) = reader.read().map_err(reading)? {
            if is_cancelled() {
                return self.leave_ready().and(Err(Error::Cancelled));
            }
            if next.command == Command::Truncated {
                log::warn!(
                    "byte {}: the stream ends inside a command, so the printer may swallow the start of the next job",
                    next.offset
                );
            }
            match converter
                .as_mut()
                .and_then(|converter| converter.convert(&next.command, &self.machine))
            {
                Some(commands) => commands.iter().try_for_each(|command| self.add(command))?,
                None => self.pass(&next.command, next.bytes)?,
            }
        }
        if converter.is_some() { self.end_form() } else { Ok(()) }
    }
}

/// Without a `converter`, every copy is the input byte for byte.
pub fn send(
    source: &mut Spool,
    settings: &PrintSettings,
    mut converter: Option<Converter>,
    printer: Printer,
) -> Result<()> {
    let (model, order) = (&settings.target.model, &settings.order);
    if !order.ranges.is_empty() || order.parity.is_some() || order.reverse {
        log::warn!(
            "the input holds printer commands, so all of its pages are printed, in their own order"
        );
    }
    let upper_codes = if converter.is_some() { UpperCodes::Utf8 } else { UpperCodes::AsCommanded };
    let machine = Machine::new(
        model,
        &Panel { form_length: settings.target.paper.length, upper_codes, ..Panel::default() },
    );
    let mut relay = Relay {
        model,
        machine,
        out: BufWriter::new(printer.out),
        on_form: printer.on_form,
        forms: 0,
    };
    let result =
        (0..order.copies.unwrap_or(1)).try_for_each(|_| relay.copy(source, &mut converter));
    if !relay.machine.at_top_of_form() {
        relay.count_form();
    }
    converter.inspect(|converter| converter.report());
    result.and(relay.out.flush().doing(SENDING))
}
