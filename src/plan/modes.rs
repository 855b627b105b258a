//! The bit-image modes that can print a plane's dots, and what each costs.

use super::allowed::Allowed;
use crate::page::Plane;
use crate::printer::{Bitmap, Features, ImageMode, Length, Quirks, TURN_SECONDS};

/// Every mode's columns fall on each 1st, 2nd, 3rd, 4th or 6th of a plane's.
const PERIOD: usize = 12;
/// Small enough that bytes only ever break ties in time.
const SECONDS_PER_BYTE: f64 = 1e-7;
/// `ESC .` has no coarser columns.
const COARSEST_RASTER_DPI: i32 = 180;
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

/// What decides the cost of some dots.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct DotSpan {
    pub first: usize,
    pub last: usize,
    /// Bit `r` is set if a dot's column is `r` modulo `PERIOD`.
    residues: u16,
    /// Bit `d` is set if two dots in a row are `d` columns apart; only 1 and 2 matter.
    distances: u8,
}

/// The dots of some rows, folded into one row.
pub struct Folded {
    any: Vec<u64>,
    /// Those with another one column to the left, and those with one two columns to the left.
    near: Vec<[u64; 2]>,
}

impl Folded {
    pub fn of<'a>(words: usize, rows: impl Iterator<Item = &'a [u64]>) -> Self {
        let mut folded = Self { any: vec![0; words], near: vec![[0; 2]; words] };
        for row in rows {
            let mut previous = 0;
            for ((any, near), &word) in folded.any.iter_mut().zip(&mut folded.near).zip(row) {
                *any |= word;
                near[0] |= word & (word >> 1 | previous << 63);
                near[1] |= word & (word >> 2 | previous << 62);
                previous = word;
            }
        }
        folded
    }

    pub fn of_bitmap(dots: &Bitmap) -> Self {
        Self::of(dots.words_per_row(), (0..dots.height()).map(|y| dots.row(y)))
    }

    /// The ink of each stretch of 64 columns that has any.
    pub fn cells(&self) -> impl Iterator<Item = DotSpan> {
        let words = self.any.iter().zip(&self.near).enumerate();
        words.filter(|(_, (any, _))| **any != 0).map(|(index, (&any, near))| DotSpan {
            first: index * 64 + any.leading_zeros() as usize,
            last: index * 64 + 63 - any.trailing_zeros() as usize,
            residues: (RESIDUE_MASKS.iter().rev())
                .fold(0, |bits, masks| bits << 1 | u16::from(any & masks[index % 3] != 0)),
            distances: u8::from(near[0] != 0) << 1 | u8::from(near[1] != 0) << 2,
        })
    }

    pub fn ink(&self) -> Option<DotSpan> {
        self.cells().reduce(DotSpan::with)
    }
}

impl DotSpan {
    pub fn with(self, other: Self) -> Self {
        Self {
            first: self.first.min(other.first),
            last: self.last.max(other.last),
            residues: self.residues | other.residues,
            distances: self.distances | other.distances,
        }
    }
}

/// A mode, as it falls on a plane's columns.
#[derive(Clone, Copy)]
pub struct PricedMode {
    pub mode: ImageMode,
    pub seconds_per_column: f64,
    /// Its columns are this many of the plane's apart.
    stride: usize,
    /// The residues of every `stride`th column.
    lattice: u16,
    /// Its columns may be offset from the head's first by any multiple of this.
    offset_step: usize,
    cost_per_column: f64,
}

pub struct Modes {
    /// Cheapest first.
    choices: Vec<PricedMode>,
    /// The plane's columns that the carriage holds.
    columns: usize,
    pub seek_per_column: f64,
    /// The head can seek this long while the paper moves.
    pub free_seek: f64,
}

impl Modes {
    pub fn new(plane: &Plane, allowed: &Allowed) -> Self {
        let model = &allowed.model;
        // Other offsets take blank columns in a finer mode, at which some printers stop the head.
        let offset_step = |stride: usize| match Length::step(120).exact_steps(plane.column_step) {
            _ if !model.suffers(Quirks::GRAPHICS_STOP_HEAD) => 1,
            Some(columns) if model.has(Features::RELATIVE_MOVE) => stride.min(columns as usize),
            _ => stride,
        };
        let suits_raster = |mode: ImageMode| {
            mode.dpi >= COARSEST_RASTER_DPI && plane.row_step == model.head.pin_pitch()
        };
        let choice = |mode: ImageMode| {
            let stride = mode.step().exact_steps(plane.column_step)? as usize;
            let usable = PERIOD.is_multiple_of(stride)
                && (mode.neighbours || stride <= 2)
                && (!allowed.graphics_mode || (stride == 1 && suits_raster(mode)));
            let seconds_per_column = plane.column_step.in_inches() / model.image_speed(mode);
            (usable && model.row_step(mode) == plane.row_step).then(|| PricedMode {
                mode,
                seconds_per_column,
                stride,
                lattice: (0..PERIOD).step_by(stride).fold(0, |bits, residue| bits | 1 << residue),
                offset_step: offset_step(stride),
                cost_per_column: seconds_per_column
                    + SECONDS_PER_BYTE * mode.column_bytes() as f64 / stride as f64,
            })
        };
        let mut choices: Vec<PricedMode> = model.exact_modes().filter_map(choice).collect();
        choices.sort_by(|a, b| a.cost_per_column.total_cmp(&b.cost_per_column));
        if allowed.plain {
            choices = choices.into_iter().rfind(|choice| choice.stride == 1).into_iter().collect();
        }
        Self {
            choices,
            columns: model.carriage.steps(plane.column_step) as usize,
            seek_per_column: model.seek_seconds(plane.column_step),
            free_seek: model.speeds.feed_start,
        }
    }

    /// The rows of a band; `None` if no mode prints the plane.
    pub fn pins(&self) -> Option<usize> {
        self.choices.first().map(|choice| choice.mode.pins)
    }

    /// Seconds for a column at each of the speeds that there are, fastest first.
    pub fn speeds(&self) -> Vec<f64> {
        let mut speeds: Vec<f64> = self.choices.iter().map(|c| c.seconds_per_column).collect();
        speeds.dedup();
        speeds
    }

    /// The cheapest mode that prints `ink` in one stroke.
    pub fn best(&self, ink: DotSpan) -> Option<&PricedMode> {
        self.choices.iter().find(|choice| {
            let offset = ink.first % choice.stride;
            ink.residues & !(choice.lattice << offset) == 0
                && offset.is_multiple_of(choice.offset_step)
                && (choice.mode.neighbours || ink.distances & 1 << choice.stride == 0)
                // A column that would reach past the carriage is dropped whole.
                && (ink.last + choice.stride <= self.columns || choice.stride == 1)
        })
    }

    /// The seconds of one stroke over `ink`, or of two where no mode can print it at once.
    pub fn cost(&self, ink: DotSpan) -> f64 {
        let stroke = |choice: &PricedMode| {
            TURN_SECONDS + choice.cost_per_column * (ink.last - ink.first) as f64
        };
        let twice = || self.choices.last().map_or(0.0, |finest| 2.0 * stroke(finest));
        self.best(ink).map_or_else(twice, stroke)
    }
}
