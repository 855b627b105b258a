//! Decodes a JPEG or PNG picture.

use super::pixels::{Pixels, add_image};
use crate::files::pdf::{Effort, PdfFile};
use crate::input::{is_png, lenient_jpeg_options};
use crate::report::{Error, Result};
use kurbo::{Affine, Rect, Size};
use pdf_writer::{Filter, Ref};
use std::io::{self, Cursor, Write};
use zune_jpeg::JpegDecoder;
use zune_jpeg::zune_core::colorspace::ColorSpace;

/// A4 at 600 dpi has 35 million.
const MOST_PIXELS: u64 = 40_000_000;
const POINTS_PER_METRE: f64 = 72.0 / 0.0254;

pub struct Picture {
    columns: u32,
    rows: u32,
    is_grey: bool,
    /// A JPEG file as it is, which a PDF can hold; or else pixels.
    data: Vec<u8>,
    is_jpeg: bool,
    turn: Affine,
    /// In points, if the file says.
    pub(super) size: Option<Size>,
}

/// What shows a picture in the unit square as its camera was held, by Exif's number for that.
fn upright(orientation: u32) -> Affine {
    Affine::new(match orientation {
        2 => [-1.0, 0.0, 0.0, 1.0, 1.0, 0.0],
        4 => [1.0, 0.0, 0.0, -1.0, 0.0, 1.0],
        3 => [-1.0, 0.0, 0.0, -1.0, 1.0, 1.0],
        6 => [0.0, -1.0, 1.0, 0.0, 0.0, 1.0],
        8 => [0.0, 1.0, -1.0, 0.0, 1.0, 0.0],
        5 => [0.0, -1.0, -1.0, 0.0, 1.0, 1.0],
        7 => [0.0, 1.0, 1.0, 0.0, 0.0, 0.0],
        _ => [1.0, 0.0, 0.0, 1.0, 0.0, 0.0],
    })
}

fn orientation(exif: &[u8]) -> Option<u32> {
    let exif = exif::Reader::new().read_raw(exif.to_vec()).ok()?;
    exif.get_field(exif::Tag::Orientation, exif::In::PRIMARY)?.value.get_uint(0)
}

fn jpeg_decoder(file: &[u8], colours: ColorSpace) -> JpegDecoder<Cursor<&[u8]>> {
    let options = lenient_jpeg_options().jpeg_set_out_colorspace(colours);
    JpegDecoder::new_with_options(Cursor::new(file), options)
}

fn on_white(value: u8, alpha: u8) -> u8 {
    !((u16::from(!value) * u16::from(alpha) / 255) as u8)
}

fn damaged(kind: &str, why: String) -> Error {
    Error::Document(format!("the {kind} picture cannot be read ({why}); save it again"))
}

impl Picture {
    pub fn read(file: Vec<u8>) -> Result<Self> {
        if is_png(&file) {
            return Self::of_png(&file).map_err(|error| damaged("PNG", error.to_string()));
        }
        Self::of_jpeg(file).map_err(|error| damaged("JPEG", error.to_string()))
    }

    fn of_jpeg(file: Vec<u8>) -> io::Result<Self> {
        let mut decoder = jpeg_decoder(&file, ColorSpace::RGB);
        decoder.decode_headers().map_err(|error| io::Error::other(error.to_string()))?;
        let turn = upright(decoder.exif().and_then(|exif| orientation(exif)).unwrap_or_default());
        let info = decoder.info().ok_or(io::ErrorKind::InvalidData)?;
        Ok(Self {
            columns: info.width.into(),
            rows: info.height.into(),
            is_grey: info.components == 1,
            data: file,
            is_jpeg: true,
            turn,
            size: None,
        })
    }

    /// Not yet turned. A JPEG file may claim any size, so only a worker calls this.
    pub(super) fn into_stored_pixels(self) -> Result<Pixels> {
        let Self { columns, rows, is_grey, data, .. } = self;
        let colours = if is_grey { ColorSpace::Luma } else { ColorSpace::RGB };
        let samples = if self.is_jpeg {
            jpeg_decoder(&data, colours)
                .decode()
                .map_err(|error| damaged("JPEG", error.to_string()))?
        } else {
            data
        };
        Ok(Pixels { columns, rows, is_grey, samples })
    }

    /// Upright, however the camera was held.
    pub fn into_pixels(self) -> Result<Pixels> {
        let shown = self.shown();
        let Self { columns, rows, turn, .. } = self;
        if u64::from(columns) * u64::from(rows) > MOST_PIXELS {
            return Err(damaged("JPEG", format!("it is past the limit of {MOST_PIXELS} pixels")));
        }
        let stored = self.into_stored_pixels()?;
        if turn == Affine::IDENTITY {
            return Ok(stored);
        }
        // A turn is of the unit square, whose y runs up.
        let from_square =
            |size: Size| Affine::new([size.width, 0.0, 0.0, -size.height, 0.0, size.height]);
        let own = Size::new(columns.into(), rows.into());
        Ok(stored
            .resampled(shown, from_square(own) * turn.inverse() * from_square(shown).inverse()))
    }

    fn of_png(file: &[u8]) -> io::Result<Self> {
        let mut decoder = png::Decoder::new(Cursor::new(file));
        decoder.set_transformations(png::Transformations::normalize_to_color8());
        let mut reader = decoder.read_info()?;
        let (columns, rows) = reader.info().size();
        if u64::from(columns) * u64::from(rows) > MOST_PIXELS {
            return Err(io::Error::other(format!("it is past the limit of {MOST_PIXELS} pixels")));
        }
        let density = reader.info().pixel_dims.filter(|density| {
            density.unit == png::Unit::Meter && density.xppu.min(density.yppu) > 0
        });
        let side = |pixels: u32, per_metre: u32| {
            f64::from(pixels) / f64::from(per_metre) * POINTS_PER_METRE
        };
        let size =
            density.map(|density| Size::new(side(columns, density.xppu), side(rows, density.yppu)));
        let mut data = vec![0; reader.output_buffer_size().ok_or(io::ErrorKind::OutOfMemory)?];
        let samples = reader.next_frame(&mut data)?.color_type.samples();
        if samples % 2 == 0 {
            let mut flat = Vec::with_capacity(data.len());
            for (alpha, colour) in data.chunks(samples).filter_map(<[u8]>::split_last) {
                flat.extend(colour.iter().map(|&value| on_white(value, *alpha)));
            }
            data = flat;
        }
        Ok(Self {
            columns,
            rows,
            is_grey: samples <= 2,
            data,
            is_jpeg: false,
            turn: Affine::IDENTITY,
            size,
        })
    }

    /// Its pixels across and down, as it is shown.
    pub fn shown(&self) -> Size {
        self.turn
            .transform_rect_bbox(Rect::new(0.0, 0.0, self.columns.into(), self.rows.into()))
            .size()
    }

    /// What draws it upright in an area.
    pub fn placed_in(&self, area: Rect) -> Affine {
        Affine::translate(area.origin().to_vec2())
            * Affine::scale_non_uniform(area.width(), area.height())
            * self.turn
    }

    pub fn add_to(&self, file: &mut PdfFile<impl Write>) -> io::Result<Ref> {
        let packed =
            (!self.is_jpeg).then(|| file.deflated(&self.data, Effort::Quick)).transpose()?;
        let filter = if self.is_jpeg { Filter::DctDecode } else { Filter::FlateDecode };
        add_image(
            file,
            [self.columns, self.rows],
            self.is_grey,
            filter,
            packed.as_ref().unwrap_or(&self.data),
        )
    }
}
