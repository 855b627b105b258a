//! PCL's rows of dots, in the four ways that they are packed.

use crate::language::bytes::Bytes;
use crate::language::command::{Command, Measured};
use crate::language::epson::run_length::expand_run;
use crate::language::measured::Dots;
use crate::printer::{Bitmap, Length};

/// 17 in at 600 dpi.
const LONGEST_ROW: usize = 1275;
const NO_OPERATION: u8 = 0x80;

pub struct PclRaster {
    pub step: Length,
    pub packing: i32,
    pub has_begun: bool,
    /// The last row, of which the next may give only what differs.
    pub last_row: Vec<u8>,
}

impl Default for PclRaster {
    fn default() -> Self {
        Self { step: Length::step(75), packing: 0, has_begun: false, last_row: Vec::new() }
    }
}

impl PclRaster {
    /// `None` if it is packed in another way.
    pub fn row(&mut self, data: &[u8]) -> Option<Dots> {
        match self.packing {
            0 => self.last_row = data.to_vec(),
            1 => {
                let runs = data
                    .as_chunks()
                    .0
                    .iter()
                    .map(|&[count, byte]| std::iter::repeat_n(byte, usize::from(count) + 1));
                self.last_row = runs.flatten().take(LONGEST_ROW).collect();
            }
            2 => self.last_row = unpacked(data),
            3 => change(&mut self.last_row, data),
            _ => return None,
        }
        self.last_row.truncate(LONGEST_ROW);
        let mut dots = Bitmap::new(self.last_row.len() * 8, 1);
        dots.load_row(0, &self.last_row);
        Some(Dots { column_step: self.step, row_step: self.step, dots })
    }
}

fn unpacked(data: &[u8]) -> Vec<u8> {
    let mut bytes = Bytes::new(data, true);
    let mut row = Vec::new();
    while row.len() < LONGEST_ROW
        && (bytes.skip_if(&[NO_OPERATION]) == Some(true)
            || expand_run(&mut bytes, &mut row).is_some())
    {}
    row
}

fn change(row: &mut Vec<u8>, data: &[u8]) {
    let mut bytes = Bytes::new(data, true);
    let mut at = 0;
    while let Some(order) = bytes.byte() {
        at += usize::from(order & 31);
        let mut goes_on = order & 31 == 31;
        while goes_on && let Some(more) = bytes.byte() {
            at += usize::from(more);
            goes_on = more == u8::MAX;
        }
        if at >= LONGEST_ROW {
            return;
        }
        let Some(new) = bytes.take(usize::from(order >> 5) + 1) else {
            return;
        };
        row.resize(row.len().max(at + new.len()), 0);
        row[at..at + new.len()].copy_from_slice(new);
        at += new.len();
    }
}

impl PclRaster {
    /// `ESC * t`, `ESC * r` and `ESC * b`.
    pub fn obey(&mut self, opening: [u8; 2], letter: u8, value: i32, data: &[u8]) -> Command {
        match (&opening, letter) {
            (b"*t", b'R') => self.step = Length::step(value.clamp(75, 600)),
            (b"*b", b'M') => self.packing = value,
            (b"*r", b'A') => {
                self.has_begun = true;
                self.last_row.clear();
                return Measured::BeginRows { at_head: value & 1 == 1 }.into();
            }
            (b"*r", b'B' | b'C') => {
                self.has_begun = false;
                self.packing *= i32::from(letter == b'B');
            }
            (b"*b", b'Y') => {
                self.last_row.clear();
                return Measured::BaselineBy(self.step * value.max(0)).into();
            }
            (b"*b", b'V') => return Command::Unsupported("a colour plane of a raster"),
            (b"*b", b'W') => {
                let Some(row) = self.row(data) else {
                    return Command::Unsupported("a raster in a rare packing");
                };
                let begin = (!std::mem::replace(&mut self.has_begun, true))
                    .then_some(Measured::BeginRows { at_head: false });
                return Command::Several(
                    begin.into_iter().chain([Measured::Row(row)]).map(Command::from).collect(),
                );
            }
            _ => {}
        }
        Command::Inert("set up a raster")
    }
}
