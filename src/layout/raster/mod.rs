//! Lays a raster out.
//!
//! Takes its pages a row at a time, and gives each as dots: as a page of type, or else as a picture.

mod as_type;
#[cfg(test)]
mod tests;

use crate::layout::halftone::{Canvas, Halftoning, Reducer, Rendering};
use crate::layout::impose::dots_lost;
use crate::layout::impose::{Scaling, shrinking_note};
use crate::layout::typeset::Typesetter;
use crate::page::{Page, Tail};
use crate::printer::Target;
use crate::printer::{Bitmap, Grid, Length, Model, Paper, SHORTEST_FORM};
use crate::read::raster::{Header, LARGEST_SIDE_INCHES, RasterFormat, RasterRows};
use crate::report::{Error, Finding, Result, reading};
use std::io::{self, BufRead};

const SLICE_INCHES: usize = 11;

/// `sink` also gets the number of copies that the page's header asks for.
pub fn pages(
    source: &mut dyn BufRead,
    target: &Target,
    scaling: Scaling,
    typesetter: &Typesetter,
    sink: &mut dyn FnMut(Page, Vec<Finding>, u32) -> Result<()>,
) -> Result<()> {
    let picture = &typesetter.picture;
    let fits = scaling == Scaling::Fit;
    let format = RasterFormat::read(source).map_err(|error| cut_short(error, 1))?;
    for number in 1.. {
        if source.fill_buf().map_err(reading)?.is_empty() {
            break;
        }
        let bytes = format.read_header(source).map_err(|error| cut_short(error, number))?;
        let header = format
            .parse(&bytes)
            .map_err(|problem| Error::Document(format!("page {number}: {problem}")))?;
        let longest = LARGEST_SIDE_INCHES as usize * header.grid.down as usize;
        if header.height > longest && !target.paper.is_roll {
            return Err(Error::Document(format!(
                "page {number} is longer than the limit of {} in; choose a smaller page, or InputSlot=Roll",
                LARGEST_SIDE_INCHES
            )));
        }
        let mut rows = RasterRows::new(source, &header);
        let slices = slices(&header, target, fits);
        let scale = f64::from(header.grid.across) / f64::from(slices[0].grid.across);
        let mut findings = Vec::from_iter(shrinking_note(scale));
        if let [slice] = &slices[..]
            && !is_dot_for_dot(&header, slice, target, picture)
            && as_type::suits(&header, slice.grid, picture)
        {
            let size = (header.width, slice.rows);
            let typeset = as_type::set(
                &mut rows,
                size,
                slice.grid,
                slice.corner,
                &slice.paper,
                scaling,
                typesetter,
            )
            .map_err(|error| cut_short(error, number))?;
            findings.extend(typeset.findings);
            sink(typeset.page, findings, header.copies)?;
            continue;
        }
        for slice in slices {
            let canvas = read_slice(&mut rows, &header, &slice, target, picture)
                .map_err(|error| cut_short(error, number))?;
            if canvas.lost_ink() {
                findings.push(dots_lost(&target.paper));
            }
            let page = Page { tail: slice.tail, ..canvas.into_page() };
            sink(page, std::mem::take(&mut findings), header.copies)?;
        }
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
    let room = (paper.printable_width(model), paper.printable_length());
    let Grid { across, down } = header.grid;
    let share =
        |pixels: usize, dpi: i32, room: Length| pixels as f64 / f64::from(dpi) / room.in_inches();
    let shrink = share(header.width, across, room.0).max(share(header.height, down, room.1));
    // A raster is only shrunk: enlarging would add nothing but time.
    let finer = |dpi: i32| (f64::from(dpi) * shrink.max(1.0) - 1e-3).ceil() as i32;
    let grid = Grid::new(finer(across), finer(down));
    let width = Length::fraction(header.width as i32, grid.across);
    (grid, ((paper.width - width) / 2, paper.top_margin()))
}

/// Some of a page's rows, and where they go.
struct Slice {
    rows: usize,
    paper: Paper,
    grid: Grid,
    corner: (Length, Length),
    tail: Tail,
}

/// One, but on a roll as many as keep memory from growing with the page.
fn slices(header: &Header, target: &Target, fits: bool) -> Vec<Slice> {
    let mut paper = target.paper_for(header.sheet.0, header.sheet.1);
    // As in CUPS, a narrower page sits in the middle of the form.
    let corner = (header.corner.0 + (paper.width - header.sheet.0) / 2, header.corner.1);
    let (grid, mut corner) =
        if fits { fitted(header, &paper, &target.model) } else { (header.grid, corner) };
    let mut slices = Vec::new();
    let mut left = header.height;
    let rows = SLICE_INCHES * grid.down as usize;
    while paper.is_roll && left > 2 * rows {
        let top = (corner.1 + paper.offset_y).round_to(target.model.exact_feed());
        let length = top + Length::inches(SLICE_INCHES as i32);
        slices.push(Slice {
            rows,
            paper: Paper { length, ..paper },
            grid,
            corner,
            tail: Tail::Continues,
        });
        corner.1 = Length::ZERO;
        paper.offset_y = Length::ZERO;
        left -= rows;
    }
    if paper.is_roll {
        let foot = corner.1 + paper.offset_y + Length::fraction(left as i32, grid.down);
        paper.length = foot.max(SHORTEST_FORM).ceil_to(target.model.exact_feed());
    }
    slices.push(Slice { rows: left, paper, grid, corner, tail: Tail::Spare });
    slices
}

/// Whether the program that made it has chosen each dot.
fn is_dot_for_dot(header: &Header, slice: &Slice, target: &Target, picture: &Halftoning) -> bool {
    let is_own_grid = target.model.grids().contains(&header.grid)
        && picture.named_grid.is_none_or(|named| named == header.grid);
    header.bits == 1 && is_own_grid && slice.grid == header.grid
}

fn read_slice(
    rows: &mut RasterRows,
    header: &Header,
    slice: &Slice,
    target: &Target,
    picture: &Halftoning,
) -> io::Result<Canvas> {
    if is_dot_for_dot(header, slice, target, picture) {
        let mut canvas = Canvas::new(&target.model, &slice.paper, header.grid, slice.corner);
        let mut row = Bitmap::new(header.width, 1);
        for y in 0..slice.rows {
            row.load_row(0, rows.next_bits()?);
            canvas.put_row(y, row.row(0));
        }
        return Ok(canvas);
    }
    let canvas =
        Canvas::new(&target.model, &slice.paper, picture.grid(&target.model), slice.corner);
    let mut reducer = Reducer::new(
        canvas,
        picture,
        slice.grid,
        (header.width, slice.rows),
        Rendering::WholePixels,
    );
    for _ in 0..slice.rows {
        reducer.add_row(rows.next_ink()?);
    }
    Ok(reducer.finish())
}
