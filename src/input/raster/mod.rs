//! CUPS, PWG and Apple raster into pages of dots.

mod header;
mod rows;
#[cfg(any(test, fuzzing))]
pub mod testing;
#[cfg(test)]
mod tests;

pub use header::is_raster;

use super::Target;
use super::picture::{Canvas, Picture, Reducer, Rendering, warn_of_loss};
use crate::error::{Error, Result, reading};
use crate::page::Page;
use crate::printer::Bitmap;
use header::{Format, Header};
use rows::Rows;
use std::io::{self, BufRead};

/// `sink` also gets the number of copies that the page's header asks for.
pub fn pages(
    source: &mut dyn BufRead,
    target: &Target,
    picture: &Picture,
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
        let canvas = read_page(source, &header, target, picture)
            .map_err(|error| cut_short(error, number))?;
        if canvas.lost_ink() {
            warn_of_loss(number);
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

fn read_page(
    source: &mut dyn BufRead,
    header: &Header,
    target: &Target,
    picture: &Picture,
) -> io::Result<Canvas> {
    let paper = target.paper_for(header.sheet.0, header.sheet.1);
    // As in CUPS, a narrower page sits in the middle of the form.
    let corner = (header.corner.0 + (paper.width - header.sheet.0) / 2, header.corner.1);
    let mut rows = Rows::new(source, header);
    let is_own_grid = target.model.grids().contains(&header.grid)
        && picture.named_grid.is_none_or(|named| named == header.grid);
    if header.bits == 1 && is_own_grid {
        let mut canvas = Canvas::new(&target.model, &paper, header.grid, corner);
        let mut row = Bitmap::new(header.width, 1);
        for y in 0..header.height {
            row.load_row(0, rows.next_bits()?);
            canvas.put_row(y, row.row(0));
        }
        return Ok(canvas);
    }
    let canvas = Canvas::new(&target.model, &paper, picture.grid(&target.model), corner);
    let mut reducer = Reducer::new(
        canvas,
        picture,
        header.grid,
        (header.width, header.height),
        Rendering::WholePixels,
    );
    for _ in 0..header.height {
        reducer.add_row(rows.next_ink()?);
    }
    Ok(reducer.finish())
}
