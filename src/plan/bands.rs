//! Cuts a plane of dots into bands, and gives each the fastest mode that prints the same dots.

use super::image::ImagePass;
use super::pass::{Content, Pass};
use crate::page::Plane;
use crate::printer::{Bitmap, ImageMode, Length, Model, TURN_SECONDS};
use std::ops::Range;

/// Every mode's columns fall on each 1st, 2nd, 3rd, 4th or 6th of a plane's.
const PERIOD: usize = 12;
/// Small enough that bytes only ever break ties in time.
const SECONDS_PER_BYTE: f64 = 1e-7;
/// Ink this near a band's edge would show it if the next band were out of line.
const JOINED_WITHIN: Length = Length::fraction(1, 36);
/// Residues of the columns in three consecutive words, after which the pattern repeats.
const RESIDUE_MASKS: [[u64; 3]; PERIOD] = {
    let mut masks = [[0; 3]; PERIOD];
    let mut column = 0;
    while column < 192 {
        masks[column % PERIOD][column / 64] |= 1 << (63 - column % 64);
        column += 1;
    }
    masks
};

/// What decides the cost of some rows.
#[derive(Clone, Copy, PartialEq, Eq)]
struct Ink {
    first: usize,
    last: usize,
    /// Bit `r` is set if a dot's column is `r` modulo `PERIOD`.
    residues: u16,
    /// Bit `d` is set if two dots in a row are `d` columns apart; only 1 and 2 matter.
    distances: u8,
}

impl Ink {
    fn of_row(row: &[u64]) -> Option<Self> {
        let extent = Bitmap::extent(row)?;
        let (mut folded, mut near, mut previous) = ([0; 3], [0; 2], 0);
        for (index, &word) in row.iter().enumerate() {
            folded[index % 3] |= word;
            near[0] |= word & (word >> 1 | previous << 63);
            near[1] |= word & (word >> 2 | previous << 62);
            previous = word;
        }
        let has = |masks: &[u64; 3]| {
            (folded[0] & masks[0]) | (folded[1] & masks[1]) | (folded[2] & masks[2]) != 0
        };
        Some(Self {
            first: extent.start,
            last: extent.end - 1,
            residues: RESIDUE_MASKS
                .iter()
                .rev()
                .fold(0, |bits, masks| bits << 1 | u16::from(has(masks))),
            distances: u8::from(near[0] != 0) << 1 | u8::from(near[1] != 0) << 2,
        })
    }

    fn of(dots: &Bitmap) -> Option<Self> {
        (0..dots.height()).filter_map(|y| Self::of_row(dots.row(y))).reduce(Self::with)
    }

    fn with(self, other: Self) -> Self {
        Self {
            first: self.first.min(other.first),
            last: self.last.max(other.last),
            residues: self.residues | other.residues,
            distances: self.distances | other.distances,
        }
    }
}

/// A mode whose columns are `stride` of the plane's apart.
#[derive(Clone, Copy)]
struct Choice {
    mode: ImageMode,
    stride: usize,
    /// The residues of every `stride`th column.
    lattice: u16,
    cost_per_column: f64,
}

struct Modes {
    /// Cheapest first.
    choices: Vec<Choice>,
    /// The plane's columns that the carriage holds.
    columns: usize,
    cost_per_pass: f64,
    seek_per_column: f64,
    /// The head can seek this long while the paper moves.
    free_seek: f64,
}

impl Modes {
    fn new(plane: &Plane, model: &Model, optimise: bool) -> Self {
        let choice = |mode: ImageMode| {
            let stride = mode.step().exact_steps(plane.column_step)? as usize;
            let usable = PERIOD.is_multiple_of(stride) && (mode.neighbours || stride <= 2);
            let seconds = plane.column_step.in_inches() / model.image_speed(mode);
            (usable && model.row_step(mode) == plane.row_step).then(|| Choice {
                mode,
                stride,
                lattice: (0..PERIOD).step_by(stride).fold(0, |bits, residue| bits | 1 << residue),
                cost_per_column: seconds
                    + SECONDS_PER_BYTE * mode.column_bytes() as f64 / stride as f64,
            })
        };
        let mut choices: Vec<Choice> = model.exact_modes().filter_map(choice).collect();
        choices.sort_by(|a, b| a.cost_per_column.total_cmp(&b.cost_per_column));
        if !optimise {
            choices = choices.into_iter().rfind(|choice| choice.stride == 1).into_iter().collect();
        }
        let columns = model.carriage.steps(plane.column_step) as usize;
        let (seek_per_column, free_seek) =
            (model.seek_seconds(plane.column_step), model.speeds.feed_start);
        Self {
            choices,
            columns,
            cost_per_pass: TURN_SECONDS + free_seek,
            seek_per_column,
            free_seek,
        }
    }

    fn best(&self, ink: Ink) -> Option<&Choice> {
        self.choices.iter().find(|choice| {
            ink.residues & !(choice.lattice << (ink.first % choice.stride)) == 0
                && (choice.mode.neighbours || ink.distances & 1 << choice.stride == 0)
                // A column that would reach past the carriage is dropped whole.
                && (ink.last + choice.stride <= self.columns || choice.stride == 1)
        })
    }

    fn cost(&self, ink: Ink) -> f64 {
        let one_pass = |choice: &Choice| {
            self.cost_per_pass + choice.cost_per_column * (ink.last - ink.first) as f64
        };
        self.best(ink).map_or_else(
            || self.choices.last().map_or(0.0, |finest| 2.0 * one_pass(finest)),
            one_pass,
        )
    }

    /// The least that the head must travel from one band to another.
    fn seek(&self, from: Ink, to: Ink) -> f64 {
        let apart = to.first.saturating_sub(from.last).max(from.first.saturating_sub(to.last));
        (apart as f64 * self.seek_per_column - self.free_seek).max(0.0)
    }

    /// Shares dots that no mode can print at once between two passes: either the second takes
    /// only the neighbours, or each takes alternate columns in a mode half as dense.
    fn two_passes(&self, dots: Bitmap) -> [Bitmap; 2] {
        let parity = |mask: u64| {
            let mut part = dots.clone();
            (0..part.height())
                .for_each(|y| part.row_mut(y).iter_mut().for_each(|word| *word &= mask));
            part
        };
        let alternate = [parity(0xAAAA_AAAA_AAAA_AAAA), parity(0x5555_5555_5555_5555)];
        let mut first = dots;
        let neighbours = first.remove_neighbours();
        let sparing = [first, neighbours];
        let cost = |parts: &[Bitmap; 2]| {
            parts.iter().filter_map(Ink::of).map(|ink| self.cost(ink)).sum::<f64>()
        };
        if cost(&sparing) < cost(&alternate) { sparing } else { alternate }
    }
}

/// The cheapest way to cover the inked rows with bands of at most `pins`: a shortest path in
/// which a band may stop early, to leave wide rows to the next.
fn place(rows: &[Option<Ink>], pins: usize, modes: &Modes) -> Vec<Range<usize>> {
    // For each row: the cost of all from there on, and the ink of the first band in that.
    let mut best_from: Vec<(f64, Option<Ink>)> = vec![(0.0, None); rows.len() + 1];
    let mut ends = vec![0; rows.len()];
    for top in (0..rows.len()).rev() {
        let Some(mut ink) = rows[top] else {
            best_from[top] = best_from[top + 1];
            continue;
        };
        let (mut band_cost, mut best) = (modes.cost(ink), (f64::INFINITY, None));
        for (end, row) in (top + 1..).zip(rows[top..].iter().take(pins)) {
            if let Some(wider) = row.map(|row| ink.with(row)).filter(|&wider| wider != ink) {
                (ink, band_cost) = (wider, modes.cost(wider));
            }
            let (rest, next) = best_from[end];
            let cost = band_cost + next.map_or(0.0, |next| modes.seek(ink, next)) + rest;
            if cost <= best.0 + f64::EPSILON * 1e3 {
                (best, ends[top]) = ((cost, Some(ink)), end);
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

/// Whether ink meets the line above row `below` from both sides, as a stroke or a tint does.
fn runs_on(plane: &Plane, below: usize) -> bool {
    let (dots, reach) = (&plane.dots, JOINED_WITHIN.steps(plane.row_step).max(1) as usize);
    let ink = |rows: Range<usize>, word: usize| rows.fold(0, |ink, y| ink | dots.row(y)[word]);
    (0..dots.words_per_row()).any(|word| {
        let under = ink(below..dots.height().min(below + reach), word);
        ink(below.saturating_sub(reach)..below, word)
            & (under | under << 1 | under >> 1 | under << 2 | under >> 2)
            != 0
    })
}

pub fn passes(plane: &Plane, model: &Model, optimise: bool, interleaved: bool) -> Vec<Pass> {
    let modes = Modes::new(plane, model, optimise);
    let pins = modes.choices.first().map_or(1, |choice| choice.mode.pins);
    let rows: Vec<_> = (0..plane.dots.height()).map(|y| Ink::of_row(plane.dots.row(y))).collect();
    let mut passes = Vec::new();
    for band in place(&rows, pins, &modes) {
        let y = plane.y + plane.row_step * band.start as i32;
        let dots = plane.dots.rows(band.clone());
        let ink = rows[band.clone()].iter().flatten().copied().reduce(Ink::with);
        let parts: Vec<_> = match ink.and_then(|ink| modes.best(ink)) {
            Some(_) => vec![(ink, dots)],
            None => modes.two_passes(dots).into_iter().map(|part| (Ink::of(&part), part)).collect(),
        };
        let joined = interleaved
            || parts.len() > 1
            || runs_on(plane, band.start)
            || runs_on(plane, band.end);
        for (ink, dots) in parts {
            if let Some(choice) = ink.and_then(|ink| modes.best(ink)) {
                let image =
                    ImagePass::new(dots, plane.column_step, choice.mode, joined, model, optimise);
                passes.push(Pass { y, content: Content::Image(image) });
            }
        }
    }
    passes
}
