//! Finds flat panels that are part of a picture, as on a form that is one scan under the text.

use crate::scene::{Brush, Fill, Scene, Stack, paint};
use kurbo::{Point, Rect, Vec2};
use std::collections::BTreeMap;
use std::ops::Range;

/// Pixels to the point, unless the picture would then have more than so many.
const SCALE: f64 = 2.0;
const MOST_PIXELS: f64 = 4e6;
/// Inks this close are one tint, with the noise of compression.
const NOISE: u8 = 12;
/// A panel's edge is blurred over this many pixels.
const BLUR: i32 = 2;
/// One pixel in this many may stray, within a panel's side or beyond it.
const PIXELS_PER_STRAY: usize = 10;
/// A photograph may have a search for each of its letters fail, so only this many may.
const MOST_FAILURES: usize = 200;

/// Left, top, right and bottom, in pixels that it includes.
type Sides = [i32; 4];
const OUTWARDS: Sides = [-1, -1, 1, 1];

struct InkRows<'a>(&'a [&'a [u8]]);

impl InkRows<'_> {
    /// Paper lies all round.
    fn at(&self, x: i32, y: i32) -> u8 {
        let row = usize::try_from(y).ok().and_then(|y| self.0.get(y));
        row.zip(usize::try_from(x).ok()).and_then(|(row, x)| row.get(x)).copied().unwrap_or(0)
    }

    /// Whether nearly all the pixels that lie `out` from a side pass a test.
    fn beside(&self, sides: Sides, side: usize, out: i32, test: impl Fn(u8) -> bool) -> bool {
        let line = sides[side] + OUTWARDS[side] * out;
        let is_upright = side.is_multiple_of(2);
        let along = if is_upright { sides[1]..sides[3] + 1 } else { sides[0]..sides[2] + 1 };
        let ink = |at: i32| if is_upright { self.at(line, at) } else { self.at(at, line) };
        along.clone().filter(|&at| !test(ink(at))).count() <= along.len() / PIXELS_PER_STRAY
    }

    /// The box of one tint round a pixel, if each of its sides is an edge.
    fn panel(&self, x: i32, y: i32, tints: &Range<u8>) -> Option<(Rect, u8)> {
        let ink = Some(self.at(x, y)).filter(|ink| tints.contains(ink) && *ink > NOISE)?;
        let is_alike = |other: u8| other.abs_diff(ink) <= NOISE;
        let mut sides = [x, y, x, y];
        let mut has_grown = true;
        while std::mem::take(&mut has_grown) {
            for side in 0..sides.len() {
                if self.beside(sides, side, 1, is_alike) {
                    sides[side] += OUTWARDS[side];
                    has_grown = true;
                }
            }
        }
        let mut edges = sides;
        for (side, edge) in edges.iter_mut().enumerate() {
            let out =
                (1..=BLUR + 1).find(|&out| self.beside(sides, side, out, |ink| !is_alike(ink)))?;
            // The blur towards paper goes with the panel, but a dark border stays.
            let is_paler = |out: &i32| {
                self.beside(sides, side, *out, |other| other <= ink.saturating_add(NOISE))
            };
            *edge += OUTWARDS[side] * (1..=out + BLUR).take_while(is_paler).count() as i32;
        }
        let [left, top, right, bottom] = edges.map(f64::from);
        Some((Rect::new(left, top, right + 1.0, bottom + 1.0), ink))
    }
}

fn panels_in(picture: &Fill, letters: &[Rect], tints: &Range<u8>) -> Vec<Fill> {
    let area = picture.bounds();
    let scale = (MOST_PIXELS / area.area()).sqrt().min(SCALE);
    let search = |rows: &[&[u8]]| {
        let mut found = Vec::<Fill>::new();
        let mut failures = 0;
        for &letter in letters {
            if failures == MOST_FAILURES
                || found.iter().any(|panel| panel.bounds().contains(letter.center()))
            {
                continue;
            }
            let Point { x, y } = ((letter.center() - area.origin()) * scale).to_point();
            let on_page = |(pixels, ink): (Rect, u8)| {
                (pixels.scale_from_origin(1.0 / scale) + area.origin().to_vec2(), ink)
            };
            // An upright box may be the stem of a letter in a stamp.
            let is_ground = |(panel, _): &(Rect, u8)| {
                panel.contains_rect(letter) && panel.width() > panel.height()
            };
            match InkRows(rows).panel(x as i32, y as i32, tints).map(on_page).filter(is_ground) {
                Some((panel, ink)) => {
                    found.push(Fill::rectangle(panel.intersect(area), Brush::flat(ink)))
                }
                None => failures += 1,
            }
        }
        found
    };
    paint([picture], area, Vec2::new(scale, scale))
        .map(|grey| search(&grey.rows().collect::<Vec<_>>()))
        .unwrap_or_default()
}

/// Lays a flat panel over each box in a picture that has one of the `tints` and is behind text.
pub fn lift(scene: &mut Scene, tints: Range<u8>) {
    let stack = Stack::new(&scene.fills);
    let mut on_pictures: BTreeMap<usize, Vec<Rect>> = BTreeMap::new();
    for letter in scene.letters.iter().filter(|letter| tints.contains(&letter.ground)) {
        let under = stack.hiding(letter.bounds().center(), 0).last();
        if let Some(at) = under.filter(|&at| scene.fills[at].is_picture()) {
            on_pictures.entry(at).or_default().push(letter.bounds());
        }
    }
    for (at, letters) in on_pictures.into_iter().rev() {
        let panels = panels_in(&scene.fills[at], &letters, &tints);
        scene.fills.splice(at + 1..at + 1, panels);
    }
}
