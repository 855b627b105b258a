//! Numbers the different shapes of a preview's characters, so that each is drawn once.

use super::character_shape::CharacterShape;
use super::look::Geometry;
use super::outlines::{OUTLINE_POINTS, outline};
use super::spots::{FULL_WIDTH, has};
use crate::fonts::package_for;
use crate::machine::{Character, Face};
use crate::printer::{Length, Typeface, is_wide};
use crate::report::Finding;
use std::collections::{HashMap, HashSet};

/// Documents use a few hundred. Noise uses endless styles, each costly to draw.
const MOST_SHAPES: usize = 4000;
const MOST_IDEOGRAPHS: usize = 20_000;
/// Latin, Greek and Cyrillic letters and box characters lie below this.
const QUICKLY_FOUND: usize = 0x2600;

#[derive(Default)]
pub struct Shapes {
    pub list: Vec<CharacterShape>,
    pub findings: Vec<Finding>,
    numbers: HashMap<CharacterShape, usize>,
    /// Each character's last shape and its number, since hashing is most of the cost of long texts.
    latest: Vec<Option<Box<(CharacterShape, usize)>>>,
    /// The shapes that count towards the limit.
    styled: usize,
    /// The characters that a font has been looked for, and the packages that were advised.
    sought: HashSet<char>,
    advised: HashSet<&'static str>,
}

fn plain(width: Length) -> Face {
    Face { width, half_points: Face::NORMAL_HALF_POINTS, ..Face::default() }
}

/// One of a few shapes that stand in for a character's, past the limit.
fn simplified(shape: CharacterShape) -> CharacterShape {
    let step = Length::step(20);
    let width = if is_wide(shape.character) {
        FULL_WIDTH
    } else {
        shape.face.width.clamp(step, step * 4).floor_to(step)
    };
    CharacterShape { face: plain(width), advance: width, marks: [None; 2], ..shape }
}

impl Shapes {
    /// The place in `list` of a character's shape. `solid` is for the clean look.
    pub fn number(&mut self, mark: &Character, geometry: &Geometry, solid: bool) -> usize {
        let &Character { character, marks, face, advance, .. } = mark;
        let &Geometry { head, forms, .. } = geometry;
        // In dots, all letter-quality faces are one.
        let typeface = face.typeface.map(|own| if solid { own } else { Typeface::default() });
        let face = Face { typeface, ..face };
        let near_the_top = || {
            let baseline = geometry.top + Length::from_points(geometry.baseline(mark));
            Some(baseline).filter(|baseline| {
                mark.y >= Length::ZERO && baseline.in_points() < OUTLINE_POINTS * face.scale()
            })
        };
        let headroom = solid.then(near_the_top).flatten();
        let shape =
            CharacterShape { character, marks, forms, face, advance, head, solid, headroom };
        let code = character as usize;
        if let Some(Some(latest)) = self.latest.get(code)
            && latest.0 == shape
        {
            return latest.1;
        }
        let number = self.find_or_add(shape);
        if code < QUICKLY_FOUND {
            self.latest.resize(self.latest.len().max(code + 1), None);
            self.latest[code] = Some(Box::new((shape, number)));
        }
        number
    }

    fn find_or_add(&mut self, shape: CharacterShape) -> usize {
        if let Some(&number) = self.numbers.get(&shape) {
            return number;
        }
        let shape = if self.styled >= MOST_SHAPES { simplified(shape) } else { shape };
        let next = self.list.len();
        let number = *self.numbers.entry(shape).or_insert(next);
        if number == next {
            self.list.push(shape);
            self.count(&shape);
            self.seek_font(&shape);
        }
        number
    }

    fn count(&mut self, shape: &CharacterShape) {
        // A Chinese document has thousands of characters, and is no noise for that.
        let is_ideograph =
            is_wide(shape.character) && Face { typeface: None, ..shape.face } == plain(FULL_WIDTH);
        if !is_ideograph || self.list.len() > MOST_IDEOGRAPHS {
            self.styled += 1;
            if self.styled == MOST_SHAPES {
                self.findings.push(Finding::note(
                    format!(
                        "the stream uses more than the limit of {MOST_SHAPES} styled characters"
                    ),
                    "further ones are drawn plain",
                ));
            }
        }
    }

    fn seek_font(&mut self, shape: &CharacterShape) {
        let character = shape.character;
        let is_new = !character.is_ascii()
            && character != char::REPLACEMENT_CHARACTER
            && self.sought.insert(character);
        if is_new
            && !has(shape)
            && !(shape.solid && outline(shape).is_some())
            && self.advised.insert(package_for(character))
        {
            self.findings.push(Finding::note(
                format!(
                    "no font has U+{:04X}, so it is drawn as a shaded box",
                    u32::from(character)
                ),
                format!("install {}", package_for(character)),
            ));
        }
    }
}
