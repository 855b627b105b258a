//! Reads the glyphs of an X11 bitmap font, in the Portable Compiled Format.

use crate::printer::Bitmap;

const MAGIC: &[u8] = b"\x01fcp";
/// The kinds of table.
const METRICS: usize = 1 << 2;
const BITMAPS: usize = 1 << 3;
const ENCODINGS: usize = 1 << 5;
const ACCELERATORS: [usize; 2] = [1 << 8, 1 << 1];
/// Bits of a table's format.
const BIG_ENDIAN: usize = 1 << 2;
const TOP_BIT_FIRST: usize = 1 << 3;
const SHORT_METRICS: usize = 1 << 8;
const NO_GLYPH: usize = 0xFFFF;
/// No text font has a larger cell, in dots.
const LARGEST_CELL: i32 = 64;

pub struct BitmapFont(Vec<u8>);

/// What follows a table's format.
#[derive(Clone, Copy)]
struct PcfTable<'a> {
    format: usize,
    data: &'a [u8],
}

impl PcfTable<'_> {
    fn number(self, at: usize, length: usize) -> Option<usize> {
        let bytes = self.data.get(at..)?.get(..length)?.iter();
        let append = |number: usize, byte: &u8| number << 8 | usize::from(*byte);
        Some(if self.format & BIG_ENDIAN != 0 {
            bytes.fold(0, append)
        } else {
            bytes.rfold(0, append)
        })
    }
}

impl BitmapFont {
    pub fn new(data: Vec<u8>) -> Option<Self> {
        data.starts_with(MAGIC).then_some(Self(data))
    }

    fn table(&self, kind: usize) -> Option<PcfTable<'_>> {
        let file = PcfTable { format: 0, data: &self.0 };
        let entries = (0..file.number(4, 4)?).map(|index| 8 + 16 * index);
        let (entry, _) = entries
            .map_while(|entry| Some((entry, file.number(entry, 4)?)))
            .find(|found| found.1 == kind)?;
        let start = file.number(entry + 12, 4)?;
        Some(PcfTable { format: file.number(start, 4)?, data: self.0.get(start + 4..)? })
    }

    fn index(&self, code: u16) -> Option<usize> {
        let table = self.table(ENCODINGS)?;
        let place = |byte: u8, at: usize| {
            let first = table.number(at, 2)?;
            let last = table.number(at + 2, 2)?;
            let byte = Some(usize::from(byte)).filter(|byte| (first..=last).contains(byte))?;
            Some((byte - first, last - first + 1))
        };
        let [high, low] = code.to_be_bytes();
        let (column, columns) = place(low, 0)?;
        let (row, _) = place(high, 4)?;
        table.number(10 + 2 * (row * columns + column), 2).filter(|&index| index != NO_GLYPH)
    }

    /// The ink's left and right, the advance, and the ink's ascent and descent.
    fn metrics(&self, index: usize) -> Option<[i32; 5]> {
        let table = self.table(METRICS)?;
        let field = |field: usize| {
            if table.format & SHORT_METRICS != 0 {
                Some(table.number(2 + 5 * index + field, 1)? as i32 - 0x80)
            } else {
                Some(i32::from(table.number(4 + 12 * index + 2 * field, 2)? as i16))
            }
        };
        let fields = [field(0)?, field(1)?, field(2)?, field(3)?, field(4)?];
        fields.iter().all(|field| field.abs() <= LARGEST_CELL).then_some(fields)
    }

    /// A character's whole cell.
    pub fn glyph(&self, code: u16) -> Option<Bitmap> {
        let index = self.index(code)?;
        let [left, right, advance, ascent, descent] = self.metrics(index)?;
        let font = ACCELERATORS.into_iter().find_map(|kind| self.table(kind))?;
        let extent = |at| i32::try_from(font.number(at, 4)?).ok().filter(|&n| n <= LARGEST_CELL);
        let above = extent(8)?;
        let below = extent(12)?;
        let size = |dots: i32| usize::try_from(dots).ok();
        let mut ink = Bitmap::new(size(right - left)?, size(ascent + descent)?);

        let table = self.table(BITMAPS)?;
        let start = 4 + 4 * table.number(0, 4)? + 16 + table.number(4 + 4 * index, 4)?;
        let row_bytes = ink.width().div_ceil(8).next_multiple_of(1 << (table.format & 3));
        for y in 0..ink.height() {
            let mut row = table.data.get(start + y * row_bytes..)?.get(..row_bytes)?.to_vec();
            if table.format & TOP_BIT_FIRST == 0 {
                for byte in row.iter_mut() {
                    *byte = byte.reverse_bits();
                }
            }
            ink.load_row(y, &row);
        }
        let mut cell = Bitmap::new(size(advance)?, size(above + below)?);
        cell.stamp(&ink, left as isize, (above - ascent) as isize);
        Some(cell)
    }
}
