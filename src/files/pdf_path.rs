//! Outlines as PDF's operators.

use kurbo::{BezPath, PathEl, Point, QuadBez};
use pdf_writer::Content;

/// `place` gives each point's coordinates in the drawing.
pub fn fill_outline(drawing: &mut Content, outline: &BezPath, place: impl Fn(Point) -> [f32; 2]) {
    let mut pen = Point::ZERO;
    for element in outline.iter() {
        let curve = match element {
            PathEl::MoveTo(to) => {
                let [x, y] = place(to);
                drawing.move_to(x, y);
                None
            }
            PathEl::LineTo(to) => {
                let [x, y] = place(to);
                drawing.line_to(x, y);
                None
            }
            PathEl::QuadTo(via, to) => {
                let cubic = QuadBez::new(pen, via, to).raise();
                Some([cubic.p1, cubic.p2, to])
            }
            PathEl::CurveTo(first, second, to) => Some([first, second, to]),
            PathEl::ClosePath => None,
        };
        if let Some([[x1, y1], [x2, y2], [x, y]]) = curve.map(|points| points.map(&place)) {
            drawing.cubic_to(x1, y1, x2, y2, x, y);
        }
        pen = element.end_point().unwrap_or(pen);
    }
    if !outline.is_empty() {
        drawing.fill_nonzero();
    }
}
