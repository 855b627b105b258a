//! Paints one form: the paper, then each colour of ink. The context's unit is the point.

use super::lettering::Lettering;
use super::{Format, Geometry, Look, dots, reading};
use crate::error::Result;
use crate::machine::{Colour, Sheet};
use crate::printer::Grid;
use cairo::{Context, Operator};

pub struct Painter<'a> {
    look: &'a Look,
    geometry: Geometry,
    lettering: Lettering,
}

fn rgb(colour: Colour) -> (f64, f64, f64) {
    match colour {
        Colour::Black => (0.0, 0.0, 0.0),
        Colour::Magenta => (0.92, 0.1, 0.6),
        Colour::Cyan => (0.0, 0.62, 0.9),
        Colour::Violet => (0.4, 0.15, 0.65),
        Colour::Yellow => (1.0, 0.88, 0.0),
        Colour::Red => (0.92, 0.15, 0.05),
        Colour::Green => (0.0, 0.58, 0.2),
    }
}

impl<'a> Painter<'a> {
    pub fn new(look: &'a Look, geometry: Geometry) -> Result<Self> {
        Ok(Self {
            look,
            geometry,
            lettering: Lettering::new(geometry.head, geometry.forms, look.clean)?,
        })
    }

    pub fn paint(&mut self, context: &Context, sheet: &Sheet) -> Result<()> {
        let Geometry { head, width, left, top, .. } = self.geometry;
        if self.look.format != Format::Pdf {
            context.set_source_rgb(1.0, 1.0, 1.0);
            context.paint()?;
        }
        if let Some(background) = &self.look.background {
            background.paint(context, width.in_points())?;
        }
        self.look.stationery.paint(context, width.in_points(), sheet.length.in_points())?;

        let characters = reading::in_order(sheet);
        let resolution = self.look.resolution as i32;
        let (grid, smooth) = match self.look.format {
            Format::Png => (Grid::new(resolution, resolution), true),
            _ => (head.pick(Grid::new(240, 216), Grid::new(360, 360)), false),
        };
        for colour in Colour::ALL.into_iter().rev() {
            let (red, green, blue) = rgb(colour);
            // Inks mix where they overlap. SVG has no way to say so, and lets them show through.
            let (is_black, is_svg) = (colour == Colour::Black, self.look.format == Format::Svg);
            context.set_operator(if is_black || is_svg {
                Operator::Over
            } else {
                Operator::Multiply
            });
            context.set_source_rgba(red, green, blue, if is_svg && !is_black { 0.7 } else { 1.0 });

            let patches: Vec<_> =
                sheet.patches.iter().filter(|patch| patch.colour == colour).collect();
            dots::paint(context, &patches, &self.geometry, grid, smooth)?;
            context.save()?;
            context.translate(left.in_points(), top.in_points());
            for bar in sheet.bars.iter().filter(|bar| bar.colour == colour) {
                context.rectangle(
                    bar.x.in_points(),
                    bar.y.in_points(),
                    bar.width.in_points(),
                    bar.height.in_points(),
                );
                context.fill()?;
            }
            for line in characters
                .chunk_by(|a, b| (a.y, a.colour) == (b.y, b.colour))
                .filter(|line| line[0].colour == colour)
            {
                self.lettering.paint(context, line)?;
            }
            context.restore()?;
        }
        Ok(())
    }
}
