//! Judges whether an outline looks like the character that it claims to be.

use super::edges::Edges;
use crate::printer::{Glyph, Head};
use kurbo::{BezPath, Rect, Shape};
use std::sync::OnceLock;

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

/// Where an outline lies on its line, which tells most characters apart before their ink is read.
#[derive(Clone, Copy)]
struct Stance {
    top: f32,
    bottom: f32,
    proportion: f32,
}

impl Stance {
    fn of(bounds: Rect, cap_height: f64) -> Self {
        Self {
            top: (bounds.y1 / cap_height) as f32,
            bottom: (bounds.y0 / cap_height) as f32,
            proportion: (bounds.width() / bounds.height()).ln() as f32,
        }
    }

    fn distance(self, other: Self) -> f32 {
        PLACE_WEIGHT * ((self.top - other.top).abs() + (self.bottom - other.bottom).abs())
            + PROPORTION_WEIGHT * (self.proportion - other.proportion).abs()
    }
}

/// Blurred, with a mean of 0 and a length of 1, so that weight makes little difference.
struct Cells([f32; COLUMNS * ROWS]);

impl Cells {
    fn of(edges: &Edges) -> Self {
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
        for cell in cells.iter_mut() {
            *cell = (*cell - mean) / length;
        }
        Self(cells)
    }

    fn distance(&self, other: &Self) -> f32 {
        let agreement: f32 = self.0.iter().zip(&other.0).map(|(a, b)| a * b).sum();
        (1.0 - agreement) / 2.0
    }
}

struct Exemplar {
    character: char,
    outline: BezPath,
    bounds: Rect,
    stance: Stance,
    /// Most are never needed.
    cells: OnceLock<Cells>,
}

/// Known shapes of characters, in several styles.
#[derive(Default)]
pub struct Exemplars(Vec<Exemplar>);

impl Exemplars {
    pub fn add(&mut self, character: char, outline: BezPath, bounds: Rect, cap_height: f64) {
        let stance = Stance::of(bounds, cap_height);
        self.0.push(Exemplar { character, outline, bounds, stance, cells: OnceLock::new() });
    }

    /// The outline's stems must not lean.
    pub fn bear_out(&self, claim: char, outline: &Edges, cap_height: f64) -> bool {
        let stance = Stance::of(outline.bounds, cap_height);
        let cells = Cells::of(outline);
        // How near the nearest wanted exemplar is, or else `limit`.
        let nearest = |limit: f32, is_wanted: &dyn Fn(char) -> bool| {
            let mut nearest = limit;
            for known in self.0.iter().filter(|known| is_wanted(known.character)) {
                let apart = stance.distance(known.stance);
                if apart < nearest {
                    let read = || Cells::of(&Edges::within(&known.outline, known.bounds));
                    nearest = nearest.min(apart + cells.distance(known.cells.get_or_init(read)));
                }
            }
            nearest
        };
        // Letters of other alphabets are often the twins of Latin ones.
        let has_exemplars = self.0.iter().any(|known| known.character == claim);
        let has_no_rival = |own: f32| {
            let rivals_within = (own - NOISE) / NEARER_RIVAL;
            let is_other_digit = |known: char| known.is_ascii_digit() && known != claim;
            own <= FURTHEST
                && (!has_exemplars
                    || nearest(rivals_within, &|known| known != claim) >= rivals_within)
                && ((has_exemplars && !claim.is_ascii_digit())
                    || nearest(own, &is_other_digit) >= own)
        };
        let from_built_in = |dots: Edges| {
            stance.distance(Stance::of(dots.bounds, DOT_CAPITAL))
                + cells.distance(&Cells::of(&dots))
        };
        has_no_rival(nearest(f32::INFINITY, &|known| known == claim))
            || built_in(claim).map(from_built_in).is_some_and(has_no_rival)
    }
}

fn built_in(character: char) -> Option<Edges> {
    let dots = Glyph::find(character, Head::TwentyFour)?.dots;
    let square = |(x, y): (usize, usize)| {
        Rect::from_origin_size((x as f64, DOT_BASELINE - y as f64 - 1.0), (1.0, 1.0))
            .path_elements(1.0)
    };
    Some(Edges::new(&dots.dots().flat_map(square).collect()))
}
