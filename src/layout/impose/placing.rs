//! Turns, scales and moves one page.

use super::choices::{Imposition, Scaling};
use crate::printer::Paper;
use crate::scene::Scene;
use kurbo::{Affine, Rect, Size, Vec2};
use std::ops::RangeInclusive;

/// Ink may be this many points out of reach, which is less than a dot.
const SLACK: f64 = 0.6;
/// A page of text reads better upright and shrunk than on its side, while its capitals end up
/// within these heights in points.
const READABLE_CAPITALS: RangeInclusive<f64> = 4.2..=12.0;
/// A page with fewer letters is a picture or a banner.
const FEWEST_LETTERS_OF_TEXT: usize = 20;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Turn {
    None,
    /// The page's left edge goes first, so that the pages of a banner join.
    Clockwise,
    Anticlockwise,
    Half,
}

impl Turn {
    pub fn size(self, size: Size) -> Size {
        match self {
            Self::None | Self::Half => size,
            Self::Clockwise | Self::Anticlockwise => Size::new(size.height, size.width),
        }
    }

    pub fn apply(self, page: &mut Scene) {
        let Size { width, height } = page.size;
        page.transform(Affine::new(match self {
            Self::None => return,
            Self::Clockwise => [0.0, 1.0, -1.0, 0.0, height, 0.0],
            Self::Anticlockwise => [0.0, -1.0, 1.0, 0.0, 0.0, width],
            Self::Half => [-1.0, 0.0, 0.0, -1.0, width, height],
        }));
        page.size = self.size(page.size);
    }
}

pub fn scale_to_fit(size: Size, room: Size) -> f64 {
    (room.width / size.width).min(room.height / size.height)
}

/// Scales a page to `room`, and centres it at the top.
pub fn fitting(page: Size, room: Rect) -> Affine {
    let scale = scale_to_fit(page, room.size());
    Affine::translate((room.center().x - page.width * scale / 2.0, room.y0)) * Affine::scale(scale)
}

pub fn turn(page: &Scene, imposition: &Imposition, paper: &Paper, room: Rect) -> Turn {
    let form = Size::new(paper.width.in_points(), paper.length.in_points());
    if let Some(asked) = imposition.orientation.turn(form) {
        return asked;
    }
    let [upright, turned] =
        [Turn::None, Turn::Clockwise].map(|turn| scale_to_fit(turn.size(page.size), form));
    let is_too_wide = page.size.width > page.size.height && page.size.width > form.width + 1.0;
    let stays = imposition.stays_upright
        || (imposition.scaling != Scaling::None && reads_upright(page, room));
    if is_too_wide && turned > upright && !stays { Turn::Clockwise } else { Turn::None }
}

fn reads_upright(page: &Scene, room: Rect) -> bool {
    let upright = page.letters.iter().filter(|letter| letter.is_upright());
    let mut capitals: Vec<f64> = upright.map(|letter| letter.cap_height()).collect();
    capitals.sort_by(f64::total_cmp);
    let scale =
        || page.ink_bounds().map_or(1.0, |ink| scale_to_fit(ink.size(), room.size()).min(1.0));
    capitals.len() >= FEWEST_LETTERS_OF_TEXT.max(page.letters.len() / 2)
        && READABLE_CAPITALS.contains(&(capitals[capitals.len() / 2] * scale()))
}

/// The bounds of the ink, if some of it lies outside `room`.
fn straying_ink(page: &Scene, room: Rect) -> Option<Rect> {
    let strays = |ink: &Rect| !room.inflate(SLACK, SLACK).contains_rect(*ink);
    page.rough_bounds().filter(strays).and_then(|_| page.ink_bounds()).filter(strays)
}

pub fn is_within(page: &Scene, room: Rect) -> bool {
    straying_ink(page, room).is_none()
}

/// Whether it had to be moved or shrunk.
pub fn into_reach(page: &mut Scene, room: Rect) -> bool {
    let Some(ink) = straying_ink(page, room) else { return false };
    let fits = scale_to_fit(ink.size(), room.inflate(SLACK, SLACK).size()) >= 1.0;
    let shrink = Affine::scale(if fits { 1.0 } else { scale_to_fit(ink.size(), room.size()) });
    let ink = shrink.transform_rect_bbox(ink);
    let inward = |least: f64, most: f64| {
        if least > most { least.midpoint(most) } else { 0f64.max(least).min(most) }
    };
    let shift = Vec2::new(
        inward(room.x0 - ink.x0, room.x1 - ink.x1),
        inward(room.y0 - ink.y0, room.y1 - ink.y1),
    );
    page.transform(Affine::translate(shift) * shrink);
    true
}

pub fn mirror(page: &mut Scene) {
    page.transform(Affine::new([-1.0, 0.0, 0.0, 1.0, page.size.width, 0.0]));
}
