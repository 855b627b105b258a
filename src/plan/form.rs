//! Tells the printer the form's length, and gets the paper to each top of form.

use super::feeds::spacing_command;
use super::session::Session;
use crate::command::{Action, Command};
use crate::printer::{Dialect, Features, LONGEST_FORM, Length, Model};

const MOST_LINES: i32 = 127;

/// Commands that set a form length, and the line spacing that they leave if they change it.
type Setting = (Vec<Command>, Option<Length>);

fn form_step(model: &Model) -> Length {
    if model.has(Features::ESCP2) { Length::step(360) } else { model.head.feed_step() }
}

fn exact_setting(model: &Model, length: Length) -> Option<Setting> {
    if let Some(inches) = length.exact_steps(Length::inches(1)) {
        return Some((vec![Command::FormInches(inches as u8)], None));
    }
    let in_lines = |spacing: Length| {
        let lines = length.exact_steps(spacing).filter(|lines| (1..=MOST_LINES).contains(lines))?;
        Some((
            vec![spacing_command(model, spacing)?.0, Command::FormLines(lines as u8)],
            Some(spacing),
        ))
    };
    let in_units = || {
        let units = length.exact_steps(Length::step(360)).filter(|_| model.has(Features::ESCP2))?;
        Some((vec![Command::FormUnits(units as u16)], None))
    };
    in_lines(Length::step(6))
        .or_else(in_units)
        .or_else(|| (1..=255).find_map(|steps| in_lines(model.head.feed_step() * steps)))
}

/// The settable lengths from `length` on, in `direction` (1 or -1).
fn settable(model: &Model, length: Length, direction: i32) -> Option<Length> {
    let step = form_step(model) * direction;
    let start = if direction > 0 { length.ceil_to(step) } else { length.floor_to(-step) };
    let lengths = (0..)
        .map(|count| start + step * count)
        .take_while(|&l| l > Length::ZERO && l <= LONGEST_FORM);
    lengths.into_iter().find(|&length| exact_setting(model, length).is_some())
}

/// Commands that make this line the top of a form as near to `length` as the printer can set,
/// and leave the spacing at 1/6 in. On IBM's 24-pin printers the feed step must be 1/180 in.
pub fn set_form(model: &Model, length: Length) -> Vec<Command> {
    let nearest = [-1, 1]
        .into_iter()
        .filter_map(|way| settable(model, length, way))
        .min_by_key(|&l| (l - length).abs());
    let (mut commands, spacing) =
        nearest.and_then(|length| exact_setting(model, length)).unwrap_or_default();
    if spacing.is_some_and(|spacing| spacing != Length::step(6)) {
        commands.extend(spacing_command(model, Length::step(6)).map(|(command, _)| command));
    }
    commands
}

/// What is known of the forms in the printer.
#[derive(Default)]
pub struct Forms {
    /// The length of the last page begun.
    pub wanted: Option<Length>,
    /// The length that the printer has, if it also knows where this form's top is.
    told: Option<Length>,
    /// How far the paper is behind where exact forms would have it: under one feed step.
    owed: Length,
}

impl Session {
    pub fn begin_form(&mut self, length: Length) {
        if self.forms.wanted.replace(length) == Some(length) && self.forms.told.is_some() {
            return;
        }
        // A length that cannot be set is rounded up, so that the printer never ends a form itself.
        self.forms.told = settable(&self.model, length, 1);
        let (commands, spacing) =
            self.forms.told.and_then(|told| exact_setting(&self.model, told)).unwrap_or_default();
        commands.iter().for_each(|command| self.send(command));
        self.spacing = spacing.or(self.spacing);
        self.vertical_stops.clear();
    }

    pub fn end_page(&mut self, length: Length) {
        let distance = (length + self.forms.owed).round_to(form_step(&self.model));
        self.forms.owed += length - distance;
        if self.preferences.cut_sheet || Some(distance) == self.forms.told {
            if self.model.dialect == Dialect::Ibm && self.y == Length::ZERO {
                // A panel setting makes these printers ignore FF at the top of a form.
                self.feed_to(Length::step(6));
            }
            if self.x.is_none() && !self.preferences.optimise {
                self.send(&Command::Do(Action::CarriageReturn));
            }
            self.send(&Command::Do(Action::FormFeed));
            self.x = Some(self.layout.left());
        } else {
            self.feed_to(distance);
            self.forms.told = None;
            self.begin_form(length);
        }
        self.y = Length::ZERO;
    }
}
