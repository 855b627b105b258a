//! Chooses the grid for a block's type, and how many rows its letters get.

use super::blocks::Block;
use super::phrases::{Phrase, sole_character};
use crate::fonts::{Lattice, VerticalMetrics, Zone, pin_glyph, small_capital, typewriter_glyph};
use crate::layout::halftone::Picture;
use crate::printer::{Bitmap, Head, Quality};
use crate::scene::Letter;

/// Capitals up to these heights in points are pressed into one band: 12-point type, 16-point in
/// a draft, and 11-point Chinese.
const IN_ONE_BAND: f64 = 9.2;
const DRAFT_IN_ONE_BAND: f64 = 11.5;
const INTRICATE_IN_ONE_BAND: f64 = 8.0;
/// On nine pins a digit needs seven rows to be unmistakable, so capitals from this height up are
/// stretched to that.
const STRETCHED_TO_SEVEN: f64 = 3.6;
/// Smaller type would run into its neighbours in any face.
const SMALLEST_REDRAWN: f64 = 3.0;
/// Baselines must be this many points apart for seven rows and a descender, and for five.
const SEVEN_ROWS_APART: f64 = 7.7;
const FIVE_ROWS_APART: f64 = 5.4;
/// Below this height, nine pins cannot tell an outline's `s` from its `e`.
const KEEPS_ITS_FONT: f64 = 6.6;
/// Below this height, 120 dpi is too coarse for a 24-pin head's digits.
const SMALLEST_AT_120_DPI: f64 = 4.6;
/// Stems are widened by this share of a dot, since round dots look thinner than they measure.
const SPREAD: f64 = 0.3;

/// Capitals lower than this many dots are widened, so that their strokes do not run together.
const ROOMY_FROM: f64 = 5.8;
const STRETCHES: [f64; 4] = [1.4, 1.3, 1.2, 1.1];

/// How much wider small type is set, which is as far as the whole block has room for.
pub fn stretch(block: &Block, head: Head) -> f64 {
    let wanted = ROOMY_FROM * head.dot_size().in_points() / block.cap_height;
    let has_room = |by: f64| {
        block.phrases.iter().all(|placed| placed.start(placed.phrase.bounds.width() * by).is_some())
    };
    STRETCHES.into_iter().find(|&by| by <= wanted && has_room(by)).unwrap_or(1.0)
}

/// Drawn in hairlines, a `6` or a `C` would close up into a ring. A looped `g` has too many strokes.
fn is_lost_in_seven_rows(character: char, letter: &Letter) -> bool {
    let may_close = character.is_ascii_digit() || "CGScs".contains(character);
    (may_close && letter.shape.font.has_hairlines) || character == 'g'
}

pub fn face_for(letter: &Letter) -> fn(char) -> Option<Bitmap> {
    if letter.shape.font.monospaced { typewriter_glyph } else { pin_glyph }
}

/// How a phrase's outlines become dots.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Size {
    /// The head's finest columns in each of its own.
    pub stride: usize,
    /// Its rows for each of the pins'.
    pub passes: i32,
    pub capital: i32,
    /// The most rows above the baseline and below, if it keeps to one band.
    pub limits: Option<(i32, i32)>,
    /// Whether the shapes drawn for nine pins stand in for the font's own.
    pub takes_pin_face: bool,
    /// Whether its bold letters are so in those shapes too.
    pub shows_bold: bool,
}

impl Size {
    /// What the face drawn for nine pins has.
    pub const PIN_FACE: Self = Self {
        stride: 1,
        passes: 1,
        capital: 7,
        limits: Some((7, 1)),
        takes_pin_face: false,
        shows_bold: false,
    };

    pub const SMALL_CAPITALS: Self = Self { capital: 5, takes_pin_face: true, ..Self::PIN_FACE };
    const PLAIN: Self = Self { capital: 0, limits: None, ..Self::PIN_FACE };

    pub fn choose(block: &Block, phrase: &Phrase, head: Head, picture: &Picture) -> Self {
        let (height, is_draft) = (block.cap_height, picture.quality == Quality::Draft);
        let tallest = match (phrase.is_intricate(), is_draft) {
            (true, _) => INTRICATE_IN_ONE_BAND,
            (false, true) => DRAFT_IN_ONE_BAND,
            (false, false) => IN_ONE_BAND,
        };
        let is_coarse = is_draft && !phrase.is_intricate() && height >= SMALLEST_AT_120_DPI;
        let rows = Self::PLAIN.lattice(head, picture).rows_for(height);
        let stride = if is_coarse { head.pick(2, 3) } else { 1 };
        let natural = Self { stride, capital: rows, ..Self::PLAIN };
        match head {
            Head::Nine
                if height > tallest && phrase.is_intricate() && height <= DRAFT_IN_ONE_BAND =>
            {
                let fine = Self { passes: 2, ..natural };
                Self { capital: fine.lattice(head, picture).rows_for(height), ..fine }
            }
            _ if height > tallest => natural,
            Head::Nine => Self::for_nine_pins(block, phrase, picture),
            Head::TwentyFour => {
                let above = rows.clamp(19, 20);
                Self { capital: rows.min(above), limits: Some((above, 24 - above)), ..natural }
            }
        }
    }

    /// Seven rows where the lines leave room, and otherwise rows between the pins'.
    fn for_nine_pins(block: &Block, phrase: &Phrase, picture: &Picture) -> Self {
        let (height, headroom) = (block.cap_height, block.headroom());
        let takes_pin_face =
            height < KEEPS_ITS_FONT && !phrase.is_overprinted() && !phrase.is_intricate();
        let fine = Self { passes: 2, limits: Some((14, 2)), takes_pin_face, ..Self::PLAIN };
        let rows = fine.lattice(Head::Nine, picture).rows_for(height);
        let is_capital = |letter: &Letter| sole_character(letter).and_then(small_capital).is_some();
        if phrase.is_intricate() {
            Self { capital: (rows + 1).min(13), ..fine }
        } else if (headroom >= SEVEN_ROWS_APART && height >= STRETCHED_TO_SEVEN) || rows >= 12 {
            Self { takes_pin_face, ..Self::PIN_FACE }
        } else if takes_pin_face
            && rows <= 10
            && headroom >= FIVE_ROWS_APART
            && phrase.letters.iter().all(is_capital)
        {
            Self::SMALL_CAPITALS
        } else {
            // The pin face needs ten, to leave paper inside an `e`.
            let takes_pin_face = takes_pin_face && height >= SMALLEST_REDRAWN;
            let roomy = ((2.0 * headroom) as i32 - 3).clamp(9, 10);
            Self {
                capital: if takes_pin_face { roomy.max(rows) } else { rows + 1 },
                takes_pin_face,
                ..fine
            }
        }
    }

    /// The shape drawn for nine pins that stands in for a letter, if one does.
    pub fn stand_in(self, letter: &Letter) -> Option<Bitmap> {
        let character = sole_character(letter)?;
        if self.is_small_capitals() {
            return small_capital(character);
        }
        let is_needed = self.takes_pin_face
            || (self.is_seven_rows() && is_lost_in_seven_rows(character, letter));
        is_needed.then(|| face_for(letter)(character))?
    }

    pub fn is_small_capitals(self) -> bool {
        Self { shows_bold: false, ..self } == Self::SMALL_CAPITALS
    }

    pub fn is_seven_rows(self) -> bool {
        Self { takes_pin_face: false, shows_bold: false, ..self } == Self::PIN_FACE
    }

    pub fn lattice(self, head: Head, picture: &Picture) -> Lattice {
        let dot = head.dot_size().in_points();
        Lattice {
            column: head.finest_column().in_points() * self.stride as f64,
            row: head.pin_pitch().in_points() / f64::from(self.passes),
            dot,
            closest: if head == Head::TwentyFour && self.stride > 1 { 1 } else { 2 },
            spread: dot
                * (if self.passes > 1 { 0.0 } else { SPREAD } + f64::from(picture.darkness) / 4.0),
        }
    }

    pub fn metrics(self, letter: &Letter, lattice: &Lattice) -> VerticalMetrics {
        let (font, scale) = (letter.shape.font, letter.scale());
        let share =
            |height: f64| (f64::from(self.capital) * height / font.cap_height).round() as i32;
        let below = self.limits.map_or(i32::MAX, |limits| limits.1);
        // An `e` is three strokes and two gaps, and an ascender must show above it.
        let stroke = (lattice.dot / lattice.row).round() as i32;
        let short = share(font.x_height).max(2 + 3 * stroke.min(2)).min(self.capital - 1).max(1);
        VerticalMetrics {
            x_height: Zone { height: font.x_height * scale, rows: short },
            capital: Zone { height: font.cap_height * scale, rows: self.capital },
            descent: Zone {
                height: font.descent * scale,
                rows: share(font.descent).clamp(1, below),
            },
            limits: self.limits,
        }
    }
}
