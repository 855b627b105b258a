//! The parts of a scene, together.

use super::code::Code;
use super::fill::Fill;
use super::letter::Letter;
use super::paint::paint;
use super::rule::Rule;
use super::stack::Stack;
use kurbo::{Affine, Rect, Size, Vec2};

/// Paler pixels get no dots.
const FAINTEST_INK: u8 = 8;
/// A picture's ink is looked for in about this many pixels, and no finer than the point.
const PIXELS_SEARCHED: f64 = 1e6;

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
        for letter in &mut self.letters {
            letter.place = by * letter.place;
        }
        for rule in &mut self.rules {
            rule.area = by.transform_rect_bbox(rule.area);
        }
        for fill in &mut self.fills {
            fill.transform(by);
        }
        for area in &mut self.preprinted {
            *area = by.transform_rect_bbox(*area);
        }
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
