//! The usual preview, dots on plain paper, written straight to PDF. Cairo takes several times as
//! long, most of it to spell numbers.

mod fonts;
mod text;

use super::look::{Geometry, rgb};
use super::masks::{Mask, masks};
use super::reading;
use super::shapes::Shapes;
use crate::machine::{Colour, Sheet};
use crate::pdf_file::{COMPACT, Effort, PdfFile};
use kurbo::Size;
use pdf_writer::types::BlendMode;
use pdf_writer::{Content, Filter, Name, Ref};
use std::io::{self, Write};
use text::Typist;

const MIXING: Name = Name(b"Mix");

pub struct DotsPdf<W> {
    file: PdfFile<W>,
    geometry: Geometry,
    shapes: Shapes,
    /// The fonts of all pages, which are known only at the end.
    fonts: Ref,
}

fn mask_name(id: Ref) -> String {
    format!("M{}", id.get())
}

impl<W: Write> DotsPdf<W> {
    pub fn new(out: W, geometry: Geometry) -> io::Result<Self> {
        let mut file = PdfFile::new(out)?;
        Ok(Self { fonts: file.reserve(), file, geometry, shapes: Shapes::default() })
    }

    pub fn page(&mut self, sheet: &Sheet) -> io::Result<()> {
        let size = Size::new(self.geometry.width.in_points(), sheet.length.in_points());
        let (characters, mut drawing) = (reading::in_order(sheet), Content::with_settings(COMPACT));
        let (mut pictures, mut is_coloured) = (Vec::new(), false);
        // From here on, positions count from the top left corner.
        drawing.transform([1.0, 0.0, 0.0, 1.0, 0.0, size.height as f32]);
        for colour in sheet.colours().rev() {
            drawing.save_state();
            if colour != Colour::Black {
                let [red, green, blue] = <[f64; 3]>::from(rgb(colour)).map(|part| part as f32);
                drawing
                    .set_parameters(MIXING)
                    .set_fill_rgb(red, green, blue)
                    .set_stroke_rgb(red, green, blue);
                is_coloured = true;
            }
            let patches = sheet.patches.iter().filter(|patch| patch.colour == colour);
            for mask in masks(patches.collect(), &self.geometry) {
                pictures.push(self.draw_mask(&mask, &mut drawing)?);
            }
            let [left, top] =
                [self.geometry.left, self.geometry.top].map(|edge| edge.in_points() as f32);
            drawing.transform([1.0, 0.0, 0.0, 1.0, left, -top]);
            for bar in sheet.bars.iter().filter(|bar| bar.colour == colour) {
                let [x, y, width, height] =
                    [bar.x, bar.y, bar.width, bar.height].map(|side| side.in_points() as f32);
                drawing.rect(x, -y - height, width, height).fill_nonzero();
            }
            let mut typist = Typist::begin(&mut drawing, &mut self.shapes, &self.geometry);
            for line in reading::lines(&characters, colour) {
                reading::with_spaces(line).for_each(|mark| typist.add(&mark));
            }
            typist.end();
            drawing.restore_state();
        }
        self.file.add_page(size, &drawing.finish(), |resources| {
            resources.pair(Name(b"Font"), self.fonts);
            let mut named = resources.x_objects();
            for id in pictures {
                named.pair(Name(mask_name(id).as_bytes()), id);
            }
            drop(named);
            if is_coloured {
                let mut states = resources.ext_g_states();
                states
                    .insert(MIXING)
                    .start::<pdf_writer::writers::ExtGraphicsState>()
                    .blend_mode(BlendMode::Multiply);
            }
        })
    }

    fn draw_mask(&mut self, mask: &Mask, drawing: &mut Content) -> io::Result<Ref> {
        let (packed, columns, rows) = (
            self.file.deflated(&mask.bytes(), Effort::Thorough)?,
            mask.dots.width(),
            mask.dots.height(),
        );
        let id = self.file.add(|chunk, id| {
            let mut picture = chunk.image_xobject(id, &packed);
            picture
                .width(columns as i32)
                .height(rows as i32)
                .image_mask(true)
                .bits_per_component(1);
            picture.decode([1.0, 0.0]).filter(Filter::FlateDecode);
        })?;
        let [left, width] =
            [mask.left, columns].map(|pixels| pixels as f32 * 72.0 / mask.grid.across as f32);
        let [bottom, height] =
            [mask.top + rows, rows].map(|pixels| pixels as f32 * 72.0 / mask.grid.down as f32);
        drawing.save_state().transform([width, 0.0, 0.0, height, left, -bottom]);
        drawing.x_object(Name(mask_name(id).as_bytes())).restore_state();
        Ok(id)
    }

    pub fn finish(mut self) -> io::Result<W> {
        fonts::write(&mut self.file, self.fonts, &self.shapes.list)?;
        self.file.finish()
    }
}
