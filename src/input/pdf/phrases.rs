//! Glyphs into words, words into phrases, and how each phrase is aligned.

use super::fonts::{Fonts, Traits};
use super::glyphs::{EM, Found, Shown};
use super::grey::Grey;
use crate::printer::{Repertoire, Way};
use hayro::kurbo::Rect;
use std::ops::RangeInclusive;

/// Sizes in points that one height of printer font can stand for.
const SIZES: RangeInclusive<f64> = 6.8..=13.5;
const FAINTEST_INK: u8 = 60;
/// Gaps in ems: the least that parts two words, and the most that leaves them in one phrase.
const WORD_GAP: f64 = 0.14;
const PHRASE_GAP: f64 = 0.95;
/// Edges this many points apart are meant to line up.
const ALIGNED: f64 = 0.6;
/// Only phrases this near, in points, show each other's alignment.
const NEIGHBOURHOOD: f64 = 100.0;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Wanted {
    All,
    Monospaced,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Letter {
    pub character: char,
    pub bold: bool,
    pub italic: bool,
}

/// Positions are in points on the paper.
pub struct Word {
    pub left: f64,
    pub right: f64,
    pub letters: Vec<Letter>,
    pub glyphs: Vec<Shown>,
    size: f64,
    /// The advance of a monospaced font.
    cell: Option<f64>,
    suitable: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Alignment {
    Left,
    Centre,
    Right,
}

pub struct Phrase {
    pub words: Vec<Word>,
    pub left: f64,
    pub right: f64,
    pub baseline: f64,
    pub size: f64,
    pub cell: Option<f64>,
    pub alignment: Alignment,
}

pub struct Text {
    pub fonts: Fonts,
    /// Top to bottom, then left to right.
    pub phrases: Vec<Phrase>,
}

/// Typographic forms that a printer's plain ones replace without loss of meaning.
fn plain_forms(text: &str) -> String {
    let plain = |character: char| match character {
        '‘' | '’' => "'".into(),
        '“' | '”' => "\"".into(),
        '‐' | '‑' | '–' | '−' | '\u{AD}' => "-".into(),
        '\u{FB00}'..='\u{FB04}' => {
            ["ff", "fi", "fl", "ffi", "ffl"][character as usize - 0xFB00].into()
        }
        _ => String::from(character),
    };
    text.chars().map(plain).collect()
}

fn can_stand_in(character: char, repertoire: &Repertoire) -> bool {
    match repertoire.way(character) {
        Some(Way::Drawn) => character.is_alphabetic() || character == '€',
        way => way.is_some() && !character.is_whitespace(),
    }
}

pub fn gather(found: Found, wanted: Wanted, repertoire: &Repertoire, grey: &Grey) -> Text {
    let Found { fonts, mut glyphs, .. } = found;
    let traits = fonts.traits();
    let as_word = |glyph: &Shown| {
        let (shape, font, (across, size)): (_, Traits, _) =
            (&fonts.shapes[glyph.shape], traits[glyph.shape], glyph.em());
        let text = plain_forms(&shape.text);
        let (bold, italic) = (font.bold || glyph.stroke > 0.0, font.italic || glyph.is_slanted());
        let advance = shape.advance / EM * across;
        let suitable = font.trusted
            && (font.monospaced || wanted == Wanted::All)
            && SIZES.contains(&size)
            && (0.6..1.5).contains(&(across / size))
            && glyph.ink >= FAINTEST_INK
            && !text.is_empty()
            && text.chars().all(|character| can_stand_in(character, repertoire));
        let letters = text.chars().map(|character| Letter { character, bold, italic }).collect();
        let (left, cell) = (glyph.x(), font.monospaced.then_some(advance));
        Word {
            left,
            right: left + advance,
            letters,
            glyphs: vec![glyph.clone()],
            size,
            cell,
            suitable,
        }
    };
    glyphs.retain(|glyph| glyph.is_level() && glyph.em().1 > 0.0 && glyph.transform.is_finite());
    glyphs.sort_by(|a, b| a.baseline().total_cmp(&b.baseline()));
    let mut phrases = Vec::new();
    let mut rest = glyphs.as_mut_slice();
    while let Some(baseline) = rest.first().map(Shown::baseline) {
        let line;
        (line, rest) =
            rest.split_at_mut(rest.partition_point(|glyph| glyph.baseline() <= baseline + 1.0));
        line.sort_by(|a, b| a.x().total_cmp(&b.x()));
        let inked = line.iter().filter(|glyph| !fonts.shapes[glyph.shape].outline.is_empty());
        join_phrases(join_words(inked.map(as_word)), baseline, grey, &mut phrases);
    }
    align(&mut phrases, grey.width as f64 * 36.0 / f64::from(grey.grid.across));
    Text { fonts, phrases }
}

fn join_words(glyphs: impl Iterator<Item = Word>) -> Vec<Word> {
    let mut words: Vec<Word> = Vec::new();
    for mut next in glyphs {
        let Some(word) = words
            .last_mut()
            .filter(|word| next.left - word.right < WORD_GAP * word.size.min(next.size))
        else {
            words.push(next);
            continue;
        };
        let is_repeat = word.glyphs.last().is_some_and(|last| {
            last.shape == next.glyphs[0].shape && next.left - last.x() < 0.07 * next.size
        });
        if is_repeat {
            // Drawn twice for weight.
            word.letters
                .iter_mut()
                .rev()
                .take(next.letters.len())
                .for_each(|letter| letter.bold = true);
        } else {
            let overlaps = word.right - next.left > 0.25 * next.size;
            word.suitable &= next.suitable && !overlaps;
            word.letters.append(&mut next.letters);
        }
        word.glyphs.append(&mut next.glyphs);
        word.right = word.right.max(next.right);
        word.cell = word.cell.filter(|_| next.cell.is_some());
    }
    words
}

fn join_phrases(words: Vec<Word>, baseline: f64, grey: &Grey, phrases: &mut Vec<Phrase>) {
    let mut open = false;
    for word in words {
        let continues = |phrase: &&mut Phrase| {
            let gap = Rect::new(
                phrase.right + 0.1 * word.size,
                baseline - 0.3 * word.size,
                word.left - 0.03 * word.size,
                baseline - 0.25 * word.size,
            );
            let is_ruled = gap.width() > 0.0 && grey.within(gap).any(|ink| ink > 127);
            let is_alike = (word.size - phrase.size).abs() < 1.1
                && word.cell.is_some() == phrase.cell.is_some();
            open && word.left - phrase.right < PHRASE_GAP * word.size && is_alike && !is_ruled
        };
        let (left, right, size, cell, suitable) =
            (word.left, word.right, word.size, word.cell, word.suitable);
        match phrases.last_mut().filter(continues) {
            _ if !suitable => {}
            Some(phrase) => {
                phrase.right = right;
                phrase.words.push(word);
            }
            None => phrases.push(Phrase {
                words: vec![word],
                left,
                right,
                baseline,
                size,
                cell,
                alignment: Alignment::Left,
            }),
        }
        open = suitable;
    }
}

/// A phrase is aligned by the edge, or the middle, that most of its neighbours of other lengths
/// share with it.
fn align(phrases: &mut [Phrase], middle_of_page: f64) {
    let near = |a: f64, b: f64| (a - b).abs() < ALIGNED;
    let alignment = |own: &Phrase| {
        let first = phrases.partition_point(|other| other.baseline < own.baseline - NEIGHBOURHOOD);
        let (mut left, mut centre, mut right) = (0, 0, 0);
        for other in phrases[first..]
            .iter()
            .take_while(|other| other.baseline < own.baseline + NEIGHBOURHOOD)
        {
            match (near(own.left, other.left), near(own.right, other.right)) {
                (true, false) => left += 1,
                (false, true) => right += 1,
                (false, false) => {
                    centre += i32::from(near(
                        own.left.midpoint(own.right),
                        other.left.midpoint(other.right),
                    ))
                }
                (true, true) => {}
            }
        }
        let last_letters = || own.words.last().into_iter().flat_map(|word| &word.letters);
        let is_number = own.words.len() <= 2
            && last_letters().any(|l| l.character.is_ascii_digit())
            && !last_letters().any(|l| l.character.is_alphabetic());
        let on_middle = near(own.left.midpoint(own.right), middle_of_page);
        if right > left.max(centre) || (is_number && left + centre == 0 && !on_middle) {
            Alignment::Right
        } else if centre > left || (on_middle && left == 0 && own.words.len() < 9) {
            Alignment::Centre
        } else {
            Alignment::Left
        }
    };
    let alignments: Vec<Alignment> = phrases.iter().map(alignment).collect();
    phrases.iter_mut().zip(alignments).for_each(|(phrase, alignment)| phrase.alignment = alignment);
}
