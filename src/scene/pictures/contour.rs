//! Traces the outline of some pixels, between their middles.

use kurbo::{BezPath, Point};
use std::collections::BTreeMap;

/// The place between two neighbouring pixels: the first's row and column, and whether the second is
/// under it rather than right of it.
type PixelEdge = (usize, usize, bool);

/// The line on which `ink` is `level`, in pixels. The rows' outermost pixels must be paler.
pub fn contour(ink: &[Vec<u8>], level: u8) -> BezPath {
    let is_dark = |y: usize, x: usize| ink[y][x] >= level;
    let mut next: BTreeMap<PixelEdge, PixelEdge> = BTreeMap::new();
    for (y, two_rows) in ink.windows(2).enumerate() {
        for x in 0..two_rows[0].len().saturating_sub(1) {
            // Clockwise round a square of four pixels, each with the gap that follows it.
            let corners =
                [is_dark(y, x), is_dark(y, x + 1), is_dark(y + 1, x + 1), is_dark(y + 1, x)];
            let gaps = [(y, x, false), (y, x + 1, true), (y + 1, x, false), (y, x, true)];
            for leaves in (0..4).filter(|&at| corners[at] && !corners[(at + 1) % 4]) {
                let enters = (leaves + 1..leaves + 4).find(|at| corners[(at + 1) % 4]);
                next.extend(enters.map(|at| (gaps[leaves], gaps[at % 4])));
            }
        }
    }
    let place = |(y, x, is_under): PixelEdge| {
        let own = f64::from(ink[y][x]);
        let other = f64::from(if is_under { ink[y + 1][x] } else { ink[y][x + 1] });
        let share = (f64::from(level) - 0.5 - own) / (other - own);
        let middle = Point::new(x as f64 + 0.5, y as f64 + 0.5);
        middle + if is_under { (0.0, share) } else { (share, 0.0) }
    };
    let mut outline = BezPath::new();
    while let Some((start, mut at)) = next.pop_first() {
        outline.move_to(place(start));
        while let Some(further) = next.remove(&at) {
            outline.line_to(place(at));
            at = further;
        }
        outline.close_path();
    }
    outline
}
