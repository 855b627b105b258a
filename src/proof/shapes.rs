//! Checks all that is not type: rules, the edges of panels, pictures and codes.

use super::TOLERANCE;
use super::fault::{Fault, Flaw};
use super::fields::DrawnField;
use super::ink::Ink;
use crate::printer::{Head, Length};
use crate::scene::{Code, DARK_PANEL, Fill, LEAST_CONTRAST, Letter, Rule, Scene, Stack};
use kurbo::{Point, Rect, Vec2};

/// A picture is tried this many points apart.
const SPACING: f64 = 2.0 * TOLERANCE;
/// A panel may be cleared this many points round the type on it.
const CLEARING: f64 = 10.0;

/// Something that must have ink near each of some places.
pub struct Probe {
    area: Rect,
    places: Vec<Point>,
    /// How near, in points.
    reach: f64,
}

impl Probe {
    pub fn check(&self, ink: &Ink) -> Option<Fault> {
        let near =
            |place: Point| Rect::from_center_size(place, (2.0 * self.reach, 2.0 * self.reach));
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

pub fn probes(scene: &Scene, stamps: &[Letter], fields: &[DrawnField]) -> Vec<Probe> {
    let page = scene.size.to_rect();
    let stack = Stack::new(&scene.fills);
    let probe = |area: Rect, reach: f64, is_wanted: &dyn Fn(&Point) -> bool| {
        let is_on_page = area.overlaps(page);
        let places = spread(area.intersect(page)).filter(|place| is_on_page && is_wanted(place));
        Probe { area, places: places.collect(), reach }
    };
    let is_clear_of_type =
        |place: &Point| !fields.iter().any(|field| field.area.inset(CLEARING).contains(*place));
    let mut probes: Vec<Probe> =
        scene.rules.iter().map(|rule| probe(rule.area, TOLERANCE, &|_| true)).collect();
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
            probes.push(probe(edge.area, TOLERANCE, &is_seen));
        }
    }
    let printed = scene.fills.iter().filter(|fill| !fill.is_white()).map(Fill::bounds);
    let is_dark = |place: &Point| {
        let round = [(0.0, 0.0), (-0.5, 0.0), (0.5, 0.0), (0.0, -0.5), (0.0, 0.5)];
        round.iter().all(|&by| stack.printed_ink_at(*place + by) >= DARK_PANEL)
            && is_clear_of_type(place)
    };
    probes.extend(printed.reduce(|a, b| a.union(b)).map(|all| probe(all, TOLERANCE, &is_dark)));
    for area in stamps
        .iter()
        .map(Letter::bounds)
        .filter(|area| page.contains_rect(*area) && is_clear_of_type(&area.center()))
    {
        probes.push(Probe {
            area,
            places: vec![area.center()],
            reach: area.size().max_side() / 2.0,
        });
    }
    probes
}

/// Reads each module at its middle, as a scanner does.
pub fn check_code(code: &Code, ink: &Ink, head: Head) -> Option<Fault> {
    let module = Vec2::new(
        code.area.width() / code.columns() as f64,
        code.area.height() / code.rows() as f64,
    );
    let finest = Length::from_points(module.x.min(module.y));
    // A dot darkens the middle if it covers it. Along a bar, and in a large module, dots may be
    // further apart than that.
    let reach = |module: f64| (module / 4.0).clamp(ink.dot * 0.51, 2.0 * ink.dot);
    let is_misread = |(y, x): (usize, usize)| {
        let middle = code.area.origin()
            + Vec2::new(module.x * (x as f64 + 0.5), module.y * (y as f64 + 0.5));
        let is_dark = ink.has_dot_in(
            Rect::from_points(middle, middle).inflate(reach(module.x), reach(module.y)),
        );
        is_dark != code.modules[y][x] && !code.emblem.is_some_and(|emblem| emblem.contains(middle))
    };
    let all = (0..code.rows()).flat_map(|y| (0..code.columns()).map(move |x| (y, x)));
    // The weakest level of a matrix code's correction mends about one module in a hundred.
    let mended = if code.is_matrix() { code.rows() * code.columns() / 100 } else { 0 };
    let is_too_fine = finest.scaled(1.02) < code.finest_module(head.dot_size());
    let fails = is_too_fine || all.filter(|&place| is_misread(place)).count() > mended;
    fails.then_some(Fault { flaw: Flaw::Unscannable, area: code.area, text: None })
}
