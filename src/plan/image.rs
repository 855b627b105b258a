//! One pass of graphics into commands: where to skip, and whether to compress.

use super::route::Route;
use super::session::Session;
use crate::command::{Command, Raster, compress_row};
use crate::printer::{Bitmap, Dialect, Features, ImageMode, Length, Model, Quirks, TURN_SECONDS};
use std::ops::Range;

/// `ESC . c v h m nL nH`
const RASTER_HEADER: usize = 8;

pub struct ImagePass {
    dots: Bitmap,
    column_step: Length,
    pub mode: ImageMode,
    /// Whether its ink meets that of another pass.
    pub joined: bool,
    /// Stretches of the bitmap's columns, parted by gaps that may be worth skipping.
    pieces: Vec<Range<usize>>,
}

pub fn header_bytes(mode: ImageMode, dialect: Dialect) -> usize {
    match (mode.number, dialect) {
        (0..4, _) => 4,
        (_, Dialect::Epson) => 5,
        (_, Dialect::Ibm) => 6,
    }
}

impl ImagePass {
    pub fn new(
        dots: Bitmap,
        column_step: Length,
        mode: ImageMode,
        joined: bool,
        model: &Model,
        optimise: bool,
    ) -> Self {
        let mut any_row = vec![0; dots.words_per_row()];
        for y in 0..dots.height() {
            any_row.iter_mut().zip(dots.row(y)).for_each(|(any, word)| *any |= word);
        }
        let stride = mode.step().steps(column_step) as usize;
        let mut shortest_gap =
            (header_bytes(mode, model.dialect) + 2).div_ceil(mode.column_bytes()) * stride;
        if model.suffers(Quirks::GRAPHICS_STOP_HEAD) {
            // A split costs a turn, which only crossing the gap at full speed can win back.
            let saving =
                column_step.in_inches() / model.image_speed(mode) - model.seek_seconds(column_step);
            shortest_gap = shortest_gap.max((TURN_SECONDS / saving.max(0.0)).ceil() as usize);
        }
        let mut pieces: Vec<Range<usize>> = Vec::new();
        for run in Bitmap::runs(&any_row) {
            let end = run.end - 1 + stride;
            match pieces.last_mut() {
                Some(last) if !optimise || run.start - last.end < shortest_gap => last.end = end,
                _ => pieces.push(run.start..end),
            }
        }
        Self { dots, column_step, mode, joined, pieces }
    }

    /// Where each piece starts and ends.
    pub fn spans(&self) -> impl Iterator<Item = Range<Length>> {
        self.pieces.iter().map(|piece| self.x(piece.start)..self.x(piece.end))
    }

    fn x(&self, column: usize) -> Length {
        self.column_step * column as i32
    }

    fn stride(&self) -> usize {
        self.mode.step().steps(self.column_step) as usize
    }

    fn command(&self, columns: Range<usize>) -> Command {
        let depth = self.mode.column_bytes();
        let mut data = to_columns(&self.dots, columns, depth);
        if self.stride() > 1 {
            data = data.chunks(depth).step_by(self.stride()).flatten().copied().collect();
        }
        Command::Image { mode: self.mode.number, data }
    }

    /// The whole pass as one run-length `ESC .`, with its size, if that prints as fast.
    fn as_raster(&self, model: &Model) -> Option<(Raster, usize)> {
        if !model.has(Features::ESCP2) || !matches!(self.mode.number, 39 | 40) {
            return None;
        }
        let (columns, inked_rows) = (self.dots.inked_columns()?, self.dots.inked_rows()?);
        let rows = [1, 8, 24].into_iter().find(|&rows| rows >= inked_rows.end)?;
        let row_bytes = columns.len().div_ceil(8);
        let (mut data, mut size) = (Vec::with_capacity(rows * row_bytes + 8), RASTER_HEADER);
        for y in 0..rows {
            for x in columns.clone().step_by(64).filter(|_| y < inked_rows.end) {
                data.extend(Bitmap::word_at(self.dots.row(y), x as isize).to_be_bytes());
            }
            data.resize((y + 1) * row_bytes, 0);
            compress_row(&data[y * row_bytes..], |_, bytes| size += 1 + bytes.len());
        }
        let column_step = (self.column_step * 3600).steps(Length::inches(1)) as u8;
        let (rows, columns) = (rows as u8, columns.len() as u16);
        Some((Raster { compressed: true, row_step: 20, column_step, rows, columns, data }, size))
    }
}

/// Turns eight bytes of rows into eight bytes of columns.
fn transpose(mut block: u64) -> u64 {
    for (shift, mask) in
        [(7, 0x00AA_00AA_00AA_00AA), (14, 0x0000_CCCC_0000_CCCC), (28, 0x0000_0000_F0F0_F0F0)]
    {
        let swapped = (block ^ (block >> shift)) & mask;
        block ^= swapped ^ (swapped << shift);
    }
    block
}

/// Some columns of a band, `depth` bytes each, top pin first.
pub fn to_columns(dots: &Bitmap, columns: Range<usize>, depth: usize) -> Vec<u8> {
    let mut data = vec![0; columns.len().next_multiple_of(64) * depth];
    for (x, out) in columns.clone().step_by(64).zip(data.chunks_mut(64 * depth)) {
        for byte in 0..depth {
            let row =
                |pin: usize| (byte * 8 + pin < dots.height()).then(|| dots.row(byte * 8 + pin));
            let words: [[u8; 8]; 8] = std::array::from_fn(|pin| {
                row(pin).map_or(0, |row| Bitmap::word_at(row, x as isize)).to_be_bytes()
            });
            for eighth in 0..(columns.end - x).div_ceil(8).min(8) {
                let block = transpose(u64::from_be_bytes(words.map(|word| word[eighth])));
                for (column, value) in block.to_be_bytes().into_iter().enumerate() {
                    out[(eighth * 8 + column) * depth + byte] = value;
                }
            }
        }
    }
    data.truncate(columns.len() * depth);
    data
}

impl Session {
    pub fn print_image(&mut self, image: &ImagePass) {
        self.stop_underlining();
        let (mode, stride) = (image.mode, image.stride());
        let header = header_bytes(mode, self.model.dialect);
        let bytes_of = |columns: usize| columns / stride * mode.column_bytes();
        let mut segments: Vec<(Route, Range<usize>)> = Vec::new();
        for piece in &image.pieces {
            let from = segments.last().map_or(self.x, |(_, last)| Some(image.x(last.end)));
            let route = self.mover().route(from, image.x(piece.start), Some(mode));
            match segments.last_mut() {
                Some((_, last)) if bytes_of(piece.start - last.end) <= route.bytes + header => {
                    last.end = piece.end
                }
                _ => segments.push((route, piece.clone())),
            }
        }
        let size: usize = segments
            .iter()
            .map(|(route, columns)| route.bytes + header + bytes_of(columns.len()))
            .sum();
        if let Some((raster, raster_size)) = image.as_raster(&self.model)
            && let Some(first) = image.spans().next()
            && let route = self.mover().route(self.x, first.start, None)
            && route.bytes + raster_size < size
        {
            self.travel(&route);
            return self.send(&Command::Raster(raster));
        }
        for (route, columns) in segments {
            self.travel(&route);
            self.send(&image.command(columns.start - route.padding * stride..columns.end));
        }
    }
}
