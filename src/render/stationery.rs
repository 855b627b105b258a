//! Continuous paper, drawn under the print. Distances are in points.

use crate::error::Result;
use cairo::Context;
use std::f64::consts::TAU;

/// The width of a tractor strip, the distance between its holes and the height of a bar.
const HALF_INCH: f64 = 36.0;
const HOLE_RADIUS: f64 = 5.6;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Stationery {
    #[default]
    Plain,
    Fanfold,
    GreenBar,
}

impl Stationery {
    pub(super) fn paint(self, context: &Context, width: f64, length: f64) -> Result<()> {
        if self == Self::Plain {
            return Ok(());
        }
        context.save()?;
        let tops = || (0..).map(|band| f64::from(band) * HALF_INCH).take_while(|&top| top < length);
        if self == Self::GreenBar {
            context.set_source_rgba(0.35, 0.8, 0.4, 0.2);
            tops().step_by(2).for_each(|top| {
                context.rectangle(HALF_INCH, top, width - 2.0 * HALF_INCH, HALF_INCH)
            });
            context.fill()?;
        }
        context.set_source_rgb(0.78, 0.78, 0.78);
        for (hole, perforation) in
            [(HALF_INCH / 2.0, HALF_INCH), (width - HALF_INCH / 2.0, width - HALF_INCH)]
        {
            for top in tops() {
                context.new_sub_path();
                context.arc(hole, top + HALF_INCH / 2.0, HOLE_RADIUS, 0.0, TAU);
            }
            context.fill()?;
            context.move_to(perforation, 0.0);
            context.line_to(perforation, length);
            context.set_dash(&[2.0, 2.0], 0.0);
            context.set_line_width(0.5);
            context.stroke()?;
        }
        Ok(context.restore()?)
    }
}
