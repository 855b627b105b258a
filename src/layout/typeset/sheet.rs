//! The dots of a form as they are gathered, on the head's finest columns.

use super::blocks::Placed;
use super::sizes::Size;
use super::sort::{Sort, spaced};
use crate::fonts::Fitted;
use crate::page::{Area, Page, Piece, Plane};
use crate::printer::{Bitmap, Head, Length, Model};
use kurbo::Rect;
use std::ops::Range;

/// A picture's dots are cleared this many points round type.
const HALO: f64 = 1.0;
/// Even the faintest level rule has more than one dot in this many columns.
const COLUMNS_PER_RULED_DOT: usize = 8;

#[derive(Clone)]
struct LooseType {
    plane: Length,
    column: i32,
    row: i32,
    dots: Bitmap,
}

#[derive(Clone)]
pub struct Sheet<'a> {
    model: &'a Model,
    reach: (Length, Length),
    /// The first lies on the pins' rows, and the others between them.
    planes: Vec<Plane>,
    joins: Vec<Area>,
    /// The dots of rules, which type does not clear.
    ruling: Bitmap,
    /// Those of stamps, which are cleared from behind whole phrases.
    stamps: Bitmap,
    /// Type that no one band holds. It joins its plane last, so that it is not cleared as a picture.
    loose_type: Vec<LooseType>,
    has_pictures: bool,
}

impl<'a> Sheet<'a> {
    pub fn new(model: &'a Model, reach: (Length, Length)) -> Self {
        let mut sheet = Self {
            model,
            reach,
            planes: Vec::new(),
            joins: Vec::new(),
            ruling: Bitmap::default(),
            stamps: Bitmap::default(),
            loose_type: Vec::new(),
            has_pictures: false,
        };
        sheet.ruling = sheet.plane(Length::ZERO).dots.clone();
        sheet
    }

    pub fn head(&self) -> Head {
        self.model.head
    }

    fn plane(&mut self, y: Length) -> &mut Plane {
        let at = self.planes.iter().position(|plane| plane.y == y).unwrap_or(self.planes.len());
        if at == self.planes.len() {
            let (column, row) = (self.head().finest_column(), self.head().pin_pitch());
            let rows = (self.reach.1.floor_to(self.model.exact_feed()) - y).ceil_to(row).steps(row);
            let dots =
                Bitmap::new(self.reach.0.steps(column).max(0) as usize, rows.max(0) as usize);
            self.planes.push(Plane::new(y, column, row, dots));
        }
        &mut self.planes[at]
    }

    pub fn ruling(&mut self) -> &mut Bitmap {
        &mut self.ruling
    }

    pub fn stamps(&mut self) -> &mut Bitmap {
        if self.stamps.width() == 0 {
            self.stamps = Bitmap::new(self.ruling.width(), self.ruling.height());
        }
        &mut self.stamps
    }

    /// Asks that the passes over `area` line up.
    pub fn join(&mut self, area: Rect) {
        let [x0, y0, x1, y1] = [area.x0, area.y0, area.x1, area.y1].map(Length::from_points);
        self.joins.push(Area { across: x0..x1, down: y0..y1 });
    }

    /// The picture's `corner` is on one of the pins' rows.
    pub fn add_picture(&mut self, picture: &Plane, corner: (Length, Length)) {
        let (column, row) = (self.head().finest_column(), self.head().pin_pitch());
        let dots = spaced(&picture.dots, picture.column_step.steps(column) as usize);
        self.plane(picture.y).dots.stamp(
            &dots,
            corner.0.steps(column) as isize,
            corner.1.steps(row) as isize,
        );
        self.has_pictures = true;
    }

    /// A phrase that has grown past an edge is moved back, not cut.
    pub fn add_type(&mut self, sorts: &[Sort], placed: &Placed, size: Size) {
        let (head, passes) = (self.head(), size.passes);
        let whole = Fitted::joined(sorts.iter().map(|sort| (sort.column, &*sort.glyph)));
        let Some(Fitted { mut dots, left, rise, .. }) = whole else { return };
        if !(head == Head::TwentyFour && size.stride > 1) {
            dots.remove_neighbours();
        }
        let (column_step, pitch) = (head.finest_column().in_points(), head.pin_pitch().in_points());
        let below = self.row_below(placed, size, left..left + dots.width() as i32);
        let onto = |at: i32, length: usize, room: usize| {
            let last = room as i32 - length as i32;
            // Further out than this, it was placed there and is meant to be cut.
            let slack = (3.0 / column_step) as i32;
            if (-slack..last + slack).contains(&at) { at.min(last).max(0) } else { at }
        };
        let column = onto(left, dots.width(), self.ruling.width());
        let column = column - column.rem_euclid(size.stride as i32);
        let top =
            onto(below * passes - rise, dots.height(), self.ruling.height() * passes as usize);
        let band = head.pick(8, 24);
        if passes > 1 || dots.height() > band {
            let corner =
                (f64::from(column) * column_step, f64::from(top) * pitch / f64::from(passes));
            let size = (
                dots.width() as f64 * column_step,
                dots.height() as f64 * pitch / f64::from(passes),
            );
            self.join(Rect::from_origin_size(corner, size));
        }
        for phase in 0..passes {
            let first = (phase - top).rem_euclid(passes) as usize;
            let layer = dots.every_nth_row(first, passes as usize);
            let row = (top + first as i32).div_euclid(passes);
            self.clear_round(&layer, column, row);
            let y = self.model.interleave_feed(head.pin_pitch() * phase / passes);
            let plane = self.plane(y);
            let fits = |at: i32, length: usize, room: usize| {
                usize::try_from(at).ok().filter(|at| at + length <= room)
            };
            match fits(column, layer.width(), plane.dots.width()).zip(fits(
                row,
                layer.height(),
                plane.dots.height(),
            )) {
                Some((column, row)) if (1..=band).contains(&layer.height()) => {
                    plane.pieces.push(Piece { column, row, dots: layer })
                }
                _ => self.loose_type.push(LooseType { plane: y, column, row, dots: layer }),
            }
        }
    }

    /// The row under the baseline. Type that has grown up to a rule sinks, to leave paper between.
    fn row_below(&self, placed: &Placed, size: Size, columns: Range<i32>) -> i32 {
        let pitch = self.head().pin_pitch().in_points();
        let row = |baseline: f64| {
            ((baseline - self.head().dot_size().in_points()) / pitch).round() as i32 + 1
        };
        let (own, lowest) =
            (row(placed.phrase.baseline), row(placed.phrase.baseline + placed.legroom));
        let top = (own * size.passes - size.capital).div_euclid(size.passes);
        let rule = (top - 1..=top + 1).rfind(|&row| self.is_ruled(row, columns.clone()));
        rule.map_or(own, |rule| (own + rule + 2 - top).min(lowest))
    }

    /// Whether a level rule runs along a row. Upright ones that cross it have too few dots.
    fn is_ruled(&self, row: i32, columns: Range<i32>) -> bool {
        let (width, height) = (self.ruling.width() as i32, self.ruling.height() as i32);
        let is_inked =
            |x: &i32| (0..width).contains(x) && self.ruling.get(*x as usize, row as usize);
        let dots = || columns.clone().filter(is_inked).count();
        (0..height).contains(&row) && dots() > columns.len() / COLUMNS_PER_RULED_DOT
    }

    /// A dot next to one of the type's would also cost a second pass.
    fn clear_round(&mut self, dots: &Bitmap, column: i32, row: i32) {
        let [across, down] = [self.head().finest_column(), self.head().pin_pitch()]
            .map(|step| (HALO / step.in_points()).round() as i32);
        let clear = |dots: &mut Bitmap, x: i32, y: i32| {
            if (0..dots.width() as i32).contains(&x) && (0..dots.height() as i32).contains(&y) {
                dots.clear(x as usize, y as usize);
            }
        };
        for y in row - down..row + dots.height() as i32 + down {
            (column - across..column + dots.width() as i32 + across)
                .for_each(|x| clear(&mut self.stamps, x, y));
        }
        for (x, y) in dots.dots().map(|(x, y)| (column + x as i32, row + y as i32)) {
            [x - 1, x + 1].into_iter().for_each(|x| clear(&mut self.ruling, x, y));
            for plane in self.planes.iter_mut().filter(|_| self.has_pictures) {
                (y - down..=y + down).for_each(|y| {
                    (x - across..=x + across).for_each(|x| clear(&mut plane.dots, x, y))
                });
            }
        }
    }

    pub fn into_page(mut self, length: Length) -> Page {
        for LooseType { plane, column, row, dots } in std::mem::take(&mut self.loose_type) {
            self.plane(plane).dots.stamp(&dots, column as isize, row as isize);
        }
        self.planes[0].dots.stamp(&self.ruling, 0, 0);
        self.planes[0].dots.stamp(&self.stamps, 0, 0);
        self.planes.retain(|plane| !plane.pieces.is_empty() || !plane.dots.is_blank());
        for plane in &mut self.planes {
            plane.dots.remove_neighbours();
        }
        Page { planes: self.planes, joins: Some(self.joins), ..Page::blank(length) }
    }
}
