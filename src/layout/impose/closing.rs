//! Closes up the blank paper between a page's parts, so that they fit a shorter form.

use crate::scene::Scene;
use kurbo::{Affine, Rect, Vec2};
use std::ops::Range;

/// No gap is closed to less than a blank line, in points.
const LEAST_GAP: f64 = 12.0;

/// The stretches down the page that nothing crosses.
fn gaps(page: &Scene) -> Vec<Range<f64>> {
    // A white ground that is painted first hides nothing.
    let fills = page.fills.iter().skip_while(|fill| fill.is_white()).map(|fill| fill.bounds());
    let rules = page.rules.iter().map(|rule| rule.area);
    let mut areas: Vec<Rect> =
        page.letters.iter().map(|letter| letter.bounds()).chain(rules).chain(fills).collect();
    areas.sort_by(|a, b| a.y0.total_cmp(&b.y0));
    let mut bottom = areas.first().map_or(0.0, |first| first.y0);
    let mut gaps = Vec::new();
    for area in areas {
        gaps.extend((area.y0 - bottom > LEAST_GAP).then_some(bottom..area.y0));
        bottom = bottom.max(area.y1);
    }
    gaps
}

/// Takes `excess` points out of the widest gaps, if they can spare at least `least`.
pub fn close_up(page: &mut Scene, excess: f64, least: f64) -> bool {
    let gaps = gaps(page);
    let spare =
        |widest: f64| gaps.iter().map(|gap| (gap.end - gap.start - widest).max(0.0)).sum::<f64>();
    if spare(LEAST_GAP) < least {
        return false;
    }
    let points = (LEAST_GAP as u32..page.size.height as u32).map(f64::from);
    let widest = points.take_while(|&widest| spare(widest) >= excess).last().unwrap_or(LEAST_GAP);
    let lift = |area: Rect| {
        let above = gaps.iter().filter(|gap| gap.start < area.y0);
        Vec2::new(0.0, -above.map(|gap| (gap.end - gap.start - widest).max(0.0)).sum::<f64>())
    };
    for letter in page.letters.iter_mut() {
        *letter = letter.moved(Affine::translate(lift(letter.bounds())));
    }
    for rule in &mut page.rules {
        rule.area = rule.area + lift(rule.area);
    }
    for fill in &mut page.fills {
        fill.transform(Affine::translate(lift(fill.bounds())));
    }
    true
}
