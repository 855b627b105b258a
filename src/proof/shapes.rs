//! Checks rules, the edges of panels, and pictures.

use super::fault::{Fault, Flaw, TOLERANCE};
use super::fields::DrawnField;
use super::ink::PrintedDots;
use crate::scene::{DARK_PANEL, Fill, LEAST_CONTRAST, Letter, Rule, Scene, Stack};
use kurbo::{Point, Rect, Size, Vec2};

/// A picture is tried this many points apart.
const SPACING: f64 = 2.0 * TOLERANCE;
/// A panel may be cleared this many points round the type on it.
const CLEARING: f64 = 10.0;

/// Something that must have ink near each of some places.
pub struct ExpectedInk {
    area: Rect,
    places: Vec<Point>,
    /// How near, across and down, in points.
    reach: Size,
}

impl ExpectedInk {
    pub fn check(&self, ink: &PrintedDots) -> Option<Fault> {
        let near = |place: Point| Rect::from_center_size(place, self.reach * 2.0);
        let bare = self.places.iter().find(|&&place| !ink.has_dot_in(near(place)))?;
        Some(Fault { flaw: Flaw::Missing, area: near(*bare).intersect(self.area), text: None })
    }
}

/// Places spread evenly over an area, no more than `SPACING` apart.
fn spread(area: Rect) -> impl Iterator<Item = Point> {
    let along = |from: f64, length: f64| {
        let count = (length / SPACING).ceil().max(1.0);
        (0..count as usize).map(move |at| from + length * (at as f64 + 0.5) / count)
    };
    along(area.y0, area.height())
        .flat_map(move |y| along(area.x0, area.width()).map(move |x| Point::new(x, y)))
}

pub fn probes(
    scene: &Scene,
    stamps: &[Letter],
    fields: &[DrawnField],
    rule_gap: f64,
) -> Vec<ExpectedInk> {
    let page = scene.size.to_rect();
    let stack = Stack::new(&scene.fills);
    let probe = |area: Rect, reach: Size, is_wanted: &dyn Fn(&Point) -> bool| {
        let is_on_page = area.overlaps(page);
        let places = spread(area.intersect(page)).filter(|place| is_on_page && is_wanted(place));
        ExpectedInk { area, places: places.collect(), reach }
    };
    let near = Size::new(TOLERANCE, TOLERANCE);
    let near_rule =
        |rule: &Rule| near + Size::new(0.0, if rule.is_level() { 0.0 } else { rule_gap / 2.0 });
    let is_clear_of_type =
        |place: &Point| !fields.iter().any(|field| field.area.inset(CLEARING).contains(*place));
    let mut probes: Vec<ExpectedInk> =
        scene.rules.iter().map(|rule| probe(rule.area, near_rule(rule), &|_| true)).collect();
    let inside = page.inset(-TOLERANCE);
    for panel in scene.fills.iter().filter(|fill| fill.is_left_out) {
        for edge in Rule::frame(panel.bounds(), 0.0)
            .into_iter()
            .filter(|edge| panel.kept_edges.includes(edge))
        {
            let across = if edge.is_level() {
                Vec2::new(0.0, TOLERANCE / 2.0)
            } else {
                Vec2::new(TOLERANCE / 2.0, 0.0)
            };
            let is_seen = |&place: &Point| {
                let [one, other] =
                    [place + across, place - across].map(|side| stack.ink_at(side, usize::MAX));
                inside.contains(place) && one.abs_diff(other) >= 2 * LEAST_CONTRAST
            };
            probes.push(probe(edge.area, near_rule(&edge), &is_seen));
        }
    }
    let printed = scene.fills.iter().filter(|fill| !fill.is_white()).map(Fill::bounds);
    let is_dark = |place: &Point| {
        let round = [(0.0, 0.0), (-0.5, 0.0), (0.5, 0.0), (0.0, -0.5), (0.0, 0.5)];
        round.iter().all(|&by| stack.printed_ink_at(*place + by) >= DARK_PANEL)
            && is_clear_of_type(place)
    };
    probes.extend(printed.reduce(|a, b| a.union(b)).map(|all| probe(all, near, &is_dark)));
    for area in stamps
        .iter()
        .map(Letter::bounds)
        .filter(|area| page.contains_rect(*area) && is_clear_of_type(&area.center()))
    {
        probes.push(ExpectedInk {
            area,
            places: vec![area.center()],
            reach: Size::new(1.0, 1.0) * area.size().max_side() / 2.0,
        });
    }
    probes
}
