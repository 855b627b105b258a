//! Sets a block in the face drawn for nine pins, which prints at the head's full speed.

use super::blocks::{Block, Placed};
use super::fitted_type::Foundry;
use super::phrases::plain_forms;
use super::sheet::Sheet;
use super::sizes::{Size, face_for};
use super::sort::{Sort, spaced};
use crate::fonts::{Fitted, widened};
use crate::printer::Bitmap;
use crate::scene::Letter;
use std::ops::RangeInclusive;
use std::rc::Rc;

/// Heights of capitals, in points, that the face can stand for.
const SIZES: RangeInclusive<f64> = 4.0..=11.5;
/// Seven rows, the last line's descenders, and paper between.
const LEAST_HEADROOM: f64 = 7.9;
/// The face's columns, in points and in the head's finest.
const COLUMN: f64 = 0.6;
const STRIDE: i32 = 2;
/// In its columns: from a letter's last dot to the next one's first, and what a space adds.
const LETTER_GAPS: RangeInclusive<i32> = 3..=5;
const SPACE: i32 = 4;
/// The narrowest cell of a monospaced font that holds its widest letters.
const NARROWEST_CELL: f64 = 5.9;
/// Wider than this many times the original, it is no longer the same layout.
const MOST_GROWTH: f64 = 1.6;
/// One letter in this many may be missing from the face, and is then fitted from its outline.
const LETTERS_PER_STRANGER: usize = 10;
/// One in this many may lack room, and is then in the same face at its own width.
const LETTERS_PER_CRAMPED: usize = 4;

/// Each letter's glyphs, for each word.
type Words = Vec<Vec<Rc<Fitted>>>;

/// How bold is shown.
#[derive(Clone, Copy)]
enum Bold {
    /// Each stem is two of the face's dots wide, which takes room.
    Wide,
    /// Each dot is struck again half a step on, which halves the head's speed.
    Dense,
}

fn drawn(letter: &Letter, bold: Bold) -> Option<Vec<Rc<Fitted>>> {
    let glyph = |character: char| {
        let light = face_for(letter)(character)?;
        let dots = match bold {
            _ if !letter.is_bold() => light,
            Bold::Wide => widened(&light),
            Bold::Dense => {
                let mut dots = Bitmap::new(light.width() + 1, light.height());
                [0, 1].into_iter().for_each(|column| dots.stamp(&light, column, 0));
                dots
            }
        };
        Some(Rc::new(Fitted {
            dots: spaced(&dots, STRIDE as usize),
            left: 0,
            nudge: 0.0,
            rise: Size::PIN_FACE.capital,
        }))
    };
    plain_forms(letter.shape.text.as_deref()?).chars().map(glyph).collect()
}

/// From its first dot to its last, in the face's columns.
fn span(glyph: &Fitted) -> i32 {
    glyph.dots.width() as i32 / STRIDE
}

/// The sorts from column 0, and their width in points.
fn in_a_row(words: &Words, gap: i32) -> (Vec<Sort>, f64) {
    let (mut sorts, mut column) = (Vec::new(), 0);
    for word in words {
        for glyph in word {
            sorts.push(Sort { glyph: glyph.clone(), column: column * STRIDE - glyph.left });
            column += span(glyph) + gap;
        }
        column += SPACE;
    }
    (sorts, f64::from(column - SPACE - gap + 2) * COLUMN)
}

fn in_cells(placed: &Placed, words: &Words) -> Option<Vec<Sort>> {
    let (letters, glyphs) = (&placed.phrase.letters, words.concat());
    let centred = |(letter, glyph): (&Letter, Rc<Fitted>)| {
        let first =
            (letter.x() + letter.advance() / 2.0) / COLUMN - f64::from(span(&glyph) + 2) / 2.0;
        Sort { column: first.round() as i32 * STRIDE - glyph.left, glyph }
    };
    let has_cells = placed.phrase.cell()? >= NARROWEST_CELL && glyphs.len() == letters.len();
    has_cells.then(|| letters.iter().zip(glyphs).map(centred).collect())
}

fn line_up(placed: &Placed, words: &Words, gap: i32) -> Option<Vec<Sort>> {
    in_cells(placed, words).or_else(|| {
        let (mut sorts, width) = in_a_row(words, gap);
        let start = (placed.start(width)? / COLUMN).round() as i32 * STRIDE;
        sorts.iter_mut().for_each(|sort| sort.column += start);
        Some(sorts)
    })
}

/// Whether all of it could be set so. If not, nothing is.
pub fn set(block: &Block, foundry: &mut Foundry, sheet: &mut Sheet) -> bool {
    [Bold::Wide, Bold::Dense].into_iter().any(|bold| set_with(bold, block, foundry, sheet))
}

fn set_with(bold: Bold, block: &Block, foundry: &mut Foundry, sheet: &mut Sheet) -> bool {
    let letters = || block.phrases.iter().flat_map(|placed| &placed.phrase.letters);
    let is_plain = !letters().any(|letter| letter.shape.is_intricate)
        && !block.phrases.iter().any(|placed| placed.phrase.is_overprinted());
    if !is_plain || !SIZES.contains(&block.cap_height) || block.headroom() < LEAST_HEADROOM {
        return false;
    }
    let mut strangers = 0;
    let mut glyphs = |letter: &Letter| {
        drawn(letter, bold).unwrap_or_else(|| {
            strangers += 1;
            vec![foundry.glyph(letter, Size::PIN_FACE)]
        })
    };
    let mut spell = |placed: &Placed| {
        placed.phrase.words().map(|word| word.iter().flat_map(&mut glyphs).collect()).collect()
    };
    let phrases: Vec<Words> = block.phrases.iter().map(&mut spell).collect();
    let original: f64 = block.phrases.iter().map(|placed| placed.phrase.bounds.width()).sum();
    let growth =
        |gap: i32| phrases.iter().map(|words| in_a_row(words, gap).1).sum::<f64>() / original;
    let tightest = *LETTER_GAPS.start();
    if strangers * LETTERS_PER_STRANGER > letters().count() || growth(tightest) > MOST_GROWTH {
        return false;
    }
    let with_gap = |gap: i32| {
        let lines: Vec<_> = block
            .phrases
            .iter()
            .zip(&phrases)
            .map(|(placed, words)| (placed, line_up(placed, words, gap)))
            .collect();
        let cramped: usize = lines
            .iter()
            .filter(|line| line.1.is_none())
            .map(|line| line.0.phrase.letters.len())
            .sum();
        let may_be_cramped =
            if gap == tightest { letters().count() / LETTERS_PER_CRAMPED } else { 0 };
        (cramped <= may_be_cramped).then_some(lines)
    };
    let Some(lines) =
        LETTER_GAPS.rev().filter(|&gap| gap == tightest || growth(gap) <= 1.0).find_map(with_gap)
    else {
        return false;
    };
    for (placed, sorts) in lines {
        match sorts {
            Some(sorts) => sheet.add_type(&sorts, placed, Size::PIN_FACE),
            None => foundry.set_phrase(
                placed,
                Size { takes_pin_face: true, ..Size::PIN_FACE },
                1.0,
                sheet,
            ),
        }
    }
    true
}
