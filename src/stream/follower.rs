//! A virtual printer that follows a stream, to count its forms and to know how to stop it cleanly.

use crate::language::{self, Action, Command, CommandReader, Setting, UpperCodes};
use crate::machine::{Machine, Panel};
use crate::plan::set_form;
use crate::printer::{Length, Model, Style};
use crate::report::{Context, Result, SENDING};
use crate::settings::PrintSettings;
use std::io::{self, Read};

pub struct Shadow<'a> {
    model: &'a Model,
    runs_on: bool,
    machine: Machine,
    /// The forms that have left it.
    pub forms: u64,
}

impl<'a> Shadow<'a> {
    pub fn new(settings: &'a PrintSettings, upper_codes: UpperCodes) -> Self {
        let model = &settings.target.model;
        let form_length = settings.target.paper.length;
        let panel = Panel { form_length, upper_codes, ..Panel::default() };
        let runs_on = settings.preferences.runs_on();
        Self { model, runs_on, machine: Machine::new(model, &panel), forms: 0 }
    }

    pub fn reader<R: Read>(&self, source: R) -> CommandReader<R> {
        self.machine.reader(source)
    }

    /// Says whether the command ended a form.
    pub fn follow(&mut self, command: &Command, bytes: &[u8]) -> bool {
        // A form too crowded to preview can still be printed.
        let _ = self.machine.run(command, 0, bytes);
        let ended = self.machine.take_sheets().len() as u64;
        self.forms += ended;
        ended > 0
    }

    pub fn is_at_top_of_form(&self) -> bool {
        self.machine.at_top_of_form()
    }

    pub fn position(&self) -> Length {
        self.machine.position()
    }

    pub fn style(&self) -> Style {
        self.machine.style()
    }

    pub fn bytes_of(&self, commands: &[Command]) -> Result<Vec<u8>> {
        let mut bytes = Vec::new();
        for command in commands {
            language::write(command, self.model.language, &mut bytes)
                .map_err(io::Error::other)
                .doing(SENDING)?;
        }
        Ok(bytes)
    }

    /// By `ESC J`, which leaves the stream's own line spacing alone.
    pub fn feeds(&self, distance: Length) -> Vec<Command> {
        let steps = distance.nearest_steps(self.machine.feed_step());
        let most = i32::from(u8::MAX);
        let feed = |fed: i32| Command::Set(Setting::Feed, (steps - fed).min(most) as u8);
        (0..steps).step_by(most as usize).map(feed).collect()
    }

    /// What gets the paper to a top of form.
    pub fn form_feed(&self) -> Vec<Command> {
        if self.is_at_top_of_form() { Vec::new() } else { vec![Command::Do(Action::FormFeed)] }
    }

    /// What clears the stream's settings at a top of form, and keeps the form's length.
    pub fn reset(&self) -> Vec<Command> {
        if !self.model.rules().has_reset {
            return Vec::new();
        }
        let form = set_form(self.model, self.machine.form_length());
        [vec![Command::Do(Action::Reset)], form].concat()
    }

    /// What leaves the printer ready for another job if the stream stops here.
    pub fn ending(&self) -> Vec<Command> {
        if self.runs_on {
            return vec![Command::Do(Action::CarriageReturn), Command::Do(Action::LineFeed)];
        }
        [self.form_feed(), self.reset()].concat()
    }
}
