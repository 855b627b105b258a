//! A form's characters as a reader sees them: in order, with overstrikes resolved.

use super::{Bar, Character, Colour, Sheet};
use crate::printer::{Head, Length, is_wide};
use std::borrow::Cow;
use std::collections::HashMap;
use unicode_normalization::char::compose;

/// Lines closer than this are one line, struck again a little lower.
const SAME_LINE: Length = Length::points(3);

fn with_accent(letter: char, accent: char) -> Option<char> {
    let (index, _) = "`´'^~¨\",".chars().enumerate().find(|&(_, known)| known == accent)?;
    compose(letter, "\u{300}\u{301}\u{301}\u{302}\u{303}\u{308}\u{308}\u{327}".chars().nth(index)?)
}

/// Top to bottom and left to right. A letter under an accent becomes the accented letter, and a
/// character struck twice becomes one that is double struck.
pub fn in_order(sheet: &Sheet) -> Vec<Character> {
    let mut characters = sheet.characters.clone();
    characters.sort_by_key(|mark| (mark.y, mark.x));
    characters.dedup_by(|next, kept| {
        if (next.x, next.y, next.colour, next.face.width)
            != (kept.x, kept.y, kept.colour, kept.face.width)
        {
            return false;
        }
        let accented = with_accent(kept.character, next.character)
            .or(with_accent(next.character, kept.character));
        kept.face.double_strike |= next.character == kept.character;
        let merges = accented.is_some() || next.character == kept.character;
        kept.character = accented.unwrap_or(kept.character);
        merges
    });
    characters
}

/// The lines of one colour among characters that are in order.
pub fn lines(characters: &[Character], colour: Colour) -> impl Iterator<Item = &[Character]> {
    let lines = characters.chunk_by(|a, b| (a.y, a.colour) == (b.y, b.colour));
    lines.filter(move |line| line[0].colour == colour)
}

/// Underscores that were struck over text become the line that they look like, so that the words
/// can be found.
pub fn with_underscores_as_bars(sheet: &Sheet, head: Head) -> Cow<'_, Sheet> {
    if sheet.characters.iter().all(|mark| mark.character != '_') {
        return Cow::Borrowed(sheet);
    }
    let mut characters = sheet.characters.clone();
    characters.sort_by_key(|mark| (mark.character == '_', mark.y, mark.x));
    let underscores =
        characters.split_off(characters.partition_point(|mark| mark.character != '_'));
    let mut bars = sheet.bars.clone();
    let mut kept = Vec::<Character>::new();
    for row in
        underscores.chunk_by(|a, b| (a.y, a.colour) == (b.y, b.colour) && b.x <= a.x + a.advance)
    {
        let Character { x, y, colour, .. } = row[0];
        let last = row[row.len() - 1];
        let before = |x| characters.partition_point(|mark| (mark.y, mark.x) < (y, x));
        if before(x) == before(last.x + last.advance / 2) {
            kept.extend(row);
            continue;
        }
        let y = y + head.pin_pitch() * (head.pins() - 1);
        let height = head.pin_pitch();
        bars.push(Bar { x, y, width: last.x + last.advance - x, height, colour });
    }
    characters.extend(kept);
    Cow::Owned(Sheet { characters, bars, patches: sheet.patches.clone(), ..*sheet })
}

/// With a real space in each gap, which lets every viewer find the words.
pub fn with_spaces(line: &[Character]) -> impl Iterator<Item = Character> {
    let mut rest = line.iter().peekable();
    let mut space = None;
    std::iter::from_fn(move || {
        space.take().or_else(|| {
            let mark = *rest.next()?;
            let end = mark.x + mark.advance;
            let has_gap = rest.peek().is_some_and(|next| next.x - end >= mark.advance / 2);
            space =
                has_gap.then_some(Character { x: end, character: ' ', marks: [None; 2], ..mark });
            Some(mark)
        })
    })
}

pub fn commonest(values: impl Iterator<Item = Length>) -> Option<Length> {
    let mut counts: HashMap<Length, usize> = HashMap::new();
    for value in values {
        *counts.entry(value).or_default() += 1;
    }
    counts.into_iter().max_by_key(|&(value, count)| (count, -value)).map(|(value, _)| value)
}

/// The text with its columns and blank lines, counted in the form's usual pitch and spacing.
pub fn plain_text(sheet: &Sheet) -> String {
    let mut characters = in_order(sheet);
    characters.retain(|mark| mark.y >= Length::ZERO);
    let cells_of = |mark: &Character| 1 + i32::from(is_wide(mark.character));
    let column = commonest(characters.iter().map(|mark| mark.advance / cells_of(mark)))
        .unwrap_or_default()
        .max(Length::step(20));
    let mut lines: Vec<Vec<Character>> =
        characters.chunk_by(|a, b| b.y - a.y < SAME_LINE).map(<[_]>::to_vec).collect();
    let usual_gap = commonest(lines.windows(2).map(|pair| pair[1][0].y - pair[0][0].y));
    let spacing = usual_gap.filter(|&gap| gap < Length::step(4)).unwrap_or(Length::step(6));
    let mut text = String::new();
    let mut previous_y = None;
    for line in &mut lines {
        let feeds = previous_y.map_or(line[0].y.nearest_steps(spacing), |y: Length| {
            (line[0].y - y).nearest_steps(spacing) - 1
        });
        text.extend((0..feeds).map(|_| '\n'));
        previous_y = Some(line[0].y);
        // Of two characters in one cell, the letter is the text and the other a line through it.
        line.sort_by_key(|mark| (mark.x, !mark.character.is_alphanumeric(), mark.character == '_'));
        let mut cells = 0;
        let mut end = Length::ZERO;
        for mark in line.iter() {
            if mark.x + mark.advance / 2 <= end {
                continue;
            }
            let is_apart = mark.x - end >= mark.advance / 2;
            let spaces = if is_apart { (mark.x.nearest_steps(column) - cells).max(1) } else { 0 };
            text.extend((0..spaces).map(|_| ' '));
            text.extend(mark.cluster());
            cells = cells + spaces + cells_of(mark);
            end = mark.x + mark.advance;
        }
        text.push('\n');
    }
    text
}
