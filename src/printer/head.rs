//! The two kinds of print head, and their geometry.

use super::Length;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Head {
    Nine,
    TwentyFour,
}

impl Head {
    pub fn pins(self) -> i32 {
        self.pick(9, 24)
    }

    /// The pins that one band of graphics uses.
    pub fn band_pins(self) -> i32 {
        self.pick(8, 24)
    }

    pub fn pin_pitch(self) -> Length {
        Length::step(self.pick(72, 180))
    }

    /// The unit of `ESC J` and `ESC 3`.
    pub fn feed_step(self) -> Length {
        Length::step(self.pick(216, 180))
    }

    /// The closest that two columns of dots can be.
    pub fn finest_column(self) -> Length {
        Length::step(self.pick(240, 360))
    }

    /// From the top pin to the foot of a capital.
    pub fn baseline(self) -> Length {
        self.pin_pitch() * self.pick(7, 19)
    }

    /// How far italic type moves the dots of a pin to the right.
    pub fn lean(self, pin: usize) -> Length {
        (self.baseline() * 2 / 3 - self.pin_pitch() * pin as i32) / 5
    }

    /// The diameter of the mark that one pin leaves.
    pub fn dot_size(self) -> Length {
        Length::from_millimetres(self.pick(0.35, 0.25))
    }

    pub fn pick<T>(self, nine: T, twenty_four: T) -> T {
        match self {
            Self::Nine => nine,
            Self::TwentyFour => twenty_four,
        }
    }
}
