//! One pass of graphics into commands: where to skip, and whether to compress.

use super::allowed::Allowed;

use super::wire::LONGEST_COMMAND;
use crate::language::{Command, CommandCosts, Raster, compress_row};
use crate::printer::{Bitmap, ImageMode, Length, Model, Quirks, Stroke, TextSpeed, transposed};
use std::ops::Range;

/// The heights of band that `ESC .` takes.
const RASTER_ROWS: [usize; 3] = [1, 8, 24];
/// The run-length code crosses a narrower gap for less than a second `ESC .` would cost.
const NARROWEST_RASTER_GAP: usize = 24;
/// Room in a lot for a command's header, the move before it and any run-length counters.
const LONGEST_DATA: usize = LONGEST_COMMAND - 128;

/// The dots of one stroke.
pub struct ImagePass {
    dots: Bitmap,
    column_step: Length,
    pub mode: ImageMode,
    /// Whether its ink meets that of another pass.
    pub joined: bool,
    costs: &'static CommandCosts,
    /// The bitmap's columns that hold ink, parted by gaps that may be worth skipping.
    stretches: Vec<Range<usize>>,
}

/// Some columns of a pass as one `ESC .`.
pub struct RasterBand {
    pub columns: Range<usize>,
    pub raster: Raster,
    pub bytes: usize,
}

impl ImagePass {
    pub fn new(
        dots: Bitmap,
        column_step: Length,
        mode: ImageMode,
        joined: bool,
        allowed: &Allowed,
    ) -> Self {
        let mut any_row = vec![0; dots.words_per_row()];
        for y in 0..dots.height() {
            for (any, word) in any_row.iter_mut().zip(dots.row(y)) {
                *any |= word;
            }
        }
        let stride = mode.step().steps(column_step) as usize;
        let shortest_gap = if allowed.plain || allowed.model.suffers(Quirks::GRAPHICS_STOP_HEAD) {
            usize::MAX
        } else if allowed.graphics_mode {
            NARROWEST_RASTER_GAP
        } else {
            // A second header, and the shortest of moves.
            (allowed.model.costs().image_header(mode) + 2).div_ceil(mode.column_bytes()) * stride
        };
        let mut joined_up: Vec<Range<usize>> = Vec::new();
        for run in Bitmap::runs(&any_row) {
            let end = run.end - 1 + stride;
            match joined_up.last_mut() {
                Some(last) if run.start - last.end < shortest_gap => last.end = end,
                _ => joined_up.push(run.start..end),
            }
        }
        let longest = LONGEST_DATA / mode.column_bytes() * stride;
        let in_lots = |all: Range<usize>| {
            all.clone().step_by(longest).map(move |start| start..all.end.min(start + longest))
        };
        let stretches = joined_up.into_iter().flat_map(in_lots).collect();
        Self { dots, column_step, mode, joined, costs: allowed.model.costs(), stretches }
    }

    pub fn stretches(&self) -> &[Range<usize>] {
        &self.stretches
    }

    /// Where each stretch starts and ends.
    pub fn spans(&self) -> impl Iterator<Item = Range<Length>> {
        self.stretches.iter().map(|stretch| self.x(stretch.start)..self.x(stretch.end))
    }

    pub fn stroke(&self, model: &Model) -> Option<Stroke> {
        let first = self.stretches.first()?;
        let last = self.stretches.last()?;
        let speed = TextSpeed { inches_per_second: model.image_speed(self.mode), passes: 1 };
        Some(Stroke::new(self.x(first.start), self.x(last.end), speed))
    }

    pub fn x(&self, column: usize) -> Length {
        self.column_step * column as i32
    }

    fn stride(&self) -> usize {
        self.mode.step().steps(self.column_step) as usize
    }

    /// The data that so many of the bitmap's columns take as a bit image.
    pub fn bytes_of(&self, columns: usize) -> usize {
        columns / self.stride() * self.mode.column_bytes()
    }

    pub fn estimated_bytes(&self, allowed: &Allowed) -> usize {
        if allowed.graphics_mode {
            return self.rasters().iter().map(|band| self.costs.any_move() + band.bytes).sum();
        }
        let overhead = self.costs.any_move() + self.costs.image_header(self.mode);
        self.stretches.iter().map(|stretch| overhead + self.bytes_of(stretch.len())).sum()
    }

    /// A bit image of `columns`, after `padding` blank ones of the mode's own.
    pub fn command(&self, columns: Range<usize>, padding: usize) -> Command {
        let depth = self.mode.column_bytes();
        let stride = self.stride();
        let all = to_columns(&self.dots, columns, depth);
        let mut data = vec![0; padding * depth];
        data.reserve(all.len() / stride + depth);
        for column in all.chunks(depth * stride) {
            data.extend(column[..depth].iter().copied());
        }
        Command::Image { mode: self.mode.number, data }
    }

    /// The pass as run-length `ESC .`s, joining stretches wherever that takes fewer bytes.
    pub fn rasters(&self) -> Vec<RasterBand> {
        let mut bands: Vec<RasterBand> = Vec::new();
        for stretch in &self.stretches {
            let next = self.raster(stretch.clone());
            let both =
                bands.last().map(|last| (last.bytes, self.raster(last.columns.start..stretch.end)));
            match both {
                Some((last, both))
                    if both.bytes
                        <= (last + self.costs.any_move() + next.bytes).min(LONGEST_DATA) =>
                {
                    bands.pop();
                    bands.push(both);
                }
                _ => bands.push(next),
            }
        }
        bands
    }

    fn raster(&self, columns: Range<usize>) -> RasterBand {
        let row_bytes = columns.len().div_ceil(8);
        let mut data = Vec::with_capacity(self.dots.height() * row_bytes + 8);
        for y in 0..self.dots.height() {
            for x in columns.clone().step_by(64) {
                let beyond = u64::MAX.unbounded_shr((columns.end - x) as u32);
                data.extend(
                    (Bitmap::word_at(self.dots.row(y), x as isize) & !beyond).to_be_bytes(),
                );
            }
            data.truncate((y + 1) * row_bytes);
        }
        let inked_rows =
            data.iter().rposition(|&byte| byte != 0).map_or(0, |at| at / row_bytes + 1);
        let rows = RASTER_ROWS.into_iter().find(|&rows| rows >= inked_rows).unwrap_or(inked_rows);
        data.resize(rows * row_bytes, 0);
        let mut bytes = self.costs.raster_header;
        for row in data.chunks(row_bytes) {
            compress_row(row, |_, run| bytes += 1 + run.len());
        }
        let in_3600ths = |step: Length| (step * 3600).steps(Length::inches(1)) as u8;
        let raster = Raster {
            compressed: true,
            row_step: in_3600ths(Length::step(180)),
            column_step: in_3600ths(self.column_step),
            rows: rows as u8,
            columns: columns.len() as u16,
            data,
        };
        RasterBand { columns, raster, bytes }
    }
}

/// Some columns of a band, `depth` bytes each, top pin first.
pub fn to_columns(dots: &Bitmap, columns: Range<usize>, depth: usize) -> Vec<u8> {
    let mut data = vec![0; columns.len().next_multiple_of(8) * depth];
    for byte in 0..depth {
        let pins = byte * 8..dots.height().min(byte * 8 + 8);
        let mut rows: [&[u64]; 8] = [&[]; 8];
        for (pin, row) in pins.zip(&mut rows) {
            *row = dots.row(pin);
        }
        for (x, out) in columns.clone().step_by(64).zip(data.chunks_mut(64 * depth)) {
            let words = rows.map(|row| Bitmap::word_at(row, x as isize).to_be_bytes());
            for (eighth, out) in out.chunks_exact_mut(8 * depth).enumerate() {
                let block = transposed(words.map(|word| word[eighth]));
                for (column, value) in out.chunks_exact_mut(depth).zip(block) {
                    column[byte] = value;
                }
            }
        }
    }
    data.truncate(columns.len() * depth);
    data
}
