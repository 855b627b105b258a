//! One page of a preview as a list of marks, from which every format but plain text is written.

use super::look::{Geometry, Look, rgb};
use super::reading;
use crate::machine::{Character, Patch, Sheet};
use kurbo::{Affine, BezPath, Rect, Size, Vec2};

pub type Rgb = [f64; 3];
pub const BLACK: Rgb = [0.0; 3];

/// In points from the page's top left corner.
pub enum Mark<'a> {
    /// The background's picture fills this.
    Background(Rect),
    /// Moves and scales all that follows.
    Place(Affine),
    /// The ink of all that follows. Inks mix where they overlap.
    Ink(Rgb),
    Boxes(Vec<Rect>),
    Area(BezPath),
    /// These two count from the head's first column and row, which the geometry places.
    Dots(Vec<&'a Patch>),
    Line(Vec<Character>),
}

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
