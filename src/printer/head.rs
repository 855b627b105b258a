//! Print heads, each as a row of geometry.

use super::Length;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Head {
    Nine,
    TwentyFour,
    /// The nine pins of an impact receipt printer.
    Receipt,
}

/// How thick a head's wires are, which decides how letters are drawn for it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Wires {
    Coarse,
    Fine,
}

struct HeadGeometry {
    wires: Wires,
    pins: i32,
    band_pins: i32,
    baseline_pins: i32,
    pins_per_inch: i32,
    feed_steps_per_inch: i32,
    columns_per_inch: i32,
    dot_millimetres: f64,
    finest_mode: u8,
    free_stride: i32,
    draft_firings_per_inch: i32,
}

const NINE: HeadGeometry = HeadGeometry {
    wires: Wires::Coarse,
    pins: 9,
    band_pins: 8,
    baseline_pins: 7,
    pins_per_inch: 72,
    feed_steps_per_inch: 216,
    columns_per_inch: 240,
    dot_millimetres: 0.35,
    finest_mode: 3,
    free_stride: 3,
    draft_firings_per_inch: 60,
};

const TWENTY_FOUR: HeadGeometry = HeadGeometry {
    wires: Wires::Fine,
    pins: 24,
    band_pins: 24,
    baseline_pins: 19,
    pins_per_inch: 180,
    feed_steps_per_inch: 180,
    columns_per_inch: 360,
    dot_millimetres: 0.25,
    finest_mode: 40,
    free_stride: 2,
    draft_firings_per_inch: 60,
};

const RECEIPT: HeadGeometry = HeadGeometry {
    feed_steps_per_inch: 144,
    columns_per_inch: 160,
    finest_mode: 1,
    free_stride: 2,
    draft_firings_per_inch: 80,
    ..NINE
};

impl Head {
    const fn geometry(self) -> &'static HeadGeometry {
        match self {
            Self::Nine => &NINE,
            Self::Receipt => &RECEIPT,
            Self::TwentyFour => &TWENTY_FOUR,
        }
    }

    pub fn wires(self) -> Wires {
        self.geometry().wires
    }

    pub fn is_coarse(self) -> bool {
        self.wires() == Wires::Coarse
    }

    pub fn pins(self) -> i32 {
        self.geometry().pins
    }

    /// The pins that one band of graphics uses.
    pub fn band_pins(self) -> i32 {
        self.geometry().band_pins
    }

    pub fn pin_pitch(self) -> Length {
        Length::step(self.geometry().pins_per_inch)
    }

    /// The unit of `ESC J` and `ESC 3`.
    pub fn feed_step(self) -> Length {
        Length::step(self.geometry().feed_steps_per_inch)
    }

    /// The closest that two columns of dots can be.
    pub fn finest_column(self) -> Length {
        Length::step(self.geometry().columns_per_inch)
    }

    /// The number of the bit-image mode that has those columns.
    pub fn finest_mode(self) -> u8 {
        self.geometry().finest_mode
    }

    /// On every so-manyth of those columns, a pin can fire in each at no loss of speed.
    pub fn free_stride(self) -> i32 {
        self.geometry().free_stride
    }

    /// How often a pin can fire while the head covers an inch at its full speed.
    pub fn draft_firings_per_inch(self) -> i32 {
        self.geometry().draft_firings_per_inch
    }

    /// From the top pin to the foot of a capital.
    pub fn baseline(self) -> Length {
        self.pin_pitch() * self.geometry().baseline_pins
    }

    /// How far italic type moves the dots of a pin to the right.
    pub fn lean(self, pin: usize) -> Length {
        (self.baseline() * 2 / 3 - self.pin_pitch() * pin as i32) / 5
    }

    /// The diameter of the mark that one pin leaves.
    pub fn dot_size(self) -> Length {
        Length::from_millimetres(self.geometry().dot_millimetres)
    }

    pub fn pick<T>(self, coarse: T, fine: T) -> T {
        match self.wires() {
            Wires::Coarse => coarse,
            Wires::Fine => fine,
        }
    }
}
