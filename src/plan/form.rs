//! Tells the printer the form's length, and gets the paper to each top of form.

use super::allowed::Allowed;
use super::spacing::spacing_command;
use crate::language::Command;
use crate::printer::{Features, LONGEST_FORM, Length, Model};

const MOST_LINES: i32 = 127;
const USUAL_SPACING: Length = Length::step(6);

/// Commands that set a form length.
#[derive(Default)]
pub struct FormSetting {
    pub commands: Vec<Command>,
    /// The line spacing that they leave, if they change it.
    pub spacing: Option<Length>,
}

fn form_step(model: &Model) -> Length {
    if model.has(Features::ESCP2) { Length::step(360) } else { model.exact_feed() }
}

fn in_units(model: &Model, length: Length) -> Option<FormSetting> {
    if !model.has(Features::ESCP2) {
        return None;
    }
    let units = length.exact_steps(Length::step(360))?;
    Some(FormSetting { commands: vec![Command::FormUnits(units as u16)], spacing: None })
}

fn exact_setting(model: &Model, length: Length) -> Option<FormSetting> {
    if let Some(inches) = length.exact_steps(Length::inches(1)) {
        return Some(FormSetting {
            commands: vec![Command::FormInches(inches as u8)],
            spacing: None,
        });
    }
    let in_lines = |spacing: Length| {
        let lines = length.exact_steps(spacing).filter(|lines| (1..=MOST_LINES).contains(lines))?;
        let commands = vec![spacing_command(model, spacing)?, Command::FormLines(lines as u8)];
        Some(FormSetting { commands, spacing: Some(spacing) })
    };
    in_lines(USUAL_SPACING)
        .or_else(|| in_units(model, length))
        .or_else(|| (1..=255).find_map(|steps| in_lines(model.exact_feed() * steps)))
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
    let FormSetting { mut commands, spacing } =
        nearest.and_then(|length| exact_setting(model, length)).unwrap_or_default();
    if spacing.is_some_and(|spacing| spacing != USUAL_SPACING) {
        commands.extend(spacing_command(model, USUAL_SPACING));
    }
    commands
}

/// How the paper gets to the next top of form.
pub enum FormEnd {
    FormFeed,
    /// By feeding to here, and then telling the printer the length afresh.
    FeedTo(Length),
}

/// What is known of the forms in the printer.
#[derive(Default)]
pub struct FormLengths {
    /// The length of the last page begun.
    wanted: Option<Length>,
    /// The length that the printer has, if it also knows where this form's top is.
    told: Option<Length>,
    /// How far the paper is behind where exact forms would have it: under one feed step.
    owed: Length,
}

impl FormLengths {
    pub fn last_length(&self) -> Option<Length> {
        self.wanted
    }

    /// For after a reset.
    pub fn forget(&mut self) {
        self.told = None;
    }

    /// What must be sent at the top of a form of `length`, if anything.
    pub fn begin(&mut self, length: Length, allowed: &Allowed) -> Option<FormSetting> {
        if self.wanted.replace(length) == Some(length) && self.told.is_some() {
            return None;
        }
        // A length that cannot be set is rounded up, so that the printer never ends a form itself.
        self.told = settable(&allowed.model, length, 1);
        let setting = if allowed.graphics_mode { in_units } else { exact_setting };
        setting(&allowed.model, self.told?)
    }

    pub fn end(&mut self, length: Length, model: &Model) -> FormEnd {
        let distance = (length + self.owed).round_to(form_step(model));
        self.owed += length - distance;
        if Some(distance) == self.told {
            return FormEnd::FormFeed;
        }
        self.forget();
        FormEnd::FeedTo(distance)
    }
}
