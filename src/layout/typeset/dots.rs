//! The dots of a form as they are gathered, on the head's finest columns.

use super::dashes;
use super::frame::PageBitmap;
use crate::page::{Area, Page, Piece, Plane};
use crate::printer::{Bitmap, Head, Length, Model};
use std::ops::Range;

/// A dash that is further from a field is not read as part of it.
const BESIDE_TYPE: Length = Length::points(5);

#[derive(Clone)]
pub struct PageDots<'a> {
    model: &'a Model,
    reach: (Length, Length),
    /// The first lies on the pins' rows, and the others between them. Until the page is finished,
    /// their own dots are the pictures'.
    planes: Vec<Plane>,
    joins: Vec<Area>,
    /// The dots of rules.
    ruling: Bitmap,
    /// Those of the rules that may be dashed, but for their ends.
    dashable: Bitmap,
    /// Those of stamps, which are cleared from behind whole fields.
    stamps: Bitmap,
    /// Type and codes that no one band holds, each with the top of its plane.
    tall: Vec<(Length, PageBitmap)>,
}

fn on_page(range: Range<i32>) -> Range<usize> {
    range.start.max(0) as usize..range.end.max(0) as usize
}

fn clear(dots: &mut Bitmap, columns: Range<i32>, rows: Range<i32>) {
    dots.clear_part(on_page(columns), on_page(rows));
}

/// Puts each dot on every `stride`th column.
fn spaced(dots: &Bitmap, stride: usize) -> Bitmap {
    if stride == 1 {
        return dots.clone();
    }
    let mut wide = Bitmap::new(dots.width() * stride, dots.height());
    for (x, y) in dots.dots() {
        wide.set(x * stride, y);
    }
    wide
}

impl<'a> PageDots<'a> {
    pub fn new(model: &'a Model, reach: (Length, Length)) -> Self {
        let mut page = Self {
            model,
            reach,
            planes: Vec::new(),
            joins: Vec::new(),
            ruling: Bitmap::default(),
            dashable: Bitmap::default(),
            stamps: Bitmap::default(),
            tall: Vec::new(),
        };
        page.ruling = page.plane(Length::ZERO).dots.clone();
        page
    }

    pub fn head(&self) -> Head {
        self.model.head
    }

    fn plane(&mut self, y: Length) -> &mut Plane {
        let at = self.planes.iter().position(|plane| plane.y == y).unwrap_or(self.planes.len());
        if at == self.planes.len() {
            let column = self.head().finest_column();
            let row = self.head().pin_pitch();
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

    pub fn dashable(&mut self) -> &mut Bitmap {
        if self.dashable.width() == 0 {
            self.dashable = Bitmap::new(self.ruling.width(), self.ruling.height());
        }
        &mut self.dashable
    }

    pub fn stamps(&mut self) -> &mut Bitmap {
        if self.stamps.width() == 0 {
            self.stamps = Bitmap::new(self.ruling.width(), self.ruling.height());
        }
        &mut self.stamps
    }

    /// Asks that the passes over `area` line up.
    pub fn join(&mut self, area: Area) {
        self.joins.push(area);
    }

    pub fn add_picture(&mut self, picture: &Plane, corner: (Length, Length)) {
        let finest = self.head().finest_column();
        let dots = spaced(&picture.dots, picture.column_step.steps(finest) as usize);
        let row = corner.1.nearest_steps(self.head().pin_pitch());
        self.plane(picture.y).dots.stamp(
            &dots,
            corner.0.nearest_steps(finest) as isize,
            row as isize,
        );
    }

    /// The columns and the pins' rows whose dots have their middles in `area`.
    fn within(&self, area: Area) -> (Range<i32>, Range<i32>) {
        let radius = self.head().dot_size() / 2;
        let first = |edge: Length, step: Length| (edge - radius).ceil_to(step).steps(step);
        let column = |x: Length| first(x, self.head().finest_column());
        let row = |y: Length| first(y, self.head().pin_pitch());
        (column(area.left)..column(area.right), row(area.top)..row(area.bottom))
    }

    pub fn clear_pictures(&mut self, area: Area) {
        let (columns, rows) = self.within(area);
        for plane in &mut self.planes {
            clear(&mut plane.dots, columns.clone(), rows.clone());
        }
    }

    pub fn clear_stamps(&mut self, area: Area) {
        let (columns, rows) = self.within(area);
        clear(&mut self.stamps, columns, rows);
    }

    /// Adds type or a code, which has so many `passes` for each of the pins' rows. Its rows from
    /// `descent` on hang under a baseline.
    pub fn add(&mut self, ink: &PageBitmap, passes: i32, descent: Option<i32>) {
        let head = self.head();
        let is_tall = passes > 1 || ink.dots.height() > head.band_pins() as usize;
        if is_tall {
            self.join(ink.area(head, passes));
        }
        for phase in 0..passes {
            let first = (phase - ink.row).rem_euclid(passes);
            let layer = PageBitmap {
                column: ink.column,
                row: (ink.row + first).div_euclid(passes),
                dots: ink.dots.every_nth_row(first as usize, passes as usize),
            };
            self.clear_round(&layer, descent.map(|row| row.div_euclid(passes)));
            let y = self.model.interleave_feed(head.pin_pitch() * phase / passes);
            let plane = self.plane(y);
            let place = |at: i32, length: usize, room: usize| {
                usize::try_from(at).ok().filter(|at| at + length <= room)
            };
            let column = place(layer.column, layer.dots.width(), plane.dots.width());
            let row = place(layer.row, layer.dots.height(), plane.dots.height());
            match column.zip(row) {
                Some((column, row))
                    if (1..=head.band_pins() as usize).contains(&layer.dots.height()) =>
                {
                    plane.pieces.push(Piece { column, row, dots: layer.dots })
                }
                _ => self.tall.push((y, layer)),
            }
        }
    }

    /// Leaves a dot's width of paper between type and pictures. An underline is broken where a
    /// descender meets it, or a comma would be a point.
    fn clear_round(&mut self, ink: &PageBitmap, descent: Option<i32>) {
        let dot = self.head().dot_size();
        let across = dot.nearest_steps(self.head().finest_column());
        let down = dot.nearest_steps(self.head().pin_pitch());
        let columns = ink.column - 2 * across..ink.column + ink.dots.width() as i32 + 2 * across;
        let rows = ink.row - down..ink.row + ink.dots.height() as i32 + down;
        let is_near =
            |dots: &&mut Bitmap| dots.has_dot_in(on_page(columns.clone()), on_page(rows.clone()));
        let dots = || ink.dots.dots().map(|(x, y)| (ink.column + x as i32, ink.row + y as i32));
        for ruling in [&mut self.ruling, &mut self.dashable].into_iter().filter(is_near) {
            for (x, y) in dots() {
                // A rule's dot in the next column would cost a second pass.
                let reach = if descent.is_some_and(|first| y >= first) { 2 * across } else { 1 };
                clear(ruling, x - reach..x + reach + 1, y..y + 1);
            }
        }
        for pictures in self.planes.iter_mut().map(|plane| &mut plane.dots).filter(is_near) {
            for (x, y) in dots() {
                clear(pictures, x - across..x + across + 1, y - down..y + down + 1);
            }
        }
    }

    /// A dash beside a figure would read as a 1, so a rule there is whole for a band either way.
    pub fn keep_rules_whole_beside(&mut self, field: Area) {
        let band = self.head().pin_pitch() * self.head().band_pins();
        let across = field.left - BESIDE_TYPE..field.right + BESIDE_TYPE;
        let (columns, rows) = self.within(Area::new(across, field.top - band..field.bottom + band));
        let (columns, rows) = (on_page(columns), on_page(rows));
        for y in rows.start..rows.end.min(self.dashable.height()) {
            let kept = self.dashable.folded(columns.clone(), y..y + 1);
            for (word, more) in self.ruling.row_mut(y).iter_mut().zip(kept) {
                *word |= more;
            }
        }
    }

    fn add_dashed_rules(&mut self) {
        let pins = self.head().band_pins() as usize;
        let plane = &mut self.planes[0];
        let own_bottom = |row: usize| (!plane.dots.row_is_blank(row)).then_some(row + 1);
        let mut bottoms: Vec<Option<usize>> = (0..plane.dots.height()).map(own_bottom).collect();
        for piece in &plane.pieces {
            bottoms[piece.row] = bottoms[piece.row].max(Some(piece.row + piece.dots.height()));
        }
        for rows in dashes::gaps(&bottoms, pins) {
            self.dashable.clear_part(0..plane.dots.width(), rows);
        }
        plane.dots.stamp(&self.dashable, 0, 0);
    }

    pub fn into_page(mut self, length: Length) -> Page {
        for (y, PageBitmap { column, row, dots }) in std::mem::take(&mut self.tall) {
            self.plane(y).dots.stamp(&dots, column as isize, row as isize);
        }
        self.planes[0].dots.stamp(&self.ruling, 0, 0);
        self.planes[0].dots.stamp(&self.stamps, 0, 0);
        if !self.dashable.is_blank() {
            self.add_dashed_rules();
        }
        self.planes.retain(|plane| !plane.pieces.is_empty() || !plane.dots.is_blank());
        for plane in &mut self.planes {
            plane.dots.remove_neighbours();
        }
        Page { planes: self.planes, joins: Some(self.joins), ..Page::blank(length) }
    }
}
