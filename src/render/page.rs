//! Paints one form: the paper, then each colour of ink. The context's unit is the point.

use super::lettering::Lettering;
use super::look::{Format, Geometry, Look, rgb};
use super::{dots, reading};
use crate::error::Result;
use crate::machine::{Colour, Sheet};
use cairo::{Context, Matrix, Operator};

pub struct Painter<'a> {
    look: &'a Look,
    geometry: Geometry,
    lettering: Lettering,
}

impl<'a> Painter<'a> {
    pub fn new(look: &'a Look, geometry: Geometry) -> Result<Self> {
        Ok(Self { look, geometry, lettering: Lettering::new(geometry, look.clean)? })
    }

    pub fn paint(&mut self, context: &Context, sheet: &Sheet) -> Result<()> {
        let Geometry { left, top, placed, .. } = self.geometry;
        let page = self.geometry.page(sheet.length);
        if self.look.format != Format::Pdf {
            context.set_source_rgb(1.0, 1.0, 1.0);
            context.paint()?;
        }
        if let Some(background) = &self.look.background {
            background.paint(context, page.width)?;
        }
        self.look.stationery.paint(context, page.width, page.height)?;
        if let Some(placed) = placed {
            let [xx, yx, xy, yy, x0, y0] = placed.transform.as_coeffs();
            context.transform(Matrix::new(xx, yx, xy, yy, x0, y0));
        }

        let characters = reading::in_order(sheet);
        for colour in sheet.colours().rev() {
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
            match self.look.format {
                Format::Png => {
                    dots::paint_smooth(context, &patches, &self.geometry, self.look.resolution)?
                }
                _ => dots::paint_sharp(context, patches, &self.geometry)?,
            }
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
            for line in reading::lines(&characters, colour) {
                self.lettering.paint(context, line)?;
            }
            context.restore()?;
        }
        Ok(())
    }
}
