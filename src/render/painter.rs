//! Paints a page's marks with cairo, for PNG and SVG. The context's unit is the point.

use super::look::{Format, Geometry, Look};
use super::marks::{BLACK, Mark, Rgb};
use super::spots::EM;
use super::{dot_font, dots};
use crate::machine::Character;
use crate::report::Result;
use crate::scene::{matrix, trace};
use cairo::{Context, Glyph, ImageSurface, Operator};
use kurbo::Rect;

/// SVG has no way to mix inks, and lets them show through by so much.
const SVG_OPACITY: f64 = 0.7;

pub struct Painter<'a> {
    pub look: &'a Look,
    pub geometry: &'a Geometry,
    pub background: Option<&'a ImageSurface>,
}

impl Painter<'_> {
    pub fn paint(&self, context: &Context, marks: Vec<Mark>) -> Result<()> {
        context.set_source_rgb(1.0, 1.0, 1.0);
        context.paint()?;
        context.set_font_face(&*dot_font::face()?);
        context.set_font_size(EM);
        for mark in marks {
            match mark {
                Mark::Background(area) => self.paint_background(context, area)?,
                Mark::Place(transform) => context.transform(matrix(transform)),
                Mark::Ink(colour) => self.choose_ink(context, colour),
                Mark::Boxes(boxes) => {
                    for area in boxes {
                        context.rectangle(area.x0, area.y0, area.width(), area.height());
                    }
                    context.fill()?;
                }
                Mark::Area(outline) => {
                    trace(context, &outline, false);
                    context.fill()?;
                }
                Mark::Dots(patches) if self.look.format == Format::Png => {
                    dots::paint_smooth(context, &patches, self.geometry, self.look.resolution)?
                }
                Mark::Dots(patches) => dots::paint_sharp(context, patches, self.geometry)?,
                Mark::Line(line) => self.paint_line(context, &line)?,
            }
        }
        Ok(())
    }

    fn paint_background(&self, context: &Context, area: Rect) -> Result<()> {
        let Some(picture) = self.background else { return Ok(()) };
        let scale = area.width() / f64::from(picture.width());
        context.save()?;
        context.translate(area.x0, area.y0);
        context.scale(scale, scale);
        context.set_source_surface(picture, 0.0, 0.0)?;
        context.paint()?;
        Ok(context.restore()?)
    }

    fn choose_ink(&self, context: &Context, colour: Rgb) {
        let (operator, opacity) = match self.look.format {
            _ if colour == BLACK => (Operator::Over, 1.0),
            Format::Svg => (Operator::Over, SVG_OPACITY),
            _ => (Operator::Multiply, 1.0),
        };
        context.set_operator(operator);
        context.set_source_rgba(colour[0], colour[1], colour[2], opacity);
    }

    fn paint_line(&self, context: &Context, line: &[Character]) -> Result<()> {
        let geometry = self.geometry;
        let glyph = |mark: &Character| {
            let x = (geometry.left + mark.x).in_points();
            let y = geometry.top.in_points() + geometry.baseline(mark);
            Glyph::new(dot_font::number(mark, geometry, self.look.clean), x, y)
        };
        Ok(context.show_glyphs(&Vec::from_iter(line.iter().map(glyph)))?)
    }
}
