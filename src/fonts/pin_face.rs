//! A proportional face drawn for eight pins at full speed: 120 dpi with no neighbouring dots.

use crate::printer::Bitmap;
use unicode_normalization::char::decompose_canonical;

/// A line for each character: itself, and then its rows from the top.
const FACE: &str = include_str!("../../fonts/pins-9.txt");
const ROWS: usize = 8;
/// The rows that a short letter leaves free for an accent.
const ACCENT_ROWS: usize = 2;
/// The rows that a capital keeps when it is pressed down under one.
const PRESSED_CAPITAL: [usize; 6] = [0, 1, 3, 5, 6, 7];
/// That way these would close up or lose a part, so they keep other rows.
const HOOKED: &str = "ACGNS-:";
const PRESSED_HOOKED: [usize; 6] = [0, 2, 3, 4, 6, 7];

fn drawn(character: char) -> Option<Bitmap> {
    let rows = FACE.lines().find_map(|line| line.strip_prefix(character))?;
    Some(Bitmap::from_rows(rows).rows(0..ROWS))
}

/// Seven rows stand on the baseline, and one hangs below it.
pub fn pin_glyph(character: char) -> Option<Bitmap> {
    drawn(character).or_else(|| accented(character, false))
}

/// The form that fills the cell of a monospaced font, which the face keeps as the full-width one.
pub fn typewriter_glyph(character: char) -> Option<Bitmap> {
    const TO_FULL_WIDTH: u32 = 'Ａ' as u32 - 'A' as u32;
    let wide = char::from_u32(u32::from(character) + TO_FULL_WIDTH)
        .filter(|_| character.is_ascii_graphic());
    wide.and_then(drawn).or_else(|| pin_glyph(character))
}

/// A capital or a sign in the five rows of a short letter, for lines that are too close for seven.
pub fn small_capital(character: char) -> Option<Bitmap> {
    let suits = character.is_uppercase() || "./-:,()".contains(character);
    let glyph = pin_glyph(character).filter(|_| suits)?;
    Some(if drawn(character).is_some() {
        pressed(character, &glyph)
    } else {
        accented(character, true)?
    })
}

fn pressed(letter: char, tall: &Bitmap) -> Bitmap {
    let mut dots = Bitmap::new(tall.width(), ROWS);
    for (to, from) in
        (ACCENT_ROWS..).zip(if HOOKED.contains(letter) { PRESSED_HOOKED } else { PRESSED_CAPITAL })
    {
        dots.copy_row(to, tall.row(from), 0);
    }
    dots
}

fn accented(character: char, is_small: bool) -> Option<Bitmap> {
    let mut parts = Vec::new();
    decompose_canonical(character, |part| parts.push(part));
    let [letter, mark] = parts[..] else { return None };
    let (mut base, mark) = (drawn(if letter == 'i' { 'ı' } else { letter })?, drawn(mark)?);
    let is_above = !mark.rows(0..ACCENT_ROWS).is_blank();
    if (is_above || is_small) && !base.rows(0..ACCENT_ROWS).is_blank() {
        base = pressed(letter, &base);
    }
    let mut dots = Bitmap::new(base.width().max(mark.width()), ROWS);
    for part in [base, mark] {
        dots.stamp(&part, ((dots.width() - part.width()) / 2) as isize, 0);
    }
    dots.remove_neighbours();
    Some(dots)
}
