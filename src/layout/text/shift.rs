//! Adds the margins and offsets to a page of text, but never so much that ink would leave the form.

use super::grid::{LINE_HEIGHT, TextGrid};
use super::ink::TextInk;
use crate::printer::{Length, Target, how_to_reach};
use kurbo::Rect;

/// Gives as much of `wanted` as lies within the limits, and the points that are left over.
fn within(wanted: Length, least: Length, most: Length, step: Length) -> (Length, f64) {
    let allowed = wanted.round_to(step).min(most.floor_to(step)).max(least);
    let lost = wanted - allowed;
    (allowed, if lost.abs() > step { lost.in_points() } else { 0.0 })
}

/// Where the paper runs on, the page has a `fixed_top`. Says what to do if it could not go all the way.
pub fn move_into_place(
    ink: &mut TextInk,
    grid: &TextGrid,
    target: &Target,
    fixed_top: Option<Length>,
) -> Option<String> {
    let Target { model, paper, .. } = target;
    let feed_step = model.finest_feed();
    let mut left = paper.width;
    let mut right = Length::ZERO;
    let mut top = paper.length;
    let mut bottom = Length::ZERO;
    for (across, y) in ink.places() {
        left = left.min(across.start);
        right = right.max(across.end);
        top = top.min(y);
        bottom = bottom.max(y);
    }
    let (across, lost_across) = within(
        grid.left + paper.offset_x,
        -left,
        paper.reach(model) - right,
        model.gap_step(false),
    );
    let lowest = paper.printable_length() - LINE_HEIGHT + feed_step - bottom;
    let (down, lost_down) = match fixed_top {
        Some(top) => (top.round_to(feed_step), 0.0),
        None => within(grid.top + paper.offset_y, -top, lowest, feed_step),
    };
    ink.shift(across, down);
    how_to_reach(Rect::ZERO.with_origin((lost_across, lost_down)), Rect::ZERO)
}
