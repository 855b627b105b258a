//! Finds a blank's boxes, and their captions.

use super::marks::{BlankMark, MarkKind};
use crate::report::quoted;
use kurbo::{Point, Rect, Vec2};
use serde::{Deserialize, Serialize};

/// In points. Rules that come this near have met.
const MEETING: f64 = 1.5;
/// Nothing could be printed in a box with a shorter side.
const SHORTEST_SIDE: f64 = 6.0;
/// A caption outside its box is no further off than this.
const BESIDE_BOX: f64 = 14.0;
/// On each side of a place, so many rules are tried as its box's edge.
const RULES_TRIED: usize = 3;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct BlankBox {
    /// Empty if it has none.
    pub caption: String,
    /// Through the middles of its rules.
    pub area: Rect,
    /// With its rules, and a caption that stands outside it.
    pub whole: Rect,
}

/// A level rule. An upright one is the same, with the page's axes swapped.
#[derive(Clone, Copy)]
struct Edge {
    at: f64,
    from: f64,
    to: f64,
}

impl Edge {
    fn spans(&self, from: f64, to: f64) -> bool {
        self.from <= from + MEETING && to - MEETING <= self.to
    }
}

/// Programs draw a rule in pieces, such as one for each cell.
fn joined(mut edges: Vec<Edge>) -> Vec<Edge> {
    edges.sort_by(|a, b| a.from.total_cmp(&b.from));
    let mut whole: Vec<Edge> = Vec::new();
    for edge in edges {
        let leads_to_it = |own: &&mut Edge| {
            (own.at - edge.at).abs() < MEETING / 2.0 && edge.from <= own.to + MEETING
        };
        match whole.iter_mut().find(leads_to_it) {
            Some(own) => own.to = own.to.max(edge.to),
            None => whole.push(edge),
        }
    }
    whole.sort_by(|a, b| a.at.total_cmp(&b.at));
    whole
}

/// The nearest pairs that pass on both sides of `at`, where they cross `across`.
fn pairs_round(edges: &[Edge], at: f64, across: f64) -> Vec<(Edge, Edge)> {
    let passing = || edges.iter().copied().filter(|edge| edge.spans(across, across));
    let mut pairs = Vec::new();
    for before in passing().rev().filter(|edge| edge.at < at).take(RULES_TRIED) {
        let after = passing().filter(|edge| edge.at > at).take(RULES_TRIED);
        pairs.extend(after.map(|after| (before, after)));
    }
    pairs
}

/// The smallest that is closed.
fn box_round(place: Point, level: &[Edge], upright: &[Edge]) -> Option<Rect> {
    let mut closed = Vec::new();
    for (left, right) in pairs_round(upright, place.x, place.y) {
        for (top, bottom) in pairs_round(level, place.y, place.x) {
            let is_closed = [top, bottom].iter().all(|edge| edge.spans(left.at, right.at))
                && [left, right].iter().all(|edge| edge.spans(top.at, bottom.at));
            if is_closed {
                closed.push(Rect::new(left.at, top.at, right.at, bottom.at));
            }
        }
    }
    closed.into_iter().min_by(|a, b| a.area().total_cmp(&b.area()))
}

fn ruled_boxes(marks: &[BlankMark]) -> Vec<Rect> {
    let mut level = Vec::new();
    let mut upright = Vec::new();
    for rule in marks.iter().filter(|mark| mark.kind == MarkKind::Rule).map(BlankMark::bounds) {
        if rule.width() >= rule.height() {
            level.push(Edge { at: rule.center().y, from: rule.x0, to: rule.x1 });
        } else {
            upright.push(Edge { at: rule.center().x, from: rule.y0, to: rule.y1 });
        }
    }
    let [level, upright] = [level, upright].map(joined);
    let mut boxes = Vec::new();
    for top in &level {
        let meets = |left: &&Edge| left.spans(top.at, top.at) && top.spans(left.at, left.at);
        for left in upright.iter().filter(meets) {
            let inside = Point::new(left.at, top.at) + Vec2::splat(SHORTEST_SIDE / 2.0);
            let found = box_round(inside, &level, &upright);
            boxes.extend(found.filter(|area| area.origin() == Point::new(left.at, top.at)));
        }
    }
    boxes
}

fn stands_before(text: Rect, area: Rect) -> bool {
    let is_left = (area.y0..area.y1).contains(&text.center().y)
        && (-MEETING..BESIDE_BOX).contains(&(area.x0 - text.x1));
    let is_above = (area.x0..area.x1).contains(&text.center().x)
        && (-MEETING..BESIDE_BOX / 2.0).contains(&(area.y0 - text.y1));
    is_left || is_above
}

/// From the top down. A box's caption is its first text, or else one just before it.
pub fn boxes_of(marks: &[BlankMark]) -> Vec<BlankBox> {
    let texts = || marks.iter().filter(|mark| mark.kind == MarkKind::Text);
    let mut areas = ruled_boxes(marks);
    // A box with round corners, or a tinted one, is a picture.
    let pictures =
        marks.iter().filter(|mark| mark.kind == MarkKind::Picture).map(BlankMark::bounds);
    for picture in pictures {
        let is_known = areas.iter().any(|area| {
            area.inset(MEETING).contains_rect(picture)
                && picture.inset(MEETING).contains_rect(*area)
        });
        if !is_known && texts().any(|text| picture.contains_rect(text.bounds())) {
            areas.push(picture);
        }
    }
    areas.retain(|area| area.size().min_side() >= SHORTEST_SIDE);
    areas.sort_by(|a, b| a.y0.total_cmp(&b.y0).then(a.x0.total_cmp(&b.x0)));
    let home = |text: &BlankMark| {
        let round_it = areas.iter().filter(|area| area.contains(text.bounds().center()));
        round_it.min_by(|a, b| a.area().total_cmp(&b.area()))
    };
    let with_caption = |&area: &Rect| {
        let is_before = |text: &&BlankMark| {
            stands_before(text.bounds(), area)
                && home(text).is_none_or(|home| home.contains_rect(area))
        };
        let caption = texts().find(|text| home(text) == Some(&area)).or(texts().find(is_before));
        let whole = caption.map_or(area, |text| area.union(text.bounds())).inset(MEETING / 2.0);
        BlankBox { caption: caption.map(|text| text.text.clone()).unwrap_or_default(), area, whole }
    };
    with_columns_joined(areas.iter().map(with_caption))
}

/// A table's heading is the caption of the cells under it. `boxes` run from the top down.
fn with_columns_joined(boxes: impl Iterator<Item = BlankBox>) -> Vec<BlankBox> {
    let mut joined: Vec<BlankBox> = Vec::new();
    for own in boxes {
        let is_above = |other: &&mut BlankBox| {
            let gaps = [
                other.area.x0 - own.area.x0,
                other.area.x1 - own.area.x1,
                other.area.y1 - own.area.y0,
            ];
            own.caption.is_empty() && gaps.iter().all(|gap| gap.abs() < MEETING)
        };
        match joined.iter_mut().find(is_above) {
            Some(above) => {
                above.area = above.area.union(own.area);
                above.whole = above.whole.union(own.whole);
            }
            None => joined.push(own),
        }
    }
    joined
}

/// Letter case and a closing colon or point do not matter. The error says what there is instead.
pub fn box_called<'a>(boxes: &'a [BlankBox], caption: &str) -> Result<&'a BlankBox, String> {
    let plain = |text: &str| text.trim().trim_end_matches([':', '.', ' ']).to_lowercase();
    let captioned = || boxes.iter().filter(|own| !own.caption.is_empty());
    let found: Vec<&BlankBox> =
        captioned().filter(|own| plain(&own.caption) == plain(caption)).collect();
    let name = quoted(caption);
    match found[..] {
        [only] => Ok(only),
        [] => {
            let all: Vec<String> = captioned().map(|own| quoted(&own.caption)).collect();
            let others = if all.is_empty() {
                String::new()
            } else {
                format!("one of {}, or ", all.join(", "))
            };
            Err(format!("the blank has no box with the caption {name}; give {others}its area"))
        }
        _ => Err(format!(
            "the blank has {} boxes with the caption {name}; give its area",
            found.len()
        )),
    }
}
