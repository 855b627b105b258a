//! Writes the IBM commands that are too long for the table.

use super::table::IMAGE_MODES;
use crate::language::command::Command;
use crate::language::escapes::{count, counted, escape};

pub fn command(command: &Command, out: &mut Vec<u8>) -> Option<()> {
    match *command {
        Command::MoveBy(steps) => {
            let letter = if steps < 0 { b'e' } else { b'd' };
            escape(out, letter, &[&count(steps.unsigned_abs() as usize)?])
        }
        Command::Margins { left, right } => escape(out, b'X', &[&[left, right]]),
        Command::Literal(ref codes) if codes.len() == 1 => escape(out, b'^', &[codes]),
        Command::Literal(ref codes) => escape(out, b'\\', &[&count(codes.len())?, codes]),
        Command::Image { mode, ref data } => {
            let (number, _) = IMAGE_MODES.iter().find(|known| known.1 == mode)?;
            counted(out, *b"[g", &[&[*number], data])
        }
        Command::FeedUnit(per_inch) => counted(out, *b"[\\", &[&[0, 0], &per_inch.to_le_bytes()]),
        Command::CodePage(number) => counted(out, *b"[T", &[&[0, 0], &number.to_be_bytes()]),
        Command::Score { line, kind } => counted(out, *b"[-", &[&[line, kind]]),
        Command::PrintQuality(quality) => counted(out, *b"[d", &[&[quality]]),
        Command::Size { italic, height, spacing, width } => {
            counted(out, *b"[@", &[&[italic, 0, spacing << 4 | height, width]])
        }
        Command::Font { id, width, proportional } => {
            let spacing = 1 + u8::from(proportional);
            counted(out, *b"[I", &[&id.to_be_bytes(), &width.to_be_bytes(), &[spacing]])
        }
        _ => None,
    }
}
