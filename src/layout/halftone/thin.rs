//! Line art into dots. Shapes shrink by what the dots will add, but never to nothing.

use crate::printer::Bitmap;

/// Takes `pixels` off the height of every vertical stretch, from top and bottom in turn, always
/// leaving one.
pub fn shorten(solid: &mut Bitmap, pixels: usize) {
    let height = solid.height();
    let blank = vec![0; solid.words_per_row()];
    let mut outer = blank.clone();
    let mut own = blank.clone();
    let mut inner = blank.clone();
    for round in 0..pixels {
        let row_at = |index: usize| if round % 2 == 1 { index } else { height - 1 - index };
        outer.copy_from_slice(&blank);
        inner.copy_from_slice(solid.row(row_at(0)));
        for index in 0..height {
            std::mem::swap(&mut own, &mut inner);
            inner.copy_from_slice(if index + 1 < height {
                solid.row(row_at(index + 1))
            } else {
                &blank
            });
            for ((word, outer), inner) in
                solid.row_mut(row_at(index)).iter_mut().zip(&outer).zip(&inner)
            {
                *word &= outer | !inner;
            }
            std::mem::swap(&mut outer, &mut own);
        }
    }
}

/// Moves the samples of each line of text by up to half of `pitch`, the pixels from pin to pin,
/// so that every baseline meets the pins alike. Letters a few dots tall are much clearer so.
pub fn meet_baselines(solid: &Bitmap, samples: &mut [usize], pitch: usize) {
    let height = solid.height();
    let ink = |y: usize| {
        if y < height { solid.row(y).iter().map(|word| word.count_ones()).sum() } else { 0 }
    };
    // Between lines nothing changes from row to row, though upright rules may pass.
    let is_quiet =
        |y: usize| y >= pitch && (y - pitch..y).all(|above| solid.row(above) == solid.row(y));
    let quiet: Vec<bool> = (0..height).map(is_quiet).collect();
    let original = samples.to_vec();
    let mut top = 0;

    for stretch in quiet.chunk_by(|a, b| a == b) {
        let line = top..top + stretch.len();
        top = line.end;
        let foot = line.clone().max_by_key(|&y| u32::saturating_sub(ink(y), ink(y + 1)));
        if stretch[0] {
            continue;
        }
        let Some(foot) = foot else { continue };
        // The samples start in the middle of a pin, and the foot is to end one.
        let shift = ((foot + 1 + pitch / 2) % pitch) as isize - (pitch / 2) as isize;
        let near = original.partition_point(|&y| y + pitch / 2 < line.start)
            ..original.partition_point(|&y| y + pitch / 2 < line.end);
        for index in near {
            samples[index] = original[index].saturating_add_signed(shift).min(height - 1);
        }
    }
    samples.sort_unstable();
}

/// Picks out the rows at `samples`, which ascend. Ink that falls wholly between two of them joins
/// the nearer, so that no hairline vanishes.
pub fn sample_rows(solid: &Bitmap, samples: &[usize]) -> Bitmap {
    let mut out = Bitmap::new(solid.width(), samples.len());
    for (index, &y) in samples.iter().enumerate() {
        out.row_mut(index).copy_from_slice(solid.row(y));
    }
    for below in 0..=samples.len() {
        let upper = below.checked_sub(1);
        let lower = samples.get(below).map(|_| below);
        let between = upper.map_or(0, |upper| samples[upper] + 1)
            ..lower.map_or(solid.height(), |lower| samples[lower]);
        if between.clone().all(|y| solid.row_is_blank(y)) {
            continue;
        }
        let middle = match (upper, lower) {
            (None, _) => between.start,
            (_, None) => between.end,
            _ => between.start + between.len().div_ceil(2),
        };
        for word in 0..solid.words_per_row() {
            let ink = |y: usize| solid.row(y)[word];
            // Walking down, `loose` holds the stretches that began after the upper sample.
            let mut above = upper.map_or(0, |upper| ink(samples[upper]));
            let mut loose_high = 0;
            let mut loose_low = 0;
            let mut ended = [0, 0];
            for y in between.start..=between.end {
                let here = if y < solid.height() { ink(y) } else { 0 };
                ended = [ended[0] | loose_high & !here, ended[1] | loose_low & !here];
                let began = here & !above;
                loose_high = loose_high & here | if y < middle { began } else { 0 };
                loose_low = loose_low & here | if y < middle { 0 } else { began };
                above = here;
            }
            for (row, stray) in [upper, lower].into_iter().zip(ended) {
                if let Some(row) = row {
                    out.row_mut(row)[word] |= stray;
                }
            }
        }
    }
    out
}

/// How stretches of pixels along a row become dots. Distances are in columns.
pub struct Stitch {
    pub columns_per_pixel: f64,
    /// A dot covers this much, to the right of its column.
    pub dot_width: f64,
    /// How far inside a stretch its ink is to end; negative spreads it.
    pub inset: f64,
    pub closest: usize,
}

impl Stitch {
    /// Whether dots touch only at their closest, so that a stretch cannot have an odd column.
    fn leaves_slits(&self) -> bool {
        self.closest > 1 && self.dot_width as usize == self.closest
    }

    /// Puts a dot at each end of every stretch, so that its edges are kept, and fills between.
    pub fn apply(&self, pixels: &[u64], out: &mut Bitmap, row: usize) {
        let last_column = out.width().saturating_sub(1);
        let column = |position: f64| ((position + 0.5) as usize).min(last_column);
        for run in Bitmap::runs(pixels) {
            let left = run.start as f64 * self.columns_per_pixel + self.inset;
            let right = run.end as f64 * self.columns_per_pixel - self.inset - self.dot_width;
            let first = column(left);
            let last = column(right);
            if last < first + self.closest {
                out.set(column(left.midpoint(right)), row);
                continue;
            }
            if self.leaves_slits() {
                let steps = ((right - left) / self.closest as f64).round() as usize;
                let first = column(left.midpoint(right) - (steps * self.closest) as f64 / 2.0);
                for step in 0..=steps {
                    out.set(first + step * self.closest, row);
                }
                continue;
            }
            for x in (first..=last - self.closest).step_by(self.closest).chain([last]) {
                out.set(x, row);
            }
        }
    }
}
