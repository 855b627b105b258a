//! An outline as straight edges, to find where a line passes through its ink.

use kurbo::{BezPath, Line, PathEl, Point, Rect, Shape};
use std::ops::Range;

/// Curves are followed to this share of the outline's size.
const TOLERANCE: f64 = 0.002;

pub struct Edges {
    lines: Vec<Line>,
    pub bounds: Rect,
}

impl Edges {
    pub fn new(outline: &BezPath) -> Self {
        Self::within(outline, outline.bounding_box())
    }

    /// For an outline whose `bounds` are known.
    pub fn within(outline: &BezPath, bounds: Rect) -> Self {
        let mut lines = Vec::with_capacity(4 * outline.elements().len());
        let mut start = Point::ZERO;
        let mut at = Point::ZERO;
        let tolerance = (bounds.size().max_side() * TOLERANCE).max(f64::EPSILON);
        kurbo::flatten(outline.iter().chain([PathEl::ClosePath]), tolerance, |element| {
            let to = if let PathEl::LineTo(to) = element { to } else { start };
            lines.push(Line::new(at, to));
            at = to;
            if let PathEl::MoveTo(to) = element {
                start = to;
                at = to;
            }
        });
        Self { lines, bounds }
    }

    /// The stretches of ink along the level line at `y`, left to right.
    pub fn across(&self, y: f64) -> Vec<Range<f64>> {
        self.inside(y, |point| (point.x, point.y))
    }

    /// The same along the upright line at `x`.
    pub fn up(&self, x: f64) -> Vec<Range<f64>> {
        self.inside(x, |point| (point.y, point.x))
    }

    /// `axes` gives a point's place along the line, and across it.
    fn inside(&self, line: f64, axes: impl Fn(Point) -> (f64, f64)) -> Vec<Range<f64>> {
        let crossing = |edge: &Line| {
            let from = axes(edge.p0);
            let to = axes(edge.p1);
            ((from.1 <= line) != (to.1 <= line)).then(|| {
                (
                    from.0 + (to.0 - from.0) * (line - from.1) / (to.1 - from.1),
                    if to.1 > from.1 { 1 } else { -1 },
                )
            })
        };
        let mut crossings: Vec<(f64, i32)> = self.lines.iter().filter_map(crossing).collect();
        crossings.sort_by(|a, b| a.0.total_cmp(&b.0));
        let mut stretches = Vec::<Range<f64>>::new();
        let mut winding = 0;
        let mut start = 0.0;
        for (place, direction) in crossings {
            if winding == 0 {
                start = stretches.pop_if(|last| last.end >= place).map_or(place, |last| last.start);
            }
            winding += direction;
            if winding == 0 {
                stretches.push(start..place);
            }
        }
        stretches
    }

    /// `count` places evenly spread over the width.
    pub fn columns(&self, count: usize) -> impl Iterator<Item = f64> {
        (0..count)
            .map(move |at| self.bounds.x0 + self.bounds.width() * (at as f64 + 0.5) / count as f64)
    }
}
