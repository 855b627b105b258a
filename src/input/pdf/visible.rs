//! Compares a phrase's outlines with the drawn page, and lifts it out.

use super::fonts::Fonts;
use super::grey::Grey;
use super::phrases::Phrase;
use cairo::{Context, Format, ImageSurface};
use hayro::kurbo::{Affine, BezPath, PathEl, Rect};
use std::ops::Range;

/// Ground darker than this would bury a printer's thin strokes.
const DARKEST_GROUND: u8 = 100;
/// How much darker than the ground a pixel must be to count as something else's ink.
const STANDS_OUT: u8 = 60;
/// Two renderers differ in this many pixels even when nothing is wrong.
const STRAY_PIXELS: usize = 4;
/// The least height of a printer's capitals, in points.
const CAPITALS: f64 = 6.5;

/// The pixels that a phrase's glyphs cover.
pub struct Footprint {
    columns: Range<usize>,
    rows: Range<usize>,
    /// Whether each is covered or beside one that is.
    touched: Vec<bool>,
    ground: u8,
}

/// The band in which the printer's characters will stand.
fn body(phrase: &Phrase) -> Rect {
    Rect::new(
        phrase.left,
        phrase.baseline - CAPITALS.max(0.68 * phrase.size),
        phrase.right,
        phrase.baseline - 0.6,
    )
}

fn trace(context: &Context, path: &BezPath) {
    for element in path.iter() {
        match element {
            PathEl::MoveTo(to) => context.move_to(to.x, to.y),
            PathEl::LineTo(to) => context.line_to(to.x, to.y),
            PathEl::QuadTo(via, to) => {
                let from = context.current_point().map_or(via, Into::into);
                let (first, second) = (via.lerp(from, 1.0 / 3.0), via.lerp(to, 1.0 / 3.0));
                context.curve_to(first.x, first.y, second.x, second.y, to.x, to.y);
            }
            PathEl::CurveTo(first, second, to) => {
                context.curve_to(first.x, first.y, second.x, second.y, to.x, to.y)
            }
            PathEl::ClosePath => context.close_path(),
        }
    }
}

/// How much of each pixel in a window the outlines cover, with rows of the window's width.
fn coverage(
    outlines: &[(BezPath, f64)],
    columns: &Range<usize>,
    rows: &Range<usize>,
) -> Option<Vec<u8>> {
    let mut surface =
        ImageSurface::create(Format::A8, columns.len() as i32, rows.len() as i32).ok()?;
    let context = Context::new(&surface).ok()?;
    context.translate(-(columns.start as f64), -(rows.start as f64));
    context.set_line_join(cairo::LineJoin::Round);
    for (outline, stroke) in outlines {
        trace(&context, outline);
        if *stroke > 0.0 {
            context.set_line_width(*stroke);
            context.stroke().ok()?;
        }
        context.fill().ok()?;
    }
    drop(context);
    let stride = surface.stride() as usize;
    Some(
        surface
            .data()
            .ok()?
            .chunks(stride.max(1))
            .flat_map(|row| &row[..columns.len()])
            .copied()
            .collect(),
    )
}

fn grown(covered: &[u8], width: usize) -> Vec<bool> {
    let mut touched = vec![false; covered.len()];
    for (index, _) in covered.iter().enumerate().filter(|&(_, &cover)| cover > 0) {
        for middle in [index.saturating_sub(width), index, index + width] {
            touched
                .iter_mut()
                .take(middle + 2)
                .skip(middle.saturating_sub(1))
                .for_each(|near| *near = true);
        }
    }
    touched
}

impl Footprint {
    /// `None` unless the page shows the whole phrase, on a light ground, with nothing across it.
    pub fn of(phrase: &Phrase, fonts: &Fonts, grey: &Grey) -> Option<Self> {
        let glyphs = || phrase.words.iter().flat_map(|word| &word.glyphs);
        let to_pixels: Affine = grey.to_pixels();
        let outlines: Vec<(BezPath, f64)> = glyphs()
            .map(|glyph| {
                (
                    to_pixels * glyph.transform * &fonts.shapes[glyph.shape].outline,
                    glyph.stroke * f64::from(grey.grid.down) / 72.0,
                )
            })
            .collect();
        let inked = outlines
            .iter()
            .map(|(outline, stroke)| outline.control_box().inflate(*stroke, *stroke))
            .reduce(|a, b| a.union(b))?;
        let (columns, rows) = grey.window(
            to_pixels.inverse().transform_rect_bbox(inked.inflate(3.0, 2.0)).union(body(phrase)),
        );
        let whole_page = Rect::new(0.0, 0.0, grey.width as f64, grey.height as f64);
        if !whole_page.contains_rect(inked) || inked.area() <= 0.0 {
            return None;
        }
        let covered = coverage(&outlines, &columns, &rows)?;
        let mut footprint =
            Self { touched: grown(&covered, columns.len()), columns, rows, ground: 0 };

        let ink = u16::from(glyphs().map(|glyph| glyph.ink).min()?);
        let is_missing = |&(index, &cover): &(usize, &u8)| {
            let (x, y) = (
                footprint.columns.start + index % footprint.columns.len(),
                footprint.rows.start + index / footprint.columns.len(),
            );
            u16::from(grey.at(x, y)) < u16::from(cover) * ink / 255 / 3
        };
        let missing = covered
            .iter()
            .enumerate()
            .filter(|&(_, &cover)| cover > 150)
            .filter(is_missing)
            .count();

        let mut around = [0; 256];
        let (body_columns, body_rows) = grey.window(body(phrase).inflate(-0.5, 0.0));
        for y in body_rows {
            body_columns
                .clone()
                .filter(|&x| !footprint.touches(x, y))
                .for_each(|x| around[usize::from(grey.at(x, y))] += 1);
        }
        footprint.ground = (0..=u8::MAX).max_by_key(|&ink| around[usize::from(ink)])?;
        let foreign: usize =
            around.iter().skip(usize::from(footprint.ground) + usize::from(STANDS_OUT)).sum();
        let shows = ink > u16::from(footprint.ground) + 30;
        (missing <= STRAY_PIXELS
            && foreign <= STRAY_PIXELS
            && footprint.ground <= DARKEST_GROUND
            && shows)
            .then_some(footprint)
    }

    fn touches(&self, x: usize, y: usize) -> bool {
        self.columns.contains(&x)
            && self.rows.contains(&y)
            && self.touched[(y - self.rows.start) * self.columns.len() + x - self.columns.start]
    }

    /// How far left and right of the phrase the page is clear, up to `reach` points.
    pub fn clear_span(&self, phrase: &Phrase, grey: &Grey, reach: f64) -> Range<f64> {
        let (own, rows) = grey.window(body(phrase));
        let (limit, _) = grey.window(body(phrase).inflate(reach, 0.0));
        let is_inked = |&x: &usize| {
            rows.clone().any(|y| {
                grey.at(x, y) >= self.ground.saturating_add(STANDS_OUT) && !self.touches(x, y)
            })
        };
        let left = (limit.start..own.start).rfind(is_inked).map_or(limit.start, |x| x + 1);
        let right = (own.end..limit.end).find(is_inked).unwrap_or(limit.end);
        let [left, right] = [left, right].map(|x| x as f64 * 72.0 / f64::from(grey.grid.across));
        left..right
    }

    /// Leaves a tint off the `area` that the printer's characters will take, or it would bury them.
    pub fn clear_ground(&self, area: Rect, grey: &mut Grey) {
        let (columns, rows) = grey.window(area);
        for y in rows.filter(|_| self.ground > 0) {
            let pixels = &mut grey.ink[y * grey.width..][columns.clone()];
            pixels
                .iter_mut()
                .filter(|ink| **ink <= self.ground + STANDS_OUT / 4)
                .for_each(|ink| *ink = 0);
        }
    }

    /// Paints over the glyphs with what lies either side, which mends a tint or an underline.
    pub fn erase(&self, grey: &mut Grey) {
        for (y, touched) in self.rows.clone().zip(self.touched.chunks(self.columns.len())) {
            let row = &mut grey.ink[y * grey.width..][..grey.width];
            let mut x = self.columns.start;
            for same in touched.chunk_by(|a, b| a == b) {
                if same[0] {
                    let beside = |x: usize| row.get(x).copied().unwrap_or(0);
                    let fill = beside(x.wrapping_sub(1)).min(beside(x + same.len()));
                    row[x..x + same.len()].fill(fill);
                }
                x += same.len();
            }
        }
    }
}
