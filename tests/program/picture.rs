//! Compares pages by where their ink is, one pixel to the point.

use crate::tools::run;

pub struct Picture {
    pub width: i32,
    pub height: i32,
    inked: Vec<bool>,
}

impl Picture {
    /// The first page, drawn by poppler. A pixel is inked if any quarter of it is dark.
    pub fn of(pdf: &[u8]) -> Self {
        let fine =
            image::load_from_memory(&run("pdftoppm -r 144 -gray -png -singlefile -", pdf).ok())
                .unwrap()
                .into_luma8();
        let width = fine.width() / 2;
        let height = fine.height() / 2;
        let is_inked = |at: u32| {
            (0..4).any(|part| {
                fine.get_pixel(at % width * 2 + part % 2, at / width * 2 + part / 2)[0] < 190
            })
        };
        Self {
            width: width as i32,
            height: height as i32,
            inked: (0..width * height).map(is_inked).collect(),
        }
    }

    pub fn of_stream(stream: &[u8]) -> Self {
        Self::of(&run("pinfeed preview", stream).ok())
    }

    /// Without the ink of its first `rows`.
    pub fn below(mut self, rows: i32) -> Self {
        self.inked[..(rows * self.width) as usize].fill(false);
        self
    }

    pub fn ink(&self) -> impl Iterator<Item = (i32, i32)> {
        (0..self.width * self.height)
            .filter(|&at| self.inked[at as usize])
            .map(|at| (at % self.width, at / self.width))
    }

    pub fn has_ink_near(&self, (x, y): (i32, i32), reach: i32) -> bool {
        let columns = (x - reach).max(0)..self.width.min(x + reach + 1);
        let rows = (y - reach).max(0)..self.height.min(y + reach + 1);
        rows.into_iter().any(|y| columns.clone().any(|x| self.inked[(y * self.width + x) as usize]))
    }

    /// Left, top, right and bottom of the ink.
    pub fn bounds(&self) -> [i32; 4] {
        self.ink().fold([i32::MAX, i32::MAX, 0, 0], |[left, top, right, bottom], (x, y)| {
            [left.min(x), top.min(y), right.max(x + 1), bottom.max(y + 1)]
        })
    }

    /// Whether nearly all of each picture's ink lies within two points of the other's, when the
    /// other is moved by `shift`.
    pub fn matches(&self, other: &Self, shift: (i32, i32)) -> bool {
        let is_covered = |from: &Self, by: &Self, (right, down): (i32, i32)| {
            from.ink().filter(|&(x, y)| !by.has_ink_near((x + right, y + down), 2)).count() * 100
                <= from.ink().count()
        };
        is_covered(other, self, shift) && is_covered(self, other, (-shift.0, -shift.1))
    }
}
