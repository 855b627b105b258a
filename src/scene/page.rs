//! The parts of a scene, together.

use super::code::Code;
use super::fill::{Brush, Fill};
use super::letter::Letter;
use super::paint::paint;
use super::stack::Stack;
use kurbo::{Affine, Rect, Size, Vec2};

/// Paler pixels get no dots.
const FAINTEST_INK: u8 = 8;
/// A picture's ink is looked for in about this many pixels, and no finer than the point.
const PIXELS_SEARCHED: f64 = 1e6;

/// A panel with this much ink is a bar; with less it is a tint.
pub const DARK_PANEL: u8 = 100;
/// The ink of a tint's edge, and the points that any panel's is thick.
const FAINT_RULE: u8 = 64;
const PANEL_EDGE: f64 = 0.5;

/// A level or upright line.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Rule {
    pub area: Rect,
    pub ink: u8,
    /// Whether it stands for a panel that is left out.
    pub is_panel_edge: bool,
}

impl Rule {
    pub fn new(area: Rect, ink: u8) -> Self {
        Self { area, ink, is_panel_edge: false }
    }

    pub fn is_level(&self) -> bool {
        self.area.width() >= self.area.height()
    }

    /// Four black rules whose middles follow the edge of `area`.
    pub fn frame(area: Rect, thickness: f64) -> [Self; 4] {
        let Rect { x0, y0, x1, y1 } = area;
        [(x0, y0, x1, y0), (x0, y1, x1, y1), (x0, y0, x0, y1), (x1, y0, x1, y1)].map(
            |(x0, y0, x1, y1)| Self::new(Rect::new(x0, y0, x1, y1).inset(thickness / 2.0), u8::MAX),
        )
    }

    /// What stands for a panel of this `ink` that is left out.
    pub fn edges_of_panel(area: Rect, ink: u8) -> [Self; 4] {
        let ink = if ink < DARK_PANEL { FAINT_RULE } else { u8::MAX };
        Self::frame(area, PANEL_EDGE).map(|rule| Self { ink, is_panel_edge: true, ..rule })
    }

    /// Cuts it into pieces of up to `step` points, and joins up those that pass a test.
    pub fn stretches(&self, step: f64, test: impl Fn(&Rect) -> bool) -> Vec<Self> {
        let area = self.area;
        let count = (area.size().max_side() / step).ceil();
        let piece = |at: usize| {
            let [from, to] = [at, at + 1].map(|at| at as f64 / count);
            if self.is_level() {
                Rect { x0: area.x0 + area.width() * from, x1: area.x0 + area.width() * to, ..area }
            } else {
                Rect {
                    y0: area.y0 + area.height() * from,
                    y1: area.y0 + area.height() * to,
                    ..area
                }
            }
        };
        let pieces: Vec<(bool, Rect)> =
            (0..count as usize).map(piece).map(|piece| (test(&piece), piece)).collect();
        let passed = pieces.chunk_by(|a, b| a.0 == b.0).filter(|same| same[0].0);
        passed.map(|same| Self { area: same[0].1.union(same[same.len() - 1].1), ..*self }).collect()
    }

    pub fn as_fill(&self, ink: u8) -> Fill {
        Fill::rectangle(self.area, Brush { only_darkens: true, ..Brush::flat(ink) })
    }
}

/// Letters and rules lie over the fills, which are in the order of painting.
#[derive(Clone, Default)]
pub struct Scene {
    pub size: Size,
    pub letters: Vec<Letter>,
    pub rules: Vec<Rule>,
    /// Panels and pictures.
    pub fills: Vec<Fill>,
    /// A table's, or those that are found among the fills once the page is in its place.
    pub codes: Vec<Code>,
    /// What bounds the fields beside it and is not printed, since the paper has it or nobody wants it.
    pub preprinted: Vec<Rect>,
}

impl Scene {
    /// `by` may scale, mirror and turn by right angles.
    pub fn transform(&mut self, by: Affine) {
        self.letters.iter_mut().for_each(|letter| letter.place = by * letter.place);
        self.rules.iter_mut().for_each(|rule| rule.area = by.transform_rect_bbox(rule.area));
        self.fills.iter_mut().for_each(|fill| fill.transform(by));
        self.preprinted.iter_mut().for_each(|area| *area = by.transform_rect_bbox(*area));
        for code in &mut self.codes {
            code.area = by.transform_rect_bbox(code.area);
        }
    }

    pub fn add(&mut self, other: Self) {
        self.letters.extend(other.letters);
        self.rules.extend(other.rules);
        self.fills.extend(other.fills);
        self.codes.extend(other.codes);
        self.preprinted.extend(other.preprinted);
    }

    /// Type whose ground no longer prints stands on paper, and white type turns black.
    pub fn clear_lost_grounds(&mut self) {
        let stack = Stack::new(&self.fills);
        for letter in self.letters.iter_mut().filter(|letter| letter.ground > 0) {
            let ground = stack.printed_ink_at(letter.bounds().center());
            if ground < letter.ground / 2 {
                letter.ink = if letter.is_reversed() { u8::MAX } else { letter.ink };
                letter.ground = ground;
            }
        }
    }

    fn fills_bounds(&self) -> Option<Rect> {
        let inked = self.fills.iter().filter(|fill| !fill.is_white());
        inked.map(Fill::bounds).reduce(|a, b| a.union(b))
    }

    fn with_letters_and_rules(&self, picture: Option<Rect>) -> Option<Rect> {
        let others =
            self.letters.iter().map(Letter::bounds).chain(self.rules.iter().map(|rule| rule.area));
        others
            .chain(self.codes.iter().map(|code| code.area))
            .chain(picture)
            .reduce(|a, b| a.union(b))
    }

    /// Bounds that hold all the ink, and the blank borders of pictures too.
    pub fn rough_bounds(&self) -> Option<Rect> {
        self.with_letters_and_rules(self.fills_bounds())
    }

    /// The bounds of the ink itself, which takes drawing the picture.
    pub fn ink_bounds(&self) -> Option<Rect> {
        let picture = self.fills_bounds().and_then(|all| {
            let scale = (PIXELS_SEARCHED / all.area()).sqrt().min(1.0);
            let grey = paint(&self.fills, all, Vec2::new(scale, scale))?;
            Some(grey.bounds_of(FAINTEST_INK)?.intersect(all))
        });
        self.with_letters_and_rules(picture)
    }
}
