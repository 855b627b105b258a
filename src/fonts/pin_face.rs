//! A proportional face drawn for eight pins at full speed: 120 dpi with no neighbouring dots.

use super::fit::Fitted;
use crate::printer::Bitmap;
use std::collections::HashMap;
use std::sync::LazyLock;
use unicode_normalization::char::decompose_canonical;

/// The rows that stand on the baseline. One more hangs below it.
pub const PIN_CAPITAL: i32 = 7;
/// The fewest rows that hold the three level strokes of an `e` or a `B`, with paper between.
pub const PIN_SHORT: i32 = 5;
pub const PIN_ACCENT: i32 = 2;

/// A line for each character: itself, and then its rows from the top. A further line with fewer
/// rows is its form for that height.
static FACE: LazyLock<HashMap<(char, i32), Bitmap>> = LazyLock::new(|| {
    let mut face = HashMap::new();
    for line in include_str!("../../fonts/pins-9.txt").lines() {
        let Some(character) = line.chars().next() else { continue };
        let dots = Bitmap::from_rows(&line[character.len_utf8()..]);
        let rise = if face.contains_key(&(character, PIN_CAPITAL)) {
            dots.height() as i32
        } else {
            PIN_CAPITAL
        };
        face.insert((character, rise), dots.rows(0..rise as usize + 1));
    }
    face
});

/// Which form of a character is wanted.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct PinForm {
    /// The one that fills the cell of a monospaced font.
    pub is_monospaced: bool,
    /// From `PIN_SHORT` to `PIN_CAPITAL`.
    pub capital: i32,
    /// The rows over the baseline that a letter and its accent may take together.
    pub with_accent: i32,
}

impl PinForm {
    pub const ROOMY: Self =
        Self { is_monospaced: false, capital: PIN_CAPITAL, with_accent: PIN_CAPITAL + PIN_ACCENT };
}

/// With `rows` on the baseline.
fn drawn(character: char, is_monospaced: bool, rows: i32) -> Option<Fitted> {
    // The face keeps the forms for monospaced fonts as the full-width characters.
    const TO_FULL_WIDTH: u32 = 'Ａ' as u32 - 'A' as u32;
    let wide = if is_monospaced && character.is_ascii_graphic() {
        char::from_u32(u32::from(character) + TO_FULL_WIDTH)
    } else {
        None
    };
    let keys = wide
        .map(|wide| (wide, PIN_CAPITAL))
        .into_iter()
        .chain([(character, rows), (character, PIN_CAPITAL)]);
    let ((_, rise), dots) = keys.filter_map(|key| FACE.get_key_value(&key)).next()?;
    Some(pressed(Fitted { dots: dots.clone(), left: 0, nudge: 0.0, rise: *rise }, rows))
}

pub fn pin_glyph(character: char, form: PinForm) -> Option<Fitted> {
    drawn(character, form.is_monospaced, form.capital).or_else(|| accented(character, form))
}

/// Takes out the rows that are most like the one under them, until `rows` stand on the baseline.
fn pressed(mut glyph: Fitted, rows: i32) -> Fitted {
    while glyph.rise > rows.max(PIN_SHORT) {
        let dots = &glyph.dots;
        let loss = |&y: &usize| {
            let differing = dots.row(y)[0] ^ dots.row(y + 1)[0];
            // The top stroke closes a letter, and a level one is what tells it from the next.
            let own = dots.row(y)[0].count_ones();
            differing.count_ones() * (1 + own + u32::from(y == 0) * own)
        };
        let spare = (0..glyph.rise as usize - 1).min_by_key(loss).unwrap_or(0);
        let mut fewer = dots.rows(1..dots.height());
        for y in 0..spare {
            fewer.row_mut(y).copy_from_slice(dots.row(y));
        }
        glyph = Fitted { dots: fewer, rise: glyph.rise - 1, ..glyph };
    }
    glyph
}

fn accented(character: char, form: PinForm) -> Option<Fitted> {
    let mut parts = Vec::new();
    decompose_canonical(character, |part| parts.push(part));
    let [letter, mark] = parts[..] else { return None };
    let mut mark = drawn(mark, false, PIN_CAPITAL)?;
    let is_above = !mark.dots.row_is_blank(0);
    let rows = form.capital.min(form.with_accent - i32::from(is_above)).max(PIN_SHORT);
    let letter = drawn(if letter == 'i' { 'ı' } else { letter }, form.is_monospaced, rows)?;
    if is_above {
        let height = letter.rise - letter.dots.inked_rows()?.start as i32;
        let rows = (form.with_accent - height).clamp(1, PIN_ACCENT);
        let mut accent = mark.dots.rows(0..rows as usize);
        accent.stamp(&mark.dots.rows(1..2), 0, rows as isize - 1);
        mark = Fitted { dots: accent, rise: height + rows, ..mark };
    }
    let width = letter.dots.width().max(mark.dots.width());
    let rise = letter.rise.max(mark.rise * i32::from(is_above));
    let mut dots = Bitmap::new(width, rise as usize + 1);
    for part in [letter, mark] {
        let column = (width - part.dots.width()) / 2;
        dots.stamp(&part.dots, column as isize, (rise - part.rise) as isize);
    }
    dots.remove_neighbours();
    Some(Fitted { dots, left: 0, nudge: 0.0, rise })
}

#[cfg(test)]
mod tests {
    use super::*;

    fn standing(character: char, form: PinForm) -> Bitmap {
        let glyph = pin_glyph(character, form).unwrap();
        glyph.dots.rows(glyph.dots.inked_rows().unwrap().start..glyph.rise as usize)
    }

    #[test]
    fn digits_and_capitals_stay_unlike_each_other_in_fewer_rows() {
        for capital in PIN_SHORT..=PIN_CAPITAL {
            let form = PinForm { capital, ..PinForm::ROOMY };
            let glyphs: Vec<Bitmap> =
                ('0'..='9').chain('A'..='Z').map(|c| standing(c, form)).collect();
            for (at, glyph) in glyphs.iter().enumerate() {
                assert!(glyph.height() == capital as usize && !glyphs[..at].contains(glyph));
            }
        }
    }

    #[test]
    fn a_capital_keeps_its_height_under_an_accent_that_has_room() {
        let accented = standing('É', PinForm::ROOMY);
        assert_eq!(accented.rows(2..9), standing('E', PinForm::ROOMY));
        let cramped = PinForm { with_accent: PIN_CAPITAL, ..PinForm::ROOMY };
        assert_eq!(standing('É', cramped).height(), 7);
        assert_ne!(standing('É', cramped), standing('é', cramped));
    }
}
