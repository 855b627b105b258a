//! Turns, scales and moves one page.

use super::choices::{Imposition, Scaling};
use super::closing::close_up;
use crate::printer::Paper;
use crate::report::Finding;
use crate::scene::{Heading, Scene};
use kurbo::{Affine, Rect, Size, Vec2};
use std::ops::RangeInclusive;

/// Ink may be this many points out of reach, which is less than a dot.
const SLACK: f64 = 0.6;
/// A page of text reads better upright and shrunk than on its side, while its capitals end up
/// within these heights in points.
const READABLE_CAPITALS: RangeInclusive<f64> = 4.2..=12.0;
/// Below this, 10-point figures are too small for nine pins.
const LEAST_SILENT_SCALE: f64 = 0.7;
/// A page with fewer letters is a picture or a banner.
const FEWEST_LETTERS_OF_TEXT: usize = 20;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Rotation {
    None,
    /// The page's left edge goes first, so that the pages of a banner join.
    Clockwise,
    Anticlockwise,
    Half,
}

impl Rotation {
    pub fn size(self, size: Size) -> Size {
        match self {
            Self::None | Self::Half => size,
            Self::Clockwise | Self::Anticlockwise => Size::new(size.height, size.width),
        }
    }

    pub fn transform(self, Size { width, height }: Size) -> Affine {
        Affine::new(match self {
            Self::None => return Affine::IDENTITY,
            Self::Clockwise => [0.0, 1.0, -1.0, 0.0, height, 0.0],
            Self::Anticlockwise => [0.0, -1.0, 1.0, 0.0, 0.0, width],
            Self::Half => [-1.0, 0.0, 0.0, -1.0, width, height],
        })
    }

    pub fn apply(self, page: &mut Scene) {
        if self != Self::None {
            page.transform(self.transform(page.size));
            page.size = self.size(page.size);
        }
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

pub fn turn(page: &Scene, imposition: &Imposition, paper: &Paper, room: Rect) -> Rotation {
    let form = Size::new(paper.width.in_points(), paper.length.in_points());
    if let Some(asked) = imposition.orientation.turn(form) {
        return asked;
    }
    let [upright, turned] =
        [Rotation::None, Rotation::Clockwise].map(|turn| scale_to_fit(turn.size(page.size), form));
    let fits_turned = turned > upright || (turned >= 1.0 && imposition.scaling != Scaling::None);
    if let Some(turn) = turn_upright(page)
        && fits_turned
        && !imposition.stays_upright
    {
        return turn;
    }
    let is_too_wide = page.size.width > page.size.height && page.size.width > form.width + 1.0;
    let stays = imposition.stays_upright
        || (imposition.scaling != Scaling::None && reads_upright(page, room));
    if is_too_wide && turned > upright && !stays { Rotation::Clockwise } else { Rotation::None }
}

/// The turn that a page needs whose text nearly all lies sideways.
fn turn_upright(page: &Scene) -> Option<Rotation> {
    let is_usual = |heading: Heading| {
        let count =
            page.letters.iter().filter(|letter| Heading::of(letter) == Some(heading)).count();
        count * 4 > page.letters.len() * 3
    };
    let turns = [(Heading::Up, Rotation::Clockwise), (Heading::Down, Rotation::Anticlockwise)];
    turns.into_iter().find(|turn| is_usual(turn.0)).map(|turn| turn.1)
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

/// What the user is told of a page that is printed at this `scale`.
pub fn shrinking_note(scale: f64) -> Option<Finding> {
    let percent = (scale * 100.0).floor();
    (scale < LEAST_SILENT_SCALE).then(|| {
        Finding::note(
            "it is shrunk to fit the form",
            "check PageSize, and the page size in the program that made it",
        )
        .such_as(format!("to {percent}%"))
    })
}

/// Whether it had to be moved or shrunk.
pub fn into_reach(page: &mut Scene, room: Rect, findings: &mut Vec<Finding>) -> bool {
    let Some(mut ink) = straying_ink(page, room) else { return false };
    let too_tall = |scale: f64| ink.height() - room.height() / scale;
    let across = (room.width() / ink.width()).min(1.0);
    let needed = too_tall(LEAST_SILENT_SCALE);
    if needed > 0.0 && across >= LEAST_SILENT_SCALE && close_up(page, too_tall(across), needed) {
        findings.push(Finding::note(
            "it is longer than the form, so the blank between its parts is closed up",
            "give the program that made it the form's size",
        ));
        ink = page.ink_bounds().unwrap_or(ink);
    }
    let fits = scale_to_fit(ink.size(), room.inflate(SLACK, SLACK).size()) >= 1.0;
    let scale = if fits { 1.0 } else { scale_to_fit(ink.size(), room.size()) };
    findings.extend(shrinking_note(scale));
    let shrink = Affine::scale(scale);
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
