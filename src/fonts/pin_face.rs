//! A proportional face drawn for eight pins at full speed: 120 dpi with no neighbouring dots.

use crate::printer::Bitmap;
use unicode_normalization::char::decompose_canonical;

/// A line for each character: itself, and then its rows from the top.
const FACE: &str = include_str!("../../fonts/pins-9.txt");
const ROWS: usize = 8;
/// The rows that a short letter leaves free for an accent.
const ACCENT_ROWS: usize = 2;
/// The rows that a capital keeps when it is pressed down under one.
const PRESSED_CAPITAL: [usize; 5] = [0, 1, 3, 5, 6];

fn drawn(character: char) -> Option<Bitmap> {
    let rows: Vec<&str> =
        FACE.lines().find_map(|line| line.strip_prefix(character))?.split_whitespace().collect();
    let mut dots = Bitmap::new(rows.first()?.len(), ROWS);
    for (y, row) in rows.iter().enumerate() {
        row.bytes().enumerate().filter(|dot| dot.1 == b'#').for_each(|(x, _)| dots.set(x, y));
    }
    Some(dots)
}

/// Seven rows stand on the baseline, and one hangs below it.
pub fn pin_glyph(character: char) -> Option<Bitmap> {
    drawn(character).or_else(|| accented(character))
}

fn accented(character: char) -> Option<Bitmap> {
    let mut parts = Vec::new();
    decompose_canonical(character, |part| parts.push(part));
    let [letter, mark] = parts[..] else { return None };
    let (mut base, mark) = (drawn(if letter == 'i' { 'ı' } else { letter })?, drawn(mark)?);
    let is_above = !mark.rows(0..ACCENT_ROWS).is_blank();
    if is_above && !base.rows(0..ACCENT_ROWS).is_blank() {
        let tall = std::mem::replace(&mut base, Bitmap::new(0, 0));
        base = Bitmap::new(tall.width(), ROWS);
        for (to, from) in (ACCENT_ROWS..).zip(PRESSED_CAPITAL) {
            base.copy_row(to, tall.row(from), 0);
        }
    }
    let mut dots = Bitmap::new(base.width().max(mark.width()), ROWS);
    for part in [base, mark] {
        dots.stamp(&part, ((dots.width() - part.width()) / 2) as isize, 0);
    }
    dots.remove_neighbours();
    Some(dots)
}
