//! What the planner knows of the printer's state, and the start and end of a job.

use super::Preferences;
use super::form::{Forms, set_form};
use super::layout::Layout;
use super::stops::Stops;
use crate::command::{self, Action, Command, Setting, Switch, Unwritable};
use crate::printer::{DefaultTabs, Dialect, Features, Length, Model, Pitch, Quirks, Style};
use std::io::{self, Write};

/// `None` in a field means that the printer's panel decides, or that the head is not placed.
pub struct Session {
    pub model: Model,
    pub preferences: Preferences,
    pub x: Option<Length>,
    pub y: Length,
    pub style: Option<Style>,
    pub spacing: Option<Length>,
    pub layout: Layout,
    pub stop_positions: Vec<Length>,
    pub vertical_stops: Vec<Length>,
    /// Those that the last page could have used.
    pub wanted_vertical_stops: Vec<Length>,
    pub forms: Forms,
    one_way: Option<bool>,
    bytes: Vec<u8>,
    fault: Option<Unwritable>,
}

impl Session {
    pub fn new(model: &Model, preferences: &Preferences) -> Self {
        Self {
            model: *model,
            preferences: preferences.clone(),
            x: None,
            y: Length::ZERO,
            style: None,
            spacing: None,
            layout: Layout::default(),
            stop_positions: Vec::new(),
            vertical_stops: Vec::new(),
            wanted_vertical_stops: Vec::new(),
            forms: Forms::default(),
            one_way: None,
            bytes: Vec::new(),
            fault: None,
        }
    }

    pub fn send(&mut self, command: &Command) {
        if let Err(fault) = command::write(command, self.model.dialect, &mut self.bytes) {
            self.fault = Some(fault);
        }
    }

    /// Hands on the whole commands sent so far.
    pub fn drain(&mut self, out: &mut dyn Write) -> io::Result<()> {
        if let Some(fault) = self.fault.take() {
            return Err(io::Error::other(fault));
        }
        out.write_all(&self.bytes)?;
        self.bytes.clear();
        Ok(())
    }

    pub fn set_one_way(&mut self, on: bool) {
        if self.one_way.replace(on) != Some(on) {
            self.send(&Command::Turn(Switch::OneWay, on));
        }
    }

    pub fn begin_page(&mut self, length: Length, style: Style) {
        if self.forms.wanted.is_none() {
            match self.model.dialect {
                Dialect::Epson => self.begin_epson(),
                Dialect::Ibm => self.begin_ibm(),
            }
            self.set_style(style);
            self.x = Some(Length::ZERO);
            if self.model.default_tabs == DefaultTabs::Move && self.model.has(Features::TAB_LIST) {
                self.assume(Layout { pitch: style.pitch, margin: 0, stops: Stops::Default });
            }
        }
        self.begin_form(length);
    }

    fn typeface_number(&self) -> Option<u8> {
        let face =
            self.model.typefaces.iter().find(|face| Some(face.0) == self.preferences.typeface);
        face.map(|face| face.1)
    }

    fn carriage_columns(&self) -> u8 {
        self.model.carriage.steps(Pitch::Pica.width()) as u8
    }

    fn begin_epson(&mut self) {
        self.send(&Command::Do(Action::Reset));
        if self.model.has(Features::LETTER_QUALITY) {
            self.send(&Command::Turn(Switch::LetterQuality, self.preferences.typeface.is_some()));
        }
        if let Some(number) = self.typeface_number() {
            self.send(&Command::Set(Setting::Typeface, number));
        }
        if self.model.has(Features::ESCP2) {
            self.send(&Command::Unit(10));
        }
        if self.model.suffers(Quirks::CONDENSED_WRAPS_EARLY) {
            self.set_style(Style::default());
            self.send(&Command::Set(Setting::RightMargin, self.carriage_columns()));
        }
    }

    /// IBM's own reset is not on every model, and can rewrite stored settings, so each setting
    /// that an earlier job may have left is put right by itself.
    fn begin_ibm(&mut self) {
        use Switch::{AutoLineFeed, Bold, DoubleStrike, Overline, Proportional, Underline, Wide};
        for switch in [AutoLineFeed, Proportional, Wide, Bold, DoubleStrike, Underline, Overline] {
            self.send(&Command::Turn(switch, false));
        }
        self.send(&Command::Do(Action::CancelScript));
        self.send(&Command::Set(Setting::FontAndQuality, self.typeface_number().unwrap_or(0)));
        if self.model.has(Features::FEED_UNIT) {
            self.send(&Command::FeedUnit(180));
        }
        self.clear_ibm_layout();
    }

    fn clear_ibm_layout(&mut self) {
        self.set_style(Style::default());
        self.send(&Command::Margins { left: 1, right: self.carriage_columns() });
        self.send(&Command::Do(Action::ResetTabs));
        self.send(&Command::Do(Action::CarriageReturn));
    }

    /// A reset restores the panel's form length, so ours is set again after it.
    pub fn end_job(&mut self) {
        let Some(length) = self.forms.wanted else { return };
        let mut commands = set_form(&self.model, length);
        if self.model.dialect == Dialect::Epson {
            commands.insert(0, Command::Do(Action::Reset));
        } else {
            self.clear_ibm_layout();
            self.set_one_way(false);
            commands
                .extend(self.typeface_number().map(|_| Command::Set(Setting::FontAndQuality, 0)));
            commands.extend(self.model.has(Features::FEED_UNIT).then_some(Command::FeedUnit(216)));
            commands.extend([
                Command::Set(Setting::SpacingCoarse, 12),
                Command::Do(Action::SpacingSixth),
            ]);
        }
        commands.iter().for_each(|command| self.send(command));
    }
}
