//! A cursor over the bytes of one command. `None` always means that more bytes are needed.

pub const DLE: u8 = 0x10;
pub const ESC: u8 = 0x1B;
/// Leads the commands of double-byte printers, and a few of NEC's.
pub const FS: u8 = 0x1C;
pub const GS: u8 = 0x1D;

/// Text is handed on in pieces of at most this many bytes.
const LONGEST_TEXT: usize = 2048;
/// A job-language line longer than this is taken to have ended.
const LONGEST_WRAPPER_LINE: usize = 1024;

/// No printer keeps this many stops, so a list without an end cannot swallow the stream.
const LONGEST_LIST: usize = 255;

pub struct Bytes<'a> {
    data: &'a [u8],
    pub at: usize,
    /// Whether `data` reaches the end of the stream.
    pub is_last: bool,
}

impl<'a> Bytes<'a> {
    pub fn new(data: &'a [u8], is_last: bool) -> Self {
        Self { data, at: 0, is_last }
    }

    pub fn rest(&self) -> &'a [u8] {
        &self.data[self.at..]
    }

    pub fn take(&mut self, count: usize) -> Option<&'a [u8]> {
        let taken = self.rest().get(..count)?;
        self.at += count;
        Some(taken)
    }

    pub fn array<const N: usize>(&mut self) -> Option<[u8; N]> {
        self.take(N)?.try_into().ok()
    }

    pub fn byte(&mut self) -> Option<u8> {
        Some(self.take(1)?[0])
    }

    pub fn word(&mut self) -> Option<u16> {
        self.array().map(u16::from_le_bytes)
    }

    /// A length of two bytes, then that many bytes.
    pub fn counted(&mut self) -> Option<&'a [u8]> {
        let count = self.word()?;
        self.take(count.into())
    }

    /// Takes `prefix` if it comes next.
    pub fn skip_if(&mut self, prefix: &[u8]) -> Option<bool> {
        if self.rest().starts_with(prefix) {
            self.at += prefix.len();
            return Some(true);
        }
        (self.is_last || !prefix.starts_with(self.rest())).then_some(false)
    }

    /// Bytes up to the next that `is_command`.
    pub fn text(&mut self, is_command: impl Fn(u8) -> bool) -> Option<&'a [u8]> {
        let rest = self.rest();
        let length = rest.iter().take(LONGEST_TEXT).take_while(|&&byte| !is_command(byte)).count();
        if length == rest.len() && length < LONGEST_TEXT && !self.is_last {
            return None;
        }
        self.take(length)
    }

    /// Passes over a line of a job language.
    pub fn skip_line(&mut self) -> Option<()> {
        for _ in 0..LONGEST_WRAPPER_LINE {
            if self.byte()? == b'\n' {
                break;
            }
        }
        Some(())
    }

    /// Tab stops up to their NUL. Stops out of order are dropped; where `descent_ends` is set,
    /// a lower one also closes the list.
    pub fn stops(&mut self, descent_ends: bool) -> Option<Vec<u8>> {
        let mut stops: Vec<u8> = Vec::new();
        for _ in 0..=LONGEST_LIST {
            let stop = self.byte()?;
            let last = stops.last().copied().unwrap_or(0);
            if stop == 0 || (descent_ends && stop < last) {
                break;
            }
            if stop > last {
                stops.push(stop);
            }
        }
        Some(stops)
    }
}
