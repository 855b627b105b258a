//! A part of a page as grey pixels.

use super::fill::{Brush, Fill, Paint};
use super::texture::Texture;
use cairo::{Format, ImageSurface, ImageSurfaceDataOwned};
use kurbo::{Affine, Point, Rect, Vec2};
use std::ops::Range;
use std::rc::Rc;

/// Some columns of some rows of pixels.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Window {
    pub columns: Range<usize>,
    pub rows: Range<usize>,
}

impl Window {
    pub fn union(&self, other: &Self) -> Self {
        let both = |a: &Range<usize>, b: &Range<usize>| a.start.min(b.start)..a.end.max(b.end);
        Self { columns: both(&self.columns, &other.columns), rows: both(&self.rows, &other.rows) }
    }

    pub fn pixels(&self) -> usize {
        self.columns.len() * self.rows.len()
    }
}

pub struct Grey {
    pixels: ImageSurfaceDataOwned,
    width: usize,
    height: usize,
    stride: usize,
    /// Where its first pixel is on the page.
    pub corner: Point,
    /// Pixels to the point.
    pub scale: Vec2,
}

impl Grey {
    /// `None` if it is empty, or larger than cairo takes.
    pub fn blank(width: usize, height: usize, corner: Point, scale: Vec2) -> Option<Self> {
        let [width, height] = [width, height].map(|side| i32::try_from(side).ok());
        Self::of(ImageSurface::create(Format::A8, width?, height?).ok()?, corner, scale)
    }

    pub(super) fn of(surface: ImageSurface, corner: Point, scale: Vec2) -> Option<Self> {
        let width = usize::try_from(surface.width()).ok()?;
        let height = usize::try_from(surface.height()).ok().filter(|&height| height > 0)?;
        let stride = usize::try_from(surface.stride()).ok().filter(|&stride| stride > 0)?;
        Some(Self { pixels: surface.take_data().ok()?, width, height, stride, corner, scale })
    }

    pub fn width(&self) -> usize {
        self.width
    }

    pub fn height(&self) -> usize {
        self.height
    }

    pub fn row(&self, y: usize) -> &[u8] {
        &self.pixels[y * self.stride..][..self.width]
    }

    pub fn row_mut(&mut self, y: usize) -> &mut [u8] {
        &mut self.pixels[y * self.stride..][..self.width]
    }

    pub fn rows(&self) -> impl Iterator<Item = &[u8]> {
        self.pixels.chunks(self.stride).map(|row| &row[..self.width])
    }

    pub fn whole(&self) -> Window {
        Window { columns: 0..self.width, rows: 0..self.height() }
    }

    /// Where some of its pixels are on the page.
    pub fn area(&self, window: &Window) -> Rect {
        let on_page = |x: usize, y: usize| {
            self.corner + Vec2::new(x as f64 / self.scale.x, y as f64 / self.scale.y)
        };
        let Window { columns, rows } = window;
        Rect::from_points(on_page(columns.start, rows.start), on_page(columns.end, rows.end))
    }

    /// Its pixels that lie in an area of the page.
    pub fn window(&self, area: Rect) -> Window {
        let area = area - self.corner.to_vec2();
        let column = |x: f64| ((x * self.scale.x).round() as usize).min(self.width);
        let row = |y: f64| ((y * self.scale.y).round() as usize).min(self.height());
        let left = column(area.x0);
        let top = row(area.y0);
        Window { columns: left..column(area.x1).max(left), rows: top..row(area.y1).max(top) }
    }

    /// The same with so many points more on each side, as far as there are pixels.
    pub fn around(&self, window: &Window, points: f64) -> Window {
        self.window(self.area(window).inflate(points, points))
    }

    pub fn part(&self, window: &Window) -> Option<Self> {
        let Window { columns, rows } = window;
        let corner = self.area(window).origin();
        let mut part = Self::blank(columns.len(), rows.len(), corner, self.scale)?;
        for (to, from) in rows.clone().enumerate() {
            part.row_mut(to).copy_from_slice(&self.row(from)[columns.clone()]);
        }
        Some(part)
    }

    /// Puts back a `part`.
    pub fn lay(&mut self, part: &Self) {
        let Window { columns, rows } = self.window(part.area(&part.whole()));
        for (y, row) in rows.zip(part.rows()) {
            for (own, &ink) in self.row_mut(y)[columns.clone()].iter_mut().zip(row) {
                *own = ink;
            }
        }
    }

    /// A picture that adds its ink to what is under it.
    pub fn as_fill(&self) -> Option<Fill> {
        let pixels = Texture::opaque(self.width, self.height(), |x, y| self.row(y)[x])?;
        let place = Affine::translate(self.corner.to_vec2())
            * Affine::scale_non_uniform(1.0 / self.scale.x, 1.0 / self.scale.y);
        let brush = Brush {
            paint: Paint::Picture(Rc::new(pixels), place),
            only_darkens: true,
            ..Brush::flat(0)
        };
        Some(Fill::rectangle(self.area(&self.whole()), brush))
    }

    /// How many pixels have each ink, among those of every fourth row.
    pub fn counts(&self, window: &Window) -> [usize; 256] {
        let mut counts = [0; 256];
        for y in window.rows.clone().step_by(4) {
            for &ink in self.row(y)[window.columns.clone()].iter() {
                counts[usize::from(ink)] += 1;
            }
        }
        counts
    }

    /// Changes each pixel of a window to its entry in `levels`.
    pub fn relevel(&mut self, window: &Window, levels: &[u8; 256]) {
        for y in window.rows.clone() {
            for pixel in &mut self.row_mut(y)[window.columns.clone()] {
                *pixel = levels[usize::from(*pixel)];
            }
        }
    }

    pub fn erase_paler(&mut self, window: &Window, than: u8) {
        self.relevel(
            window,
            &std::array::from_fn(|ink| if ink < than.into() { 0 } else { ink as u8 }),
        );
    }

    pub fn erase(&mut self, window: &Window) {
        for y in window.rows.clone() {
            self.row_mut(y)[window.columns.clone()].fill(0);
        }
    }

    /// The part of the page whose pixels hold at least `ink`.
    pub fn bounds_of(&self, ink: u8) -> Option<Rect> {
        let extent = |(y, row): (usize, &[u8])| {
            let left = row.iter().position(|&pixel| pixel >= ink)?;
            let right = row.iter().rposition(|&pixel| pixel >= ink)?;
            Some(Window { columns: left..right + 1, rows: y..y + 1 })
        };
        let inked = self.rows().enumerate().filter_map(extent).reduce(|a, b| a.union(&b));
        inked.map(|window| self.area(&window))
    }
}
