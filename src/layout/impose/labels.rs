//! A row of labels, with a page on each.

use super::placing::{into_reach, is_within};
use crate::printer::{Labels, Length};
use crate::report::Finding;
use crate::scene::Scene;
use kurbo::{Affine, Rect};

/// Points that a page's ink keeps from the next label.
const GAP: f64 = 3.0;

/// `room` is the row's place.
pub fn in_a_row(
    pages: Vec<Scene>,
    labels: Labels,
    room: Rect,
    reach: Rect,
    findings: &mut Vec<Finding>,
) -> Scene {
    let pitch = labels.pitch_in(Length::from_points(room.width())).in_points();
    let mut row = Scene::default();
    for (place, mut page) in (0..).zip(pages) {
        let left = room.x0 + pitch * f64::from(place);
        let label = Rect::new(left, room.y0, left + pitch - GAP, room.y1).intersect(reach);
        page.transform(Affine::translate((left, room.y0)));
        if !is_within(&page, label) {
            into_reach(&mut page, label, &mut Vec::new());
            findings.push(
                Finding::note(
                    "a page is too large for its label, and is moved or shrunk to fit",
                    "check LabelPitch and PageSize",
                )
                .such_as(format!("label {} of the row", place + 1)),
            );
        }
        row.add(page);
    }
    row
}
