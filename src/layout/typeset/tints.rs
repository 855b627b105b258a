//! Decides which flat panels are printed, and keeps the text on them readable.

use super::pictured_panels;
use crate::groups::Groups;
use crate::scene::{Fill, Rule, Scene, Stack};
use kurbo::Rect;

/// A panel with this much ink is a bar, whose edges mean something; with less it is a tint.
const DARK: u8 = 100;
/// Paler than this, a flat shape would be only stray dots.
const BARELY_THERE: u8 = 16;
/// Edges this many points apart are the same.
const SAME_EDGE: f64 = 1.0;
/// A chart has at least this many bars.
const FEWEST_BARS: usize = 3;
/// A bar is outlined with rules this thick, and at its ends too unless it spans this share of the
/// page.
const OUTLINE: f64 = 0.5;
const OPEN_ENDED: f64 = 0.5;
/// Comparing each panel with each is too slow past this many, and such a page is a picture.
const MOST_PANELS: usize = 3000;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Tints {
    /// Leaves out what is only a ground for text.
    #[default]
    Auto,
    Print,
    Omit,
}

#[derive(Clone, Copy)]
struct Panel {
    fill: usize,
    area: Rect,
    ink: u8,
    holds_text: bool,
}

fn same(a: f64, b: f64) -> bool {
    (a - b).abs() <= SAME_EDGE
}

impl Panel {
    fn in_row_with(&self, other: &Self) -> bool {
        same(self.area.y0, other.area.y0) && same(self.area.y1, other.area.y1)
    }

    fn in_column_with(&self, other: &Self) -> bool {
        same(self.area.x0, other.area.x0) && same(self.area.x1, other.area.x1)
    }

    fn touches(&self, other: &Self) -> bool {
        self.area.inflate(SAME_EDGE, SAME_EDGE).overlaps(other.area)
    }

    /// Whether it is an empty cell of the table that `other` is in.
    fn is_cell_beside(&self, other: &Self) -> bool {
        let in_line = self.in_row_with(other) || self.in_column_with(other);
        other.holds_text
            && self.ink == other.ink
            && if self.ink < DARK {
                in_line || self.touches(other)
            } else {
                in_line && self.touches(other)
            }
    }

    /// Bars stand apart on one axis, equally thick and of different lengths.
    fn is_bar_among(&self, panels: &[Self]) -> bool {
        let own = self.area;
        let lengths = |length: &dyn Fn(Rect) -> Option<f64>| {
            let apart =
                panels.iter().filter(|other| other.fill == self.fill || !self.touches(other));
            let mut lengths: Vec<i64> = apart
                .filter_map(|other| length(other.area))
                .map(|length| length.round() as i64)
                .collect();
            lengths.sort_unstable();
            lengths.dedup();
            lengths.len()
        };
        let standing = |bar: Rect| {
            (same(bar.y1, own.y1) && same(bar.width(), own.width())).then_some(bar.height())
        };
        let lying = |bar: Rect| {
            (same(bar.x0, own.x0) && same(bar.height(), own.height())).then_some(bar.width())
        };
        lengths(&standing).max(lengths(&lying)) >= FEWEST_BARS
    }
}

fn panels(scene: &Scene, stack: &Stack) -> Vec<Panel> {
    let mut holds_text = vec![false; scene.fills.len()];
    for letter in &scene.letters {
        let middle = letter.bounds().center();
        stack
            .meeting(Rect::from_points(middle, middle))
            .into_iter()
            .for_each(|at| holds_text[at] = true);
    }
    let panel = |(fill, shape): (usize, &Fill)| {
        let ink = shape.panel_ink().filter(|&ink| ink > 0)?;
        Some(Panel { fill, area: shape.bounds(), ink, holds_text: holds_text[fill] })
    };
    // A code's modules are black, and are no tints.
    scene
        .fills
        .iter()
        .enumerate()
        .filter_map(panel)
        .filter(|panel| panel.holds_text || panel.ink < u8::MAX)
        .collect()
}

/// Whether something lighter, such as a logo, shows only because the panel is there.
fn bears_a_picture(panel: &Panel, scene: &Scene, stack: &Stack) -> bool {
    let is_picture = |fill: &Fill| {
        fill.panel_ink().is_none()
            && fill.flat_ink().is_some_and(|ink| ink < BARELY_THERE)
            && panel.area.contains_rect(fill.bounds())
    };
    panel.ink >= DARK
        && stack
            .meeting(panel.area)
            .into_iter()
            .any(|at| at > panel.fill && is_picture(&scene.fills[at]))
}

pub fn choose(scene: &mut Scene, tints: Tints) {
    if tints == Tints::Print {
        return;
    }
    pictured_panels::lift(scene, BARELY_THERE..DARK);
    let stack = Stack::new(&scene.fills);
    let panels = panels(scene, &stack);
    if panels.len() > MOST_PANELS {
        return;
    }
    let is_ground =
        |panel: &Panel| panel.holds_text || panels.iter().any(|other| panel.is_cell_beside(other));
    let is_left_out = |panel: &&Panel| match tints {
        Tints::Omit => {
            (panel.ink < DARK || is_ground(panel)) && !bears_a_picture(panel, scene, &stack)
        }
        _ => is_ground(panel) && !bears_a_picture(panel, scene, &stack),
    };
    let left_out: Vec<Panel> = panels.iter().filter(is_left_out).copied().collect();
    let outlined = left_out
        .iter()
        .filter(|panel| panel.ink >= DARK || (tints == Tints::Auto && panel.is_bar_among(&panels)));
    let outlines = outlines(&outlined.copied().collect::<Vec<_>>(), scene.size.to_rect());
    scene.rules.extend(outlines);
    left_out.iter().for_each(|panel| scene.fills[panel.fill].whiten());
    for fill in
        scene.fills.iter_mut().filter(|fill| fill.flat_ink().is_some_and(|ink| ink < BARELY_THERE))
    {
        fill.whiten();
    }
    let stack = Stack::new(&scene.fills);
    for letter in scene.letters.iter_mut().filter(|letter| letter.ground > 0) {
        let ground = stack.ink_at(letter.bounds().center(), usize::MAX);
        if ground < letter.ground / 2 {
            letter.ink = if letter.is_reversed() { u8::MAX } else { letter.ink };
            letter.ground = ground;
        }
    }
}

/// Cells that make up one bar get one outline. An edge at the paper's own needs none.
fn outlines(bars: &[Panel], page: Rect) -> Vec<Rule> {
    let mut groups = Groups::new(bars.len());
    for (at, bar) in bars.iter().enumerate() {
        let adjoins = |other: &Panel| {
            bar.ink == other.ink
                && bar.touches(other)
                && (bar.in_row_with(other)
                    || bar.area.contains_rect(other.area)
                    || other.area.contains_rect(bar.area))
        };
        (0..at).filter(|&other| adjoins(&bars[other])).for_each(|other| groups.join(at, other));
    }
    let whole =
        |members: Vec<usize>| members.into_iter().map(|at| bars[at].area).reduce(|a, b| a.union(b));
    let sides = |area: Rect| {
        let is_open = area.width() >= OPEN_ENDED * page.width();
        Rule::frame(area, OUTLINE).into_iter().filter(move |rule| rule.is_level() || !is_open)
    };
    let inside = page.inset(-2.0 * SAME_EDGE);
    let rules = groups.into_lists().into_iter().filter_map(whole).flat_map(sides);
    let within_margins = |rule: Rule| Rule { area: rule.area.intersect(page), ..rule };
    rules.filter(|rule| inside.contains(rule.area.center())).map(within_margins).collect()
}
