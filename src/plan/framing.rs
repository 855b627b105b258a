//! The commands that open a job and close it.

use super::allowed::{Allowed, Preferences};
use super::form::set_form;
use super::style::change_style;
use crate::language::{Action, Command, Setting, Switch};
use crate::printer::{Features, Length, Model, Quirks, Style};

/// The unit of ESC/P2's moves and feeds, in 1/3600 in.
const UNIT_OF_360THS: u8 = 10;

/// Commands that put right whatever an earlier job left, and the style that they leave if it is
/// not the panel's.
pub fn opening(allowed: &Allowed) -> (Vec<Command>, Option<Style>) {
    if allowed.model.rules().has_reset {
        open_with_reset(allowed)
    } else {
        (open_without_reset(allowed), Some(Style::default()))
    }
}

fn open_with_reset(allowed: &Allowed) -> (Vec<Command>, Option<Style>) {
    let model = &allowed.model;
    let mut commands = Vec::new();
    // Choosing an emulation resets the printer too.
    if model.has(Features::SELECT_EMULATION) && allowed.may_reset {
        commands.push(Command::Emulation(if model.suffers(Quirks::EPSON_IS_AT_SIGN) {
            b'@'
        } else {
            b'A'
        }));
    }
    commands.extend(if allowed.may_reset {
        vec![Command::Do(Action::Reset)]
    } else {
        clear_all_but_form(model)
    });
    // Such a printer starts by reading two box characters as one ideograph.
    commands.extend(model.double_byte.map(|_| Command::DoubleByte(false)));
    commands.extend(allowed.paper_path.map(|path| Command::Set(Setting::SheetFeeder, path)));
    commands.extend(allowed.is_roll.then_some(Command::Do(Action::CancelSkip)));
    if allowed.graphics_mode {
        commands.extend([Command::GraphicsMode, Command::Unit(UNIT_OF_360THS)]);
        return (commands, None);
    }
    if model.has(Features::LETTER_QUALITY) {
        commands.push(Command::Turn(Switch::LetterQuality, allowed.letter_quality()));
    }
    commands.extend(allowed.typeface.map(|number| Command::Set(Setting::Typeface, number)));
    commands.extend(model.has(Features::ESCP2).then_some(Command::Unit(UNIT_OF_360THS)));
    if !model.suffers(Quirks::CONDENSED_WRAPS_EARLY) {
        return (commands, None);
    }
    commands.extend(change_style(allowed, None, Style::default()));
    commands.push(Command::Set(Setting::RightMargin, model.columns() as u8));
    (commands, Some(Style::default()))
}

/// What a reset would put right, but for the form.
fn clear_all_but_form(model: &Model) -> Vec<Command> {
    use Switch::{Bold, DoubleStrike, Italic, Proportional, Underline, Wide};
    let proportional = model.has(Features::PROPORTIONAL).then_some(Proportional);
    let switches = [Wide, Bold, DoubleStrike, Italic, Underline].into_iter().chain(proportional);
    let margin = [Command::Set(Setting::LeftMargin, 0), Command::Do(Action::CarriageReturn)];
    switches.map(|switch| Command::Turn(switch, false)).chain(margin).collect()
}

/// IBM's own reset is not on every model, and can rewrite stored settings, so each setting that
/// an earlier job may have left is put right by itself.
fn open_without_reset(allowed: &Allowed) -> Vec<Command> {
    use Switch::{AutoLineFeed, Bold, DoubleStrike, Overline, Proportional, Underline, Wide};
    let switches = [AutoLineFeed, Proportional, Wide, Bold, DoubleStrike, Underline, Overline];
    let mut commands = switches.map(|switch| Command::Turn(switch, false)).to_vec();
    commands.push(Command::Do(Action::CancelScript));
    commands.push(Command::Set(Setting::FontAndQuality, allowed.typeface.unwrap_or(0)));
    commands.extend(allowed.model.has(Features::FEED_UNIT).then_some(Command::FeedUnit(180)));
    commands.extend(allowed.is_roll.then_some(Command::Do(Action::CancelSkip)));
    commands.extend(clear_layout(allowed, None));
    commands
}

fn clear_layout(allowed: &Allowed, style: Option<Style>) -> Vec<Command> {
    let mut commands = change_style(allowed, style, Style::default());
    commands.extend([
        Command::Margins { left: 1, right: allowed.model.columns() as u8 },
        Command::Do(Action::ResetTabs),
        Command::Do(Action::CarriageReturn),
    ]);
    commands
}

/// What clears the settings of a stream that is cut off at a top of form, and keeps the form's length.
pub fn clearing(model: &Model, form_length: Length) -> Vec<Command> {
    if model.rules().has_reset {
        return [vec![Command::Do(Action::Reset)], set_form(model, form_length)].concat();
    }
    let allowed = Allowed::new(model, &Preferences::default());
    let closing = closing(&allowed, Some(Style::default()), Some(form_length));
    [open_without_reset(&allowed), closing].concat()
}

/// A reset restores the panel's form length, so the job's is set again after it.
pub fn closing(
    allowed: &Allowed,
    style: Option<Style>,
    form_length: Option<Length>,
) -> Vec<Command> {
    let form = form_length.map(|length| set_form(&allowed.model, length)).unwrap_or_default();
    if allowed.model.rules().has_reset && allowed.may_reset {
        return [vec![Command::Do(Action::Reset)], form].concat();
    }
    if allowed.model.rules().has_reset {
        let mut commands = change_style(allowed, style, Style::default());
        commands.extend(allowed.typeface.map(|_| Command::Turn(Switch::LetterQuality, false)));
        commands.extend([
            Command::Turn(Switch::OneWay, false),
            Command::Do(Action::SpacingSixth),
            Command::Do(Action::CarriageReturn),
        ]);
        return commands;
    }
    let mut commands = clear_layout(allowed, style);
    commands.push(Command::Turn(Switch::OneWay, false));
    commands.extend(form);
    commands.extend(allowed.typeface.map(|_| Command::Set(Setting::FontAndQuality, 0)));
    commands.extend(allowed.model.has(Features::FEED_UNIT).then_some(Command::FeedUnit(216)));
    commands.extend([Command::Set(Setting::SpacingCoarse, 12), Command::Do(Action::SpacingSixth)]);
    commands
}
