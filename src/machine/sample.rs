//! Keeps some of a stream's text, from which its script can be told.

use crate::language::{Command, Setting};

const MOST_BYTES: usize = 16 * 1024;

#[derive(Debug, Default)]
pub struct TextSample {
    /// Text with codes from 0x80 up.
    pub upper: Vec<u8>,
    /// Text after `FS &`, if that ever came.
    pub in_pairs: Option<Vec<u8>>,
    /// Whether the stream says by itself what its upper codes are.
    pub chooses_table: bool,
    reads_pairs: bool,
}

impl TextSample {
    pub(super) fn note(&mut self, command: &Command) {
        match command {
            Command::Text(codes) => {
                let in_pairs = self.in_pairs.as_mut().filter(|_| self.reads_pairs);
                let upper = (!codes.is_ascii()).then_some(&mut self.upper);
                for sample in
                    in_pairs.into_iter().chain(upper).filter(|kept| kept.len() < MOST_BYTES)
                {
                    sample.extend(codes.iter().chain(b"\n"));
                }
            }
            Command::DoubleByte(on) => {
                self.reads_pairs = *on;
                self.in_pairs = self.in_pairs.take().or(on.then(Vec::new));
            }
            Command::LoadTable { .. }
            | Command::CodePage(_)
            | Command::DefineGlyphs(_)
            | Command::Set(Setting::CharacterTable, 0 | 2 | b'0' | b'2') => {
                self.chooses_table = true
            }
            _ => {}
        }
    }
}
