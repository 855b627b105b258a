//! The sizes in which a receipt printer's commands count.

use crate::printer::{Head, Length, Pitch};

/// How large a thermal printer's receipt is taken to be.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct ThermalScale {
    pub dot: Length,
    /// The cells of fonts A and B.
    pub fonts: [Length; 2],
    /// Dots in a line.
    pub dots: i32,
    pub spacing: Length,
    /// Bars are widened to this, and a QR code's squares to twice it.
    pub least_module: Length,
    /// Both are whole numbers of this.
    pub column: Length,
}

impl Default for ThermalScale {
    /// Eight dots to the millimetre, on a roll of 80 mm.
    fn default() -> Self {
        let dot = Length::from_millimetres(0.125);
        Self {
            dot,
            fonts: [dot * 12, dot * 9],
            dots: 576,
            spacing: dot * 30,
            least_module: Length::ZERO,
            column: Length::LEAST,
        }
    }
}

impl ThermalScale {
    /// So that its two fonts fall on these of another printer's.
    pub fn in_pitches(pitches: [Pitch; 2], head: Head) -> Self {
        Self {
            // Rounded up, so that a full line of the font is not a hair too long.
            dot: pitches[0].width().ceil_to(Length::LEAST * 12) / 12,
            fonts: pitches.map(Pitch::width),
            spacing: Length::step(6),
            least_module: head.pick(Length::step(60), Length::step(90)),
            column: head.finest_column(),
            ..Self::default()
        }
    }

    pub fn width(&self) -> Length {
        self.dot * self.dots
    }
}
