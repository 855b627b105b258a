//! Redraws a glyph of the pin face at any width, on any lattice.

use super::fit::{Fitted, Lattice};
use super::pin_face::PIN_CAPITAL;
use crate::printer::Bitmap;
use std::ops::RangeInclusive;

/// The dots of one of the face's strokes are this many of its columns apart.
const CLOSEST: usize = 2;
/// One of its columns, in points.
const COLUMN: f64 = 0.6;
/// Drawn half as wide, its loops still have paper in them. A fifth wider, its slants break up.
const NARROWEST: f64 = 0.5;
const WIDEST: f64 = 1.2;
/// Italics lean by this many points over the face's height.
const LEAN: f64 = 1.2;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct PinCut {
    /// Columns from the first dot to the last, less any lean.
    pub span: i32,
    /// Rows for the face's seven that stand on the baseline.
    pub rows: i32,
    pub bold: bool,
    pub italic: bool,
}

impl PinCut {
    /// The columns that leaning adds to its span.
    pub fn lean(self, lattice: &Lattice) -> i32 {
        if self.italic { (LEAN / lattice.column).round() as i32 } else { 0 }
    }
}

/// The spans at which a glyph can be cut with paper left between its stems.
pub fn spans(glyph: &Bitmap, bold: bool, lattice: &Lattice) -> RangeInclusive<i32> {
    let strokes = |y: usize| {
        let row: Vec<usize> = Bitmap::columns(glyph.row(y)).collect();
        row.chunk_by(|a, b| b - a <= CLOSEST).count() as i32
    };
    let stems = (0..glyph.height()).map(strokes).max().unwrap_or(1).clamp(1, 3);
    let own = (glyph.width() - 1) as f64 * COLUMN / lattice.column;
    let weight = if bold { lattice.closest } else { 0 };
    // A level stroke needs as many dots as make it one: two for a dash, and three for a loop.
    let for_strokes = (glyph.width() as i32 / 2).min(2) * lattice.closest;
    let for_stems = (stems - 1) * (lattice.closest + 1);
    let least = ((own * NARROWEST).round() as i32).max(for_strokes).max(for_stems);
    let least = (least + stems * weight).min(own.round() as i32 + weight);
    least..=((own * WIDEST).round() as i32 + stems * weight).max(least)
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

/// Each end of a stroke that goes on aslant in the next row, with the column that it goes on in.
fn slants_from(
    glyph: &Bitmap,
    stroke: RangeInclusive<usize>,
    y: usize,
) -> impl Iterator<Item = (usize, usize)> {
    let (from, to) = stroke.into_inner();
    let is_below = |x: &usize| is_set(glyph, *x, y + 1);
    let left = (from.saturating_sub(CLOSEST)..from).rfind(is_below).map(|below| (from, below));
    let right = (to + 1..=to + CLOSEST).find(is_below).map(|below| (to, below));
    let ends = [left, right].into_iter().flatten();
    ends.filter(move |&(x, _)| !is_set(glyph, x, y + 1))
}

/// Dots that follow each other in a row are one stroke, which stays unbroken.
pub fn recut(design: &Fitted, cut: PinCut, lattice: &Lattice) -> Fitted {
    let glyph = &design.dots;
    let closest = lattice.closest as usize;
    let last = glyph.width().saturating_sub(1);
    let weight = if cut.bold { closest } else { 0 };
    let span = if last == 0 { 0 } else { (cut.span as usize).saturating_sub(weight) };
    let scaled = |x: usize| (2 * x * span + last) / (2 * last.max(1));
    // Rounding from the nearer side keeps a symmetrical glyph so.
    let column = |x: usize| if 2 * x > last { span - scaled(last - x) } else { scaled(x) };
    let stretch = f64::from(cut.rows.max(PIN_CAPITAL) - 1) / f64::from(PIN_CAPITAL - 1);
    let over_baseline = |y: usize| (f64::from(design.rise - 1 - y as i32) * stretch).round() as i32;
    let row_of = |y: usize| (over_baseline(0) - over_baseline(y)) as usize;
    let lean = cut.lean(lattice) as usize;
    let mut dots = Bitmap::new(span + weight + lean + 1, row_of(glyph.height() - 1) + 1);
    // A level stroke reaches out to the stem that it turns into.
    let turns_into = |x: Option<usize>, y: usize| {
        x.filter(|&x| [y.wrapping_sub(1), y + 1].into_iter().any(|y| is_set(glyph, x, y)))
    };
    for y in 0..glyph.height() {
        let shift = (lean * (glyph.height() - 1 - y)).div_ceil(glyph.height());
        let row: Vec<usize> = (0..glyph.width()).filter(|&x| glyph.get(x, y)).collect();
        for stroke in row.chunk_by(|a, b| b - a <= CLOSEST) {
            let from = stroke[0];
            let to = stroke[stroke.len() - 1];
            let mut first = column(from);
            let mut end = column(to);
            if from < to {
                let before = (1..=CLOSEST).find_map(|by| turns_into(from.checked_sub(by), y));
                let after = (1..=CLOSEST).find_map(|by| turns_into(Some(to + by), y));
                first = before.map_or(first, |x| first.min(column(x) + closest));
                end = after.map_or(end, |x| end.max(column(x).saturating_sub(closest)));
            }
            // A slant that crosses four dots' room in two rows needs two dots in each.
            if let Some((left, right)) = slant_through(glyph, from, y)
                && from == to
                && column(right) - column(left) >= 4 * closest
            {
                first = first.saturating_sub(1);
                end = (end + 1).min(span);
            }
            let length = end + weight - first;
            let gaps = (length / closest).max(1);
            for dot in 0..=gaps {
                dots.set(shift + first + (dot * length + gaps / 2) / gaps, row_of(y));
            }
            // Where rows are finer than the face's, a stem has dots between them too, and so has a
            // slant whose dots would not meet.
            let between = row_of(y) + 1..row_of(y + 1);
            let is_far = (between.len() + 1) as f64 * lattice.row > lattice.dot * 9.0 / 8.0;
            let stems = stroke.iter().filter(|&&x| is_set(glyph, x, y + 1)).map(|&x| column(x));
            let slants = slants_from(glyph, from..=to, y).filter(|_| is_far);
            let joints = stems.chain(slants.map(|(x, below)| column(x).midpoint(column(below))));
            for x in joints {
                for row in between.clone() {
                    dots.set(shift + x, row);
                    dots.set(shift + x + weight, row);
                }
            }
        }
    }
    if closest > 1 {
        dots.remove_neighbours();
    }
    Fitted { dots, left: 0, nudge: 0.0, rise: over_baseline(0) + 1 }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::fonts::{PinForm, pin_glyph};

    #[test]
    fn a_slant_has_a_dot_in_every_row_of_24_pins() {
        let cut = PinCut { span: 16, rows: 13, bold: false, italic: false };
        let lattice = Lattice { column: 0.2, row: 0.4, dot: 0.57, closest: 2, spread: 0.0 };
        let dots = recut(&pin_glyph('7', PinForm::ROOMY).unwrap(), cut, &lattice).dots;
        assert!((0..13).all(|row| !dots.row_is_blank(row)));
    }

    #[test]
    fn the_slant_of_a_wide_figure_is_unbroken() {
        let cut = PinCut { span: 14, rows: 7, bold: false, italic: false };
        let lattice = Lattice { column: 0.3, row: 1.0, dot: 1.0, closest: 2, spread: 0.0 };
        let design = pin_glyph('2', PinForm::ROOMY).unwrap();
        let dots: Vec<_> = recut(&design, cut, &lattice).dots.dots().collect();
        let row = |y: usize| dots.iter().filter(move |dot| dot.1 == y).map(|dot| dot.0);
        for y in 2..5 {
            assert!(row(y).min().unwrap() - row(y + 1).max().unwrap() <= 4, "row {y}");
        }
    }
}
