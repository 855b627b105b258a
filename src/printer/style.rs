//! How a character in a printer's font is set.

use super::Length;
use serde::{Deserialize, Serialize};

/// The fixed pitches, widest first.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum Pitch {
    #[default]
    Pica,
    Elite,
    /// A receipt printer's two fonts.
    FontA,
    Fifteen,
    FontB,
    Condensed,
    CondensedElite,
}

impl Pitch {
    pub const ALL: [Self; 7] = [
        Self::Pica,
        Self::Elite,
        Self::FontA,
        Self::Fifteen,
        Self::FontB,
        Self::Condensed,
        Self::CondensedElite,
    ];

    pub fn width(self) -> Length {
        Length::fraction([48, 40, 36, 32, 30, 28, 24][self as usize], 480)
    }

    /// Characters per inch as manuals name them; condensed pica is really 17.14.
    pub fn cpi(self) -> i32 {
        Length::inches(1).steps(self.width())
    }

    pub fn is_condensed(self) -> bool {
        matches!(self, Self::Condensed | Self::CondensedElite)
    }

    /// The pitch that condensed mode leaves when it ends.
    pub fn base(self) -> Self {
        match self {
            Self::Condensed => Self::Pica,
            Self::CondensedElite => Self::Elite,
            other => other,
        }
    }

    pub fn condensed(self) -> Self {
        match self {
            Self::Pica => Self::Condensed,
            Self::Elite => Self::CondensedElite,
            other => other,
        }
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Style {
    pub pitch: Pitch,
    /// Extra space after each character.
    pub gap: Length,
    pub wide: bool,
    /// Twice as tall, on the same baseline.
    pub tall: bool,
    pub bold: bool,
    pub double_strike: bool,
    pub italic: bool,
    pub underline: bool,
}

impl Style {
    pub fn at(pitch: Pitch) -> Self {
        Self { pitch, ..Self::default() }
    }

    /// The width of a character without its gap.
    pub fn width(self) -> Length {
        self.pitch.width() * (1 + i32::from(self.wide))
    }

    /// From one character to the next.
    pub fn advance(self) -> Length {
        (self.pitch.width() + self.gap) * (1 + i32::from(self.wide))
    }
}
