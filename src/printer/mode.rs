//! Bit-image modes, and the grids of dots that they make possible.

use super::{Head, Length};
use std::fmt;

/// One of the densities of `ESC *`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct ImageMode {
    pub number: u8,
    pub dpi: i32,
    pub pins: usize,
    /// Whether a pin can fire in two columns running.
    pub neighbours: bool,
}

const fn mode(number: u8, dpi: i32, pins: usize, neighbours: bool) -> ImageMode {
    ImageMode { number, dpi, pins, neighbours }
}

const MODES: [ImageMode; 19] = [
    mode(0, 60, 8, true),
    mode(1, 120, 8, true),
    mode(2, 120, 8, false),
    mode(3, 240, 8, false),
    mode(4, 80, 8, true),
    mode(5, 72, 8, true),
    mode(6, 90, 8, true),
    mode(7, 144, 8, true),
    mode(32, 60, 24, true),
    mode(33, 120, 24, true),
    mode(38, 90, 24, true),
    mode(39, 180, 24, true),
    mode(40, 360, 24, false),
    mode(64, 60, 48, true),
    mode(65, 120, 48, true),
    mode(70, 90, 48, true),
    mode(71, 180, 48, true),
    mode(72, 360, 48, false),
    mode(73, 360, 48, true),
];

const RECEIPT_MODES: [ImageMode; 2] = [mode(0, 80, 8, true), mode(1, 160, 8, false)];

impl ImageMode {
    pub fn on(head: Head, number: u8) -> Option<Self> {
        match head {
            Head::Receipt => RECEIPT_MODES.into_iter().find(|mode| mode.number == number),
            Head::Nine | Head::TwentyFour => Self::numbered(number),
        }
    }

    /// As Epson numbers them.
    pub fn numbered(number: u8) -> Option<Self> {
        MODES.into_iter().find(|mode| mode.number == number)
    }

    /// Bytes in a column of mode `number`, known or not: the number's range tells.
    pub fn column_bytes_of(number: u8) -> usize {
        match number {
            0..32 => 1,
            32..64 => 3,
            _ => 6,
        }
    }

    pub fn column_bytes(self) -> usize {
        self.pins / 8
    }

    pub fn step(self) -> Length {
        Length::step(self.dpi)
    }
}

/// Dots per inch across and down.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Grid {
    pub across: i32,
    pub down: i32,
}

impl Grid {
    pub const fn new(across: i32, down: i32) -> Self {
        Self { across, down }
    }
}

impl fmt::Display for Grid {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}x{}dpi", self.across, self.down)
    }
}
