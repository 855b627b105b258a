//! Chooses the grid for a block's type, and how many rows its letters get.

use super::blocks::Block;
use crate::fonts::{Lattice, Stature, Zone};
use crate::input::picture::Picture;
use crate::input::scene::Letter;
use crate::printer::{Head, Quality};

/// Capitals up to these heights in points are pressed into one band: any, and those of body text
/// or of a draft.
const ALWAYS_ONE_BAND: f64 = 9.0;
const BODY_IN_ONE_BAND: f64 = 11.5;
/// On nine pins a digit needs seven rows to be unmistakable, and five to be read at all. Capitals
/// from these heights up are stretched to seven and to six.
const STRETCHED_TO_SEVEN: f64 = 4.6;
const STRETCHED_TO_SIX: f64 = 3.6;
const FEWEST_ROWS: i32 = 6;
/// Below this height, 120 dpi is too coarse for a 24-pin head's digits.
const SMALLEST_AT_120_DPI: f64 = 4.6;
/// Stems are widened by this share of a dot, since round dots look thinner than they measure.
const SPREAD: f64 = 0.3;

/// How a phrase's outlines become dots.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Size {
    /// The head's finest columns in each of its own.
    pub stride: usize,
    /// Its rows for each of the pins'.
    pub passes: i32,
    pub capital: i32,
    /// The most rows above the baseline and below, if it keeps to one band.
    pub limits: Option<(i32, i32)>,
}

impl Size {
    /// What the face drawn for nine pins has.
    pub const PIN_FACE: Self = Self { stride: 1, passes: 1, capital: 7, limits: Some((7, 1)) };

    pub fn choose(block: &Block, is_intricate: bool, head: Head, picture: &Picture) -> Self {
        let (height, is_draft) = (block.cap_height, picture.quality == Quality::Draft);
        let in_one_band =
            height <= if is_draft || block.is_body { BODY_IN_ONE_BAND } else { ALWAYS_ONE_BAND };
        let plain = Self { stride: 1, passes: 1, capital: 0, limits: None };
        let rows = |size: Self| size.lattice(head, picture).rows_for(height);
        let size = match head {
            Head::Nine if !in_one_band => {
                Self { stride: if is_draft && !is_intricate { 2 } else { 1 }, ..plain }
            }
            Head::Nine => {
                let stretched = match height {
                    STRETCHED_TO_SEVEN.. => 7,
                    STRETCHED_TO_SIX.. => 6,
                    _ => 0,
                };
                // The row above holds the last line's descenders.
                let capital =
                    stretched.min((block.headroom() - 1.0).round() as i32).max(rows(plain).min(7));
                if is_intricate || capital < FEWEST_ROWS {
                    let fine = Self { passes: 2, limits: Some((14, 2)), ..plain };
                    return Self { capital: (rows(fine) + 1).min(13), ..fine };
                }
                Self { capital, limits: Some((capital, 8 - capital)), ..plain }
            }
            Head::TwentyFour => {
                let is_coarse = is_draft && !is_intricate && height >= SMALLEST_AT_120_DPI;
                let size = Self { stride: if is_coarse { 3 } else { 1 }, ..plain };
                let above = rows(plain).clamp(19, 20);
                if in_one_band {
                    Self {
                        capital: rows(plain).min(above),
                        limits: Some((above, 24 - above)),
                        ..size
                    }
                } else {
                    size
                }
            }
        };
        if size.limits.is_some() { size } else { Self { capital: rows(size), ..size } }
    }

    pub fn lattice(self, head: Head, picture: &Picture) -> Lattice {
        let dot = head.dot_size().in_points();
        Lattice {
            column: head.finest_column().in_points() * self.stride as f64,
            row: head.pin_pitch().in_points() / f64::from(self.passes),
            dot,
            closest: if head == Head::TwentyFour && self.stride > 1 { 1 } else { 2 },
            spread: dot * (SPREAD + f64::from(picture.darkness) / 4.0),
        }
    }

    pub fn stature(self, letter: &Letter, lattice: &Lattice) -> Stature {
        let (font, scale) = (letter.shape.font, letter.scale());
        let share =
            |height: f64| (f64::from(self.capital) * height / font.cap_height).round() as i32;
        let below = self.limits.map_or(i32::MAX, |limits| limits.1);
        // An `e` is three strokes and two gaps, and an ascender must show above it.
        let stroke = (lattice.dot / lattice.row).round() as i32;
        let short = share(font.x_height).max(5 * stroke.min(1)).min(self.capital - 1).max(1);
        Stature {
            x_height: Zone { height: font.x_height * scale, rows: short },
            capital: Zone { height: font.cap_height * scale, rows: self.capital },
            descent: Zone {
                height: font.descent * scale,
                rows: share(font.descent).clamp(1, below),
            },
            limits: self.limits,
        }
    }
}
