//! Redraws a glyph of the pin face at any width, on a 9-pin head's finest columns.

use crate::printer::Bitmap;

/// A pin can fire in every second column, on either grid.
const CLOSEST: usize = 2;
/// The row of the face that stands on the baseline.
const LAST_STANDING: usize = 6;
/// Italics lean by this many columns over the face's height.
const LEAN: usize = 4;
/// A slanting stroke that crosses this many columns in two rows needs two dots in each.
const BROKEN_SLANT: usize = 8;

#[derive(Clone, Copy, Debug)]
pub struct Cut {
    /// Columns from the first dot to the last.
    pub span: usize,
    /// Rows for the face's seven that stand on the baseline.
    pub rows: usize,
    pub bold: bool,
    pub italic: bool,
}

impl Cut {
    fn row(self, y: usize) -> usize {
        (y * (self.rows - 1) + LAST_STANDING / 2) / LAST_STANDING
    }
}

fn is_set(glyph: &Bitmap, x: usize, y: usize) -> bool {
    x < glyph.width() && y < glyph.height() && glyph.get(x, y)
}

/// The columns of the dots before and after one that lies in a slanting stroke.
fn slant_through(glyph: &Bitmap, x: usize, y: usize) -> Option<(usize, usize)> {
    let [above, below] = [y.wrapping_sub(1), y + 1];
    [(above, below), (below, above)].into_iter().find_map(|(one, other)| {
        let left = (x.saturating_sub(CLOSEST)..x).rfind(|&x| is_set(glyph, x, one))?;
        Some((left, (x + 1..=x + CLOSEST).find(|&x| is_set(glyph, x, other))?))
    })
}

/// Dots that follow each other in a row are one stroke, which stays unbroken.
pub fn recut(glyph: &Bitmap, cut: Cut) -> Bitmap {
    let last = glyph.width().saturating_sub(1);
    let weight = if cut.bold { CLOSEST } else { 0 };
    let span = if last == 0 { 0 } else { cut.span.saturating_sub(weight) };
    let scaled = |x: usize| (2 * x * span + last) / (2 * last.max(1));
    // Rounding from the nearer side keeps a symmetrical glyph so.
    let column = |x: usize| if 2 * x > last { span - scaled(last - x) } else { scaled(x) };
    let lean = if cut.italic { LEAN } else { 0 };
    let mut dots = Bitmap::new(span + weight + lean + 1, cut.row(glyph.height() - 1) + 1);
    // A level stroke reaches out to the stem that it turns into.
    let turns_into = |x: Option<usize>, y: usize| {
        x.filter(|&x| [y.wrapping_sub(1), y + 1].into_iter().any(|y| is_set(glyph, x, y)))
    };
    for y in 0..glyph.height() {
        let shift = (lean * (glyph.height() - 1 - y)).div_ceil(glyph.height());
        let row: Vec<usize> = (0..glyph.width()).filter(|&x| glyph.get(x, y)).collect();
        for stroke in row.chunk_by(|a, b| b - a <= CLOSEST) {
            let (from, to) = (stroke[0], stroke[stroke.len() - 1]);
            let (mut first, mut end) = (column(from), column(to));
            if from < to {
                let before = (1..=CLOSEST).find_map(|by| turns_into(from.checked_sub(by), y));
                let after = (1..=CLOSEST).find_map(|by| turns_into(Some(to + by), y));
                first = before.map_or(first, |x| first.min(column(x) + CLOSEST));
                end = after.map_or(end, |x| end.max(column(x).saturating_sub(CLOSEST)));
            }
            if let Some((left, right)) = slant_through(glyph, from, y).filter(|_| from == to)
                && column(right) - column(left) >= BROKEN_SLANT
            {
                (first, end) = (first.saturating_sub(1), (end + 1).min(span));
            }
            let length = end + weight - first;
            let gaps = (length / CLOSEST).max(1);
            for dot in 0..=gaps {
                dots.set(shift + first + (dot * length + gaps / 2) / gaps, cut.row(y));
            }
        }
    }
    dots.remove_neighbours();
    dots
}

/// In bold, on the face's own columns.
pub fn widened(glyph: &Bitmap) -> Bitmap {
    let has_three_stems = glyph.width() > 8;
    let span = glyph.width() - 1 + CLOSEST * (1 + usize::from(has_three_stems));
    recut(glyph, Cut { span, rows: LAST_STANDING + 1, bold: true, italic: false })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::fonts::pin_glyph;

    #[test]
    fn the_slant_of_a_wide_figure_is_unbroken() {
        let cut = Cut { span: 14, rows: 7, bold: false, italic: false };
        let dots: Vec<_> = recut(&pin_glyph('2').unwrap(), cut).dots().collect();
        let row = |y: usize| dots.iter().filter(move |dot| dot.1 == y).map(|dot| dot.0);
        for y in 2..5 {
            assert!(row(y).min().unwrap() - row(y + 1).max().unwrap() <= 4, "row {y}");
        }
    }
}
