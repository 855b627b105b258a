//! Where a line that is too long may be parted.

use crate::read::text::cells::{Cell, PrintedBy};
use unicode_normalization::char::is_combining_mark;
use unicode_script::{Script, UnicodeScript};

/// Stops, closing brackets, small kana and Thai vowels that belong to what is before them.
const NEVER_FIRST: &str = "、。，．！？：；）」』】〕》〉・ーゃゅょっャュョッ,.!?:;)ะาำๆฯ";
/// Opening brackets, and the Thai vowels that are written before their consonant.
const NEVER_LAST: &str = "（「『【〔《〈(เแโใไ";

/// Chinese, Japanese and Thai put no spaces between their words.
fn is_unspaced(cell: &Cell) -> bool {
    use Script::{Han, Hiragana, Katakana, Khmer, Lao, Myanmar, Thai};
    cell.source != PrintedBy::Printer
        && matches!(
            cell.character.script(),
            Han | Hiragana | Katakana | Thai | Lao | Khmer | Myanmar
        )
}

/// A line as rows of no more than `width` cells.
pub fn wrapped(cells: &[Cell], width: usize) -> impl Iterator<Item = &[Cell]> {
    let mut left = Some(cells);
    std::iter::from_fn(move || {
        let cells = left.take()?;
        if cells.len() <= width {
            return Some(cells);
        }
        let (row, rest) = break_line(cells, width);
        left = Some(rest);
        Some(row)
    })
}

/// Parts a line after the last word that fits, or in mid-word if none does.
fn break_line(cells: &[Cell], width: usize) -> (&[Cell], &[Cell]) {
    let keeps_whole = |&end: &usize| {
        cells[end].source != PrintedBy::Tail && !is_combining_mark(cells[end].character)
    };
    let ends_word = |&end: &usize| cells[end].character == ' ' && cells[end - 1].character != ' ';
    let may_part = |&end: &usize| {
        let before = &cells[end - 1];
        let after = &cells[end];
        (is_unspaced(before) || is_unspaced(after))
            && !NEVER_FIRST.contains(after.character)
            && !NEVER_LAST.contains(before.character)
    };
    let ends = || (1..=width).rev().filter(keeps_whole);
    // Thai has spaces between phrases, and one that is not far back is the safer place.
    let space = ends().find(ends_word);
    let is_near = |&space: &usize| cells[space - 1].font().is_some() && space * 3 >= width * 2;
    let end = space.filter(is_near).or(space.max(ends().find(may_part))).or(ends().next());
    let (line, rest) = cells.split_at(end.unwrap_or(width));
    (line, &rest[rest.iter().take_while(|cell| cell.is_blank()).count()..])
}
