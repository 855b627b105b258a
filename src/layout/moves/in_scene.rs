//! Applies moves to a scene.

use super::{MovableInk, Moves};
use crate::layout::preprinted::{MarkInScene, MarkKind, parts_of};
use crate::report::Finding;
use crate::scene::{DARK_PANEL, Scene};
use kurbo::{Affine, Rect, Vec2};

/// A tint is a ground for the fields on it, and says nothing itself.
fn is_ground(part: &MarkInScene, scene: &Scene) -> bool {
    let is_tint = |&at: &usize| scene.fills[at].panel_ink().is_some_and(|ink| ink < DARK_PANEL);
    part.mark.kind == MarkKind::Picture && !part.fills.is_empty() && part.fills.iter().all(is_tint)
}

fn is_data(part: &MarkInScene, scene: &Scene) -> bool {
    part.mark.kind != MarkKind::Rule && !is_ground(part, scene)
}

impl Moves {
    /// A rule or a tint goes only if all of it is in an area.
    pub fn apply(&self, scene: &mut Scene) -> Option<Finding> {
        if self.is_empty() {
            return None;
        }
        let (data, others): (Vec<MarkInScene>, Vec<MarkInScene>) =
            parts_of(scene).into_iter().partition(|part| is_data(part, scene));
        let pieces: Vec<MovableInk> =
            data.iter().map(|part| MovableInk::whole(part.mark.bounds())).collect();
        let shifts = self.shifts(&pieces, |at| data[at].mark.text.clone());
        let of_others = others.iter().map(|part| (part, self.shift_of(part.mark.bounds())));
        // A white patch may be what hides an older value.
        let mut fill_shifts: Vec<Vec2> =
            scene.fills.iter().map(|fill| self.shift_of(fill.bounds())).collect();
        scene.letters.clear();
        for (part, shift) in data.iter().zip(shifts.of_pieces).chain(of_others) {
            let by = Affine::translate(shift);
            scene.letters.extend(part.letters.iter().map(|letter| letter.moved(by)));
            for &at in &part.rules {
                scene.rules[at].area = scene.rules[at].area + shift;
            }
            for &at in &part.fills {
                fill_shifts[at] = shift;
            }
        }
        for (fill, shift) in scene.fills.iter_mut().zip(fill_shifts) {
            fill.transform(Affine::translate(shift));
        }
        scene.clear_lost_grounds();
        shifts.finding
    }

    /// Where the paper has what its blank has at `area`.
    pub fn moved(&self, area: Rect) -> Rect {
        area + self.shift_of(area)
    }
}
