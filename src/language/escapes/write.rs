//! Commands into bytes, where both spell them alike.

use super::table::{Dialect, IMAGE_LETTERS, ShortCommand};
use crate::language::bytes::ESC;
use crate::language::command::Command;

impl Dialect {
    /// Appends `command` in its shortest spelling.
    pub fn spell(&self, command: &Command, out: &mut Vec<u8>) -> Option<()> {
        short(command, self, out)
            .or_else(|| shared(command, out))
            .or_else(|| (self.write)(command, out))
    }
}

pub fn escape(out: &mut Vec<u8>, letter: u8, parts: &[&[u8]]) -> Option<()> {
    out.extend([ESC, letter]);
    for part in parts.iter() {
        out.extend_from_slice(part);
    }
    Some(())
}

pub fn count(length: usize) -> Option<[u8; 2]> {
    u16::try_from(length).ok().map(u16::to_le_bytes)
}

pub fn counted(out: &mut Vec<u8>, [family, kind]: [u8; 2], parts: &[&[u8]]) -> Option<()> {
    let length = count(parts.iter().map(|part| part.len()).sum())?;
    escape(out, family, &[&[kind], &length])?;
    for part in parts.iter() {
        out.extend_from_slice(part);
    }
    Some(())
}

fn short(command: &Command, dialect: &Dialect, out: &mut Vec<u8>) -> Option<()> {
    if !matches!(command, Command::Do(_) | Command::Turn(..) | Command::Set(..)) {
        return None;
    }
    if let Some((code, _)) = dialect.all_controls().find(|entry| entry.1 == *command) {
        out.push(*code);
        return Some(());
    }
    dialect.all_escapes().find_map(|(letter, entry)| match (entry, command) {
        (ShortCommand::Nothing(known), _) if known == command => escape(out, *letter, &[]),
        (ShortCommand::Flag(known), Command::Turn(switch, on)) if known == switch => {
            escape(out, *letter, &[&[u8::from(*on)]])
        }
        (ShortCommand::Byte(known), Command::Set(setting, value)) if known == setting => {
            escape(out, *letter, &[&[*value]])
        }
        _ => None,
    })
}

fn shared(command: &Command, out: &mut Vec<u8>) -> Option<()> {
    match command {
        Command::Text(codes) => {
            out.extend_from_slice(codes);
            Some(())
        }
        Command::Emulation(letter) => escape(out, b'{', &[&[*letter]]),
        Command::Tabs(columns) => escape(out, b'D', &[columns, &[0]]),
        Command::VerticalTabs { channel: 0, lines } => escape(out, b'B', &[lines, &[0]]),
        Command::FormLines(lines @ 1..) => escape(out, b'C', &[&[*lines]]),
        Command::FormInches(inches) => escape(out, b'C', &[&[0, *inches]]),
        Command::Image { mode: mode @ 0..4, data } => {
            escape(out, IMAGE_LETTERS[usize::from(*mode)], &[&count(data.len())?, data])
        }
        _ => None,
    }
}
