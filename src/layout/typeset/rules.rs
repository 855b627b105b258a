//! Sets rules on every sixtieth of an inch, which the head prints at its full speed.

use super::dashes::longest_gap;
use super::dots::PageDots;
use crate::printer::Quality;
use crate::scene::Rule;
use kurbo::{Point, Rect};
use std::ops::RangeInclusive;

/// Points between the columns of the fastest mode.
pub const LATTICE: f64 = 1.2;
/// Rules whose middles are this many points apart are one rule drawn twice.
const SAME_RULE: f64 = 0.9;
/// A rule's end this near to a rule across it meets that.
const MEETS_WITHIN: f64 = 1.6;
/// Anything shorter is a dash or a dot, which keeps its own ends.
const SHORTEST_JOINED: f64 = 5.0;
/// Pieces of a line that are this many points apart, or out of line, look like one rule.
const SEAM: f64 = 0.25;
/// A rule with less ink is meant to be faint, and a row of separate dots shows that.
const FAINT: u8 = 110;
/// A stray end further off the sheet than this many steps was placed there.
const OVERHANG: i32 = 2;

/// The middles of the rules that run one way, each with the middle of those that it is one with.
struct Tracks {
    middles: Vec<(f64, f64)>,
    step: f64,
    dot: f64,
    count: i32,
}

impl Tracks {
    fn new(middles: impl Iterator<Item = f64>, step: f64, dot: f64, count: i32) -> Self {
        let mut middles: Vec<(f64, f64)> = middles.map(|middle| (middle, middle)).collect();
        middles.sort_by(|a, b| a.0.total_cmp(&b.0));
        for at in 1..middles.len() {
            if middles[at].0 - middles[at - 1].1 <= SAME_RULE {
                middles[at].1 = middles[at - 1].1;
            }
        }
        Self { middles, step, dot, count }
    }

    fn nearest(&self, to: f64, within: f64) -> Option<f64> {
        let at = self.middles.partition_point(|middle| middle.0 < to);
        let beside = self.middles[at.saturating_sub(1)..].iter().take(2);
        beside
            .filter(|middle| (middle.0 - to).abs() <= within)
            .min_by(|a, b| (a.0 - to).abs().total_cmp(&(b.0 - to).abs()))
            .map(|middle| middle.1)
    }

    fn index(&self, middle: f64) -> i32 {
        let index = ((middle - self.dot / 2.0) / self.step).round() as i32;
        if (-OVERHANG..self.count + OVERHANG).contains(&index) {
            index.min(self.count - 1).max(0)
        } else {
            index
        }
    }

    /// The steps that a rule's thickness takes.
    fn breadth(&self, from: f64, to: f64) -> RangeInclusive<i32> {
        let more = ((to - from - self.dot) / self.step).round().max(0.0) as i32;
        let middle = from.midpoint(to);
        let first = self.index(self.nearest(middle, SAME_RULE).unwrap_or(middle)) - more / 2;
        first..=first + more
    }

    /// The steps that a rule across these takes.
    fn length(&self, from: f64, to: f64) -> RangeInclusive<i32> {
        let end = |at: f64| {
            let met =
                if to - from >= SHORTEST_JOINED { self.nearest(at, MEETS_WITHIN) } else { None };
            self.index(met.unwrap_or(at))
        };
        let first = end(from + self.dot / 2.0);
        first..=end(to - self.dot / 2.0).max(first)
    }
}

/// Tables are often ruled a cell at a time, and each piece by itself would lose a dot at its ends.
fn seamless(rules: &[Rule]) -> Vec<Rule> {
    let line = |rule: &Rule| {
        let Rect { x0, y0, x1, y1 } = rule.area;
        let edges = if rule.is_level() { [y0, y1] } else { [x0, x1] };
        (rule.is_level(), rule.ink, edges.map(|edge| (edge / SEAM).round() as i64))
    };
    let start = |rule: &Rule| if rule.is_level() { rule.area.x0 } else { rule.area.y0 };
    let mut rules = rules.to_vec();
    rules.sort_by(|a, b| line(a).cmp(&line(b)).then(start(a).total_cmp(&start(b))));
    rules.dedup_by(|next, kept| {
        let goes_on = line(next) == line(kept) && kept.area.inset(SEAM).overlaps(next.area);
        if goes_on {
            kept.area = kept.area.union(next.area);
        }
        goes_on
    });
    rules
}

/// Gives each as it is in print.
pub fn set(rules: &[Rule], quality: Quality, page: &mut PageDots) -> Vec<Rule> {
    let rules = &seamless(rules);
    let head = page.head();
    let dot = head.dot_size().in_points();
    let pitch = head.pin_pitch().in_points();
    let stride = (LATTICE / head.finest_column().in_points()).round() as i32;
    let width = page.ruling().width() as i32;
    let height = page.ruling().height() as i32;
    let gap = longest_gap(quality, head).in_points();
    // The thickness that holds as much ink as a row of dots on the lattice.
    let hairline = std::f64::consts::FRAC_PI_4 * dot * dot / LATTICE;
    let middles = |level: bool| {
        rules.iter().filter(move |rule| rule.is_level() == level).map(|rule| rule.area.center())
    };
    let columns = Tracks::new(
        middles(false).map(|middle| middle.x),
        LATTICE,
        dot,
        (width + stride - 1) / stride,
    );
    let rows = Tracks::new(middles(true).map(|middle| middle.y), pitch, dot, height);
    let mut printed = Vec::new();
    for rule in rules {
        let area = rule.area;
        let (across, down) = if rule.is_level() {
            (columns.length(area.x0, area.x1), rows.breadth(area.y0, area.y1))
        } else {
            (columns.breadth(area.x0, area.x1), rows.length(area.y0, area.y1))
        };
        let is_hairline = area.size().min_side() * f64::from(rule.ink) / 255.0 < hairline;
        // A nine-pin head's dots all but touch at 60 dpi.
        let is_open =
            rule.ink < FAINT || quality == Quality::Draft || (head.is_coarse() && is_hairline);
        let step = if is_open { stride } else { stride / 2 };
        let down = (*down.start()).max(0)..=(*down.end()).min(height - 1);
        let down = if rule.ink < FAINT && rule.is_level() {
            *down.start()..=*down.start().min(down.end())
        } else {
            down
        };
        let corner = |column: &i32, row: &i32| {
            Point::new(f64::from(*column) * LATTICE, f64::from(*row) * pitch)
        };
        let last = corner(across.end(), down.end()) + (dot, dot);
        let in_print = Rect::from_points(corner(across.start(), down.start()), last);
        printed.push(Rule { area: in_print, ..*rule });
        let may_be_dashed = gap > 0.0 && !rule.is_level() && area.height() > 2.0 * gap;
        for x in (across.start().max(&0) * stride
            ..=across.end().saturating_mul(stride).min(width - 1))
            .step_by(step as usize)
        {
            for y in down.clone() {
                let is_end = y == *down.start() || y == *down.end();
                let dots = if may_be_dashed && !is_end { page.dashable() } else { page.ruling() };
                dots.set(x as usize, y as usize);
            }
        }
    }
    printed
}
