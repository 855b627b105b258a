//! Cuts a plane of dots into bands, where that costs least.

use super::modes::{DotSpan, Folded, Modes};
use crate::page::{Piece, Plane};
use crate::printer::{Bitmap, TURN_SECONDS};
use std::ops::Range;

/// No head has more than three speeds on one grid.
const SLOWER_SPEEDS: usize = 2;
/// Ties go to the longer band, whatever rounding says.
const TIE: f64 = 1e-12;

/// The dots that one position of the paper prints.
pub struct Band {
    /// The plane's rows that it takes whole; its pieces may reach lower.
    pub rows: Range<usize>,
    pub dots: Bitmap,
}

/// What some dots ask of the head. In the masks, a bit stands for 64 columns.
#[derive(Clone, Copy, PartialEq)]
struct Load {
    ink: DotSpan,
    inked: u128,
    /// Where the fastest speed will not do, and where the second will not.
    slow: [u128; SLOWER_SPEEDS],
    /// Just past the lowest row.
    bottom: usize,
}

impl Load {
    fn with(self, other: Self) -> Self {
        Self {
            ink: self.ink.with(other.ink),
            inked: self.inked | other.inked,
            slow: std::array::from_fn(|speed| self.slow[speed] | other.slow[speed]),
            bottom: self.bottom.max(other.bottom),
        }
    }
}

/// Prices bands quickly enough to try them all.
struct Estimator<'a> {
    modes: &'a Modes,
    speeds: Vec<f64>,
}

impl Estimator<'_> {
    fn load(&self, dots: &Folded, bottom: usize) -> Option<Load> {
        let cell = |ink: DotSpan| {
            let bit = 1 << (ink.first / 64).min(u128::BITS as usize - 1);
            let needed = self.modes.best(ink).map_or(f64::MAX, |choice| choice.seconds_per_column);
            let is_too_fast = |speed: usize| self.speeds.get(speed).is_some_and(|&s| s < needed);
            let slow = std::array::from_fn(|speed| if is_too_fast(speed) { bit } else { 0 });
            Load { ink, inked: bit, slow, bottom }
        };
        dots.cells().map(cell).reduce(Load::with)
    }

    /// The less of one stroke for everything, and of slowing down only where the dots need it.
    fn cost(&self, load: &Load) -> f64 {
        let whole = self.modes.cost(load.ink);
        let (Some(&fastest), Some(_)) = (self.speeds.first(), self.modes.best(load.ink)) else {
            return whole;
        };
        let slowing = self
            .speeds
            .windows(2)
            .zip(load.slow)
            .map(|(pair, slow)| cells_slowed(slow, load.inked, (pair[1] - pair[0]) * 64.0));
        let crossing = TURN_SECONDS + fastest * (load.ink.last - load.ink.first) as f64;
        let in_parts = crossing + slowing.sum::<f64>();
        if in_parts + TURN_SECONDS / 2.0 < whole { in_parts } else { whole }
    }

    /// The least that the head must travel from one band to another.
    fn seek(&self, from: DotSpan, to: DotSpan) -> f64 {
        let apart = to.first.saturating_sub(from.last).max(from.first.saturating_sub(to.last));
        (apart as f64 * self.modes.seek_per_column - self.modes.free_seek).max(0.0)
    }
}

/// The extra seconds for the `slow` cells, at `extra` each. A gap between them is crossed slowly
/// too, unless the turns that it takes to speed up cost less.
fn cells_slowed(slow: u128, inked: u128, extra: f64) -> f64 {
    if slow == 0 {
        return 0.0;
    }
    let gap = |cells: u32, turns: f64| (f64::from(cells) * extra).min(turns * TURN_SECONDS);
    let mut seconds = f64::from(slow.count_ones()) * extra
        + gap(slow.trailing_zeros() - inked.trailing_zeros(), 1.0)
        + gap(slow.leading_zeros() - inked.leading_zeros(), 1.0);
    let mut inked = inked >> slow.trailing_zeros();
    let mut slow = slow >> slow.trailing_zeros();
    loop {
        let run = slow.trailing_ones();
        slow = slow.unbounded_shr(run);
        inked = inked.unbounded_shr(run);
        if slow == 0 {
            return seconds;
        }
        let cells = slow.trailing_zeros();
        seconds += gap(cells, if inked.trailing_zeros() < cells { 2.0 } else { 1.0 });
        slow >>= cells;
        inked >>= cells;
    }
}

fn in_place(piece: &Piece, width: usize) -> Bitmap {
    let mut dots = Bitmap::new(width, piece.dots.height());
    dots.stamp(&piece.dots, piece.column as isize, 0);
    dots
}

/// For each row, its own dots and those of the pieces that start on it.
fn loads(plane: &Plane, estimator: &Estimator) -> Vec<Option<Load>> {
    let dots = &plane.dots;
    let own = |y: usize| {
        let row = (!dots.row_is_blank(y)).then(|| dots.row(y))?;
        estimator.load(&Folded::of(row.len(), [row].into_iter()), y + 1)
    };
    let mut loads: Vec<Option<Load>> = (0..dots.height()).map(own).collect();
    for piece in &plane.pieces {
        let folded = Folded::of_bitmap(&in_place(piece, dots.width()));
        let load = estimator.load(&folded, piece.row + piece.dots.height());
        if let Some(row) = loads.get_mut(piece.row) {
            *row = row.iter().copied().chain(load).reduce(Load::with);
        }
    }
    loads
}

/// The cheapest way to cover the inked rows with bands of at most `pins`: a shortest path in
/// which a band may stop early, to leave wide rows to the next.
fn place(rows: &[Option<Load>], pins: usize, estimator: &Estimator) -> Vec<Range<usize>> {
    // For each row: the cost of all from there on, and the ink of the first band in that.
    let mut best_from: Vec<(f64, Option<DotSpan>)> = vec![(0.0, None); rows.len() + 1];
    let mut ends = vec![0; rows.len()];
    for top in (0..rows.len()).rev() {
        let Some(mut load) = rows[top] else {
            best_from[top] = best_from[top + 1];
            continue;
        };
        let mut band_cost = estimator.cost(&load);
        let mut best = (f64::INFINITY, None);
        for (end, row) in (top + 1..).zip(rows[top..].iter().take(pins)) {
            if end > top + 1 && row.is_some_and(|row| row.bottom > top + pins) {
                break;
            }
            let wider = row.map(|row| Load { bottom: load.bottom, ..load.with(row) });
            if let Some(wider) = wider.filter(|&wider| wider != load) {
                load = wider;
                band_cost = estimator.cost(&wider);
            }
            let (rest, next) = best_from[end];
            let seek = next.map_or(0.0, |next| estimator.seek(load.ink, next));
            let cost = band_cost + estimator.modes.free_seek + seek + rest;
            if cost <= best.0 + TIE {
                best = (cost, Some(load.ink));
                ends[top] = end;
            }
        }
        best_from[top] = best;
    }
    let mut next = 0;
    std::iter::from_fn(|| {
        let top = (next..rows.len()).find(|&row| rows[row].is_some())?;
        next = ends[top];
        Some(top..next)
    })
    .collect()
}

pub fn bands(plane: &Plane, modes: &Modes) -> Vec<Band> {
    let Some(pins) = modes.pins() else { return Vec::new() };
    let estimator = Estimator { modes, speeds: modes.speeds() };
    let band = |rows: Range<usize>| {
        let mut dots = plane.dots.rows(rows.clone()).rows(0..pins);
        for piece in plane.pieces.iter().filter(|piece| rows.contains(&piece.row)) {
            dots.stamp(&piece.dots, piece.column as isize, (piece.row - rows.start) as isize);
        }
        Band { rows, dots }
    };
    place(&loads(plane, &estimator), pins, &estimator).into_iter().map(band).collect()
}
