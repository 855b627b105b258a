//! One page of a preview as a list of marks.

use super::look::{Geometry, Look, rgb};
use super::marks::Mark;
use crate::machine::{Sheet, reading};
use kurbo::{Rect, Size, Vec2};

/// `background` is its width in points, if it has one, and its pixels across and down.
pub fn marks<'a>(
    sheet: &'a Sheet,
    look: &Look,
    geometry: &Geometry,
    background: Option<(Option<f64>, Size)>,
) -> Vec<Mark<'a>> {
    let page = geometry.page(sheet.length);
    let mut marks = Vec::new();
    if let Some((width, pixels)) = background {
        let width = width.unwrap_or(page.width);
        let corner = ((page.width - width) / 2.0, 0.0);
        marks.push(Mark::Background(Rect::from_origin_size(
            corner,
            pixels * (width / pixels.width),
        )));
    }
    marks.extend(look.stationery.marks(page));
    marks.extend(geometry.placed.map(|placed| Mark::Place(placed.transform)));
    let characters = reading::in_order(sheet);
    let corner = Vec2::new(geometry.left.in_points(), geometry.top.in_points());
    for colour in sheet.colours().rev() {
        marks.push(Mark::Ink(rgb(colour)));
        marks.push(Mark::Dots(
            sheet.patches.iter().filter(|patch| patch.colour == colour).collect(),
        ));
        let bars = sheet.bars.iter().filter(|bar| bar.colour == colour);
        marks.push(Mark::Boxes(bars.map(|bar| bar.area() + corner).collect()));
        let lines = reading::lines(&characters, colour);
        marks.extend(lines.map(|line| Mark::Line(reading::with_spaces(line).collect())));
    }
    marks
}
