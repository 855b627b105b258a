//! A page's dots, by where their middles are on the paper.

use crate::page::{Page, Plane};
use crate::printer::{Bitmap, Head, Length};
use crate::scene::Rule;
use kurbo::{Point, Rect, Size};
use std::ops::Range;

pub struct PrintedDots {
    /// A row for each of the head's finest feeds.
    dots: Bitmap,
    /// In points: from column to column, from row to row, and across a dot.
    column: f64,
    row: f64,
    pub dot: f64,
}

impl PrintedDots {
    pub fn of(page: &Page, head: Head, size: Size) -> Self {
        let column = head.finest_column();
        let row = head.feed_step();
        let count = |points: f64, step: Length| {
            (Length::from_points(points).steps(step) + 2).max(0) as usize
        };
        let mut dots = Bitmap::new(count(size.width, column), count(size.height, row));
        let mut add = |plane: &Plane, part: &Bitmap, left: usize, top: usize| {
            for y in (0..part.height()).filter(|&y| !part.row_is_blank(y)) {
                let at = (plane.y + plane.row_step * (top + y) as i32).steps(row);
                for x in Bitmap::columns(part.row(y)) {
                    dots.set(
                        (plane.column_step * (left + x) as i32).nearest_steps(column) as usize,
                        at as usize,
                    );
                }
            }
        };
        for plane in &page.planes {
            add(plane, &plane.dots, 0, 0);
            for piece in &plane.pieces {
                add(plane, &piece.dots, piece.column, piece.row);
            }
        }
        Self {
            dots,
            column: column.in_points(),
            row: row.in_points(),
            dot: head.dot_size().in_points(),
        }
    }

    fn within(&self, area: Rect) -> (Range<usize>, Range<usize>) {
        let first = |edge: f64, step: f64, count: usize| {
            (((edge - self.dot / 2.0) / step).ceil() as usize).min(count)
        };
        let column = |x: f64| first(x, self.column, self.dots.width());
        let row = |y: f64| first(y, self.row, self.dots.height());
        (column(area.x0)..column(area.x1), row(area.y0)..row(area.y1))
    }

    fn places(&self, area: Rect) -> impl Iterator<Item = (usize, usize)> {
        let (columns, rows) = self.within(area);
        rows.flat_map(move |y| {
            let columns = columns.clone();
            let first = columns.start / 64;
            let words = &self.dots.row(y)[first..columns.end.div_ceil(64).max(first)];
            Bitmap::columns(words)
                .map(move |x| (first * 64 + x, y))
                .filter(move |dot| columns.contains(&dot.0))
        })
    }

    /// The middles that lie in an area.
    pub fn dots_in(&self, area: Rect) -> impl Iterator<Item = Point> {
        let middle = |at: usize, step: f64| at as f64 * step + self.dot / 2.0;
        self.places(area).map(move |(x, y)| Point::new(middle(x, self.column), middle(y, self.row)))
    }

    pub fn has_dot_in(&self, area: Rect) -> bool {
        let (columns, rows) = self.within(area);
        self.dots.has_dot_in(columns, rows)
    }

    /// The places across of the middles that lie in an area, each once, from the left.
    pub fn places_across(&self, area: Rect) -> Vec<f64> {
        let (columns, rows) = self.within(area);
        let folded = self.dots.folded(columns, rows);
        Bitmap::columns(&folded).map(|x| x as f64 * self.column + self.dot / 2.0).collect()
    }

    /// Forgets the dots of a rule, so that they are not taken for type. They lie on the rows or
    /// columns near it that are inked along most of its length.
    pub fn set_aside_rule(&mut self, rule: &Rule, is_dashed: bool) {
        let near = rule.area.inset(1.5 * self.dot);
        let dots: Vec<(usize, usize)> = self.places(near).collect();
        let track = |dot: &(usize, usize)| if rule.is_level() { dot.1 } else { dot.0 };
        let mut tracks: Vec<usize> = dots.iter().map(track).collect();
        tracks.sort_unstable();
        // Even a faint rule has a dot in every two points.
        let least = rule.area.size().max_side() / if is_dashed { 4.0 } else { 2.0 };
        let is_rule = |same: &&[usize]| same.len() as f64 >= least;
        let ruled: Vec<usize> =
            tracks.chunk_by(|a, b| a == b).filter(is_rule).map(|same| same[0]).collect();
        for &(x, y) in dots.iter().filter(|dot| ruled.contains(&track(dot))) {
            self.dots.clear(x, y);
        }
    }
}
