//! Takes paths apart into plain rectangles where they are made of them, so that rules and panels
//! can be told however a program chose to draw them.

use crate::scene::THICKEST_RULE;
use hayro_interpret::StrokeProps;
use kurbo::{
    Affine, BezPath, Cap, Line, ParamCurve, PathSeg, Point, Rect, Shape, Stroke, StrokeOpts,
};

/// In points: the thinnest line that is drawn, and how far from level or upright still counts as it.
const HAIRLINE: f64 = 0.25;
const CROOKED: f64 = 0.15;
/// A rounded corner no larger than this is made square, so that it joins its rules.
const SMALL_CORNER: f64 = 9.0;
/// Curves are followed to this many points.
const TOLERANCE: f64 = 0.03;
/// Finer dashes than this merge on paper.
const FINEST_DASHES: f64 = 1.0;
/// Trying every pair of more rectangles than this for overlap would take too long.
const MOST_COMPARED: usize = 2000;

fn at_least_hairline(area: Rect) -> Rect {
    area.inflate(
        (HAIRLINE - area.width()).max(0.0) / 2.0,
        (HAIRLINE - area.height()).max(0.0) / 2.0,
    )
}

/// The rectangle that a closed path is, with its signed area. A thin one may have mitred ends.
fn as_rectangle(path: &BezPath) -> Option<(Rect, f64)> {
    let bounds = path.bounding_box();
    let area = path.area();
    let is_thin =
        bounds.size().min_side() <= THICKEST_RULE && bounds.size().max_side() > 3.0 * THICKEST_RULE;
    let fullness = if is_thin { 0.7 } else { 0.995 };
    let is_straight = path.segments().all(|segment| matches!(segment, PathSeg::Line(_)));
    (is_straight && area.abs() >= fullness * bounds.area()).then_some((bounds, area))
}

/// The rectangles that filling `path` paints, if it paints nothing else.
pub fn filled_rectangles(path: &BezPath, even_odd: bool) -> Option<Vec<Rect>> {
    let closed = |part: &[kurbo::PathEl]| {
        let mut part = BezPath::from_vec(part.to_vec());
        part.close_path();
        part
    };
    let parts =
        path.subpaths().filter(|part| part.len() > 2).map(|part| as_rectangle(&closed(part)));
    let parts: Vec<(Rect, f64)> = parts.collect::<Option<_>>()?;
    let all_add = !even_odd && parts.windows(2).all(|pair| pair[0].1 * pair[1].1 >= 0.0);
    if let [(a, _), (b, _)] = parts[..]
        && !all_add
        && (a.contains_rect(b) || b.contains_rect(a))
    {
        return Some(between(a.union(b), a.intersect(b)));
    }
    let overlaps = |at: usize| {
        parts[..at].iter().any(|other| other.0.intersect(parts[at].0).area() > HAIRLINE.powi(2))
    };
    let are_apart = || parts.len() <= MOST_COMPARED && !(0..parts.len()).any(overlaps);
    let seen = parts.iter().map(|part| part.0).filter(|area| area.size().max_side() > 0.0);
    (all_add || are_apart()).then(|| seen.map(at_least_hairline).collect())
}

/// The sides of a frame.
fn between(outer: Rect, inner: Rect) -> Vec<Rect> {
    let sides = [
        Rect { y1: inner.y0, ..outer },
        Rect { y0: inner.y1, ..outer },
        Rect { x1: inner.x0, ..outer },
        Rect { x0: inner.x1, ..outer },
    ];
    sides.into_iter().filter(|side| side.area() > 0.0).collect()
}

fn is_square_on(line: Line) -> bool {
    let run = line.p1 - line.p0;
    run.x.abs().min(run.y.abs()) <= CROOKED
}

/// `path` with only level and upright lines, if it has nothing else but small rounded corners.
fn squared(path: &BezPath) -> Option<BezPath> {
    let mut lines = Vec::new();
    let mut straight = 0.0;
    let mut curved = 0.0;
    for segment in path.segments() {
        let chord = Line::new(segment.start(), segment.end());
        let size = segment.bounding_box().size();
        if size.min_side() <= CROOKED && is_square_on(chord) {
            straight += chord.length();
            lines.push(chord);
            continue;
        }
        let leaving = segment.eval(0.01) - chord.p0;
        let corner = if leaving.x.abs() > leaving.y.abs() {
            Point::new(chord.p1.x, chord.p0.y)
        } else {
            Point::new(chord.p0.x, chord.p1.y)
        };
        if matches!(segment, PathSeg::Line(_)) || size.max_side() > SMALL_CORNER {
            return None;
        }
        curved += chord.length();
        lines.extend([Line::new(chord.p0, corner), Line::new(corner, chord.p1)]);
    }
    // A small ring is all corners, and stays round.
    (straight >= curved).then(|| BezPath::from_path_segments(lines.into_iter().map(PathSeg::Line)))
}

pub enum Stroked {
    Rectangles(Vec<Rect>),
    Outline(BezPath),
}

/// What stroking `path` paints, after `transform`.
pub fn stroked(path: &BezPath, pen: &StrokeProps, transform: Affine) -> Stroked {
    let scale = transform.determinant().abs().sqrt();
    let dashes: Vec<f64> = pen.dash_array.iter().map(|&dash| f64::from(dash)).collect();
    let is_dashed = dashes.iter().sum::<f64>() * scale >= FINEST_DASHES
        && dashes.iter().all(|&dash| dash >= 0.0);
    let dashes = if is_dashed { dashes } else { Vec::new() };
    let offset = f64::from(pen.dash_offset);
    let width = f64::from(pen.line_width).max(HAIRLINE / scale);
    let Some(lines) = squared(&(transform * path)) else {
        let style = Stroke::new(width)
            .with_caps(pen.line_cap)
            .with_join(pen.line_join)
            .with_miter_limit(pen.miter_limit.into())
            .with_dashes(offset, dashes);
        return Stroked::Outline(
            transform * kurbo::stroke(path, &style, &StrokeOpts::default(), TOLERANCE / scale),
        );
    };
    let on_page: Vec<f64> = dashes.iter().map(|dash| (dash * scale).max(HAIRLINE)).collect();
    let lines: BezPath = if is_dashed {
        kurbo::dash(lines.iter(), offset * scale, &on_page).collect()
    } else {
        lines
    };
    let half =
        transform.transform_rect_bbox(Rect::from_center_size(Point::ZERO, (width, width))).size()
            / 2.0;
    let has_corners = !is_dashed && path.segments().count() > path.subpaths().count();
    let overhang = if has_corners || pen.line_cap != Cap::Butt { 1.0 } else { 0.0 };
    let as_rectangle = |segment: PathSeg| {
        let area = Rect::from_points(segment.start(), segment.end());
        if area.width() > area.height() {
            area.inflate(half.width * overhang, half.height)
        } else {
            area.inflate(half.width, half.height * overhang)
        }
    };
    Stroked::Rectangles(
        lines
            .segments()
            .map(as_rectangle)
            .filter(|area| area.area() > 0.0)
            .map(at_least_hairline)
            .collect(),
    )
}
