//! Where to part the bytes of a sender that never pauses, so that they print as they come.

use crate::input::is_document;

/// Text is parted at the end of a form, and only after so many times as long at the end of a line.
const PATIENCE_FOR_A_FORM: u32 = 10;

const START_BYTES: usize = 1024;

/// Follows the bytes of one connection.
pub struct PartCutter {
    lines_per_form: u64,
    /// The lines of the form that the part in hand has come to.
    lines: u64,
    /// The first bytes of the part in hand, which tell its kind.
    start: Vec<u8>,
    has_commands: bool,
}

impl PartCutter {
    /// `lines_per_form` is 1 where the paper runs on.
    pub fn new(lines_per_form: u64) -> Self {
        Self { lines_per_form, lines: 0, start: Vec::new(), has_commands: false }
    }

    pub fn begin_another(&mut self) {
        self.lines = 0;
        self.start.clear();
    }

    /// Takes in the next bytes, and says how many of them end the part. It has been coming for so
    /// many `periods` of the usual length.
    pub fn end_in(&mut self, bytes: &[u8], periods: u32) -> Option<usize> {
        self.start.extend(bytes.iter().take(START_BYTES - self.start.len()));
        self.has_commands |= bytes.contains(&0x1B);
        if is_document(&self.start) {
            return None;
        }
        // The printer's own commands go on unchanged from any byte. A terminal's are best kept in lines.
        if self.has_commands {
            if periods == 0 {
                return None;
            }
            let line_end = bytes.iter().rposition(|byte| b"\n\x0c".contains(byte));
            return line_end.map(|at| at + 1).or((periods > 1).then_some(bytes.len()));
        }
        let mut end = None;
        for (at, &byte) in bytes.iter().enumerate() {
            self.lines = match byte {
                b'\n' => (self.lines + 1) % self.lines_per_form.max(1),
                b'\x0c' => 0,
                _ => continue,
            };
            if (self.lines == 0 && periods > 0) || periods >= PATIENCE_FOR_A_FORM {
                end = Some(at + 1);
            }
        }
        end
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn text_is_parted_between_forms_commands_anywhere_and_a_document_never() {
        let end = |start: &[u8], more: &[u8], periods| {
            let mut parts = PartCutter::new(3);
            assert_eq!(parts.end_in(start, 0), None);
            parts.end_in(more, periods)
        };
        assert_eq!(end(b"1\n", b"2\n3\n4\n", 1), Some(4));
        assert_eq!(end(b"1\n", b"2\x0c3\n", 1), Some(2));
        assert_eq!(end(b"1\n", b"2\n3", 1), None);
        assert_eq!(end(b"1\n", b"2\n3", PATIENCE_FOR_A_FORM), Some(2));
        assert_eq!(end(b"\x1b@", b"1\r\n2", 1), Some(3));
        assert_eq!(end(b"\x1b@", b"\x1bK\x09\0ab", 2), Some(6));
        assert_eq!(end(b"%P", b"DF-1.4\n\x1b\x0c\n", 100), None);
    }
}
