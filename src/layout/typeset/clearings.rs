//! Paper behind type that stands on a panel, or on anything dark.

use crate::scene::{Fill, Letter, Stack};
use kurbo::{Rect, Vec2};

/// Black type does not read on this much ink.
const DARK_GROUND: u8 = 70;
/// Points of paper round a field. A strip of tint narrower than `SLIVER` goes too.
const PADDING: Vec2 = Vec2::new(2.0, 1.5);
const SLIVER: f64 = 7.0;

/// Each field is given as its letters, and where its ink will be.
pub fn clearings<'a>(
    fields: impl Iterator<Item = (&'a [Letter], Rect)>,
    fills: &[Fill],
) -> Vec<Rect> {
    let stack = Stack::new(fills);
    let clearing = |(letters, ink): (&[Letter], Rect)| {
        let ground =
            letters.iter().map(|letter| letter.ground).max().filter(|&ground| ground > 0)?;
        let under = stack.hiding(ink.center(), 0).last().map(|at| &fills[at]);
        let is_panel = |fill: &&Fill| !fill.is_white() && fill.panel_ink().is_some();
        let panel = under.filter(is_panel).map(Fill::bounds);
        let area = ink.inflate(PADDING.x, PADDING.y);
        (panel.is_some() || ground >= DARK_GROUND).then_some((area, panel.unwrap_or(area)))
    };
    let boxes: Vec<(Rect, Rect)> = fields.filter_map(clearing).collect();
    let mut areas = Vec::new();
    for (at, &(area, panel)) in boxes.iter().enumerate() {
        let to_edge = |own: f64, edge: f64| if (own - edge).abs() < SLIVER { edge } else { own };
        let widened = Rect::new(
            to_edge(area.x0, panel.x0),
            to_edge(area.y0, panel.y0),
            to_edge(area.x1, panel.x1),
            to_edge(area.y1, panel.y1),
        );
        areas.push(widened.union(area));
        let near = boxes[..at]
            .iter()
            .map(|other| other.0)
            .filter(|other| other.inset(SLIVER).overlaps(area));
        let between = |other: Rect| {
            area.inset(SLIVER).intersect(other.inset(SLIVER)).intersect(area.union(other))
        };
        areas.extend(near.map(between));
    }
    areas
}
