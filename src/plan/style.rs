//! The fewest bytes that change the printer's style.

use super::session::Session;
use crate::command::{Action, Command, Setting, Switch};
use crate::printer::{Dialect, Features, Length, Model, Pitch, Style};

fn size(commands: &[Command]) -> usize {
    let size = |command: &Command| match command {
        Command::Turn(Switch::Condensed, _) => 1,
        Command::Turn(Switch::Underline | Switch::Wide | Switch::Proportional, _)
        | Command::Set(..) => 3,
        _ => 2,
    };
    commands.iter().map(size).sum()
}

fn select(pitch: Pitch) -> Command {
    Command::Do(match pitch.base() {
        Pitch::Elite => Action::Elite,
        Pitch::Fifteen => Action::Fifteen,
        _ => Action::Pica,
    })
}

/// `from` is `None` after a reset, which leaves the pitch to the panel and the rest plain.
fn change_pitch(model: &Model, from: Option<Pitch>, to: Pitch) -> Vec<Command> {
    let mut commands = Vec::new();
    let was_condensed = from.map(Pitch::is_condensed);
    if from == Some(to) {
        return commands;
    }
    if model.dialect == Dialect::Ibm {
        // DC2 is the one sure way out of both condensed and 12 cpi.
        commands.extend((from != Some(Pitch::Pica)).then_some(Command::Do(Action::Pica)));
        commands.extend((to == Pitch::Elite).then_some(Command::Do(Action::Elite)));
        commands.extend(to.is_condensed().then_some(Command::Turn(Switch::Condensed, true)));
        return commands;
    }
    if from.is_none() && model.has(Features::PROPORTIONAL) {
        commands.push(Command::Turn(Switch::Proportional, false));
    }
    if was_condensed != Some(false) && !to.is_condensed() {
        commands.push(Command::Turn(Switch::Condensed, false));
    }
    if from.map(Pitch::base) != Some(to.base()) {
        commands.push(select(to));
    }
    if was_condensed != Some(true) && to.is_condensed() {
        commands.push(Command::Turn(Switch::Condensed, true));
    }
    commands
}

/// Each attribute with its bit in `ESC !`.
fn attributes(style: Style) -> [(Switch, u8, bool); 5] {
    [
        (Switch::Bold, 0x08, style.bold),
        (Switch::DoubleStrike, 0x10, style.double_strike),
        (Switch::Wide, 0x20, style.wide),
        (Switch::Italic, 0x40, style.italic),
        (Switch::Underline, 0x80, style.underline),
    ]
}

fn one_by_one(model: &Model, from: Option<Style>, to: Style) -> Vec<Command> {
    let mut commands = change_pitch(model, from.map(|style| style.pitch), to.pitch);
    let changed = attributes(to)
        .into_iter()
        .zip(attributes(from.unwrap_or_default()))
        .filter(|(new, old)| new != old);
    commands.extend(changed.map(|((switch, _, on), _)| Command::Turn(switch, on)));
    commands
}

fn all_at_once(to: Style) -> Vec<Command> {
    let pitch_bits =
        u8::from(to.pitch.base() == Pitch::Elite) | u8::from(to.pitch.is_condensed()) << 2;
    let bits = attributes(to)
        .into_iter()
        .filter(|attribute| attribute.2)
        .fold(pitch_bits, |bits, attribute| bits | attribute.1);
    let mut commands = vec![Command::Set(Setting::MasterSelect, bits)];
    commands.extend((to.pitch == Pitch::Fifteen).then(|| select(to.pitch)));
    commands
}

impl Session {
    pub fn set_style(&mut self, to: Style) {
        if self.style == Some(to) {
            return;
        }
        let from = self.style.replace(to);
        let mut commands = one_by_one(&self.model, from, to);
        if self.model.has(Features::MASTER_SELECT) && size(&all_at_once(to)) < size(&commands) {
            commands = all_at_once(to);
        }
        if to.gap != from.map_or(Length::ZERO, |style| style.gap) {
            let steps = to.gap.steps(self.model.gap_step(self.preferences.typeface.is_some()));
            commands.push(Command::Set(Setting::CharacterGap, steps as u8));
        }
        commands.iter().for_each(|command| self.send(command));
    }

    /// Spaces and some moves are underlined, so it must be off before a gap.
    pub fn stop_underlining(&mut self) {
        if let Some(style) = self.style {
            self.set_style(Style { underline: false, ..style });
        }
    }
}
