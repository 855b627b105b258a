//! A photograph as a PDF of one page, so that it is decoded within the PDF reader's limits.

use crate::error::{Context, Error, Result};
use crate::pdf_file::PdfFile;
use crate::printer::Target;
use image::codecs::jpeg::JpegDecoder;
use image::metadata::Orientation;
use image::{ColorType, ImageDecoder};
use kurbo::{Affine, Rect, Size};
use pdf_writer::{Content, Filter, Name};
use std::io::Cursor;

const PHOTO: Name = Name(b"Photo");

pub fn is_jpeg(start: &[u8]) -> bool {
    start.starts_with(b"\xFF\xD8\xFF")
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

/// The picture stands upright at the top of the form, as large as the head can print it.
pub fn as_pdf(jpeg: &[u8], target: &Target) -> Result<Vec<u8>> {
    let damaged = |error| {
        Error::Document(format!("the JPEG picture cannot be read ({error}); save it again"))
    };
    let mut decoder = JpegDecoder::new(Cursor::new(jpeg)).map_err(damaged)?;
    let turn = upright(decoder.orientation().unwrap_or(Orientation::NoTransforms));
    let (columns, rows) = decoder.dimensions();
    let colours: &[u8] =
        if decoder.color_type() == ColorType::L8 { b"DeviceGray" } else { b"DeviceRGB" };
    let shown = turn.transform_rect_bbox(Rect::new(0.0, 0.0, columns.into(), rows.into())).size();

    let paper = &target.paper;
    let [width, length, across, down, top] = [
        paper.width,
        paper.length,
        paper.printable_width(&target.model),
        paper.printable_length(),
        paper.top_margin(),
    ]
    .map(|side| side.in_points());
    let size = shown * (across / shown.width).min(down / shown.height);
    let corner = ((width - size.width) / 2.0, length - top - size.height);
    let place =
        Affine::translate(corner) * Affine::scale_non_uniform(size.width, size.height) * turn;
    let mut drawing = Content::new();
    drawing.transform(place.as_coeffs().map(|part| part as f32)).x_object(PHOTO);

    let write = || {
        let mut file = PdfFile::new(Vec::new())?;
        let photo = file.add(|chunk, id| {
            let mut photo = chunk.image_xobject(id, jpeg);
            photo.width(columns as i32).height(rows as i32).bits_per_component(8);
            photo.color_space_name(Name(colours)).filter(Filter::DctDecode);
        })?;
        file.add_page(Size::new(width, length), &drawing.finish(), |resources| {
            resources.x_objects().pair(PHOTO, photo);
        })?;
        file.finish()
    };
    write().doing("make a page of the picture")
}
