//! A glyph's ink as the eye takes it in: blurred, and stretched over its own bounds.

use super::edges::Edges;
use super::fit::Lattice;
use crate::printer::Bitmap;
use kurbo::BezPath;
use std::ops::Range;

/// Enough cells to show the gap in a `6`, with a border of one for the blur.
const COLUMNS: usize = 14;
const ROWS: usize = 18;
/// Each cell is read at this many places across, and down.
const ACROSS: usize = 4;
const DOWN: usize = 3;
const WIDTH: usize = (COLUMNS - 2) * ACROSS;
const HEIGHT: usize = (ROWS - 2) * DOWN;

/// Its cells have a mean of 0 and a length of 1, so that weight makes little difference.
#[derive(Clone)]
pub struct Imprint([[f32; COLUMNS]; ROWS]);

/// The places of a line that a stretch of ink covers. It is in shares of the width.
fn covered(stretch: Range<f64>) -> u64 {
    let place = |share: f64| ((share * WIDTH as f64 + 0.5) as usize).min(WIDTH);
    let before = |share: f64| (1_u64 << place(share)) - 1;
    before(stretch.end) & !before(stretch.start)
}

fn share_down(line: usize) -> f64 {
    (line as f64 + 0.5) / HEIGHT as f64
}

impl Imprint {
    /// `outline` has y running up.
    pub fn of_outline(outline: &BezPath) -> Self {
        let edges = Edges::new(outline);
        let bounds = edges.bounds;
        let share = |x: f64| (x - bounds.x0) / bounds.width();
        Self::of_lines(std::array::from_fn(|line| {
            let stretches = edges.across(bounds.y1 - bounds.height() * share_down(line));
            stretches.iter().fold(0, |ink, run| ink | covered(share(run.start)..share(run.end)))
        }))
    }

    pub fn of_dots(dots: &Bitmap, lattice: &Lattice) -> Self {
        let mut lines = [0; HEIGHT];
        let columns = dots.inked_columns().unwrap_or(0..1);
        let Some(rows) = dots.inked_rows() else { return Self::of_lines(lines) };
        let width = (columns.len() - 1) as f64 * lattice.column + lattice.dot;
        let height = (rows.len() - 1) as f64 * lattice.row + lattice.dot;
        let radius = lattice.dot / 2.0;
        let line_at = |y: f64| ((y / height * HEIGHT as f64 + 0.5) as usize).min(HEIGHT);
        let share_across =
            |column: usize| ((column - columns.start) as f64 * lattice.column + radius) / width;
        let mut middles = Vec::new();
        for row in rows.clone() {
            middles.clear();
            middles.extend(Bitmap::columns(dots.row(row)).map(share_across));
            let y = (row - rows.start) as f64 * lattice.row + radius;
            let crossed = line_at(y - radius)..line_at(y + radius);
            for (line, ink) in crossed.clone().zip(&mut lines[crossed]) {
                let squared = radius.powi(2) - (share_down(line) * height - y).powi(2);
                let chord = squared.max(0.0).sqrt() / width;
                for middle in &middles {
                    *ink |= covered(middle - chord..middle + chord);
                }
            }
        }
        Self::of_lines(lines)
    }

    fn of_lines(lines: [u64; HEIGHT]) -> Self {
        let mut cells = [[0.0_f32; COLUMNS]; ROWS];
        for (row, lines) in (1..).zip(lines.chunks(DOWN)) {
            for column in 1..COLUMNS - 1 {
                let in_cell = |line: &u64| {
                    (line >> ((column - 1) * ACROSS) & ((1 << ACROSS) - 1)).count_ones()
                };
                let ink = lines.iter().map(in_cell).sum::<u32>() as f32;
                cells[row][column] += 2.0 * ink;
                cells[row][column - 1] += ink;
                cells[row][column + 1] += ink;
                cells[row - 1][column] += ink;
                cells[row + 1][column] += ink;
            }
        }
        let all = cells.as_flattened_mut();
        let mean = all.iter().sum::<f32>() / all.len() as f32;
        let length = all.iter().map(|cell| (cell - mean).powi(2)).sum::<f32>().sqrt();
        for cell in all.iter_mut() {
            *cell = (*cell - mean) / length.max(f32::EPSILON);
        }
        Self(cells)
    }

    /// From 0 for the same shape to about 0.5 for shapes that have nothing in common.
    pub fn distance(&self, other: &Self) -> f64 {
        let mut agreement = [0.0_f32; COLUMNS];
        for (own, theirs) in self.0.iter().zip(&other.0) {
            for column in 0..COLUMNS {
                agreement[column] += own[column] * theirs[column];
            }
        }
        f64::from(1.0 - agreement.iter().sum::<f32>()) / 2.0
    }
}
