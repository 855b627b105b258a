//! A PCL printer's page: its size, its margins and its lines.

use crate::language::measured::Stock;
use crate::printer::Length;

const HALF_INCH: Length = Length::step(2);
/// The numbers of `ESC & l A`, with widths and lengths in millimetres.
const SIZES: [(i32, f64, f64); 7] = [
    (1, 184.15, 266.7),
    (2, 215.9, 279.4),
    (3, 215.9, 355.6),
    (6, 279.4, 431.8),
    (25, 148.0, 210.0),
    (26, 210.0, 297.0),
    (27, 297.0, 420.0),
];

#[derive(Clone, Copy)]
pub struct Page {
    size: (Length, Length),
    is_landscape: bool,
    pub spacing: Length,
    pub top_margin: Length,
    /// `None` ends half an inch above the foot.
    pub text_length: Option<Length>,
    pub skips_perforation: bool,
}

impl Default for Page {
    fn default() -> Self {
        Self {
            size: (Length::fraction(17, 2), Length::inches(11)),
            is_landscape: false,
            spacing: Length::step(6),
            top_margin: HALF_INCH,
            text_length: None,
            skips_perforation: true,
        }
    }
}

impl Page {
    /// A new size or orientation restores the margins.
    pub fn resized(self, number: i32) -> Option<Self> {
        let &(_, width, length) = SIZES.iter().find(|size| size.0 == number)?;
        let size = (Length::from_millimetres(width), Length::from_millimetres(length));
        Some(Self { size, is_landscape: self.is_landscape, ..Self::default() })
    }

    pub fn turned(self, is_landscape: bool) -> Self {
        Self { size: self.size, is_landscape, ..Self::default() }
    }

    pub fn stock(&self) -> Stock {
        let (width, length) =
            if self.is_landscape { (self.size.1, self.size.0) } else { self.size };
        let text_end = self.text_length.map_or(length - HALF_INCH, |text| self.top_margin + text);
        Stock {
            width,
            length,
            left: Length::step(if self.is_landscape { 5 } else { 4 }),
            first_baseline: (self.top_margin + self.spacing * 3 / 4).min(length - HALF_INCH),
            last_baseline: if self.skips_perforation { text_end.min(length) } else { length },
        }
    }
}
