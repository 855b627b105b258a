//! Counts the control codes in a file, which tell text from commands and from noise.

use crate::files::Spool;
use std::io::{Read, Seek};

/// Longer than what tells a terminal's sequence from a printer's.
const LOOKAHEAD: usize = 128;

/// Bytes: more than a paragraph of any script has.
const LEAST_BITMAP: u64 = 16 * 1024;

#[derive(Default)]
pub struct Controls {
    printer_escapes: u64,
    terminal_escapes: u64,
    /// SO, SI, DC1 to DC4 and CAN.
    printer_codes: u64,
    /// Codes that mean nothing to a printer or a terminal.
    strays: u64,
    /// Bytes from 0x80 up, and those that end a line.
    upper: u64,
    line_ends: u64,
    nuls: u64,
    bytes: u64,
}

impl Controls {
    /// Whether some language's commands may be among them. A terminal's are not a printer's.
    pub fn may_be_commands(&self) -> bool {
        self.printer_escapes > 0
            || (self.terminal_escapes == 0 && self.printer_codes + self.strays > 0)
    }

    /// Whether it has commands for a printer, and not only a terminal's or stray codes.
    pub fn has_commands(&self) -> bool {
        self.printer_escapes > 0 || (self.printer_codes > 0 && self.terminal_escapes == 0)
    }

    /// Counts the first `settled` bytes. The rest are there to show how sequences go on.
    fn add(&mut self, window: &[u8], settled: usize) {
        let mut counts = [0; 256];
        for &byte in &window[..settled] {
            counts[usize::from(byte)] += 1;
        }
        for (byte, count) in (0..=u8::MAX).zip(counts) {
            match byte {
                0x0E | 0x0F | 0x11..=0x14 | 0x18 => self.printer_codes += count,
                b'\n' | b'\r' => self.line_ends += count,
                0 => self.nuls += count,
                0x80.. => self.upper += count,
                _ if is_stray(byte) => self.strays += count,
                _ => {}
            }
        }
        for at in memchr::memchr2_iter(0x1B, 0x1C, &window[..settled]) {
            match &window[at..window.len().min(at + LOOKAHEAD)] {
                [0x1B, rest @ ..] if terminal_sequence_starts(rest) => self.terminal_escapes += 1,
                [0x1B, ..] => self.printer_escapes += 1,
                [0x1C, b'&', ..] => {
                    self.printer_escapes += 1;
                    self.strays -= 1;
                }
                _ => {}
            }
        }
        self.bytes += settled as u64;
    }

    /// For a file with no commands.
    pub fn is_noise(&self) -> bool {
        is_noise(self.strays, self.bytes)
    }

    /// The pixels of a picture with no header run on as no text does.
    pub fn is_bitmap(&self, start: &[u8]) -> bool {
        let is_utf8 = str::from_utf8(start).err().is_none_or(|error| error.error_len().is_none());
        self.upper > LEAST_BITMAP
            && self.upper * 2 > self.bytes - self.nuls
            && self.line_ends * LEAST_BITMAP < self.bytes
            && !is_utf8
            && !start[..start.len().min(LOOKAHEAD)].contains(&0x1B)
    }
}

pub fn is_stray(byte: u8) -> bool {
    matches!(byte, 1..=6 | 0x10 | 0x15..=0x17 | 0x19 | 0x1C..=0x1F)
}

pub fn count_controls(source: &mut Spool) -> std::io::Result<Controls> {
    let mut controls = Controls::default();
    let mut window = Vec::new();
    source.rewind()?;
    loop {
        let is_last = source.take(1 << 16).read_to_end(&mut window)? == 0;
        let settled = if is_last { window.len() } else { window.len().saturating_sub(LOOKAHEAD) };
        controls.add(&window, settled);
        window.drain(..settled);
        if is_last {
            return Ok(controls);
        }
    }
}

/// Binary data would run through a box of forms. Real streams and texts have next to no noise.
pub fn is_noise(noise: u64, bytes: u64) -> bool {
    noise > 32 && noise * 25 > bytes
}

/// Whether the bytes after an ESC begin a terminal's sequence rather than a printer's. IBM's
/// `ESC [` and Epson's `ESC (` are followed by a binary length, which holds a zero byte.
fn terminal_sequence_starts(after: &[u8]) -> bool {
    match after {
        [b'[', rest @ ..] => {
            let parameters = rest.iter().take_while(|byte| matches!(byte, b'0'..=b'?')).count();
            let is_counted =
                parameters == 0 && (rest.first() == Some(&b'g') || rest.get(2) == Some(&0));
            rest.get(parameters).is_some_and(u8::is_ascii_alphabetic) && !is_counted
        }
        [b'(', b'B', 0x1B, b'[', ..] | [b']', b'0'..=b'9', b';', ..] => true,
        // The end of an OSC sequence, which a printer's ESC \ would follow with a small number.
        [b'\\', rest @ ..] => {
            rest.iter().take(2).all(|&byte| byte >= b' ' || matches!(byte, b'\n' | b'\r' | 0x1B))
        }
        _ => false,
    }
}
