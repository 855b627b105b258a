//! The kinds of type that a line can be set in.

use super::frame::{Density, Frame};
use crate::fonts::{Lattice, PIN_ACCENT, PIN_CAPITAL};
use crate::printer::{ImageMode, Length, Model, Quality, Style, TextSpeed};

/// In hundredths of the drawn width. Wider than this, it is no longer the same layout.
pub const WIDTHS: [u8; 4] = [140, 125, 112, 100];
/// In hundredths of the pin face's own width.
const PIN_WIDTHS: [u8; 5] = [117, 100, 84, 67, 50];
/// Stems are widened by this share of a dot, since round dots look thinner than they measure.
const SPREAD: f64 = 0.3;

/// Capitals up to this height may be pressed into one band: those of 13-point type, or of 16 in a
/// draft.
pub fn tallest_pressed(quality: Quality) -> Length {
    Length::from_points(if quality == Quality::Draft { 11.6 } else { 9.45 })
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum FaceKind {
    /// One of the printer's fonts.
    Printer(Style),
    /// The face drawn for nine pins, which also stands in for small type on 24.
    Pins,
    /// The page's own font, fitted to the pins.
    Outline,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct TypeStyle {
    pub face: FaceKind,
    pub frame: Frame,
    pub density: Density,
    /// The rows of a capital.
    pub capital: i32,
    /// One of `WIDTHS`, or for the pin face of `PIN_WIDTHS`.
    pub width: u8,
    /// Whether bold letters are so in print. The pin face needs room for that.
    pub shows_bold: bool,
}

impl TypeStyle {
    pub fn stretch(self) -> f64 {
        f64::from(self.width) / 100.0
    }

    pub fn lattice(self, darkness: i32) -> Lattice {
        let spread = if self.density.passes > 1 { 0.0 } else { SPREAD };
        self.frame.lattice(self.density, spread + f64::from(darkness) / 4.0)
    }

    pub fn column_step(self) -> Length {
        self.frame.steps(self.density).0
    }

    pub fn row_step(self) -> Length {
        self.frame.steps(self.density).1
    }

    /// The pin face's strokes break up at any width but its own if they are dotted, and its loops
    /// close if it has under four columns.
    pub fn pin_widths(self) -> &'static [u8] {
        if self.is_dotted() {
            &PIN_WIDTHS[1..2]
        } else if self.column_step() >= self.frame.head.dot_size() {
            &PIN_WIDTHS[..3]
        } else {
            &PIN_WIDTHS
        }
    }

    /// Itself, and then its narrower widths, which a field that lacks room takes.
    pub fn and_narrower(self) -> impl Iterator<Item = Self> {
        let widths: &[u8] = match self.face {
            FaceKind::Pins => self.pin_widths(),
            FaceKind::Outline => &WIDTHS,
            _ => &[],
        };
        let narrower = widths.iter().filter(move |&&width| width < self.width);
        [self].into_iter().chain(narrower.map(move |&width| Self { width, ..self }))
    }

    pub fn is_one_pass_of_nine_pins(self) -> bool {
        self.frame.head.is_coarse() && self.density.passes == 1
    }

    /// Whether paper shows between the dots of a level stroke, as it does at nine pins' full speed.
    pub fn is_dotted(self) -> bool {
        self.column_step() * self.lattice(0).closest > self.frame.head.dot_size() * 9 / 8
    }

    /// How tall the ink of so many rows is.
    pub fn height_of(self, rows: i32) -> Length {
        self.row_step() * (rows - 1) + self.frame.head.dot_size()
    }

    /// The rows above the baseline and below it that one band holds, if its capitals are no taller.
    pub fn band(self) -> Option<(i32, i32)> {
        let head = self.frame.head;
        let above = head.baseline().steps(self.row_step());
        let below = (head.pin_pitch() * head.band_pins()).steps(self.row_step()) - above;
        // On 24 pins a descender can spare a row.
        let lent = (self.capital - above).clamp(0, below / 4);
        // Where the pins are as far apart as a dot is wide, an ascender is no taller than a capital.
        let tallest = if head.is_coarse() { self.capital } else { above + lent };
        (self.capital <= above + lent).then_some((tallest, below - lent))
    }

    /// How many bands a level line lies in.
    pub fn bands(self) -> u8 {
        if self.frame.heading.is_sideways() || self.band().is_some() {
            return 1;
        }
        let rows = self.frame.head.band_pins() * self.density.passes;
        ((self.capital + rows - 1) / rows).clamp(2, u8::MAX.into()) as u8
    }

    /// The rows that an accent on a capital wants.
    pub fn accent_rows(self) -> i32 {
        (self.capital * PIN_ACCENT + PIN_CAPITAL - 1) / PIN_CAPITAL
    }

    pub fn speed(self, is_bold: bool, model: &Model, letter_quality: bool) -> Option<TextSpeed> {
        if let FaceKind::Printer(style) = self.face {
            let style = model.printable_style(Style { bold: is_bold, ..style });
            return Some(model.text_speed(style, letter_quality));
        }
        let inches_per_second = speed_at(self.frame, self.density, model)?;
        Some(TextSpeed { inches_per_second, passes: self.density.passes as u8 })
    }
}

/// Of the fastest mode that prints dots of this density in one stroke.
fn speed_at(frame: Frame, density: Density, model: &Model) -> Option<f64> {
    let step = model.head.finest_column() * density.stride;
    let prints_it = |mode: &ImageMode| {
        let has_rest = mode.neighbours || mode.step() < step || !frame.fires_in_neighbours(density);
        step.is_multiple_of(mode.step())
            && has_rest
            && model.row_step(*mode) == model.head.pin_pitch()
    };
    model.exact_modes().filter(prints_it).map(|mode| model.image_speed(mode)).reduce(f64::max)
}
