//! Writes raster files for tests and fuzzing.

use crate::printer::Grid;

/// A page whose pixels start at the head's first column of a Letter sheet.
#[derive(Clone)]
pub struct TestPage {
    pub grid: Grid,
    pub width: usize,
    pub colour_space: u32,
    pub pixel_bits: usize,
    pub pixels: Vec<u8>,
}

impl TestPage {
    /// `bits` is padded to whole rows, of which there is at least one.
    pub fn one_bit(grid: Grid, width: usize, bits: &[u8]) -> Self {
        let mut pixels = bits.to_vec();
        pixels.resize(bits.len().max(1).next_multiple_of(width.div_ceil(8)), 0);
        Self { grid, width, colour_space: 3, pixel_bits: 1, pixels }
    }

    fn row_bytes(&self) -> usize {
        (self.width * self.pixel_bits).div_ceil(8)
    }

    /// Rows in the run-length code that CUPS version 2, PWG and Apple raster share.
    pub fn compressed_rows(&self) -> Vec<u8> {
        let mut out = Vec::new();
        let rows = self.pixels.chunks(self.row_bytes()).collect::<Vec<_>>();
        for same_rows in rows.chunk_by(|a, b| a == b).flat_map(|same| same.chunks(256)) {
            out.push((same_rows.len() - 1) as u8);
            let pixels: Vec<&[u8]> = same_rows[0].chunks(self.pixel_bits.div_ceil(8)).collect();
            for stretch in pixels.chunks(100) {
                if stretch.iter().all(|pixel| *pixel == stretch[0]) {
                    out.extend([&[stretch.len() as u8 - 1], stretch[0]].concat());
                } else {
                    out.extend([vec![(257 - stretch.len()) as u8], stretch.concat()].concat());
                }
            }
        }
        out
    }

    pub fn cups(&self, version: usize, big_endian: bool) -> Vec<u8> {
        let mut sync = [b'R', b'a', b'S', b"t23"[version - 1]];
        if !big_endian {
            sync.reverse();
        }
        let mut header = vec![0; if version == 1 { 420 } else { 1796 }];
        let sizes = [
            (372, self.width),
            (376, self.pixels.len() / self.row_bytes()),
            (388, self.pixel_bits),
            (392, self.row_bytes()),
        ];
        let page = [
            (276, self.grid.across as u32),
            (280, self.grid.down as u32),
            (284, 18),
            (296, 792),
            (352, 612),
            (356, 792),
            (400, self.colour_space),
        ];
        for (at, value) in sizes.map(|(at, size)| (at, size as u32)).into_iter().chain(page) {
            header[at..at + 4].copy_from_slice(&if big_endian {
                value.to_be_bytes()
            } else {
                value.to_le_bytes()
            });
        }
        [
            sync.to_vec(),
            header,
            if version == 2 { self.compressed_rows() } else { self.pixels.clone() },
        ]
        .concat()
    }
}
