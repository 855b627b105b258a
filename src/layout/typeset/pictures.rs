//! Prints what is neither type nor rule, each patch on the coarsest grid that keeps its detail.

use super::choices::Typesetter;
use super::detail::Detail;
use super::dots::PageDots;
use super::stamps::{SMALLEST_STAMP, is_stamp};
use crate::layout::halftone::{Canvas, Halftoning, Reducer, Rendering};
use crate::page::{Area, Plane};
use crate::printer::{Grid, Length, Quality, Wires};
use crate::scene::{Fill, Grey, Heading, Letter};
use kurbo::Vec2;

/// Heights of capitals, in points. From the first, white letters read on a dark ground; past the
/// second, any are a picture.
const READS_REVERSED: f64 = 11.0;
const LARGEST_TYPE: f64 = 72.0;
/// Detail finer than these, in points, needs a 9-pin head's second pass, its third, and a 24-pin
/// head's finest columns.
const NEEDS_TWO_PASSES: f64 = 2.6;
const NEEDS_THREE_PASSES: f64 = 1.3;
const NEEDS_FINE_COLUMNS: f64 = 2.0;
/// The scalloped sides of a single pass hide a difference between bars this narrow.
const BARS_NEED_TWO_PASSES: f64 = 0.8;

/// What a 9-pin head prints at its full speed, if no dots are neighbours.
const FULL_SPEED: Grid = Grid::new(120, 72);

/// Whether a letter is set as type, rather than painted.
pub fn is_type(letter: &Letter) -> bool {
    let height = letter.cap_height();
    let is_decoration = is_stamp(letter) || (letter.is_reversed() && height >= READS_REVERSED);
    Heading::of(letter).is_some()
        && height <= LARGEST_TYPE
        && letter.bounds().size().max_side() <= 3.0 * LARGEST_TYPE
        && !is_decoration
}

/// A letter that is not type, as part of the picture.
pub fn painted(letter: &Letter) -> Fill {
    let keeps_ink = letter.is_reversed() || letter.cap_height() >= SMALLEST_STAMP;
    Letter { ink: if keeps_ink { letter.ink } else { u8::MAX }, ..letter.clone() }.as_drawn()
}

pub fn pixels_per_point(grid: Grid) -> Vec2 {
    Vec2::new(f64::from(grid.across), f64::from(grid.down)) / 72.0
}

/// `black` is the ink that prints solid.
pub fn reduce(grey: &Grey, black: u8, picture: &Halftoning, canvas: Canvas) -> Vec<Plane> {
    let dpi = |scale: f64| (scale * 72.0).round() as i32;
    let source = Grid::new(dpi(grey.scale.x), dpi(grey.scale.y));
    let size = (grey.width(), grey.height());
    let mut reducer = Reducer::new(canvas, picture, source, size, Rendering::Antialiased);
    let levels: [u8; 256] =
        std::array::from_fn(|ink| (ink * 255 / usize::from(black)).min(255) as u8);
    let levelled = |row: &[u8]| row.iter().map(|&ink| levels[usize::from(ink)]).collect::<Vec<_>>();
    for row in grey.rows() {
        match black {
            u8::MAX => reducer.add_row(row),
            _ => reducer.add_row(&levelled(row)),
        }
    }
    reducer.finish().into_page().planes
}

fn grid(detail: &Detail, has_small_letters: bool, typesetter: &Typesetter) -> Grid {
    let model = typesetter.model;
    let quality = typesetter.picture.quality;
    let is_fine = has_small_letters
        || detail.is_bar_code()
        || [&detail.down, &detail.across].iter().any(|way| way.is_finer_than(NEEDS_TWO_PASSES));
    if model.grids().contains(&FULL_SPEED) && quality == Quality::Draft && !is_fine {
        return FULL_SPEED;
    }
    model.grid_for(match model.head.wires() {
        Wires::Coarse
            if (has_small_letters || detail.down.is_finer_than(NEEDS_THREE_PASSES))
                && quality != Quality::Draft =>
        {
            Quality::High
        }
        Wires::Coarse if has_small_letters || detail.down.is_finer_than(NEEDS_TWO_PASSES) => {
            Quality::Normal
        }
        Wires::Coarse
            if detail.is_bar_code() && detail.across.is_finer_than(BARS_NEED_TWO_PASSES) =>
        {
            Quality::Normal
        }
        Wires::Coarse => Quality::Draft,
        Wires::Fine if has_small_letters || detail.across.is_finer_than(NEEDS_FINE_COLUMNS) => {
            Quality::Normal
        }
        Wires::Fine => quality,
    })
}

/// The patch's corner is on one of the pins' rows. `letters` are those that are painted.
pub fn set(patch: &Grey, letters: &[Letter], typesetter: &Typesetter, page: &mut PageDots) {
    let model = typesetter.model;
    let bounds = patch.area(&patch.whole());
    let is_small = |letter: &Letter| {
        letter.cap_height() < READS_REVERSED && bounds.contains(letter.bounds().center())
    };
    let detail = Detail::of(patch);
    let grid = grid(&detail, letters.iter().any(is_small), typesetter);
    // The weight that makes type look right would close a code's narrow spaces.
    let lighter = i32::from(detail.is_bar_code());
    let picture = Halftoning {
        darkness: (typesetter.picture.darkness - lighter).max(-2),
        ..typesetter.picture
    };
    let area = Area::from(bounds);
    let canvas = Canvas::covering(model, grid, (area.width(), area.height()), Default::default());
    let canvas = if grid == FULL_SPEED { canvas.without_neighbours() } else { canvas };
    let planes = reduce(patch, detail.code_ink.unwrap_or(u8::MAX), &picture, canvas);
    let corner: (Length, Length) = (area.left, area.top);
    for plane in planes.iter() {
        page.add_picture(plane, corner);
    }
    let is_tall = |plane: &Plane| {
        plane.dots.inked_rows().is_some_and(|rows| rows.len() > model.head.band_pins() as usize)
    };
    if planes.len() > 1 || planes.iter().any(is_tall) {
        page.join(area);
    }
}
