//! A JPEG or PNG picture as a PDF of one page.

use crate::error::{Context, Error, Result};
use crate::pdf_file::{Effort, PdfFile};
use crate::printer::Target;
use image::codecs::jpeg::JpegDecoder;
use image::metadata::Orientation;
use image::{ColorType, ImageDecoder};
use kurbo::{Affine, Rect, Size};
use pdf_writer::{Content, Filter, Name, Ref};
use std::io::{self, Cursor, Write};

const PHOTO: Name = Name(b"Photo");
const PNG: &[u8] = b"\x89PNG\r\n";
/// A4 at 600 dpi has 35 million.
const MOST_PIXELS: u64 = 40_000_000;
const POINTS_PER_METRE: f64 = 72.0 / 0.0254;
/// A scan whose size is within so many points of the paper's is one of the whole form.
const SAME_SIZE: f64 = 2.0;

pub fn is_picture(start: &[u8]) -> bool {
    start.starts_with(b"\xFF\xD8\xFF") || start.starts_with(PNG)
}

pub struct Picture {
    columns: u32,
    rows: u32,
    is_grey: bool,
    /// A JPEG file as it is, so that it is decoded within the PDF reader's limits; or else pixels.
    data: Vec<u8>,
    is_jpeg: bool,
    turn: Affine,
    /// In points, if the file says.
    size: Option<Size>,
}

/// What shows a picture in the unit square as its camera was held.
fn upright(orientation: Orientation) -> Affine {
    Affine::new(match orientation {
        Orientation::NoTransforms => [1.0, 0.0, 0.0, 1.0, 0.0, 0.0],
        Orientation::FlipHorizontal => [-1.0, 0.0, 0.0, 1.0, 1.0, 0.0],
        Orientation::FlipVertical => [1.0, 0.0, 0.0, -1.0, 0.0, 1.0],
        Orientation::Rotate180 => [-1.0, 0.0, 0.0, -1.0, 1.0, 1.0],
        Orientation::Rotate90 => [0.0, -1.0, 1.0, 0.0, 0.0, 1.0],
        Orientation::Rotate270 => [0.0, 1.0, -1.0, 0.0, 1.0, 0.0],
        Orientation::Rotate90FlipH => [0.0, -1.0, -1.0, 0.0, 1.0, 1.0],
        Orientation::Rotate270FlipH => [0.0, 1.0, 1.0, 0.0, 0.0, 0.0],
    })
}

fn on_white(value: u8, alpha: u8) -> u8 {
    !((u16::from(!value) * u16::from(alpha) / 255) as u8)
}

impl Picture {
    pub fn read(file: Vec<u8>) -> Result<Self> {
        let damaged = |kind: &str, why: String| {
            Error::Document(format!("the {kind} picture cannot be read ({why}); save it again"))
        };
        if file.starts_with(PNG) {
            return Self::of_png(&file).map_err(|error| damaged("PNG", error.to_string()));
        }
        Self::of_jpeg(file).map_err(|error| damaged("JPEG", error.to_string()))
    }

    fn of_jpeg(file: Vec<u8>) -> image::ImageResult<Self> {
        let mut decoder = JpegDecoder::new(Cursor::new(&file))?;
        let turn = upright(decoder.orientation().unwrap_or(Orientation::NoTransforms));
        let (columns, rows) = decoder.dimensions();
        let is_grey = decoder.color_type() == ColorType::L8;
        drop(decoder);
        Ok(Self { columns, rows, is_grey, data: file, is_jpeg: true, turn, size: None })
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
        let colours: &[u8] = if self.is_grey { b"DeviceGray" } else { b"DeviceRGB" };
        let filter = if self.is_jpeg { Filter::DctDecode } else { Filter::FlateDecode };
        file.add(|chunk, id| {
            let mut photo = chunk.image_xobject(id, packed.as_ref().unwrap_or(&self.data));
            photo.width(self.columns as i32).height(self.rows as i32).bits_per_component(8);
            photo.color_space_name(Name(colours)).filter(filter);
        })
    }

    /// At the top of the form: as large as the head can print it, but no larger than it says it is.
    fn area_on(&self, page: Size, target: &Target) -> Rect {
        let is_page = |size: &Size| {
            (size.width - page.width).abs().max((size.height - page.height).abs()) <= SAME_SIZE
        };
        if self.size.as_ref().is_some_and(is_page) {
            return page.to_rect();
        }
        let paper = &target.paper;
        let own = self.size.unwrap_or(self.shown());
        let across = paper.printable_width(&target.model).in_points() / own.width;
        let down = paper.printable_length().in_points() / own.height;
        let most = if self.size.is_some() { 1.0 } else { f64::MAX };
        let size = own * across.min(down).min(most);
        let corner = (
            (page.width - size.width) / 2.0,
            page.height - paper.top_margin().in_points() - size.height,
        );
        Rect::from_origin_size(corner, size)
    }
}

pub fn as_pdf(file: Vec<u8>, target: &Target) -> Result<Vec<u8>> {
    let picture = Picture::read(file)?;
    let page = Size::new(target.paper.width.in_points(), target.paper.length.in_points());
    let place = picture.placed_in(picture.area_on(page, target));
    let mut drawing = Content::new();
    drawing.transform(place.as_coeffs().map(|part| part as f32)).x_object(PHOTO);
    let write = || {
        let mut file = PdfFile::new(Vec::new())?;
        let photo = picture.add_to(&mut file)?;
        file.add_page(page, &drawing.finish(), |resources| {
            resources.x_objects().pair(PHOTO, photo);
        })?;
        file.finish()
    };
    write().doing("make a page of the picture")
}
