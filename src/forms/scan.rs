//! What a form's scan shows of its paper: whether it has the paper's shape, and the blank's boxes.

use crate::layout::moves::Moves;
use crate::layout::paper_area::POINTS_IN_A_MILLIMETRE;
use crate::layout::preprinted::{BlankBox, BlankMark, boxes_of};
use crate::read::pixels::Pixels;
use crate::render::load_background;
use crate::report::Result;
use crate::settings::forms::Form;
use kurbo::{Point, Rect, Size, Vec2};
use serde::{Deserialize, Serialize};

/// A scanner's error, and a crop's, as a share of the paper's size.
const SAME_SHAPE: f64 = 0.025;
/// In points. A rule is looked for this far to each side of its place, at every so many along it.
const LEEWAY: f64 = 1.5 * POINTS_IN_A_MILLIMETRE;
const STEP: f64 = 3.0;
/// How much darker than the paper beside it a rule is.
const LEAST_CONTRAST: u8 = 30;
/// A dotted rule, or one with round corners, has ink on this share of its length.
const LEAST_INKED: f64 = 0.5;

#[derive(Default, Serialize, Deserialize)]
pub struct ScanReport {
    /// Across and down, with any margin.
    pub pixels: [u32; 2],
    /// If it has a margin round the paper, or lacks some of it. No boxes are then looked for.
    pub wrong_shape: Option<String>,
    /// The blank's, which the paper does not have where the form prints them.
    pub lacking: Vec<BlankBox>,
}

struct Scan<'a> {
    pixels: &'a Pixels,
    /// Pixels to the point.
    scale: f64,
}

impl Scan<'_> {
    /// Whether a line across the rule's place is darker somewhere than it is elsewhere.
    fn has_rule_at(&self, place: Point, across: Vec2) -> bool {
        let reach = (LEEWAY * self.scale).ceil() as i32;
        let middle = (place.to_vec2() * self.scale).to_point();
        let inks =
            || (-reach..=reach).map(|step| self.pixels.ink_at(middle + across * f64::from(step)));
        inks().max().unwrap_or(0) - inks().min().unwrap_or(0) >= LEAST_CONTRAST
    }

    fn has_edge(&self, from: Point, to: Point) -> bool {
        let count = (from.distance(to) / STEP).ceil().max(1.0);
        let across = (to - from).normalize().turn_90();
        let places = (0..count as usize).map(|at| from.lerp(to, (at as f64 + 0.5) / count));
        places.filter(|&place| self.has_rule_at(place, across)).count() as f64
            >= count * LEAST_INKED
    }

    fn has_box(&self, Rect { x0, y0, x1, y1 }: Rect) -> bool {
        let corners = [(x0, y0), (x1, y0), (x1, y1), (x0, y1), (x0, y0)].map(Point::from);
        corners.windows(2).all(|ends| self.has_edge(ends[0], ends[1]))
    }
}

/// `marks` are those of the blank's first page.
pub fn check_scan(form: &Form, marks: &[BlankMark]) -> Result<ScanReport> {
    let Some(file) = &form.description.scan else { return Ok(ScanReport::default()) };
    let whole = load_background(&form.path(file), 1)?;
    let report =
        ScanReport { pixels: [whole.pixels.columns, whole.pixels.rows], ..ScanReport::default() };
    let picture = whole.cropped(form.description.crop);
    let pixels = &picture.pixels;
    let paper = form.paper();
    let scale = f64::from(pixels.columns) / picture.width.unwrap_or(paper.width);
    let shown = Size::new(pixels.columns.into(), pixels.rows.into()) / scale;
    let errors =
        [shown.width / paper.width, shown.height / paper.height].map(|ratio| (ratio - 1.0).abs());
    if errors.into_iter().any(|error| error > SAME_SHAPE) {
        let cause = "the scan has another shape than the form, so previews show the data away from their boxes";
        return Ok(ScanReport { wrong_shape: Some(cause.into()), ..report });
    }
    let scan = Scan { pixels, scale };
    let moves = Moves::of(&form.description.moves);
    let mut lacking = boxes_of(marks);
    lacking.retain(|own| !scan.has_box(moves.moved(own.area)));
    Ok(ScanReport { lacking, ..report })
}
