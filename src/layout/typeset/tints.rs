//! Decides which flat panels are printed, and keeps the text on them readable.

use super::pictured_panels;
use crate::scene::{
    DARK_PANEL, Fill, KeptEdges, LEAST_CONTRAST, Rule, Scene, Stack, THICKEST_RULE,
};
use kurbo::{Point, Rect, Vec2};

/// Paler than this, a flat shape would be only stray dots.
const BARELY_THERE: u8 = 16;
/// Edges this many points apart are the same.
const SAME_EDGE: f64 = 1.0;
/// A panel's edge is tried this many points apart, and this far to each side.
const EDGE_STEP: f64 = 3.0;
const BESIDE_EDGE: f64 = 1.2;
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
struct TintedPanel {
    fill: usize,
    area: Rect,
    ink: u8,
    holds_text: bool,
}

fn same(a: f64, b: f64) -> bool {
    (a - b).abs() <= SAME_EDGE
}

impl TintedPanel {
    fn in_row_with(&self, other: &Self) -> bool {
        same(self.area.y0, other.area.y0) && same(self.area.y1, other.area.y1)
    }

    fn in_column_with(&self, other: &Self) -> bool {
        same(self.area.x0, other.area.x0) && same(self.area.x1, other.area.x1)
    }

    fn touches(&self, other: &Self) -> bool {
        self.area.inflate(SAME_EDGE, SAME_EDGE).overlaps(other.area)
    }

    /// Whether it is one of the pale stripes that guide the eye along a wide table's rows. They all
    /// end alike, and their level edges show where, so they need no upright ones.
    fn is_stripe_among(&self, panels: &[Self], page_width: f64) -> bool {
        let alike = || {
            panels.iter().filter(|other| other.ink == self.ink && same(other.area.x0, self.area.x0))
        };
        self.ink < DARK_PANEL
            && self.area.width() > page_width / 2.0
            && alike().count() > 2
            && alike().all(|other| self.in_column_with(other))
    }

    /// Whether it is an empty cell of the table that `other` is in.
    fn is_cell_beside(&self, other: &Self) -> bool {
        let in_line = self.in_row_with(other) || self.in_column_with(other);
        other.holds_text
            && self.ink == other.ink
            && if self.ink < DARK_PANEL {
                in_line || self.touches(other)
            } else {
                in_line && self.touches(other)
            }
    }
}

fn panels(scene: &Scene, stack: &Stack) -> Vec<TintedPanel> {
    let mut holds_text = vec![false; scene.fills.len()];
    for letter in &scene.letters {
        let middle = letter.bounds().center();
        for at in stack.meeting(Rect::from_points(middle, middle)) {
            holds_text[at] = true;
        }
    }
    let panel = |(fill, shape): (usize, &Fill)| {
        let ink = shape.panel_ink().filter(|&ink| ink > 0)?;
        Some(TintedPanel { fill, area: shape.bounds(), ink, holds_text: holds_text[fill] })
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
fn bears_a_picture(panel: &TintedPanel, scene: &Scene, stack: &Stack) -> bool {
    let is_picture = |fill: &Fill| {
        fill.panel_ink().is_none()
            && fill.flat_ink().is_some_and(|ink| ink < BARELY_THERE)
            && panel.area.contains_rect(fill.bounds())
    };
    panel.ink >= DARK_PANEL
        && stack
            .meeting(panel.area)
            .into_iter()
            .any(|at| at > panel.fill && is_picture(&scene.fills[at]))
}

pub fn choose(scene: &mut Scene, tints: Tints) {
    if tints == Tints::Print {
        return;
    }
    pictured_panels::lift(scene, BARELY_THERE..DARK_PANEL);
    let stack = Stack::new(&scene.fills);
    let panels = panels(scene, &stack);
    if panels.len() > MOST_PANELS {
        return;
    }
    let is_ground = |panel: &TintedPanel| {
        panel.holds_text || panels.iter().any(|other| panel.is_cell_beside(other))
    };
    let is_left_out = |panel: &&TintedPanel| match tints {
        Tints::Omit => {
            (panel.ink < DARK_PANEL || is_ground(panel)) && !bears_a_picture(panel, scene, &stack)
        }
        _ => is_ground(panel) && !bears_a_picture(panel, scene, &stack),
    };
    let left_out: Vec<TintedPanel> = panels.iter().filter(is_left_out).copied().collect();
    let kept_edges = |panel: &TintedPanel| match tints {
        Tints::Omit if panel.ink < DARK_PANEL => KeptEdges::None,
        _ if panel.is_stripe_among(&left_out, scene.size.width) => KeptEdges::Level,
        _ => KeptEdges::All,
    };
    let kept: Vec<KeptEdges> = left_out.iter().map(kept_edges).collect();
    let mut rules = Vec::new();
    for (panel, kept) in left_out.iter().zip(&kept) {
        rules.extend(reversed_rules(panel, scene, &stack));
        rules.extend(
            seen_edges(panel, scene, &stack).into_iter().filter(|edge| kept.includes(edge)),
        );
    }
    scene.rules.extend(rules);
    for (panel, kept) in left_out.iter().zip(kept) {
        scene.fills[panel.fill].is_left_out = true;
        scene.fills[panel.fill].kept_edges = kept;
    }
    for fill in
        scene.fills.iter_mut().filter(|fill| fill.flat_ink().is_some_and(|ink| ink < BARELY_THERE))
    {
        fill.is_left_out = true;
    }
    scene.clear_lost_grounds();
}

/// White lines on a dark panel turn black with its type.
fn reversed_rules(panel: &TintedPanel, scene: &Scene, stack: &Stack) -> Vec<Rule> {
    let over = stack
        .meeting(panel.area)
        .into_iter()
        .filter(|&at| at > panel.fill && panel.ink >= DARK_PANEL);
    let is_white_line = |fill: &&Fill| {
        fill.panel_ink() == Some(0) && fill.bounds().size().min_side() <= THICKEST_RULE
    };
    let rule = |fill: &Fill| Rule::new(fill.bounds().intersect(panel.area), u8::MAX);
    over.map(|at| &scene.fills[at]).filter(is_white_line).map(rule).collect()
}

/// The stretches of a panel's edges that a viewer shows and that nothing else marks: no rule, and
/// not the paper's own edge.
fn seen_edges(panel: &TintedPanel, scene: &Scene, stack: &Stack) -> Vec<Rule> {
    let inside = scene.size.to_rect().inset(-2.0 * SAME_EDGE);
    let mut seen = Vec::new();
    for edge in Rule::edges_of_panel(panel.area.intersect(scene.size.to_rect()), panel.ink) {
        let beside = edge.area.inset(2.0 * SAME_EDGE);
        let is_along =
            |rule: &&Rule| rule.is_level() == edge.is_level() && rule.area.overlaps(beside);
        let rules: Vec<Rect> = scene
            .rules
            .iter()
            .filter(is_along)
            .map(|rule| rule.area.inset(2.0 * SAME_EDGE))
            .collect();
        let across =
            if edge.is_level() { Vec2::new(0.0, BESIDE_EDGE) } else { Vec2::new(BESIDE_EDGE, 0.0) };
        let is_seen = |place: Point| {
            let [one, other] =
                [place + across, place - across].map(|side| stack.ink_at(side, usize::MAX));
            inside.contains(place)
                && one.abs_diff(other) >= LEAST_CONTRAST
                && !rules.iter().any(|rule| rule.contains(place))
        };
        seen.extend(edge.stretches(EDGE_STEP, |piece| is_seen(piece.center())));
    }
    seen
}
