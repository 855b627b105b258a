//! Where to part the bytes of a sender that never pauses, so that they print as they come.

use crate::job::is_document;

/// Text is parted at the end of a form, and only after so many times as long at the end of a line.
const PATIENCE_FOR_A_FORM: u32 = 10;

/// Follows the bytes of one connection.
pub struct Parts {
    lines_per_form: u64,
    /// The lines of the form that the part in hand has come to.
    lines: u64,
    /// Whether the part in hand is of a kind that is no use until it is whole. `None` while it is empty.
    is_document: Option<bool>,
    has_commands: bool,
}

impl Parts {
    /// `lines_per_form` is 1 where the paper runs on.
    pub fn new(lines_per_form: u64) -> Self {
        Self { lines_per_form, lines: 0, is_document: None, has_commands: false }
    }

    pub fn begin_another(&mut self) {
        self.lines = 0;
        self.is_document = None;
    }

    /// Takes in the next bytes, and says how many of them end the part. It has been coming for so
    /// many `periods` of the usual length.
    pub fn end_in(&mut self, bytes: &[u8], periods: u32) -> Option<usize> {
        if *self.is_document.get_or_insert_with(|| is_document(bytes)) {
            return None;
        }
        // The printer's own commands go on unchanged from any byte.
        self.has_commands |= bytes.contains(&0x1B);
        if self.has_commands {
            return (periods > 0).then_some(bytes.len());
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
            let mut parts = Parts::new(3);
            assert_eq!(parts.end_in(start, 0), None);
            parts.end_in(more, periods)
        };
        assert_eq!(end(b"1\n", b"2\n3\n4\n", 1), Some(4));
        assert_eq!(end(b"1\n", b"2\x0c3\n", 1), Some(2));
        assert_eq!(end(b"1\n", b"2\n3", 1), None);
        assert_eq!(end(b"1\n", b"2\n3", PATIENCE_FOR_A_FORM), Some(2));
        assert_eq!(end(b"\x1b@", b"\x1bK\x09\0ab", 1), Some(6));
        assert_eq!(end(b"%PDF-1.4\n", b"\x1b\x0c\n", 100), None);
    }
}
