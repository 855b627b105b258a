//! A picture of a pre-printed form or a letterhead, to lay under the preview.

use crate::files::pdf::{Effort, PdfFile};
use crate::read::pixels::{Crop, Pixels};
use crate::report::Result;
use cairo::{Format, ImageSurface};
use kurbo::Size;
use pdf_writer::Ref;
use serde::{Deserialize, Serialize};
use std::cell::OnceCell;
use std::io::{self, Write};

#[derive(Serialize, Deserialize)]
pub struct Background {
    pub pixels: Pixels,
    /// In points. A picture has none, and is taken to be as wide as the paper.
    pub width: Option<f64>,
    /// A run's documents each have their own PDF, and packing takes longer than drawing one.
    #[serde(skip)]
    packed: OnceCell<Vec<u8>>,
}

impl Background {
    pub(super) fn new(pixels: Pixels, width: Option<f64>) -> Self {
        Self { pixels, width, packed: OnceCell::new() }
    }

    /// What is left is all of the paper.
    pub fn cropped(self, crop: Option<Crop>) -> Self {
        match crop {
            Some(crop) => Self::new(self.pixels.cropped(crop), None),
            None => self,
        }
    }

    pub(super) fn add_to(&self, file: &mut PdfFile<impl Write>) -> io::Result<Ref> {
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
