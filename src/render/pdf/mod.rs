//! The one writer of previews as PDF.
//!
//! Takes pages of marks, one at a time, and gives a file in which each shape and the background are
//! stored once, and all text can be searched.

mod courier;
mod fonts;
mod text;

use super::background::Background;
use super::look::{Geometry, Look};
use super::marks::{BLACK, Mark};
use super::masks::{Mask, masks};
use super::shapes::Shapes;
use crate::files::pdf::{COMPACT, Effort, PdfExtras, PdfFile, describe_mask, fill_outline};
use crate::report::Finding;
use courier::Courier;
use kurbo::{Affine, Size};
use pdf_writer::types::BlendMode;
use pdf_writer::writers::ExtGraphicsState;
use pdf_writer::{Content, Name, Ref};
use std::io::{self, Write};
use text::Typist;

const MIXING: Name = Name(b"Mix");

pub struct PreviewPdf<W> {
    file: PdfFile<W>,
    geometry: Geometry,
    is_clean: bool,
    /// Which of Courier's faces have been used, if any may be.
    courier: Option<Courier>,
    shapes: Shapes,
    /// The fonts of all pages, which are known only at the end.
    fonts: Ref,
    background: Option<Ref>,
}

fn picture_name(id: Ref) -> String {
    format!("M{}", id.get())
}

impl<W: Write> PreviewPdf<W> {
    pub fn new(
        out: W,
        geometry: Geometry,
        look: &Look,
        background: Option<&Background>,
        heading: PdfExtras,
    ) -> io::Result<Self> {
        let mut file = PdfFile::with_heading(out, heading)?;
        let background = background.map(|background| background.add_to(&mut file)).transpose()?;
        Ok(Self {
            fonts: file.reserve(),
            file,
            geometry,
            is_clean: look.clean,
            courier: look.is_small.then(Courier::default),
            shapes: Shapes::default(),
            background,
        })
    }

    pub fn page(&mut self, size: Size, marks: Vec<Mark>) -> io::Result<()> {
        let mut drawing = Content::with_settings(COMPACT);
        let mut pictures = Vec::from_iter(self.background);
        let mut is_mixing = false;
        // From here on, positions count from the top left corner, and y is negative.
        drawing.transform([1.0, 0.0, 0.0, 1.0, 0.0, size.height as f32]);
        for same in marks.chunk_by(|a, b| matches!((a, b), (Mark::Line(_), Mark::Line(_)))) {
            match &same[0] {
                Mark::Background(area) => {
                    let place = [area.width(), 0.0, 0.0, area.height(), area.x0, -area.y1];
                    drawing.save_state().transform(place.map(|part| part as f32));
                    if let Some(id) = self.background {
                        drawing.x_object(Name(picture_name(id).as_bytes()));
                    }
                    drawing.restore_state();
                }
                Mark::Place(transform) => {
                    let flipped = Affine::FLIP_Y * *transform * Affine::FLIP_Y;
                    drawing.transform(flipped.as_coeffs().map(|part| part as f32));
                }
                // Black is the ink that a page begins with.
                Mark::Ink(BLACK) if !is_mixing => {}
                Mark::Ink(colour) => {
                    let [red, green, blue] = colour.map(|part| part as f32);
                    drawing
                        .set_parameters(MIXING)
                        .set_fill_rgb(red, green, blue)
                        .set_stroke_rgb(red, green, blue);
                    is_mixing = true;
                }
                Mark::Boxes(boxes) => {
                    for area in boxes {
                        let [x, y, width, height] =
                            [area.x0, -area.y1, area.width(), area.height()]
                                .map(|side| side as f32);
                        drawing.rect(x, y, width, height).fill_nonzero();
                    }
                }
                Mark::Area(outline) => {
                    fill_outline(&mut drawing, outline, |point| [point.x as f32, -point.y as f32])
                }
                Mark::Dots(patches) => {
                    for mask in masks(patches.clone(), &self.geometry) {
                        pictures.push(self.draw_mask(&mask, &mut drawing)?);
                    }
                }
                Mark::Line(_) => self.write_lines(same, &mut drawing),
            }
        }
        self.file.add_page(size, &drawing.finish(), |resources| {
            resources.pair(Name(b"Font"), self.fonts);
            let mut named = resources.x_objects();
            for id in pictures {
                named.pair(Name(picture_name(id).as_bytes()), id);
            }
            drop(named);
            if is_mixing {
                resources
                    .ext_g_states()
                    .insert(MIXING)
                    .start::<ExtGraphicsState>()
                    .blend_mode(BlendMode::Multiply);
            }
        })
    }

    fn write_lines(&mut self, lines: &[Mark], drawing: &mut Content) {
        let courier = self.courier.as_mut();
        let mut typist =
            Typist::begin(drawing, &mut self.shapes, courier, &self.geometry, self.is_clean);
        for mark in lines {
            if let Mark::Line(line) = mark {
                for character in line.iter() {
                    typist.add(character);
                }
            }
        }
        typist.end();
    }

    fn draw_mask(&mut self, mask: &Mask, drawing: &mut Content) -> io::Result<Ref> {
        let packed = self.file.deflated(&mask.bytes(), Effort::Thorough)?;
        let columns = mask.dots.width();
        let rows = mask.dots.height();
        let id = self.file.add(|chunk, id| {
            describe_mask(chunk.image_xobject(id, &packed), columns as i32, rows as i32);
        })?;
        let [left, width] =
            [mask.left, columns].map(|pixels| pixels as f32 * 72.0 / mask.grid.across as f32);
        let [bottom, height] =
            [mask.top + rows, rows].map(|pixels| pixels as f32 * 72.0 / mask.grid.down as f32);
        drawing.save_state().transform([width, 0.0, 0.0, height, left, -bottom]);
        drawing.x_object(Name(picture_name(id).as_bytes())).restore_state();
        Ok(id)
    }

    pub fn take_findings(&mut self) -> Vec<Finding> {
        std::mem::take(&mut self.shapes.findings)
    }

    pub fn finish(mut self) -> io::Result<W> {
        fonts::write(&mut self.file, self.fonts, &self.shapes.list, self.courier.as_ref())?;
        self.file.finish()
    }
}
