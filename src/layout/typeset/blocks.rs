//! Phrases into blocks that share one kind of type, and the room that each phrase has to grow.

use super::phrases::{Phrase, are_one_size};
use crate::groups::Groups;
use crate::scene::{Brush, Fill, Rule, Scene, Stack};
use kurbo::Rect;
use std::ops::Range;

/// Lines this many capitals' heights apart are still one block.
const BLOCK_LEADING: f64 = 2.9;
/// Edges this many points apart are meant to line up.
const ALIGNED: f64 = 0.6;
/// Only phrases this near, in points, show each other's alignment.
const NEIGHBOURHOOD: f64 = 100.0;
/// Points of paper left beside a rule or a picture, and on each side of the gap between phrases.
const CLEARANCE: f64 = 1.2;
const HALF_GAP: f64 = 2.0;
/// No type grows further above its baseline than this many points.
const HIGHEST: f64 = 14.0;
/// Small type may grow to this many points, and no line sinks further than the second.
const GROWS_TO: f64 = 7.0;
const DEEPEST: f64 = 2.0;
/// It leaves this much paper under it, since the figure under a label matters more.
const LINE_GAP: f64 = 2.0;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Alignment {
    Left,
    Centre,
    Right,
}

pub struct Placed {
    pub phrase: Phrase,
    pub alignment: Alignment,
    /// The stretch of its line that it may take.
    pub room: Range<f64>,
    /// Points from its baseline up to the baseline or the rule above.
    pub headroom: f64,
    /// Points by which it could stand lower.
    pub legroom: f64,
}

impl Placed {
    /// Where it starts if it is set `width` wide, if there is room for that.
    pub fn start(&self, width: f64) -> Option<f64> {
        let Rect { x0, x1, .. } = self.phrase.bounds;
        let wanted = match self.alignment {
            Alignment::Left => x0,
            Alignment::Centre => (x0 + x1 - width) / 2.0,
            Alignment::Right => x1 - width,
        };
        let start = wanted.min(self.room.end - width).max(self.room.start);
        let stays = (start - wanted).abs() <= self.phrase.cap_height / 2.0;
        (stays && start + width <= self.room.end + ALIGNED).then_some(start)
    }
}

pub struct Block {
    pub phrases: Vec<Placed>,
    pub cap_height: f64,
    /// Whether an upright rule runs past one of its lines.
    pub is_ruled: bool,
}

impl Block {
    pub fn headroom(&self) -> f64 {
        self.phrases.iter().map(|placed| placed.headroom).fold(HIGHEST, f64::min)
    }
}

fn share_columns(a: Rect, b: Rect) -> bool {
    a.x0 < b.x1 && b.x0 < a.x1
}

/// The phrases whose baselines are within `distance` of `own`'s.
fn near(phrases: &[Phrase], own: &Phrase, distance: f64) -> Range<usize> {
    let first = |from: f64| phrases.partition_point(|other| other.baseline < from);
    first(own.baseline - distance)..first(own.baseline + distance)
}

/// `phrases` run from the top down, and `scene` holds all else.
pub fn gather(phrases: Vec<Phrase>, scene: &Scene) -> Vec<Block> {
    let mut groups = Groups::new(phrases.len());
    for (at, own) in phrases.iter().enumerate() {
        for other in near(&phrases, own, BLOCK_LEADING * own.cap_height).filter(|&other| other > at)
        {
            let next = &phrases[other];
            let adjoins = next.baseline == own.baseline || share_columns(own.bounds, next.bounds);
            if adjoins && are_one_size(own.cap_height, next.cap_height) {
                groups.join(at, other);
            }
        }
    }
    let rules = scene.rules.iter().map(|rule| rule.area);
    let fills = scene.fills.iter().filter(|fill| !fill.is_white()).map(Fill::bounds);
    let areas = rules.chain(fills).chain(scene.letters.iter().map(|letter| letter.bounds()));
    let obstacles: Vec<Fill> =
        areas.map(|area| Fill::rectangle(area, Brush::flat(u8::MAX))).collect();
    let stack = Stack::new(&obstacles);
    let surroundings = |own: &Phrase| {
        let line =
            Rect::new(0.0, own.baseline - HIGHEST, scene.size.width, own.baseline + GROWS_TO);
        let others: Vec<Rect> =
            stack.meeting(line).into_iter().map(|at| obstacles[at].bounds()).collect();
        let neighbours = &phrases[near(&phrases, own, HIGHEST)];
        (
            alignment(own, &phrases, scene.size.width / 2.0),
            room(own, neighbours, &others, scene.size.width),
            headroom(own, neighbours, &others),
            legroom(own, neighbours, &others),
        )
    };
    let around: Vec<_> = phrases.iter().map(surroundings).collect();
    let place = |(phrase, (alignment, room, headroom, legroom))| {
        Some(Placed { phrase, alignment, room, headroom, legroom })
    };
    let mut placed: Vec<Option<Placed>> = phrases.into_iter().zip(around).map(place).collect();
    let block = |members: Vec<usize>| {
        let phrases: Vec<Placed> = members.into_iter().filter_map(|at| placed[at].take()).collect();
        let cap_height = body_size(phrases.iter().map(|placed| &placed.phrase));
        let passes = |rule: &Rule| {
            !rule.is_level()
                && phrases
                    .iter()
                    .any(|placed| (rule.area.y0..rule.area.y1).contains(&placed.phrase.baseline))
        };
        Block { is_ruled: scene.rules.iter().any(passes), phrases, cap_height }
    };
    groups.into_lists().into_iter().map(block).collect()
}

/// The median of the letters' sizes.
fn body_size<'a>(phrases: impl IntoIterator<Item = &'a Phrase>) -> f64 {
    let each = |phrase: &Phrase| std::iter::repeat_n(phrase.cap_height, phrase.letters.len());
    let mut sizes: Vec<f64> = phrases.into_iter().flat_map(each).collect();
    sizes.sort_by(f64::total_cmp);
    sizes.get(sizes.len() / 2).copied().unwrap_or_default()
}

fn room(own: &Phrase, neighbours: &[Phrase], others: &[Rect], width: f64) -> Range<f64> {
    let Rect { x0, x1, .. } = own.bounds;
    let is_beside =
        |area: &Rect| area.y0 < own.baseline - 0.5 && area.y1 > own.baseline - own.cap_height + 0.5;
    let mut room = 0.0..width;
    for area in others.iter().filter(|area| is_beside(area)) {
        for edge in [area.x0, area.x1] {
            if edge <= x0 + CLEARANCE {
                room.start = room.start.max(edge + CLEARANCE);
            } else if edge >= x1 - CLEARANCE {
                room.end = room.end.min(edge - CLEARANCE);
            } else if area.width() < area.height() {
                // A rule runs between its words, which must stay on their sides of it.
                return x0..x0;
            }
        }
    }
    for other in
        neighbours.iter().filter(|other| !std::ptr::eq(*other, own) && is_beside(&other.bounds))
    {
        // Neighbours share the gap by their lengths, since that is how they grow.
        let (theirs, ours) = (other.bounds, own.bounds.width());
        let share = ours / (ours + theirs.width());
        if theirs.center().x < own.bounds.center().x {
            room.start = room.start.max(x0 - (x0 - theirs.x1 - 2.0 * HALF_GAP) * share);
        } else {
            room.end = room.end.min(x1 + (theirs.x0 - x1 - 2.0 * HALF_GAP) * share);
        }
    }
    room.start.min(x0.max(0.0))..room.end.max(x1.min(width))
}

fn headroom(own: &Phrase, neighbours: &[Phrase], others: &[Rect]) -> f64 {
    let lines = neighbours
        .iter()
        .filter(|other| share_columns(other.bounds, own.bounds))
        .map(|other| other.baseline);
    // A rule has no descenders, so it counts as a baseline a point higher.
    let rules = others
        .iter()
        .filter(|area| share_columns(**area, own.bounds) && area.width() > area.height())
        .map(|area| area.y1 - 1.0);
    let above = lines.chain(rules).map(|y| own.baseline - y).filter(|&rise| rise > own.cap_height);
    above.fold(HIGHEST, f64::min)
}

fn legroom(own: &Phrase, neighbours: &[Phrase], others: &[Rect]) -> f64 {
    let lines = neighbours
        .iter()
        .filter(|other| other.baseline > own.baseline && share_columns(other.bounds, own.bounds))
        .map(|other| other.baseline - other.cap_height.max(GROWS_TO));
    let rest = others
        .iter()
        .filter(|area| area.y0 > own.baseline - own.cap_height && share_columns(**area, own.bounds))
        .map(|area| area.y0);
    let gaps = lines.chain(rest).map(|top| top - own.bounds.y1.max(own.baseline) - LINE_GAP);
    gaps.fold(DEEPEST, f64::min).max(0.0)
}

/// By the edge, or the middle, that most of its neighbours of other lengths share with it.
fn alignment(own: &Phrase, phrases: &[Phrase], middle_of_page: f64) -> Alignment {
    let meet = |a: f64, b: f64| (a - b).abs() < ALIGNED;
    let (mut left, mut centre, mut right) = (0, 0, 0);
    for other in phrases[near(phrases, own, NEIGHBOURHOOD)].iter().map(|other| other.bounds) {
        match (meet(own.bounds.x0, other.x0), meet(own.bounds.x1, other.x1)) {
            (true, false) => left += 1,
            (false, true) => right += 1,
            (false, false) => centre += i32::from(meet(own.bounds.center().x, other.center().x)),
            (true, true) => {}
        }
    }
    let last_word = own.words().last().unwrap_or_default();
    let characters = || {
        last_word.iter().flat_map(|letter| letter.shape.text.iter().flat_map(|text| text.chars()))
    };
    let is_number = own.words().count() <= 2
        && characters().any(|c| c.is_ascii_digit())
        && !characters().any(char::is_alphabetic);
    let on_middle = meet(own.bounds.center().x, middle_of_page);
    if right > left.max(centre) || (is_number && left + centre == 0 && !on_middle) {
        Alignment::Right
    } else if centre > left || (on_middle && left == 0) {
        Alignment::Centre
    } else {
        Alignment::Left
    }
}
