//! CUPS, PWG and Apple raster into pages of dots.

mod header;
mod rows;
#[cfg(any(test, fuzzing))]
pub mod testing;
#[cfg(test)]
mod tests;

pub use header::is_raster;

use super::Target;
use super::picture::{Canvas, INK_LOST, Picture, Reducer, Rendering};
use crate::error::{Error, Result, reading};
use crate::page::Page;
use crate::printer::{Bitmap, Grid, Length, Model, Paper};
use header::{Format, Header};
use rows::Rows;
use std::io::{self, BufRead};

/// `fits` scales each page to what the head can reach. `sink` also gets the number of copies that the page's header asks for.
pub fn pages(
    source: &mut dyn BufRead,
    target: &Target,
    picture: &Picture,
    fits: bool,
    sink: &mut dyn FnMut(Page, u32) -> Result<()>,
) -> Result<()> {
    let format = Format::read(source).map_err(|error| cut_short(error, 1))?;
    for number in 1.. {
        if source.fill_buf().map_err(reading)?.is_empty() {
            break;
        }
        let bytes = format.read_header(source).map_err(|error| cut_short(error, number))?;
        let header = format
            .parse(&bytes)
            .map_err(|problem| Error::Document(format!("page {number}: {problem}")))?;
        let canvas = read_page(source, &header, target, picture, fits)
            .map_err(|error| cut_short(error, number))?;
        if canvas.lost_ink() {
            log::warn!("page {number}: {INK_LOST}");
        }
        sink(canvas.into_page(), header.copies)?;
    }
    Ok(())
}

fn cut_short(error: io::Error, page: u64) -> Error {
    match error.kind() {
        io::ErrorKind::UnexpectedEof => Error::Document(format!(
            "page {page}: the raster data is cut short; check the program that made it, and send it again"
        )),
        _ => reading(error),
    }
}

/// The resolution and corner at which a page's pixels just fill what the head can reach.
fn fitted(header: &Header, paper: &Paper, model: &Model) -> (Grid, (Length, Length)) {
    let (room, Grid { across, down }) =
        ((paper.printable_width(model), paper.printable_length()), header.grid);
    let share =
        |pixels: usize, dpi: i32, room: Length| pixels as f64 / f64::from(dpi) / room.in_inches();
    let shrink = share(header.width, across, room.0).max(share(header.height, down, room.1));
    // A raster is only shrunk: enlarging would add nothing but time.
    let finer = |dpi: i32| (f64::from(dpi) * shrink.max(1.0) - 1e-3).ceil() as i32;
    let grid = Grid::new(finer(across), finer(down));
    let width = Length::fraction(header.width as i32, grid.across);
    (grid, ((paper.width - width) / 2, paper.top_margin()))
}

fn read_page(
    source: &mut dyn BufRead,
    header: &Header,
    target: &Target,
    picture: &Picture,
    fits: bool,
) -> io::Result<Canvas> {
    let paper = target.paper_for(header.sheet.0, header.sheet.1);
    // As in CUPS, a narrower page sits in the middle of the form.
    let corner = (header.corner.0 + (paper.width - header.sheet.0) / 2, header.corner.1);
    let (grid, corner) =
        if fits { fitted(header, &paper, &target.model) } else { (header.grid, corner) };
    let mut rows = Rows::new(source, header);
    let is_own_grid = target.model.grids().contains(&header.grid)
        && picture.named_grid.is_none_or(|named| named == header.grid);
    if header.bits == 1 && is_own_grid && grid == header.grid {
        let mut canvas = Canvas::new(&target.model, &paper, header.grid, corner);
        let mut row = Bitmap::new(header.width, 1);
        for y in 0..header.height {
            row.load_row(0, rows.next_bits()?);
            canvas.put_row(y, row.row(0));
        }
        return Ok(canvas);
    }
    let canvas = Canvas::new(&target.model, &paper, picture.grid(&target.model), corner);
    let mut reducer =
        Reducer::new(canvas, picture, grid, (header.width, header.height), Rendering::WholePixels);
    for _ in 0..header.height {
        reducer.add_row(rows.next_ink()?);
    }
    Ok(reducer.finish())
}
