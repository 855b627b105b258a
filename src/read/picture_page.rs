//! A picture as a page: a scene to print, or a PDF to file.

use super::pdf::ReadPage;
use super::picture::Picture;
use super::pixels::Pixels;
use crate::files::pdf::PdfFile;
use crate::input::is_cut_short_jpeg;
use crate::printer::Target;
use crate::report::{Context, Error, Finding, Result, Stop, reading};
use crate::scene::{Brush, Drawn, Fill, Paint, Texture, classify, ink_of};
use kurbo::{Affine, Rect, Shape as _, Size};
use pdf_writer::{Content, Name};
use std::io::{Cursor, Read};
use std::rc::Rc;

const PHOTO: Name = Name(b"Photo");

/// A scan whose size is within so many points of the paper's is one of the whole form.
const SAME_SIZE: f64 = 2.0;

impl Picture {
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

fn size_of_page(target: &Target) -> Size {
    Size::new(target.paper.width.in_points(), target.paper.length.in_points())
}

pub fn as_page(file: Vec<u8>, target: &Target) -> Result<ReadPage> {
    let mut findings = Vec::new();
    if is_cut_short_jpeg(Cursor::new(&file)).map_err(reading)? {
        let cause = "the picture is cut short, so parts of it may be missing";
        findings.push(Finding::stop(Stop::Damaged, cause, "save or download it again"));
    }
    let picture = Picture::read(file)?;
    let page = size_of_page(target);
    // A picture is placed as PDF has it, with y running up.
    let downwards = |height: f64| Affine::new([1.0, 0.0, 0.0, -1.0, 0.0, height]);
    let square = downwards(page.height) * picture.placed_in(picture.area_on(page, target));
    let pixels = picture.into_stored_pixels()?;
    let size = Size::new(pixels.columns.into(), pixels.rows.into());
    let place =
        square * downwards(1.0) * Affine::scale_non_uniform(1.0 / size.width, 1.0 / size.height);
    let paint = Paint::Picture(Rc::new(texture_of(&pixels)?), place);
    let fill =
        Fill::new(place * size.to_rect().to_path(1.0), false, Brush { paint, ..Brush::flat(0) });
    Ok(ReadPage { scene: classify(vec![Drawn::Fill(fill)], page), doubt: None, findings })
}

fn texture_of(pixels: &Pixels) -> Result<Texture> {
    let ink = |x: usize, y: usize| match *pixels.pixel(x as u32, y as u32) {
        [red, green, blue] => ink_of([red, green, blue]),
        [grey] => !grey,
        _ => 0,
    };
    Texture::opaque(pixels.columns as usize, pixels.rows as usize, ink).ok_or_else(|| {
        Error::Document("the picture has more than 32,767 pixels a side; save a smaller one".into())
    })
}

pub fn as_pdf(mut file: impl Read, target: &Target) -> Result<Vec<u8>> {
    let mut bytes = Vec::new();
    file.read_to_end(&mut bytes).map_err(reading)?;
    let picture = Picture::read(bytes)?;
    let page = size_of_page(target);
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
