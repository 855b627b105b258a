//! The commands that set a line spacing.

use crate::language::{Action, Command, Setting};
use crate::printer::{Features, Length, Model};

fn steps(spacing: Length, step: Length) -> Option<u8> {
    u8::try_from(spacing.exact_steps(step)?).ok().filter(|&steps| steps > 0)
}

/// The shortest command that sets a line spacing.
pub fn spacing_command(model: &Model, spacing: Length) -> Option<Command> {
    if spacing == Length::step(6) && !model.rules().stores_spacing {
        Some(Command::Do(Action::SpacingSixth))
    } else if spacing == Length::step(8) && spacing.is_multiple_of(model.finest_feed()) {
        Some(Command::Do(Action::SpacingEighth))
    } else if let Some(steps) = steps(spacing, model.head.feed_step()) {
        Some(Command::Set(Setting::SpacingFine, steps))
    } else {
        spacing_in_360ths(model, spacing)
    }
}

/// `ESC +`, which alone works in graphics mode.
pub fn spacing_in_360ths(model: &Model, spacing: Length) -> Option<Command> {
    if !model.has(Features::FEED_360) {
        return None;
    }
    let steps = steps(spacing, Length::step(360))?;
    Some(Command::Set(Setting::Spacing360, steps))
}
