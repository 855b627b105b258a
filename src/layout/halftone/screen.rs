//! An ordered screen whose levels allow for the overlap of real dots.

use crate::printer::Length;

pub const SIDE: usize = 16;
/// The screen's effect is measured at this many points along each side of a cell.
const SAMPLES: usize = 6;

/// The ink at which each position of the repeating square gets its dot.
pub struct Screen {
    pub thresholds: [[u8; SIDE]; SIDE],
}

/// The position that a dispersed screen fills `rank`th. Its first quarter keeps to even rows and
/// columns, so that pale tints print in one fast pass.
fn position(rank: usize) -> (usize, usize) {
    (0..4).fold((0, 0), |(x, y), level| {
        let (right, down) = [(0, 0), (1, 1), (1, 0), (0, 1)][rank >> (2 * level) & 3];
        (x | right << (3 - level), y | down << (3 - level))
    })
}

impl Screen {
    /// Simulates dots of `dot_size` on the lattice, and gives each position the share of the
    /// paper that is covered when its turn comes.
    pub fn new(
        column_step: Length,
        row_position: impl Fn(usize) -> Length,
        dot_size: Length,
        darkness: i32,
    ) -> Self {
        let points = SIDE * SAMPLES;
        let width = (column_step * SIDE as i32).in_inches();
        let height = row_position(SIDE).in_inches();
        let across = points as f64 / width;
        let down = points as f64 / height;
        let radius = dot_size.in_inches() / 2.0;
        let mut covered = vec![false; points * points];
        let mut coverage = vec![0; SIDE * SIDE + 1];
        for rank in 0..SIDE * SIDE {
            let (column, row) = position(rank);
            let x = (column * SAMPLES) as f64 + 0.25;
            let y = row_position(row).in_inches() * down + 0.25;
            coverage[rank + 1] = coverage[rank];
            for sample_y in (y - radius * down).ceil() as isize..=(y + radius * down) as isize {
                let half_chord =
                    (radius.powi(2) - ((sample_y as f64 - y) / down).powi(2)).max(0.0).sqrt()
                        * across;
                for sample_x in (x - half_chord).ceil() as isize..=(x + half_chord).floor() as isize
                {
                    let [at_x, at_y] =
                        [sample_x, sample_y].map(|at| at.rem_euclid(points as isize) as usize);
                    coverage[rank + 1] +=
                        usize::from(!std::mem::replace(&mut covered[at_y * points + at_x], true));
                }
            }
        }
        let mut thresholds = [[0; SIDE]; SIDE];
        let gamma = 1.25_f64.powi(darkness);
        for (rank, pair) in coverage.windows(2).enumerate() {
            let share = (pair[0] + pair[1]) as f64 / 2.0 / coverage[SIDE * SIDE].max(1) as f64;
            let (column, row) = position(rank);
            // The first few levels stay blank: an off-white scan would cost a pass for every band.
            thresholds[row][column] = ((share.powf(gamma) * 255.0).round() as u8).max(8);
        }
        Self { thresholds }
    }
}
