//! Judges whether an outline looks like the character that it claims to be.

use super::edges::Edges;
use crate::printer::{Glyph, Head};
use kurbo::{Affine, BezPath, Rect, Shape};

/// Outlines are compared as this many cells of ink, stretched over their own bounds.
const COLUMNS: usize = 8;
const ROWS: usize = 12;
/// Lines read through each row of cells.
const READINGS: usize = 3;
/// No font's letter is further than this from the nearest exemplar of it.
const FURTHEST: f32 = 0.3;
/// A claim fails if another character is this many times nearer. A wrong digit costs money, so a
/// digit must be the nearest of all digits.
const NEARER_RIVAL: f32 = 1.7;
/// Differences this small say nothing.
const NOISE: f32 = 0.035;
/// What a difference counts for in top or bottom, by the height of a capital, and in proportions.
const PLACE_WEIGHT: f32 = 0.35;
const PROPORTION_WEIGHT: f32 = 0.06;
/// The built-in font's capitals stand on this row, and are this many tall.
const DOT_BASELINE: f64 = 19.0;
const DOT_CAPITAL: f64 = 15.0;

struct Likeness {
    /// Blurred, with a mean of 0 and a length of 1, so that weight makes little difference.
    cells: [f32; COLUMNS * ROWS],
    top: f32,
    bottom: f32,
    proportion: f32,
}

impl Likeness {
    fn of(outline: &BezPath, cap_height: f64) -> Self {
        let edges = Edges::new(outline);
        let bounds = edges.bounds;
        let mut sharp = [[0.0; COLUMNS]; ROWS];
        for reading in 0..ROWS * READINGS {
            let y = bounds.y0 + bounds.height() * (reading as f64 + 0.5) / (ROWS * READINGS) as f64;
            for run in edges.across(y) {
                let [start, end] = [run.start, run.end]
                    .map(|x| ((x - bounds.x0) / bounds.width() * COLUMNS as f64) as f32);
                for (column, cell) in sharp[reading / READINGS].iter_mut().enumerate() {
                    *cell += (end.min(column as f32 + 1.0) - start.max(column as f32)).max(0.0);
                }
            }
        }
        let blurred = |at: usize| {
            let ink = |row: usize, column: usize| {
                sharp.get(row).and_then(|row| row.get(column)).unwrap_or(&0.0)
            };
            let row = at / COLUMNS;
            let column = at % COLUMNS;
            let beside = ink(row.wrapping_sub(1), column)
                + ink(row + 1, column)
                + ink(row, column.wrapping_sub(1))
                + ink(row, column + 1);
            2.0 * ink(row, column) + beside
        };
        let mut cells: [f32; COLUMNS * ROWS] = std::array::from_fn(blurred);
        let mean = cells.iter().sum::<f32>() / cells.len() as f32;
        let length =
            cells.iter().map(|cell| (cell - mean).powi(2)).sum::<f32>().sqrt().max(f32::EPSILON);
        cells.iter_mut().for_each(|cell| *cell = (*cell - mean) / length);
        Self {
            cells,
            top: (bounds.y1 / cap_height) as f32,
            bottom: (bounds.y0 / cap_height) as f32,
            proportion: (bounds.width() / bounds.height()).ln() as f32,
        }
    }

    fn distance(&self, other: &Self) -> f32 {
        let agreement: f32 = self.cells.iter().zip(&other.cells).map(|(a, b)| a * b).sum();
        (1.0 - agreement) / 2.0
            + PLACE_WEIGHT * ((self.top - other.top).abs() + (self.bottom - other.bottom).abs())
            + PROPORTION_WEIGHT * (self.proportion - other.proportion).abs()
    }
}

/// Known shapes of characters, in several styles.
#[derive(Default)]
pub struct Exemplars(Vec<(char, Likeness)>);

impl Exemplars {
    pub fn add(&mut self, character: char, outline: &BezPath, cap_height: f64) {
        self.0.push((character, Likeness::of(outline, cap_height)));
    }

    /// `lean` is how far the outline's stems lean for each unit of height.
    pub fn bear_out(&self, claim: char, outline: &BezPath, cap_height: f64, lean: f64) -> bool {
        let upright = Likeness::of(&(Affine::skew(-lean, 0.0) * outline), cap_height);
        let nearest = |is_wanted: &dyn Fn(char) -> bool| {
            let wanted = self.0.iter().filter(|exemplar| is_wanted(exemplar.0));
            wanted.map(|exemplar| upright.distance(&exemplar.1)).fold(f32::INFINITY, f32::min)
        };
        let built_in = built_in(claim).map_or(f32::INFINITY, |dots| upright.distance(&dots));
        let own = nearest(&|known| known == claim).min(built_in);
        let is_other_digit = |known: char| known.is_ascii_digit() && known != claim;
        // Letters of other alphabets are often the twins of Latin ones.
        let has_exemplars = self.0.iter().any(|exemplar| exemplar.0 == claim);
        own <= FURTHEST
            && (!has_exemplars || own <= NEARER_RIVAL * nearest(&|known| known != claim) + NOISE)
            && ((has_exemplars && !claim.is_ascii_digit()) || own <= nearest(&is_other_digit))
    }
}

fn built_in(character: char) -> Option<Likeness> {
    let dots = Glyph::find(character, Head::TwentyFour)?.dots;
    let square = |(x, y): (usize, usize)| {
        Rect::from_origin_size((x as f64, DOT_BASELINE - y as f64 - 1.0), (1.0, 1.0))
            .path_elements(1.0)
    };
    Some(Likeness::of(&dots.dots().flat_map(square).collect(), DOT_CAPITAL))
}
