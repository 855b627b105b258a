//! Double-byte mode: which bytes pair up, and how large their characters are.

use super::marks::Script;
use crate::language::FullWidth;
use crate::printer::{Bitmap, DoubleByte, FULL_WIDTH_DOTS, Length};
use std::collections::HashMap;

/// What some bytes come to.
pub enum Read {
    /// The first of several.
    Waiting,
    HalfWidth(u8),
    FullWidth(char),
    Defined(Bitmap),
    Meaningless,
}

/// The settings that a reset restores.
#[derive(Clone)]
pub struct Pairs {
    pub is_on: bool,
    held: Vec<u8>,
    gaps: i32,
    half_width_gaps: i32,
    shares_gaps: bool,
    narrow: bool,
    wide: bool,
    pub tall: bool,
    pub script: Script,
    pub underline: u8,
}

impl Default for Pairs {
    fn default() -> Self {
        Self {
            is_on: false,
            held: Vec::new(),
            gaps: 3,
            half_width_gaps: 2,
            shares_gaps: true,
            narrow: false,
            wide: false,
            tall: false,
            script: Script::None,
            underline: 0,
        }
    }
}

impl Pairs {
    pub fn turn(&mut self, on: bool) {
        self.is_on = on;
        self.held.clear();
    }

    /// Drops the first half of a character whose second never came, and says if there was one.
    pub fn drop_half(&mut self) -> bool {
        self.held.drain(..).next().is_some()
    }

    /// Characters that the stream defines go into `defined`, which outlasts a reset.
    pub fn set(&mut self, setting: &FullWidth, defined: &mut HashMap<u16, Bitmap>) {
        let quarter = |low: bool| if low { Script::Sub } else { Script::Super };
        let sum = |left: u8, right: u8| i32::from(left) + i32::from(right);
        match *setting {
            FullWidth::Gaps(left, right) => self.gaps = sum(left, right),
            FullWidth::HalfWidthGaps(left, right) => self.half_width_gaps = sum(left, right),
            FullWidth::ShareGaps(on) => self.shares_gaps = on,
            FullWidth::Modes(bits) => {
                let bit = |number: u8| bits >> number & 1 == 1;
                self.narrow = bit(1) || bit(4);
                self.wide = bit(2);
                self.tall = bit(3);
                self.script = if bit(4) { quarter(bit(5)) } else { Script::None };
                self.underline = bit(7).into();
            }
            FullWidth::Quadruple(on) => {
                self.wide = on;
                self.tall = on;
            }
            FullWidth::Tall(on) => self.tall = on,
            FullWidth::Underline(lines) => self.underline = lines.min(2),
            FullWidth::Quarter { low } => {
                self.narrow = true;
                self.script = quarter(low);
            }
            FullWidth::Narrow(on) => {
                self.narrow = on;
                self.script = Script::None;
            }
            FullWidth::Define(code, ref dots) => drop(defined.insert(code, dots.clone())),
        }
    }

    pub fn read(&mut self, byte: u8, set: DoubleByte, defined: &HashMap<u16, Bitmap>) -> Read {
        self.held.push(byte);
        let read = match self.held[..] {
            [0..=0x80] if set != DoubleByte::Jis => Read::HalfWidth(byte),
            [0, _] => Read::HalfWidth(byte),
            [_] => return Read::Waiting,
            // GB 18030 has codes of four bytes.
            [_, b'0'..=b'9'] | [_, _, _] if set == DoubleByte::Gb => return Read::Waiting,
            [first, second] => {
                let code = u16::from_be_bytes([first, second]);
                let own = defined.get(&code).cloned().map(Read::Defined);
                own.or(set.character(code).map(Read::FullWidth)).unwrap_or(Read::Meaningless)
            }
            _ => set.decode(&self.held).map_or(Read::Meaningless, Read::FullWidth),
        };
        self.held.clear();
        read
    }

    /// A character's width, and how far it moves the head.
    pub fn cell(&self, is_full: bool, is_wide: bool) -> (Length, Length) {
        let half_dots =
            |count: i32| Length::fraction(count, 360) * (1 + i32::from(is_wide || self.wide));
        let (width, gaps) = match is_full && !self.narrow {
            true => (2 * FULL_WIDTH_DOTS, 2 * self.gaps),
            false if self.shares_gaps => (FULL_WIDTH_DOTS, self.gaps),
            false => (FULL_WIDTH_DOTS, 2 * self.half_width_gaps),
        };
        (half_dots(width), half_dots(width + gaps))
    }
}
