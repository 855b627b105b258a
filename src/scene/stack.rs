//! Finds the fills that lie at a point.

use super::fill::Fill;
use kurbo::{Point, Rect};
use std::ops::{Range, RangeInclusive};

/// Fills are filed in a grid of this many cells a side.
const CELLS: usize = 48;
/// A fill that hides less than this of what is under it leaves that to be seen.
const HIDING: f64 = 0.6;

pub struct Stack<'a> {
    fills: Vec<&'a Fill>,
    extent: Rect,
    cells: Vec<Vec<usize>>,
}

impl<'a> Stack<'a> {
    /// The fills are in the order of painting, and are known by their place in it.
    pub fn new(fills: impl IntoIterator<Item = &'a Fill>) -> Self {
        let fills: Vec<&Fill> = fills.into_iter().collect();
        let extent =
            fills.iter().map(|fill| fill.bounds()).reduce(|a, b| a.union(b)).unwrap_or_default();
        let mut stack = Self { fills, extent, cells: vec![Vec::new(); CELLS * CELLS] };
        for index in 0..stack.fills.len() {
            let (columns, rows) = stack.cells_of(stack.fills[index].bounds());
            for row in rows {
                for column in columns.clone() {
                    stack.cells[row * CELLS + column].push(index);
                }
            }
        }
        stack
    }

    fn cells_of(&self, area: Rect) -> (RangeInclusive<usize>, RangeInclusive<usize>) {
        let cell = |at: f64, size: f64| ((at / size * CELLS as f64) as usize).min(CELLS - 1);
        let area = area - self.extent.origin().to_vec2();
        let size = self.extent.size();
        (
            cell(area.x0, size.width)..=cell(area.x1, size.width),
            cell(area.y0, size.height)..=cell(area.y1, size.height),
        )
    }

    /// The fills whose bounds meet `area`, in order.
    pub fn meeting(&self, area: Rect) -> Vec<usize> {
        let (columns, rows) = self.cells_of(area);
        let filed = rows.flat_map(|row| {
            columns.clone().flat_map(move |column| &self.cells[row * CELLS + column])
        });
        let mut found: Vec<usize> =
            filed.copied().filter(|&at| self.fills[at].bounds().overlaps(area)).collect();
        found.sort_unstable();
        found.dedup();
        found
    }

    /// What each of the fills `among` does at a point, in order.
    fn layers(
        &self,
        point: Point,
        among: Range<usize>,
    ) -> impl Iterator<Item = (usize, (f64, f64))> {
        let (columns, rows) = self.cells_of(Rect::from_points(point, point));
        let filed = self.cells[rows.start() * CELLS + columns.start()].iter();
        filed
            .filter(move |at| among.contains(at))
            .filter_map(move |&at| Some((at, self.fills[at].at(point)?)))
    }

    /// How dark the first `count` fills leave a point.
    pub fn ink_at(&self, point: Point, count: usize) -> u8 {
        let ink = self
            .layers(point, 0..count)
            .fold(0.0, |under, (_, (ink, hides))| under * (1.0 - hides) + ink);
        (ink * 255.0).round() as u8
    }

    /// The same for all the fills, where those that are left out print as paper.
    pub fn printed_ink_at(&self, point: Point) -> u8 {
        let lay = |under: f64, (at, (ink, hides)): (usize, (f64, f64))| {
            under * (1.0 - hides) + if self.fills[at].is_left_out { 0.0 } else { ink }
        };
        (self.layers(point, 0..usize::MAX).fold(0.0, lay) * 255.0).round() as u8
    }

    /// The fills from the `first` on that hide a point.
    pub fn hiding(&self, point: Point, first: usize) -> impl Iterator<Item = usize> {
        let hides = |&(at, (_, hides)): &(usize, (f64, f64))| {
            hides >= HIDING && !self.fills[at].brush.only_darkens
        };
        self.layers(point, first..usize::MAX).filter(hides).map(|layer| layer.0)
    }
}
