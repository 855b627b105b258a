//! A page of text as it is gathered, and its drawn characters as planes of dots.

use crate::fonts::{Fitted, rows_above_baseline, rows_per_pin};
use crate::page::{Area, Page, Piece, Plane, Run};
use crate::printer::{Bitmap, Head, Length, Model};
use std::ops::Range;
use std::rc::Rc;

/// Dots from an installed font, in the cells of a line whose top pin is at `y`.
#[derive(Clone)]
pub struct DrawnCells {
    pub x: Length,
    pub y: Length,
    pub width: Length,
    pub glyph: Rc<Fitted>,
}

#[derive(Clone, Default)]
pub struct TextInk {
    pub runs: Vec<Run>,
    pub drawn: Vec<DrawnCells>,
    pub red: Vec<Area>,
}

impl TextInk {
    pub fn is_empty(&self) -> bool {
        self.runs.is_empty() && self.drawn.is_empty()
    }

    /// Where each thing lies across, and its top pin.
    pub fn places(&self) -> impl Iterator<Item = (Range<Length>, Length)> {
        let runs = self.runs.iter().map(|run| (run.x..run.end(), run.y));
        runs.chain(self.drawn.iter().map(|drawn| (drawn.x..drawn.x + drawn.width, drawn.y)))
    }

    pub fn shift(&mut self, across: Length, down: Length) {
        let runs = self.runs.iter_mut().map(|run| (&mut run.x, &mut run.y));
        for (x, y) in runs.chain(self.drawn.iter_mut().map(|drawn| (&mut drawn.x, &mut drawn.y))) {
            *x += across;
            *y += down;
        }
        for area in &mut self.red {
            *area = Area::new(
                area.left + across..area.right + across,
                area.top + down..area.bottom + down,
            );
        }
    }

    pub fn into_page(mut self, length: Length, model: &Model) -> Page {
        let mut planes = Vec::new();
        let mut joins = Vec::new();
        self.drawn.sort_by_key(|drawn| drawn.y);
        for line in self.drawn.chunk_by(|a, b| a.y == b.y) {
            let head = model.head;
            let passes = rows_per_pin(model.head);
            let pitch = head.pin_pitch();
            let band = head.band_pins() as usize;
            let (dots, pins_above) = strip(line, model.carriage, head);
            let pins = dots.height().div_ceil(passes as usize);
            // Dots past a form's very edge move their line, and are not lost or put on the next.
            let lowest = (length - pitch * pins as i32).floor_to(model.exact_feed());
            let y = (line[0].y - pitch * pins_above).min(lowest).max(Length::ZERO);
            if passes > 1 || pins > band {
                joins.push(Area::new(Length::ZERO..model.carriage, y..y + pitch * pins as i32));
            }
            for phase in 0..passes {
                let layer = dots.every_nth_row(phase as usize, passes as usize);
                let y = y + model.interleave_feed(pitch * phase / passes);
                planes.extend((!layer.is_blank()).then(|| plane(layer, y, band, head)));
            }
        }
        Page { runs: self.runs, planes, joins: Some(joins), red: self.red, ..Page::blank(length) }
    }
}

/// Dots that one pass can print are kept whole, so that they need no feed of their own.
fn plane(dots: Bitmap, y: Length, band: usize, head: Head) -> Plane {
    let plane = |dots| Plane::new(y, head.finest_column(), head.pin_pitch(), dots);
    if dots.height() > band {
        return plane(dots);
    }
    let blank = Bitmap::new(dots.width(), 1);
    Plane { pieces: vec![Piece { column: 0, row: 0, dots }], ..plane(blank) }
}

/// The dots of one line, and how many pins above the line's top they begin.
pub fn strip(line: &[DrawnCells], width: Length, head: Head) -> (Bitmap, i32) {
    let passes = rows_per_pin(head);
    let usual = rows_above_baseline(head);
    let glyphs = || line.iter().map(|drawn| &drawn.glyph);
    let over = glyphs().map(|glyph| glyph.rise - usual).fold(0, i32::max);
    let pins_above = (over + passes - 1) / passes;
    let rise = usual + pins_above * passes;
    let fall = glyphs().map(|glyph| glyph.dots.height() as i32 - glyph.rise).fold(0, i32::max);
    let columns = width.steps(head.finest_column());
    let mut dots = Bitmap::new(columns as usize, (rise + fall) as usize);
    for DrawnCells { x, glyph, .. } in line {
        // On even columns, bitmap fonts print in a mode of half the bytes.
        let mut column = x.nearest_steps(head.finest_column() * 2) * 2 + glyph.left;
        let overhangs = column < 0 || column + glyph.dots.width() as i32 > columns;
        if let Some(ink) = overhangs.then(|| glyph.dots.inked_columns()).flatten() {
            column = column.min(columns - ink.end as i32).max(-(ink.start as i32));
        }
        dots.stamp(&glyph.dots, column as isize, (rise - glyph.rise) as isize);
    }
    (dots, pins_above)
}
