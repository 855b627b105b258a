//! Finds the bars that are underlines, so that the printer can strike them with their characters.

use crate::machine::{Bar, Character, Sheet};
use crate::printer::Head;

/// The last mark of an underlined character: the combining low line.
pub const UNDERLINE: char = '\u{332}';

pub fn is_underlined(mark: &Character) -> bool {
    mark.marks[1] == Some(UNDERLINE)
}

/// Also sorts the characters into lines.
pub fn take_into_characters(sheet: &mut Sheet, head: Head) {
    sheet.characters.sort_by_key(|mark| (mark.y, mark.x));
    let mut spaces = Vec::new();
    sheet.bars.retain(|bar| {
        let y = bar.y - head.pin_pitch() * (head.pins() - 1);
        let before = |x| sheet.characters.partition_point(|mark| (mark.y, mark.x) < (y, x));
        let over = before(bar.x)..before(bar.x + bar.width);
        let over = &mut sheet.characters[over];
        if bar.height != head.pin_pitch() {
            return true;
        }
        let Some(blanks) = blanks_over(bar, over) else {
            return true;
        };
        for mark in over.iter_mut() {
            mark.marks[1] = Some(UNDERLINE);
        }
        spaces.extend(blanks);
        false
    });
    sheet.characters.extend(spaces);
    sheet.characters.sort_by_key(|mark| (mark.y, mark.x));
}

/// An underlined space for each empty cell, if the bar is a whole number of its characters' cells.
fn blanks_over(bar: &Bar, over: &[Character]) -> Option<Vec<Character>> {
    let first = *over.first().filter(|first| first.advance > Default::default())?;
    let is_in_a_cell = |mark: &Character| {
        (mark.advance, mark.colour, mark.marks) == (first.advance, bar.colour, [None; 2])
            && (mark.x - bar.x).is_multiple_of(first.advance)
    };
    if !over.iter().all(is_in_a_cell) {
        return None;
    }
    let cells = bar.width.exact_steps(first.advance)?;
    let places = (0..cells).map(|cell| bar.x + first.advance * cell);
    let empty = places.filter(|x| over.binary_search_by_key(x, |mark| mark.x).is_err());
    let blank = |x| Character { x, character: ' ', marks: [None, Some(UNDERLINE)], ..first };
    Some(empty.map(blank).collect())
}
