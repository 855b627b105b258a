//! Sets a block in its own font, with each outline fitted to the pins.

use super::blocks::{Block, Placed};
use super::sheet::Sheet;
use super::sizes::{Size, stretch};
use super::sort::{Sort, spaced};
use crate::fonts::{Cut, Fitted, Lattice, fit, recut};
use crate::layout::halftone::Picture;
use crate::printer::{Bitmap, Head};
use crate::scene::{Letter, Shape};
use kurbo::Affine;
use std::collections::HashMap;
use std::rc::Rc;

/// Points that imitation bold adds to a stem.
const THICKENING: f64 = 0.4;
/// Transforms that agree to one part in this many give the same dots.
const TRANSFORM_STEPS: f64 = 1e5;

/// The least paper between two letters of the pin face, in points.
const LETTER_GAP: f64 = 0.75;
/// Its glyphs are this many of the finest columns wide for each of their own: at least, and at most.
const NARROWEST: f64 = 1.0;
const WIDEST: f64 = 2.4;
/// Bold stems need this many columns more than the narrowest.
const ROOM_FOR_BOLD: f64 = 4.0;
/// To get them, a phrase may take this many columns a letter from its gaps.
const BOLD_MAY_BULGE: f64 = 0.8;

#[derive(PartialEq, Eq, Hash)]
struct Key {
    shape: *const Shape,
    transform: [i64; 3],
    is_thickened: bool,
    size: Size,
}

/// Fits each glyph of a page once, so that it looks the same wherever it stands.
pub struct Foundry {
    head: Head,
    picture: Picture,
    cast: HashMap<Key, Rc<Fitted>>,
}

impl Foundry {
    pub fn new(head: Head, picture: Picture) -> Self {
        Self { head, picture, cast: HashMap::new() }
    }

    /// On the head's finest columns, whatever the size's stride.
    pub fn glyph(&mut self, letter: &Letter, size: Size) -> Rc<Fitted> {
        let [across, _, lean, down, ..] = letter.place.as_coeffs();
        let transform = [across, lean, down].map(|part| (part * TRANSFORM_STEPS).round() as i64);
        let key = Key {
            shape: Rc::as_ptr(&letter.shape),
            transform,
            is_thickened: letter.is_thickened,
            size,
        };
        let cast = || {
            let mut lattice = size.lattice(self.head, &self.picture);
            if let Some(glyph) = from_pin_face(letter, size, &lattice) {
                return Rc::new(glyph);
            }
            lattice.spread += if letter.is_thickened { THICKENING } else { 0.0 };
            let outline = Affine::new([across, 0.0, lean, -down, 0.0, 0.0]) * &letter.shape.outline;
            let fitted = fit(&outline, &size.metrics(letter, &lattice), &lattice);
            let left = fitted.left * size.stride as i32;
            Rc::new(Fitted { dots: spaced(&fitted.dots, size.stride), left, ..fitted })
        };
        self.cast.entry(key).or_insert_with(cast).clone()
    }

    pub fn set(&mut self, block: &Block, sheet: &mut Sheet) {
        let stretch = stretch(block, self.head);
        for placed in &block.phrases {
            let size = Size::choose(block, &placed.phrase, self.head, &self.picture);
            self.set_phrase(placed, size, stretch, sheet);
        }
    }

    pub fn set_phrase(&mut self, placed: &Placed, size: Size, stretch: f64, sheet: &mut Sheet) {
        let (phrase, lattice) = (&placed.phrase, size.lattice(self.head, &self.picture));
        let start = placed.start(phrase.bounds.width() * stretch).filter(|_| stretch > 1.0);
        let shift = start.unwrap_or(phrase.bounds.x0) - phrase.bounds.x0 * stretch;
        let stretched = |letter: &Letter| Letter {
            place: Affine::new([stretch, 0.0, 0.0, 1.0, shift, 0.0]) * letter.place,
            ..letter.clone()
        };
        let letters: Vec<Letter> = phrase.letters.iter().map(stretched).collect();
        let size = Size { shows_bold: has_room_for_bold(&letters, size, &lattice), ..size };
        let sort = |letter: &Letter| {
            let glyph = self.glyph(letter, size);
            let column = ((letter.x() - glyph.nudge) / lattice.column).round() as i32;
            Sort { column: column * size.stride as i32, glyph }
        };
        let sorts: Vec<Sort> = letters.iter().map(sort).collect();
        sheet.add_type(&sorts, placed, size);
    }
}

/// In columns: from first dot to last, for a glyph as wide as its letter, and the least for bold.
fn spans(letter: &Letter, glyph: &Bitmap, lattice: &Lattice) -> (f64, f64) {
    let own = (glyph.width() - 1) as f64;
    let width = (letter.bounds().width() + lattice.spread).min(letter.advance() - LETTER_GAP);
    let span = ((width - lattice.dot) / lattice.column).min(own * WIDEST).max(own * NARROWEST);
    (span, if own < ROOM_FOR_BOLD { span } else { own + ROOM_FOR_BOLD })
}

/// All of a phrase's letters are bold or none, so that its stems are even.
fn has_room_for_bold(letters: &[Letter], size: Size, lattice: &Lattice) -> bool {
    let shortfall = |letter: &Letter| {
        let (span, needed) = spans(letter, &size.stand_in(letter)?, lattice);
        Some((needed - span).max(0.0))
    };
    let bold = || letters.iter().filter(|letter| letter.is_bold());
    size.is_seven_rows()
        && bold().filter_map(shortfall).sum::<f64>() <= BOLD_MAY_BULGE * bold().count() as f64
}

/// The pin face's glyph for a letter, as wide as the letter and in its place.
fn from_pin_face(letter: &Letter, size: Size, lattice: &Lattice) -> Option<Fitted> {
    let glyph = size.stand_in(letter)?;
    let rows = if size.is_small_capitals() { Size::PIN_FACE.capital } else { size.capital };
    let (ink, italic) = (letter.bounds(), letter.is_italic());
    let bold = size.shows_bold && letter.is_bold();
    let (span, needed) = spans(letter, &glyph, lattice);
    let span = if bold { span.max(needed) } else { span };
    let dots =
        recut(&glyph, Cut { span: span.round() as usize, rows: rows as usize, bold, italic });
    let middle = if glyph.width() > 1 && !italic {
        letter.advance() / 2.0
    } else {
        ink.center().x - letter.x()
    };
    let left = (middle - lattice.dot / 2.0) / lattice.column - (dots.width() - 1) as f64 / 2.0;
    (letter.advance() > 0.0).then(|| Fitted {
        dots,
        left: left.round() as i32,
        nudge: (left.round() - left) * lattice.column,
        rise: rows,
    })
}
