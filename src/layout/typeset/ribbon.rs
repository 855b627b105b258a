//! Where a page's red type is, for a ribbon that has the colour.

use crate::page::Area;
use crate::scene::{EM, Letter};
use kurbo::Rect;

/// Type is set up to so many points from where it is drawn, and as much larger.
const SLACK: (f64, f64) = (3.0, 2.0);

/// One for each red word. It reaches no further than halfway to a black neighbour.
pub fn red_areas(letters: &[Letter]) -> Vec<Area> {
    let is_one_word = |a: &Letter, b: &Letter| {
        let em = a.scale() * EM;
        a.is_red == b.is_red && a.bounds().inflate(em, em / 4.0).overlaps(b.bounds())
    };
    let word = |word: &[Letter]| {
        Some((word.iter().map(Letter::bounds).reduce(|a, b| a.union(b))?, word[0].is_red))
    };
    let (red, black): (Vec<_>, Vec<_>) =
        letters.chunk_by(is_one_word).filter_map(word).partition(|word| word.1);
    let area = |&(own, _): &(Rect, bool)| {
        let mut area = own.inflate(SLACK.0, SLACK.1);
        for (other, _) in
            black.iter().filter(|other| other.0.overlaps(own.inflate(SLACK.0 * 2.0, SLACK.1 * 2.0)))
        {
            match () {
                _ if other.x0 >= own.x1 => area.x1 = area.x1.min(own.x1.midpoint(other.x0)),
                _ if other.x1 <= own.x0 => area.x0 = area.x0.max(own.x0.midpoint(other.x1)),
                _ if other.y0 >= own.y1 => area.y1 = area.y1.min(own.y1.midpoint(other.y0)),
                _ if other.y1 <= own.y0 => area.y0 = area.y0.max(own.y0.midpoint(other.y1)),
                _ => {}
            }
        }
        Area::from(area)
    };
    red.iter().map(area).collect()
}
