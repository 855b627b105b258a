//! The rows of one raster page, expanded and turned into amounts of ink.

use super::header::{Colours, Header};
use crate::scene::ink_of;
use byteorder::ReadBytesExt;
use std::io::{self, BufRead};

pub struct RasterRows<'a> {
    source: &'a mut dyn BufRead,
    header: &'a Header,
    raw: Vec<u8>,
    converted: Vec<u8>,
    /// How many more times the row in hand is to be given.
    repeats: u8,
}

impl<'a> RasterRows<'a> {
    pub fn new(source: &'a mut dyn BufRead, header: &'a Header) -> Self {
        Self { source, header, raw: vec![0; header.row_bytes], converted: Vec::new(), repeats: 0 }
    }

    /// The next row of a 1-bit page, with 1 for ink.
    pub fn next_bits(&mut self) -> io::Result<&[u8]> {
        if self.advance()? && self.header.colours == Colours::Grey {
            for byte in &mut self.raw {
                *byte = !*byte;
            }
        }
        Ok(&self.raw)
    }

    /// The next row with a byte for each pixel, from 0 for paper to 255 for black.
    pub fn next_ink(&mut self) -> io::Result<&[u8]> {
        let is_new = self.advance()?;
        if (self.header.colours, self.header.bits) == (Colours::Ink, 8) {
            return Ok(&self.raw[..self.header.width]);
        }
        if is_new {
            self.convert();
        }
        Ok(&self.converted[..self.header.width])
    }

    fn convert(&mut self) {
        let Header { bits, colours, big_endian, .. } = *self.header;
        let invert = if colours == Colours::Grey { 0xFF } else { 0 };
        self.converted.clear();
        if bits == 1 {
            let expand = |&byte: &u8| {
                std::array::from_fn::<u8, 8, _>(|bit| ((byte ^ invert) >> (7 - bit) & 1) * 255)
            };
            return self.converted.extend(self.raw.iter().flat_map(expand));
        }
        if (bits, colours) == (8, Colours::Grey) {
            return self.converted.extend(self.raw.iter().map(|grey| !grey));
        }
        let size = bits / 8;
        let high_byte = usize::from(bits == 16 && !big_endian);
        self.converted.extend(self.raw.chunks_exact(size * colours.channels()).map(|pixel| {
            let channel = |index: usize| pixel[index * size + high_byte];
            match colours {
                Colours::Ink | Colours::Grey => channel(0) ^ invert,
                Colours::Rgb => ink_of([0, 1, 2].map(channel)),
                Colours::Cmy => ink_of([0, 1, 2].map(|index| !channel(index))),
                Colours::Cmyk => {
                    ink_of([0, 1, 2].map(|index| !channel(index))).saturating_add(channel(3))
                }
            }
        }));
    }

    /// Moves to the next row, and says whether it differs from the last.
    fn advance(&mut self) -> io::Result<bool> {
        if self.repeats > 0 {
            self.repeats -= 1;
            return Ok(false);
        }
        if self.header.compressed {
            self.repeats = self.source.read_u8()?;
            self.expand()?;
        } else {
            self.source.read_exact(&mut self.raw)?;
        }
        Ok(true)
    }

    /// A run that overshoots the row is cut there, as CUPS cuts it.
    fn expand(&mut self) -> io::Result<()> {
        let pixel_bytes = (self.header.bits * self.header.colours.channels()).div_ceil(8);
        let white =
            if matches!(self.header.colours, Colours::Grey | Colours::Rgb) { 0xFF } else { 0 };
        let mut rest = self.raw.as_mut_slice();
        while !rest.is_empty() {
            let counter = usize::from(self.source.read_u8()?);
            let pixels = if counter < 128 { counter + 1 } else { 257 - counter };
            let length =
                if counter == 128 { rest.len() } else { rest.len().min(pixels * pixel_bytes) };
            let (run, after) = rest.split_at_mut(length);
            rest = after;
            match counter {
                128 => run.fill(white),
                129.. => self.source.read_exact(run)?,
                _ if pixel_bytes == 1 => run.fill(self.source.read_u8()?),
                _ => {
                    let pixel = &mut [0; 8][..pixel_bytes];
                    self.source.read_exact(pixel)?;
                    for (byte, value) in run.iter_mut().zip(pixel.iter().cycle()) {
                        *byte = *value;
                    }
                }
            }
        }
        Ok(())
    }
}
