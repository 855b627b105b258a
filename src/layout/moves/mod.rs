//! Moves what lies in an area of the page to where the paper has its box.
//!
//! Takes a form's moves and the pieces of a page, and gives each piece's shift. A field goes whole
//! or not at all: one that lies across an edge is a stop.

mod in_scene;
mod stored;

pub use stored::Move;

use super::paper_area::in_millimetres;
use crate::report::{Finding, Stop, quoted};
use kurbo::{Affine, Rect, Vec2};

/// In points. Ink may stand over an edge by this much, as figures do in a tight box.
const OVERHANG: f64 = 1.0;
/// A field's letters are no further apart than a space, and never as far as two.
const REACH_IN_CELLS: f64 = 0.7;

/// Some ink that cannot be parted.
#[derive(Clone, Copy)]
pub struct MovableInk {
    pub area: Rect,
    /// Pieces whose areas meet once they have grown by this are one field.
    pub reach: Vec2,
    /// A rule or a border, which belongs to no field, and goes where its middle does.
    pub is_rule: bool,
}

impl MovableInk {
    pub fn whole(area: Rect) -> Self {
        Self { area, reach: Vec2::ZERO, is_rule: false }
    }

    /// `area` is its cell, from the top of a capital to the baseline.
    pub fn character(character: char, area: Rect) -> Self {
        Self {
            area,
            reach: Vec2::new(area.width() * REACH_IN_CELLS, 0.0),
            is_rule: matches!(character, '|' | '\u{2500}'..='\u{257F}'),
        }
    }

    fn core(&self) -> Rect {
        let Rect { x0, y0, x1, y1 } = self.area;
        let [across, down] = [x1 - x0, y1 - y0].map(|side| OVERHANG.min(side / 2.0));
        Rect::new(x0 + across, y0 + down, x1 - across, y1 - down)
    }

    fn grown(&self) -> Rect {
        let core = self.core();
        let side = |reach: f64, own: f64, of_core: f64| {
            if reach > 0.0 { own + 2.0 * reach } else { of_core }
        };
        let width = side(self.reach.x, self.area.width(), core.width());
        let height = side(self.reach.y, self.area.height(), core.height());
        Rect::from_center_size(core.center(), (width, height))
    }
}

/// A form's moves, in points, as some page sees them.
#[derive(Clone, Debug, Default)]
pub struct Moves {
    /// Each area, with its shift.
    areas: Vec<(Rect, Vec2)>,
    /// From that page to the paper.
    to_paper: Affine,
}

/// Where each piece goes, and what speaks against it.
pub struct Shifts {
    pub of_pieces: Vec<Vec2>,
    pub finding: Option<Finding>,
}

impl Moves {
    pub fn of(stored: &[Move]) -> Self {
        let areas = stored.iter().map(|own| (own.area.in_points(), own.shift())).collect();
        Self { areas, to_paper: Affine::IDENTITY }
    }

    pub fn is_empty(&self) -> bool {
        self.areas.is_empty()
    }

    /// For a page that `to_paper` puts on the paper.
    pub fn on_page(&self, to_paper: Affine) -> Self {
        let back = to_paper.inverse();
        let seen = |&(area, shift): &(Rect, Vec2)| {
            (
                back.transform_rect_bbox(area),
                (back * shift.to_point()).to_vec2() - back.translation(),
            )
        };
        Self { areas: self.areas.iter().map(seen).collect(), to_paper }
    }

    /// That of the area which holds all of `ink`.
    pub fn shift_of(&self, ink: Rect) -> Vec2 {
        let core = MovableInk::whole(ink).core();
        let own = self.areas.iter().find(|own| own.0.contains_rect(core));
        own.map_or(Vec2::ZERO, |own| own.1)
    }

    /// `text_at` gives what a piece says, with the rest of its field.
    pub fn shifts(&self, pieces: &[MovableInk], text_at: impl Fn(usize) -> String) -> Shifts {
        let shift = |piece: &MovableInk| {
            let middle = Rect::from_center_size(piece.area.center(), (0.0, 0.0));
            self.shift_of(if piece.is_rule { middle } else { piece.area })
        };
        let of_pieces: Vec<Vec2> = pieces.iter().map(shift).collect();
        let data: Vec<usize> = (0..pieces.len()).filter(|&at| !pieces[at].is_rule).collect();
        let example = |at: usize| {
            let corner = self.to_paper.transform_rect_bbox(pieces[at].area).origin();
            let [left, top] = [corner.x, corner.y].map(in_millimetres);
            let text = text_at(at);
            let what = if text.is_empty() { "ink".into() } else { quoted(&text) };
            format!("{what} at {left:.0} mm from the left and {top:.0} mm from the top")
        };
        let parted = self.parted(pieces, &data, &of_pieces).map(|at| {
            let cause = "a field lies across the edge of an area that the form moves";
            let cure = "make the area larger or smaller, with `pinfeed form move`";
            Finding::stop(Stop::Layout, cause, cure).such_as(example(at))
        });
        let finding = parted.or_else(|| {
            let at = self.landing_on_other(pieces, &data, &of_pieces)?;
            let cause = "a field that the form moves would print over another";
            let cure = "move the other too, with `pinfeed form move`";
            Some(Finding::stop(Stop::Layout, cause, cure).such_as(example(at)))
        });
        Shifts { of_pieces, finding }
    }

    /// The first piece whose field would not all go one way.
    fn parted(&self, pieces: &[MovableInk], data: &[usize], shifts: &[Vec2]) -> Option<usize> {
        for &(area, shift) in &self.areas {
            let inside = || data.iter().copied().filter(|&at| shifts[at] == shift);
            let others = data.iter().copied().filter(|&at| shifts[at] != shift);
            let near = inside().map(|at| pieces[at].grown()).fold(area, |all, own| all.union(own));
            for other in others.filter(|&at| pieces[at].grown().overlaps(near)) {
                let is_beside = |at: usize| pieces[at].grown().overlaps(pieces[other].grown());
                if pieces[other].core().overlaps(area) || inside().any(is_beside) {
                    return Some(other);
                }
            }
        }
        None
    }

    fn landing_on_other(
        &self,
        pieces: &[MovableInk],
        data: &[usize],
        shifts: &[Vec2],
    ) -> Option<usize> {
        let landed = |at: usize| pieces[at].core() + shifts[at];
        for &(area, shift) in &self.areas {
            let inside = || data.iter().copied().filter(|&at| shifts[at] == shift);
            let others = data.iter().copied().filter(|&at| shifts[at] != shift);
            for other in others.filter(|&at| landed(at).overlaps(area + shift)) {
                if let Some(at) = inside().find(|&at| landed(at).overlaps(landed(other))) {
                    return Some(at);
                }
            }
        }
        None
    }
}

/// For what is moved to where the head cannot print.
pub fn moved_out_of_reach() -> Finding {
    let cause = "a field that the form moves would be out of the head's reach";
    Finding::stop(Stop::Cut, cause, "check the move with `pinfeed form show`")
}
