//! How badly each of a page's fonts reads in each style.

use super::glyphs::{GlyphCache, LetterKey, OTHER_FACE};
use super::lines::Line;
use super::rooms::Bounded;
use super::styles::{FaceKind, TypeStyle};
use crate::scene::Letter;
use rustc_hash::FxHashMap as HashMap;

/// A font's error is measured on so many of its glyphs, digits first and then the commonest.
const SAMPLE: usize = 10;
/// The error of a letter that has lost its bold.
const BOLD_LOST: f64 = 0.05;

/// A font at one size: its heights, and whether it is bold, italic or intricate.
pub type FontKey = ([i32; 3], [bool; 3]);

fn font_key(letter: &Letter) -> FontKey {
    let font = letter.shape.font;
    let heights = [letter.cap_height() * 10.0, font.x_height, font.descent]
        .map(|height| height.round() as i32);
    (heights, [letter.is_bold(), letter.is_italic(), letter.shape.is_intricate])
}

/// Those of a field, each with the count of its letters.
pub fn fonts(bounded: &Bounded) -> Vec<(FontKey, usize)> {
    let mut fonts: Vec<FontKey> = bounded.field.letters.iter().map(font_key).collect();
    fonts.sort_unstable();
    fonts.chunk_by(|a, b| a == b).map(|same| (same[0], same.len())).collect()
}

/// Measures each font once in each style, so that all its lines see the same error.
pub struct Errors<'a> {
    pub glyphs: &'a mut GlyphCache,
    samples: HashMap<FontKey, Vec<&'a Letter>>,
    known: HashMap<(FontKey, TypeStyle), f64>,
}

impl<'a> Errors<'a> {
    pub fn new(lines: &'a [Line], glyphs: &'a mut GlyphCache) -> Self {
        // The two keys round sizes apart, so letters that are alike may be of different fonts.
        let mut places: HashMap<(FontKey, LetterKey), usize> = HashMap::default();
        let mut counted: Vec<(&Letter, usize)> = Vec::new();
        for letter in lines.iter().flat_map(Line::letters) {
            let key = (font_key(letter), LetterKey::of(letter));
            let place = *places.entry(key).or_insert(counted.len());
            counted.extend((place == counted.len()).then_some((letter, 0)));
            counted[place].1 += 1;
        }
        // Points and dashes are one dot or one stroke in any style, and tell nothing.
        let has_shape =
            |letter: &Letter| letter.bounds().size().min_side() > letter.cap_height() / 3.0;
        let is_digit = |letter: &Letter| {
            letter.text().is_some_and(|text| text.contains(['3', '5', '6', '8', '9']))
        };
        counted.sort_by_key(|&(letter, count)| {
            std::cmp::Reverse((has_shape(letter), is_digit(letter), count))
        });
        let mut samples: HashMap<FontKey, Vec<&Letter>> = HashMap::default();
        for (letter, _) in counted {
            let sample = samples.entry(font_key(letter)).or_default();
            if sample.is_empty() || (sample.len() < SAMPLE && has_shape(letter)) {
                sample.push(letter);
            }
        }
        Self { glyphs, samples, known: HashMap::default() }
    }

    pub fn of(&mut self, font: FontKey, style: TypeStyle) -> f64 {
        *self.known.entry((font, style)).or_insert_with(|| {
            let sample = &self.samples[&font];
            let shapes = match style.face {
                FaceKind::Printer(_) => OTHER_FACE,
                _ => {
                    sample.iter().map(|letter| self.glyphs.error(letter, style)).sum::<f64>()
                        / sample.len() as f64
                }
            };
            shapes + if sample[0].is_bold() && !style.shows_bold { BOLD_LOST } else { 0.0 }
        })
    }
}
