//! A picture that has been decoded.

use crate::files::pdf::PdfFile;
use kurbo::{Affine, Point, Rect, Size};
use pdf_writer::{Filter, Name, Ref};
use serde::{Deserialize, Serialize};
use std::io::{self, Write};

/// Eight bits a sample, row by row.
#[derive(Serialize, Deserialize)]
pub struct Pixels {
    pub columns: u32,
    pub rows: u32,
    pub is_grey: bool,
    pub samples: Vec<u8>,
}

impl Pixels {
    pub fn depth(&self) -> usize {
        if self.is_grey { 1 } else { 3 }
    }

    /// `packed` are its samples, deflated.
    pub fn add_packed(&self, packed: &[u8], file: &mut PdfFile<impl Write>) -> io::Result<Ref> {
        add_image(file, [self.columns, self.rows], self.is_grey, Filter::FlateDecode, packed)
    }

    pub fn write_png(&self, out: impl Write) -> io::Result<()> {
        let mut encoder = png::Encoder::new(out, self.columns, self.rows);
        encoder.set_color(if self.is_grey {
            png::ColorType::Grayscale
        } else {
            png::ColorType::Rgb
        });
        let mut writer = encoder.write_header()?;
        writer.write_image_data(&self.samples)?;
        Ok(writer.finish()?)
    }

    pub(super) fn pixel(&self, column: u32, row: u32) -> &[u8] {
        let at = (row as usize * self.columns as usize + column as usize) * self.depth();
        self.samples.get(at..at + self.depth()).unwrap_or(&[u8::MAX; 3][..self.depth()])
    }

    /// That of its darkest colour. There is none beyond its edges.
    pub fn ink_at(&self, place: Point) -> u8 {
        let whole = Rect::new(0.0, 0.0, self.columns.into(), self.rows.into());
        if !whole.contains(place) {
            return 0;
        }
        !self.pixel(place.x as u32, place.y as u32).iter().copied().min().unwrap_or(u8::MAX)
    }

    /// A picture of this size. `source` leads from its pixels to these.
    pub(super) fn resampled(&self, size: Size, source: Affine) -> Self {
        let [columns, rows] = [size.width, size.height].map(|side| (side.round() as u32).max(1));
        let mut samples = Vec::new();
        for row in 0..rows {
            for column in 0..columns {
                let own = source * Point::new(f64::from(column) + 0.5, f64::from(row) + 0.5);
                samples.extend(self.pixel(own.x as u32, own.y as u32));
            }
        }
        Self { columns, rows, is_grey: self.is_grey, samples }
    }

    pub fn cropped(&self, Crop([left, top, right, bottom]): Crop) -> Self {
        let to_pixels =
            Affine::scale_non_uniform(self.columns.into(), self.rows.into()) * Affine::scale(0.01);
        let kept = to_pixels.transform_rect_bbox(Rect::new(left, top, right, bottom));
        self.resampled(kept.size(), Affine::translate(kept.origin().to_vec2()))
    }
}

/// A part's left, top, right and bottom, as percentages of a picture's width and height.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Crop(pub [f64; 4]);

impl Crop {
    pub const WHOLE: Self = Self([0.0, 0.0, 100.0, 100.0]);

    /// The error says what is wrong with it.
    pub fn check(self) -> Result<(), String> {
        let [left, top, right, bottom] = self.0;
        let is_within = self.0.iter().all(|edge| (0.0..=100.0).contains(edge));
        if is_within && right - left >= 1.0 && bottom - top >= 1.0 {
            return Ok(());
        }
        Err("a crop is the paper's left, top, right and bottom edges in the scan; give each from 0 to 100 percent, such as 5,3,95,50".into())
    }
}

pub(super) fn add_image(
    file: &mut PdfFile<impl Write>,
    [columns, rows]: [u32; 2],
    is_grey: bool,
    filter: Filter,
    data: &[u8],
) -> io::Result<Ref> {
    let colours: &[u8] = if is_grey { b"DeviceGray" } else { b"DeviceRGB" };
    file.add(|chunk, id| {
        let mut image = chunk.image_xobject(id, data);
        image.width(columns as i32).height(rows as i32).bits_per_component(8);
        image.color_space_name(Name(colours)).filter(filter);
    })
}
