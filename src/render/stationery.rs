//! Continuous paper, drawn under the print. Distances are in points.

use super::marks::{Mark, Rgb};
use kurbo::{Circle, Rect, Shape, Size};

/// The width of a tractor strip, the distance between its holes and the height of a bar.
const HALF_INCH: f64 = 36.0;
const HOLE_RADIUS: f64 = 5.6;
const DASH: Size = Size::new(0.5, 2.0);
const GREEN: Rgb = [0.87, 0.96, 0.88];
const GREY: Rgb = [0.78; 3];

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Stationery {
    #[default]
    Plain,
    Fanfold,
    GreenBar,
}

impl Stationery {
    pub(super) fn marks(self, page: Size) -> Vec<Mark<'static>> {
        let tops = |step: f64| {
            (0..).map(move |at| f64::from(at) * step).take_while(|&top| top < page.height)
        };
        let mut marks = Vec::new();
        if self == Self::GreenBar {
            let bar = |top| Rect::new(HALF_INCH, top, page.width - HALF_INCH, top + HALF_INCH);
            marks.extend([Mark::Ink(GREEN), Mark::Boxes(tops(2.0 * HALF_INCH).map(bar).collect())]);
        }
        if self == Self::Plain {
            return marks;
        }
        marks.push(Mark::Ink(GREY));
        for strip in [0.0, page.width - HALF_INCH] {
            let middle = |top: f64| (strip + HALF_INCH / 2.0, top + HALF_INCH / 2.0);
            let holes = tops(HALF_INCH)
                .flat_map(|top| Circle::new(middle(top), HOLE_RADIUS).path_elements(0.1));
            marks.push(Mark::Area(holes.collect()));
            let perforation = strip.max(HALF_INCH) - DASH.width / 2.0;
            let dashes =
                tops(2.0 * DASH.height).map(|top| Rect::from_origin_size((perforation, top), DASH));
            marks.push(Mark::Boxes(dashes.collect()));
        }
        marks
    }
}
