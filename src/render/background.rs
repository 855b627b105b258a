//! A picture of a pre-printed form or a letterhead, to lay under the preview.

use crate::files::pdf::{Effort, PdfFile, describe_mask};
use crate::read::pixels::{Crop, Pixels};
use crate::report::Result;
use cairo::{Format, ImageSurface};
use kurbo::{Point, Size};
use pdf_writer::Ref;
use serde::{Deserialize, Serialize};
use std::cell::OnceCell;
use std::io::{self, Write};

/// Across a small picture: about 100 to the inch.
const SMALL_COLUMNS: u32 = 950;
/// Thin rules and small captions come out pale at that size, and must stay.
const LEAST_INK: u32 = 100;

#[derive(Serialize, Deserialize)]
pub struct Background {
    pub pixels: Pixels,
    /// In points. A picture has none, and is taken to be as wide as the paper.
    pub width: Option<f64>,
    /// A run's documents each have their own PDF, and packing takes longer than drawing one.
    #[serde(skip)]
    packed: OnceCell<Vec<u8>>,
    /// Whether a PDF has it in black and white, and coarser.
    #[serde(skip)]
    pub is_small: bool,
}

impl Background {
    pub(super) fn new(pixels: Pixels, width: Option<f64>) -> Self {
        Self { pixels, width, packed: OnceCell::new(), is_small: false }
    }

    /// What is left is all of the paper.
    pub fn cropped(self, crop: Option<Crop>) -> Self {
        match crop {
            Some(crop) => Self::new(self.pixels.cropped(crop), None),
            None => self,
        }
    }

    fn small_size(&self) -> [u32; 2] {
        let Pixels { columns, rows, .. } = self.pixels;
        let small = columns.min(SMALL_COLUMNS);
        [small, (u64::from(rows) * u64::from(small)).div_ceil(columns.max(1).into()) as u32]
    }

    /// A bit for each pixel, in rows of whole bytes.
    fn small_bits(&self) -> Vec<u8> {
        let [columns, rows] = self.small_size();
        let step = f64::from(self.pixels.columns) / f64::from(columns);
        let mut bits = vec![0; (columns.div_ceil(8) * rows) as usize];
        for row in 0..rows {
            for column in 0..columns {
                let corners = [(0.25, 0.25), (0.75, 0.25), (0.25, 0.75), (0.75, 0.75)];
                let ink = corners.map(|(x, y)| {
                    let place =
                        Point::new((f64::from(column) + x) * step, (f64::from(row) + y) * step);
                    u32::from(self.pixels.ink_at(place))
                });
                let is_inked = ink.iter().sum::<u32>() >= 4 * LEAST_INK;
                bits[(row * columns.div_ceil(8) + column / 8) as usize] |=
                    u8::from(is_inked) << (7 - column % 8);
            }
        }
        bits
    }

    fn add_small(&self, file: &mut PdfFile<impl Write>) -> io::Result<Ref> {
        if self.packed.get().is_none() {
            let _ = self.packed.set(file.deflated(&self.small_bits(), Effort::Thorough)?);
        }
        let [columns, rows] = self.small_size();
        file.add(|chunk, id| {
            describe_mask(
                chunk.image_xobject(id, self.packed.get().map_or(&[], Vec::as_slice)),
                columns as i32,
                rows as i32,
            );
        })
    }

    pub(super) fn add_to(&self, file: &mut PdfFile<impl Write>) -> io::Result<Ref> {
        if self.is_small {
            return self.add_small(file);
        }
        if self.packed.get().is_none() {
            let _ = self.packed.set(file.deflated(&self.pixels.samples, Effort::Quick)?);
        }
        self.pixels.add_packed(self.packed.get().map_or(&[], Vec::as_slice), file)
    }

    pub(super) fn extent(&self) -> (Option<f64>, Size) {
        (self.width, Size::new(self.pixels.columns.into(), self.pixels.rows.into()))
    }

    pub(super) fn surface(&self) -> Result<ImageSurface> {
        let as_word = |pixel: &[u8]| match *pixel {
            [red, green, blue] => u32::from_be_bytes([0, red, green, blue]),
            _ => u32::from_be_bytes([0, pixel[0], pixel[0], pixel[0]]),
        };
        let words = self.pixels.samples.chunks_exact(self.pixels.depth()).map(as_word);
        let data: Vec<u8> = words.flat_map(u32::to_ne_bytes).collect();
        let width = self.pixels.columns as i32;
        Ok(ImageSurface::create_for_data(
            data,
            Format::Rgb24,
            width,
            self.pixels.rows as i32,
            width * 4,
        )?)
    }
}
