//! Glyphs that the built-in fonts lack: currency signs, and Vietnamese letters made from parts.

use super::{Bitmap, Head};
use std::collections::BTreeMap;
use std::sync::LazyLock;
use unicode_normalization::char::decompose_canonical;

/// A line for each sign: itself, and then its rows from the top pin of nine.
const SIGNS: &str = include_str!("../../fonts/signs.txt");
const COLUMNS: usize = 12;
const HORN: char = '\u{31B}';
const DOT_BELOW: char = '\u{323}';
/// The rows of each mark that stands over a letter, for nine pins and for 24.
const MARKS_ABOVE: [(char, &str, &str); 6] = [
    ('\u{302}', "..#.. ##.##", "..#.. .#.#. #...#"),
    ('\u{306}', "#...# .###.", "#...# #...# .###."),
    ('\u{300}', "##.. ..##", "#.. .#. ..#"),
    ('\u{301}', "..## ##..", "..# .#. #.."),
    ('\u{303}', ".##..# #..##.", "...... .##..# #..##."),
    ('\u{309}', "#### ...#", "###. ...# .##."),
];

/// The rows of a capital and of a short letter on a 24-pin head, from the first to the last.
const CAPITAL_OF_24: (usize, usize) = (4, 18);
const CAPITAL_ROWS_OF_9: usize = 7;

pub fn sign(character: char, head: Head) -> Option<Bitmap> {
    static ROWS: LazyLock<BTreeMap<char, &str>> = LazyLock::new(|| {
        SIGNS
            .lines()
            .filter_map(|line| Some((line.chars().next()?, line.split_once(' ')?.1)))
            .collect()
    });
    let drawn = Bitmap::from_rows(ROWS.get(&character)?);
    let mut dots = Bitmap::new(COLUMNS, head.pins() as usize);
    if head.is_coarse() {
        dots.stamp(&drawn, 0, 0);
        return Some(dots);
    }
    let (top, bottom) = CAPITAL_OF_24;
    let row = |y: usize| top + y * (bottom - top) / (CAPITAL_ROWS_OF_9 - 1);
    for (x, y) in drawn.dots() {
        dots.set(x, row(y));
        // A stroke goes on down to the next row's dot, straight if it can.
        let beside = |y: usize, next: usize| drawn.get(next, y);
        let slants = |next: usize| beside(y + 1, next) && !beside(y, next);
        let goes_on = beside(y + 1, x) || slants(x + 1) || slants(x.wrapping_sub(1));
        if goes_on {
            for between in row(y)..row(y + 1) {
                dots.set(x, between);
            }
        }
    }
    Some(dots)
}

/// `plain` gives a letter of the head's built-in font. The result has `headroom` rows more at its
/// top; with none, two marks may have to stand side by side.
pub fn vietnamese(
    character: char,
    head: Head,
    headroom: usize,
    plain: impl Fn(char) -> Option<Bitmap>,
) -> Option<Bitmap> {
    if !matches!(character, 'Ơ' | 'ơ' | 'Ư' | 'ư' | 'Ạ'..='ỹ') {
        return None;
    }
    let mut parts = Vec::new();
    decompose_canonical(character, |part| parts.push(part));
    let (&letter, marks) = parts.split_first()?;
    let above: Vec<Bitmap> = (MARKS_ABOVE.iter().filter(|mark| marks.contains(&mark.0)))
        .map(|mark| Bitmap::from_rows(head.pick(mark.1, mark.2)))
        .collect();
    let mut dots = plain(if letter == 'i' && !above.is_empty() { 'ı' } else { letter })?;
    if head.is_coarse() {
        let has_marks = !above.is_empty() || marks.contains(&HORN);
        let needs_room = headroom == 0 && letter.is_uppercase() && has_marks;
        dots = on_finer_columns(&if needs_room { pressed(letter, &dots) } else { dots });
    }
    dots = dots.lowered(headroom);
    let across = dots.inked_columns()?;
    let top = dots.inked_rows()?.start;
    let middle = across.start.midpoint(across.end - 1);
    if marks.contains(&HORN) {
        let rise = head.pick(1, 3);
        dots.set(across.end, top);
        for up in 1..=rise {
            dots.set(across.end + 1, top.saturating_sub(up));
        }
    }
    if marks.contains(&DOT_BELOW) {
        let column = if letter == 'y' { COLUMNS - 2 } else { middle };
        let rows = head.pick(8..9, 21..23);
        for row in rows {
            for x in column..column + 2 {
                dots.set(x, headroom + row);
            }
        }
    }
    let height = head.pick(2, 3);
    let centred = |mark: &Bitmap| middle.saturating_sub(mark.width() / 2);
    let mut put = |mark: &Bitmap, column: usize, rise: usize| {
        let column = column.min(COLUMNS - mark.width());
        dots.stamp(mark, column as isize, top.saturating_sub(rise) as isize)
    };
    match &above[..] {
        [mark] => put(mark, centred(mark), height + 1),
        [shape, tone] if top > 2 * height => {
            // The tone clears the roof if it stands higher and to the right.
            put(shape, centred(shape).saturating_sub(1), head.pick(height, height + 1));
            put(tone, middle + 2, 2 * height + 1);
        }
        [shape, tone] => {
            put(shape, 0, height + 1);
            put(tone, shape.width() + 2, height + 1);
        }
        _ => {}
    }
    Some(dots)
}

/// A capital in the five rows of a short letter.
fn pressed(letter: char, tall: &Bitmap) -> Bitmap {
    let mut dots = Bitmap::new(tall.width(), tall.height());
    let kept = if letter == 'A' { [0, 1, 3, 4, 6] } else { [0, 1, 3, 5, 6] };
    for (to, from) in (2..).zip(kept) {
        dots.copy_row(to, tall.row(from), 0);
    }
    dots
}

fn on_finer_columns(coarse: &Bitmap) -> Bitmap {
    let mut dots = Bitmap::new(COLUMNS, coarse.height());
    for (x, y) in coarse.dots() {
        dots.set(2 * x, y);
    }
    dots
}
