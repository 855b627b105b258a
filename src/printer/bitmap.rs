//! A rectangle of dots, packed so that whole words can be worked on at once.

use serde::{Deserialize, Serialize};
use std::ops::Range;

const LEFTMOST: u64 = 1 << 63;

/// Rows of 64-bit words. The leftmost dot is the top bit, and bits past `width` are zero.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Bitmap {
    width: usize,
    height: usize,
    words: Vec<u64>,
}

/// Eight columns of eight dots as eight rows: swaps corners of 1, then 2, then 4 dots a side.
pub fn transposed(columns: [u8; 8]) -> [u8; 8] {
    let swaps = [(7, 0x00AA_00AA_00AA_00AA), (14, 0x0000_CCCC_0000_CCCC), (28, 0xF0F0_F0F0)];
    let swap = |square: u64, (distance, corner): (u32, u64)| {
        let differing = (square ^ square >> distance) & corner;
        square ^ differing ^ differing << distance
    };
    swaps.into_iter().fold(u64::from_be_bytes(columns), swap).to_be_bytes()
}

impl Bitmap {
    pub fn new(width: usize, height: usize) -> Self {
        Self { width, height, words: vec![0; width.div_ceil(64) * height] }
    }

    /// From columns of `depth` bytes, each with its top dot in the first byte's top bit.
    pub fn from_columns(data: &[u8], depth: usize) -> Self {
        let mut dots = Self::new(data.len() / depth, depth * 8);
        let stride = dots.words_per_row();
        for (index, columns) in data[..dots.width * depth].chunks(8 * depth).enumerate() {
            if columns.iter().fold(0, |any, byte| any | byte) == 0 {
                continue;
            }
            for layer in 0..depth {
                let byte = |column: usize| columns.get(column * depth + layer).copied();
                let square = std::array::from_fn(|column| byte(column).unwrap_or(0));
                for (row, eight) in (layer * 8..).zip(transposed(square)) {
                    dots.words[row * stride + index / 8] |=
                        u64::from(eight) << (56 - index % 8 * 8);
                }
            }
        }
        dots
    }

    /// From rows parted by spaces, with `#` for a dot.
    pub fn from_rows(rows: &str) -> Self {
        let rows: Vec<&str> = rows.split_whitespace().collect();
        let mut dots = Self::new(rows.first().map_or(0, |row| row.len()), rows.len());
        for (y, row) in rows.iter().enumerate() {
            for (x, _) in row.bytes().enumerate().filter(|dot| dot.1 == b'#') {
                dots.set(x, y);
            }
        }
        dots
    }

    pub fn width(&self) -> usize {
        self.width
    }

    pub fn height(&self) -> usize {
        self.height
    }

    pub fn words_per_row(&self) -> usize {
        self.width.div_ceil(64)
    }

    /// Its dots.
    pub fn count(&self) -> u64 {
        self.words.iter().map(|word| u64::from(word.count_ones())).sum()
    }

    pub fn row(&self, y: usize) -> &[u64] {
        let stride = self.words_per_row();
        &self.words[y * stride..][..stride]
    }

    pub fn row_mut(&mut self, y: usize) -> &mut [u64] {
        let stride = self.words_per_row();
        &mut self.words[y * stride..][..stride]
    }

    /// Whether there is a dot here; outside the bitmap there is none.
    pub fn get(&self, x: usize, y: usize) -> bool {
        x < self.width && y < self.height && self.row(y)[x / 64] & (LEFTMOST >> (x % 64)) != 0
    }

    /// Adds a dot, unless it is outside the bitmap.
    pub fn set(&mut self, x: usize, y: usize) {
        if x < self.width && y < self.height {
            self.row_mut(y)[x / 64] |= LEFTMOST >> (x % 64);
        }
    }

    pub fn clear(&mut self, x: usize, y: usize) {
        if x < self.width && y < self.height {
            self.row_mut(y)[x / 64] &= !(LEFTMOST >> (x % 64));
        }
    }

    /// The words of a row that hold `columns`, each with the mask of those in it.
    fn masks(&self, columns: Range<usize>) -> impl Iterator<Item = (usize, u64)> + use<> {
        let end = columns.end.min(self.width);
        let words = if columns.start < end { columns.start / 64..end.div_ceil(64) } else { 0..0 };
        let from = |column: usize, word: usize| {
            u64::MAX.unbounded_shr(column.saturating_sub(word * 64).min(64) as u32)
        };
        words.map(move |word| (word, from(columns.start, word) & !from(end, word)))
    }

    pub fn clear_part(&mut self, columns: Range<usize>, rows: Range<usize>) {
        for y in rows.start..rows.end.min(self.height) {
            for (word, mask) in self.masks(columns.clone()) {
                self.row_mut(y)[word] &= !mask;
            }
        }
    }

    pub fn has_dot_in(&self, columns: Range<usize>, rows: Range<usize>) -> bool {
        self.masks(columns).any(|(word, mask)| {
            (rows.start..rows.end.min(self.height)).any(|y| self.row(y)[word] & mask != 0)
        })
    }

    /// One row, with a dot in each of `columns` that has one in any of `rows`.
    pub fn folded(&self, columns: Range<usize>, rows: Range<usize>) -> Vec<u64> {
        let mut folded = vec![0; self.words_per_row()];
        for (word, mask) in self.masks(columns) {
            for y in rows.start..rows.end.min(self.height) {
                folded[word] |= self.row(y)[word] & mask;
            }
        }
        folded
    }

    pub fn is_blank(&self) -> bool {
        self.words.iter().all(|&word| word == 0)
    }

    pub fn row_is_blank(&self, y: usize) -> bool {
        self.row(y).iter().fold(0, |ink, word| ink | word) == 0
    }

    /// Fills a row from packed bytes, dropping what does not fit.
    pub fn load_row(&mut self, y: usize, bytes: &[u8]) {
        let spare = self.words_per_row() * 64 - self.width;
        let row = self.row_mut(y);
        for (word, chunk) in row.iter_mut().zip(bytes.chunks(8)) {
            *word = u64::from_be_bytes(chunk.try_into().unwrap_or_else(|_| {
                let mut padded = [0; 8];
                padded[..chunk.len()].copy_from_slice(chunk);
                padded
            }));
        }
        if let Some(last) = row.last_mut() {
            *last &= u64::MAX << spare;
        }
    }

    /// The 64 dots of a row that start at column `x`, which may lie outside it.
    pub fn word_at(row: &[u64], x: isize) -> u64 {
        let word = |index: isize| row.get(index as usize).copied().unwrap_or(0);
        let index = x.div_euclid(64);
        let shift = x.rem_euclid(64);
        if shift == 0 {
            word(index)
        } else {
            word(index) << shift | word(index + 1) >> (64 - shift)
        }
    }

    /// From the first dot of a row to just past its last.
    pub fn extent(row: &[u64]) -> Option<Range<usize>> {
        let first = row.iter().position(|&word| word != 0)?;
        let last = row.iter().rposition(|&word| word != 0)?;
        let start = first * 64 + row[first].leading_zeros() as usize;
        Some(start..last * 64 + 64 - row[last].trailing_zeros() as usize)
    }

    /// The stretches of neighbouring dots in a row, left to right.
    pub fn runs(row: &[u64]) -> impl Iterator<Item = Range<usize>> {
        let next_change = |from: usize, invert: u64| {
            let mut index = from / 64;
            let mut word = (row.get(index)? ^ invert) & (u64::MAX >> (from % 64));
            while word == 0 {
                index += 1;
                word = row.get(index)? ^ invert;
            }
            Some(index * 64 + word.leading_zeros() as usize)
        };
        let mut at = 0;
        std::iter::from_fn(move || {
            let start = next_change(at, 0)?;
            at = next_change(start, u64::MAX).unwrap_or(row.len() * 64);
            Some(start..at)
        })
    }

    /// The dots of a row, left to right.
    pub fn columns(row: &[u64]) -> impl Iterator<Item = usize> {
        row.iter().enumerate().flat_map(|(index, word)| {
            let mut rest = word.reverse_bits();
            (0..word.count_ones()).map(move |_| {
                let first = rest.trailing_zeros() as usize;
                rest &= rest - 1;
                index * 64 + first
            })
        })
    }

    /// Every dot as (column, row), in reading order.
    pub fn dots(&self) -> impl Iterator<Item = (usize, usize)> {
        (0..self.height).flat_map(|y| Self::columns(self.row(y)).map(move |x| (x, y)))
    }

    /// From the first column that holds a dot to just past the last.
    pub fn inked_columns(&self) -> Option<Range<usize>> {
        let extents = (0..self.height).filter_map(|y| Self::extent(self.row(y)));
        extents.reduce(|a, b| a.start.min(b.start)..a.end.max(b.end))
    }

    /// From the first row that holds a dot to just past the last.
    pub fn inked_rows(&self) -> Option<Range<usize>> {
        let mut inked = (0..self.height).filter(|&y| !self.row_is_blank(y));
        let first = inked.next()?;
        Some(first..inked.next_back().unwrap_or(first) + 1)
    }

    /// Replaces row `y` with `source`, moved `shift` columns right. Says whether dots fell off.
    pub fn copy_row(&mut self, y: usize, source: &[u64], shift: isize) -> bool {
        let width = self.width as isize;
        let spare = self.words_per_row() * 64 - self.width;
        let row = self.row_mut(y);
        for (index, word) in row.iter_mut().enumerate() {
            *word = Self::word_at(source, index as isize * 64 - shift);
        }
        if let Some(last) = row.last_mut() {
            *last &= u64::MAX << spare;
        }
        Self::extent(source)
            .is_some_and(|ink| ink.start as isize + shift < 0 || ink.end as isize + shift > width)
    }

    /// Adds `other`'s dots, with its corner at a column and row. What falls outside is dropped.
    pub fn stamp(&mut self, other: &Self, column: isize, row: isize) {
        let words = self.words_per_row();
        let spare = self.words_per_row() * 64 - self.width;
        let first = (column.max(0) / 64) as usize;
        let end = ((column + other.width as isize).max(0) as usize).div_ceil(64).min(words);
        for y in 0..other.height {
            let Some(to) = y.checked_add_signed(row).filter(|&to| to < self.height) else {
                continue;
            };
            let target = self.row_mut(to);
            for (index, word) in target.iter_mut().enumerate().take(end).skip(first) {
                *word |= Self::word_at(other.row(y), index as isize * 64 - column);
            }
            if let Some(last) = target.last_mut() {
                *last &= u64::MAX << spare;
            }
        }
    }

    /// A copy of the first `width` columns.
    pub fn cropped(&self, width: usize) -> Self {
        let mut part = Self::new(width, self.height);
        for y in 0..self.height {
            part.copy_row(y, self.row(y), 0);
        }
        part
    }

    /// A copy of some rows; those past the bottom are blank.
    pub fn rows(&self, rows: Range<usize>) -> Self {
        let mut part = Self::new(self.width, rows.len());
        for (to, from) in rows.enumerate().filter(|&(_, from)| from < self.height) {
            part.row_mut(to).copy_from_slice(self.row(from));
        }
        part
    }

    /// A copy with blank rows added at the top.
    pub fn lowered(&self, rows: usize) -> Self {
        let mut taller = Self::new(self.width, rows + self.height);
        taller.stamp(self, 0, rows as isize);
        taller
    }

    /// A copy of every `step`th row from `first`: what one of several interleaved passes prints.
    pub fn every_nth_row(&self, first: usize, step: usize) -> Self {
        let rows = (first..self.height).step_by(step);
        let mut part = Self::new(self.width, rows.len());
        for (to, from) in rows.enumerate() {
            part.row_mut(to).copy_from_slice(self.row(from));
        }
        part
    }

    /// Drops the second of each two neighbouring dots, as a head that cannot fire so fast does,
    /// and returns those dropped.
    pub fn remove_neighbours(&mut self) -> Self {
        let mut dropped = Self::new(self.width, self.height);
        for y in 0..self.height {
            let mut fired_last = 0;
            for (word, lost) in self.row_mut(y).iter_mut().zip(dropped.row_mut(y)) {
                let mut waiting = *word & !fired_last;
                let mut fired = 0;
                while waiting != 0 {
                    let starts = waiting & !(waiting >> 1);
                    fired |= starts;
                    waiting &= !(starts | starts >> 1);
                }
                *lost = *word & !fired;
                *word = fired;
                fired_last = fired << 63;
            }
        }
        dropped
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn with_dots(columns: impl IntoIterator<Item = usize>) -> Bitmap {
        let mut bitmap = Bitmap::new(128, 1);
        for x in columns {
            bitmap.set(x, 0);
        }
        bitmap
    }

    #[test]
    fn runs_cross_words_and_reach_the_edge() {
        let bitmap = with_dots((60..70).chain([100, 127]));
        assert_eq!(Bitmap::runs(bitmap.row(0)).collect::<Vec<_>>(), [60..70, 100..101, 127..128]);
        assert_eq!(Bitmap::extent(bitmap.row(0)), Some(60..128));
    }

    #[test]
    fn each_bit_of_a_column_becomes_its_own_dot() {
        crate::checks::seeded::check(100, crate::checks::seeded::bytes(400), |data| {
            let dots = Bitmap::from_columns(&data, 3);
            let is_set = |&(x, y): &(usize, usize)| data[x * 3 + y / 8] & 0x80 >> (y % 8) != 0;
            let places = (0..24).flat_map(|y| (0..data.len() / 3).map(move |x| (x, y)));
            assert!(dots.dots().eq(places.filter(is_set)));
        });
    }

    #[test]
    fn a_dropped_dot_does_not_block_the_next() {
        let mut bitmap = with_dots(61..67);
        assert_eq!(bitmap.remove_neighbours(), with_dots([62, 64, 66]));
        assert_eq!(bitmap, with_dots([61, 63, 65]));
    }
}
