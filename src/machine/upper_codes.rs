//! Notes whether a stream leaves it to the panel what its codes from 0x80 up are.

use crate::language::{Command, Measured, Setting};
use std::ops::RangeInclusive;

/// Nearly every DOS code page has the same box characters here.
const BOXES: RangeInclusive<u8> = 0xB0..=0xDF;

#[derive(Debug, Default)]
pub struct UpperCodesSeen {
    pub has_any: bool,
    has_letters: bool,
    chooses_table: bool,
}

impl UpperCodesSeen {
    pub(super) fn note(&mut self, command: &Command) {
        match command {
            Command::Text(codes) if !codes.is_ascii() => {
                self.has_any = true;
                self.has_letters |=
                    codes.iter().any(|code| !code.is_ascii() && !BOXES.contains(code))
            }
            Command::LoadTable { .. }
            | Command::CodePage(_)
            | Command::DefineGlyphs(_)
            | Command::Measured(Measured::Table(_))
            | Command::Set(Setting::CharacterTable, 0 | 2 | b'0' | b'2') => {
                self.chooses_table = true
            }
            Command::Several(steps) => {
                for step in steps {
                    self.note(step);
                }
            }
            _ => {}
        }
    }

    pub fn count_on_panel(&self) -> bool {
        self.has_letters && !self.chooses_table
    }
}
