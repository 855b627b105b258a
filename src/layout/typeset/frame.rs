//! The page as type of one heading sees it: turned so that its lines run left to right.

use crate::fonts::Lattice;
use crate::page::Area;
use crate::printer::{Bitmap, Head, Length};
use crate::scene::Heading;
use kurbo::{Affine, Rect};

/// The dots that one kind of type uses.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Density {
    /// It keeps to every so-manyth of the head's finest columns.
    pub stride: i32,
    /// It has so many rows for each of the pins'.
    pub passes: i32,
}

/// Dots on the page: their corner in the head's finest columns, and in rows of their density.
#[derive(Clone)]
pub struct PageBitmap {
    pub column: i32,
    pub row: i32,
    pub dots: Bitmap,
}

impl PageBitmap {
    /// Where its ink is, with so many `passes` for each of the pins' rows.
    pub fn area(&self, head: Head, passes: i32) -> Area {
        let span = |first: i32, count: usize, step: Length| {
            step * first..step * (first + count as i32 - 1) + head.dot_size()
        };
        let across = span(self.column, self.dots.width(), head.finest_column());
        Area::new(across, span(self.row, self.dots.height(), head.pin_pitch() / passes))
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Frame {
    pub head: Head,
    pub heading: Heading,
}

impl Frame {
    /// Whether its lines run against the page's coordinates, and whether its rows do.
    fn flips(self) -> (bool, bool) {
        match self.heading {
            Heading::Right => (false, false),
            Heading::Down => (false, true),
            Heading::Left => (true, true),
            Heading::Up => (true, false),
        }
    }

    /// From the page. A dot lies right of its column and below its row in every frame.
    pub fn transform(self) -> Affine {
        let dot = self.head.dot_size().in_points();
        let shift = |is_flipped: bool| if is_flipped { dot } else { 0.0 };
        let (along, across) = self.flips();
        Affine::translate((shift(along), shift(across))) * self.heading.upright()
    }

    pub fn area(self, on_page: Rect) -> Area {
        self.transform().transform_rect_bbox(on_page).into()
    }

    pub fn on_page(self, area: Area) -> Area {
        self.transform().inverse().transform_rect_bbox(area.into()).into()
    }

    /// From column to column along a line of type, and from row to row.
    pub fn steps(self, density: Density) -> (Length, Length) {
        let with_head = self.head.finest_column() * density.stride;
        let with_paper = self.head.pin_pitch() / density.passes;
        if self.heading.is_sideways() { (with_paper, with_head) } else { (with_head, with_paper) }
    }

    /// Whether a pin fires in neighbouring columns of this density at no loss of speed.
    pub fn fires_in_neighbours(self, density: Density) -> bool {
        density.stride >= self.head.free_stride()
            || (self.heading.is_sideways() && density.stride > 1)
    }

    /// `spread` is what a stem gains, as a share of a dot.
    pub fn lattice(self, density: Density, spread: f64) -> Lattice {
        let (column, row) = self.steps(density);
        let dot = self.head.dot_size().in_points();
        let closest = match self.heading.is_sideways() {
            true => density.passes,
            false if self.fires_in_neighbours(density) => 1,
            false => 2,
        };
        Lattice {
            column: column.in_points(),
            row: row.in_points(),
            dot,
            closest,
            spread: spread * dot,
        }
    }

    /// Turns back dots whose corner is at a column and a row of their lattice.
    pub fn to_page(self, dots: &Bitmap, column: i32, row: i32, density: Density) -> PageBitmap {
        let place = |x: usize, y: usize| {
            let signed = |at: i32, is_flipped: bool| if is_flipped { -at } else { at };
            let along = signed(column + x as i32, self.flips().0);
            let across = signed(row + y as i32, self.flips().1);
            let (x, y) = if self.heading.is_sideways() { (across, along) } else { (along, across) };
            (x * density.stride, y)
        };
        let first = place(0, 0);
        let last = place(dots.width().saturating_sub(1), dots.height().saturating_sub(1));
        let column = first.0.min(last.0);
        let row = first.1.min(last.1);
        let size = |from: i32, to: i32| from.abs_diff(to) as usize + 1;
        let mut turned = Bitmap::new(size(first.0, last.0), size(first.1, last.1));
        for (x, y) in dots.dots().map(|(x, y)| place(x, y)) {
            turned.set((x - column) as usize, (y - row) as usize);
        }
        PageBitmap { column, row, dots: turned }
    }
}
