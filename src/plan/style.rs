//! The fewest bytes that change the printer's style.

use super::allowed::Allowed;
use crate::language::{Action, Command, Setting, Switch};
use crate::printer::{Features, Length, Model, Pitch, Quirks, Style};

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
    if model.rules().pitch_stands_alone {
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

fn all_at_once(model: &Model, from: Option<Style>, to: Style) -> Vec<Command> {
    let mut bits =
        u8::from(to.pitch.base() == Pitch::Elite) | u8::from(to.pitch.is_condensed()) << 2;
    let mut after: Vec<Command> = Vec::new();
    after.extend((to.pitch == Pitch::Fifteen).then(|| select(to.pitch)));
    let old = attributes(from.unwrap_or_default());
    for ((switch, bit, on), (_, _, was_on)) in attributes(to).into_iter().zip(old) {
        let is_style = matches!(switch, Switch::Italic | Switch::Underline);
        if is_style && model.suffers(Quirks::MASTER_SELECT_SKIPS_STYLES) {
            after.extend((on != was_on).then_some(Command::Turn(switch, on)));
        } else if on {
            bits |= bit;
        }
    }
    [vec![Command::Set(Setting::MasterSelect, bits)], after].concat()
}

/// `from` is `None` after a reset.
pub fn change_style(allowed: &Allowed, from: Option<Style>, to: Style) -> Vec<Command> {
    let model = &allowed.model;
    let mut commands = one_by_one(model, from, to);
    if model.has(Features::MASTER_SELECT) {
        let at_once = all_at_once(model, from, to);
        if model.size_of(&at_once) < model.size_of(&commands) {
            commands = at_once;
        }
    }
    if to.tall != from.is_some_and(|style| style.tall) {
        commands.push((model.rules().double_height)(to.tall));
    }
    if to.gap != from.map_or(Length::ZERO, |style| style.gap) {
        let steps = to.gap.steps(model.gap_step(allowed.letter_quality()));
        commands.push(Command::Set(Setting::CharacterGap, steps as u8));
    }
    commands
}
