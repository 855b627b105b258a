//! A virtual printer that follows a stream, to count its forms and to know how to stop it cleanly.

use crate::language::{self, Action, Command, Setting};
use crate::machine::{Machine, Panel, Sheet, Summary};
use crate::page::Page;
use crate::plan::clearing;
use crate::printer::{Length, Model, Style};
use crate::report::{Context, Result, SENDING};
use crate::settings::PrintSettings;
use std::io;

/// Whether a command still counts on later pages, and so is sent even if its own is left out.
pub fn is_setting(command: &Command) -> bool {
    !command.marks_or_feeds() && *command != Command::Do(Action::CarriageReturn)
}

pub struct Follower {
    model: Model,
    runs_on: bool,
    machine: Machine,
}

impl Follower {
    pub fn new(settings: &PrintSettings) -> Self {
        let model = settings.target.model;
        let panel = Panel::with_paper(&settings.target.paper);
        Self {
            model,
            runs_on: settings.preferences.runs_on(),
            machine: Machine::new(&model, &panel),
        }
    }

    /// Gives the forms that the command ends.
    pub fn follow(&mut self, command: &Command, offset: u64, bytes: &[u8]) -> Vec<Sheet> {
        // A form too crowded to preview can still be printed.
        let _ = self.machine.run(command, offset, bytes);
        self.machine.take_sheets()
    }

    /// Gives the forms that still have ink on them.
    pub fn finish(self) -> (Vec<Sheet>, Summary) {
        self.machine.finish()
    }

    /// For the page that is sent next. On a roll it begins wherever the paper stands.
    pub fn expect_contents(&mut self, page: &Page) {
        let top = if self.runs_on { self.position() } else { Length::ZERO };
        self.machine.expect_contents(&page.contents, top);
    }

    pub fn seconds(&self) -> f64 {
        self.machine.seconds().0
    }

    pub fn wrapped_lines(&self) -> u64 {
        self.machine.wrapped_lines()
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

    /// What leaves the printer ready for another job if the stream stops here.
    pub fn ending(&self) -> Vec<Command> {
        if self.runs_on {
            return vec![Command::Do(Action::CarriageReturn), Command::Do(Action::LineFeed)];
        }
        [self.form_feed(), clearing(&self.model, self.machine.form_length())].concat()
    }
}
