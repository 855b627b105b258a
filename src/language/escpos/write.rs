//! Writes what a TM-U220 has.

use crate::language::bytes::{DLE, ESC, FS, GS};
use crate::language::command::{Action, Command, Measured, Setting, Switch};
use crate::language::escapes::{count, escape};

/// The drawer's pulse, on and then off, in steps of 2 ms.
const PULSE: [u8; 2] = [50, 250];

/// The printer obeys these pairs as they arrive, even inside an image or across two commands.
fn acts_on_arrival(first: u8, second: u8) -> bool {
    matches!((first, second), (DLE, 0x04 | 0x05 | 0x14) | (ESC, b'='))
}

pub fn command(command: &Command, out: &mut Vec<u8>) -> Option<()> {
    match *command {
        Command::Text(ref codes) => out.extend_from_slice(codes),
        Command::Do(Action::LineFeed) => out.push(b'\n'),
        Command::Do(Action::CarriageReturn) => out.push(b'\r'),
        Command::Do(Action::Reset) => escape(out, b'@', &[])?,
        Command::Do(Action::SpacingSixth) => escape(out, b'2', &[])?,
        Command::DoubleByte(false) => out.extend([FS, b'.']),
        // Those codes always print.
        Command::Turn(Switch::UpperPrintable, true) => {}
        Command::Turn(Switch::OneWay, on) => escape(out, b'U', &[&[on.into()]])?,
        // A line that began with `=` would complete a pair.
        Command::Set(Setting::Feed, ESC) => out.extend([ESC, b'J', ESC - 1, ESC, b'J', 1]),
        Command::Set(_, ESC) => return None,
        Command::Set(setting, value) => escape(out, letter_of(setting)?, &[&[value]])?,
        Command::Image { mode: mode @ (0 | 1), ref data } => {
            for part in data.chunk_by(|&first, &second| !acts_on_arrival(first, second)) {
                escape(out, b'*', &[&[mode], &count(part.len())?, part])?;
            }
            if data.is_empty() {
                escape(out, b'*', &[&[mode, 0, 0]])?;
            }
        }
        Command::Measured(Measured::Cut) => out.extend([GS, b'V', b'B', 0]),
        Command::Measured(Measured::Drawer(connector)) => {
            escape(out, b'p', &[&[connector], &PULSE])?
        }
        _ => return None,
    }
    Some(())
}

fn letter_of(setting: Setting) -> Option<u8> {
    Some(match setting {
        Setting::Feed => b'J',
        Setting::SpacingFine => b'3',
        Setting::CharacterGap => b' ',
        Setting::MasterSelect => b'!',
        Setting::CharacterTable => b't',
        Setting::NationalSet => b'R',
        Setting::Colour => b'r',
        _ => return None,
    })
}
