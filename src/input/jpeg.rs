//! A photograph as a PDF of one page, so that it is decoded within the PDF reader's limits.

use super::Target;
use crate::error::{Error, Result};
use image::codecs::jpeg::JpegDecoder;
use image::metadata::Orientation;
use image::{ColorType, ImageDecoder};
use kurbo::{Affine, Rect};
use std::io::{Cursor, Write};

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
    let colours = if decoder.color_type() == ColorType::L8 { "Gray" } else { "RGB" };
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
    let drawing =
        format!("{} cm /Photo Do", place.as_coeffs().map(|part| format!("{part:.3}")).join(" "));

    let stream = |keys: &str, data: &[u8]| {
        [format!("<<{keys}/Length {}>>stream\n", data.len()).as_bytes(), data, b"\nendstream"]
            .concat()
    };
    Ok(file_of(&[
        b"<</Type/Catalog/Pages 2 0 R>>".to_vec(),
        b"<</Type/Pages/Count 1/Kids[3 0 R]>>".to_vec(),
        format!("<</Type/Page/Parent 2 0 R/MediaBox[0 0 {width:.3} {length:.3}]/Contents 4 0 R/Resources<</XObject<</Photo 5 0 R>>>>>>").into(),
        stream("", drawing.as_bytes()),
        stream(&format!("/Type/XObject/Subtype/Image/Width {columns}/Height {rows}/ColorSpace/Device{colours}/BitsPerComponent 8/Filter/DCTDecode"), jpeg),
    ]))
}

/// Objects are numbered from 1, and the first is the catalogue.
fn file_of(objects: &[Vec<u8>]) -> Vec<u8> {
    let (mut file, count) = (b"%PDF-1.4\n".to_vec(), objects.len() + 1);
    let mut table = format!("xref\n0 {count}\n0000000000 65535 f \n");
    for (number, object) in (1..).zip(objects) {
        table += &format!("{:010} 00000 n \n", file.len());
        file.extend([format!("{number} 0 obj\n").as_bytes(), object, b"\nendobj\n"].concat());
    }
    let start = file.len();
    // Writing to memory cannot fail.
    let _ =
        write!(file, "{table}trailer\n<</Size {count}/Root 1 0 R>>\nstartxref\n{start}\n%%EOF\n");
    file
}
