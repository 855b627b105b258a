//! Prints a grey raster as a page of type, or as a picture if it has none.

use crate::layout::halftone::{Canvas, Halftoning, Reducer, Rendering};
use crate::layout::impose::{Imposed, Scaling, ink_lost};
use crate::layout::typeset::{Typeset, Typesetter};
use crate::printer::{Grid, Length, Paper};
use crate::read::raster::{Header, RasterRows};
use crate::scene::{Grey, Scene};
use kurbo::{Point, Vec2};
use std::io;

/// Coarser pixels do not hold the outlines of letters.
const LEAST_DPI: i32 = 100;
/// Type is looked for in a copy whose pixels are averaged, in whole numbers, to no less than this.
const ENOUGH_DPI: i32 = 240;
/// A larger page is taken a few rows at a time, as a picture. This is 14 by 12 inches at 600 dpi.
const MOST_PIXELS: usize = 64 << 20;
/// Paper of any tone is paler.
const FAINTEST_INK: u8 = u8::MAX / 3;

pub fn suits(header: &Header, grid: Grid, picture: &Halftoning) -> bool {
    !picture.is_as_drawn()
        && grid.across.min(grid.down) >= LEAST_DPI
        && header.width.max(header.height) <= i16::MAX as usize
        && header.width * header.height <= MOST_PIXELS
}

/// Each row that has ink: the column of its first, and its pixels from there to its last. Most of a
/// page is paper.
type InkedRows = Vec<(usize, Vec<u8>)>;

fn read(rows: &mut RasterRows, height: usize) -> io::Result<InkedRows> {
    let inked = |row: &[u8]| {
        // This test of a whole row is far quicker than the searches.
        if row.iter().fold(0, |any, ink| any | ink) == 0 {
            return (0, Vec::new());
        }
        let first = row.iter().position(|&ink| ink > 0).unwrap_or(0);
        let end = row.iter().rposition(|&ink| ink > 0).map_or(0, |last| last + 1);
        (first, row[first..end].to_vec())
    };
    (0..height).map(|_| rows.next_ink().map(inked)).collect()
}

fn averaged(rows: &InkedRows, width: usize, grid: Grid, corner: Point) -> Option<Grey> {
    let block = |dpi: i32| (1..=dpi / ENOUGH_DPI).rfind(|count| dpi % count == 0).unwrap_or(1);
    let scale = Vec2::new(
        f64::from(grid.across / block(grid.across)),
        f64::from(grid.down / block(grid.down)),
    ) / 72.0;
    let [across, down] = [grid.across, grid.down].map(|dpi| block(dpi) as usize);
    let mut grey = Grey::blank(width.div_ceil(across), rows.len().div_ceil(down), corner, scale)?;
    let mut sums = vec![0_u32; width];
    for (y, rows) in
        rows.chunks(down).enumerate().filter(|(_, rows)| rows.iter().any(|row| !row.1.is_empty()))
    {
        sums.fill(0);
        for (first, inks) in rows {
            for (sum, &ink) in sums[*first..].iter_mut().zip(inks) {
                *sum += u32::from(ink);
            }
        }
        for (pixel, sums) in grey.row_mut(y).iter_mut().zip(sums.chunks(across)) {
            *pixel = (sums.iter().sum::<u32>() / (across * down) as u32) as u8;
        }
    }
    Some(grey)
}

/// `corner` is the picture's top left, from that of the paper.
pub fn set(
    rows: &mut RasterRows,
    size: (usize, usize),
    grid: Grid,
    corner: (Length, Length),
    paper: &Paper,
    scaling: Scaling,
    typesetter: &Typesetter,
) -> io::Result<Typeset> {
    let Typesetter { model, picture, .. } = typesetter;
    let mut form = Imposed::blank(paper, model, scaling == Scaling::None);
    let left = corner.0 + paper.offset_x - form.corner.0;
    let top = corner.1 + paper.offset_y - form.corner.1;
    let inked = read(rows, size.1)?;
    let mut findings = Vec::new();
    if let Some(grey) =
        averaged(&inked, size.0, grid, Point::new(left.in_points(), top.in_points()))
    {
        let reach = form.scene.size.to_rect().inset(model.head.dot_size().in_points());
        if grey.bounds_of(FAINTEST_INK).is_some_and(|ink| !reach.contains_rect(ink)) {
            let page = Scene { fills: Vec::from_iter(grey.as_fill()), ..form.scene.clone() };
            form.findings.push(ink_lost(&page, form.scene.size.to_rect(), paper, form.corner));
        }
        findings.clone_from(&form.findings);
        if let Some(typeset) = typesetter.set_scan(form, grey) {
            return Ok(typeset);
        }
    }
    let canvas = Canvas::new(model, paper, picture.grid(model), corner);
    let mut reducer = Reducer::new(canvas, picture, grid, size, Rendering::WholePixels);
    let mut row = vec![0; size.0];
    for (first, inks) in inked {
        row.fill(0);
        row[first..][..inks.len()].copy_from_slice(&inks);
        reducer.add_row(&row);
    }
    Ok(Typeset { page: reducer.finish().into_page(), findings })
}
