//! A PCL printer's page: its size, its margins and its lines.

use crate::language::measured::Stock;
use crate::printer::{LONGEST_FORM, Length};

const HALF_INCH: Length = Length::step(2);
/// The numbers of `ESC & l A` and the names of PJL, with widths and lengths in millimetres.
const SIZES: [(i32, &str, f64, f64); 9] = [
    (1, "EXECUTIVE", 184.15, 266.7),
    (2, "LETTER", 215.9, 279.4),
    (3, "LEGAL", 215.9, 355.6),
    (6, "LEDGER", 279.4, 431.8),
    (25, "A5", 148.0, 210.0),
    (26, "A4", 210.0, 297.0),
    (27, "A3", 297.0, 420.0),
    (81, "COM10", 104.8, 241.3),
    (90, "DL", 110.0, 220.0),
];

#[derive(Clone, Copy)]
pub struct PclPage {
    size: (Length, Length),
    pub is_landscape: bool,
    pub spacing: Length,
    pub top_margin: Length,
    /// `None` ends half an inch above the foot.
    pub text_length: Option<Length>,
    pub skips_perforation: bool,
}

impl Default for PclPage {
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

impl PclPage {
    /// A new size restores the margins.
    fn with_size(self, size: (Length, Length)) -> Self {
        Self { size, top_margin: HALF_INCH, text_length: None, ..self }
    }

    pub fn resized(self, number: i32) -> Option<Self> {
        let &(_, _, width, length) = SIZES.iter().find(|size| size.0 == number)?;
        Some(self.with_size((Length::from_millimetres(width), Length::from_millimetres(length))))
    }

    pub fn on_paper_named(self, name: &str) -> Option<Self> {
        self.resized(SIZES.iter().find(|size| size.1 == name)?.0)
    }

    /// As it lies.
    pub fn with_length(self, length: Length) -> Option<Self> {
        let size = if self.is_landscape { (length, self.size.1) } else { (self.size.0, length) };
        (HALF_INCH * 3..=LONGEST_FORM).contains(&length).then(|| self.with_size(size))
    }

    /// A new orientation restores the spacing too.
    pub fn turned(self, is_landscape: bool) -> Self {
        Self { is_landscape, spacing: Length::step(6), ..self.with_size(self.size) }
    }

    /// As an overlay begins.
    pub fn with_usual_lines(self) -> Self {
        self.turned(self.is_landscape)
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
