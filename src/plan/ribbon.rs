//! Parts a page into what each band of the ribbon prints.

use crate::page::{Area, Page, Plane, Run};
use crate::printer::{Bitmap, Head, Length};

/// The red part, and the black.
pub fn by_colour(page: &Page, head: Head) -> [Page; 2] {
    [true, false].map(|wants_red| {
        let is_wanted = |x, y| page.red.iter().any(|area: &Area| area.holds(x, y)) == wants_red;
        let runs = page
            .runs
            .iter()
            .flat_map(|run| run_parts(run, |x| is_wanted(x, run.y + head.baseline() / 2)));
        let planes = page.planes.iter().map(|plane| plane_part(plane, is_wanted));
        Page {
            runs: runs.collect(),
            planes: planes.collect(),
            joins: page.joins.clone(),
            ..Page::blank(page.length)
        }
    })
}

/// The stretches of a run whose characters' middles are wanted.
fn run_parts(run: &Run, is_wanted: impl Fn(Length) -> bool) -> Vec<Run> {
    let advance = run.style.advance();
    let mut parts: Vec<Run> = Vec::new();
    for (x, character) in (0..).map(|cell| run.x + advance * cell).zip(run.text.chars()) {
        match parts.last_mut() {
            _ if !is_wanted(x + advance / 2) => {}
            Some(last) if last.end() == x => last.text.push(character),
            _ => parts.push(Run { x, text: character.into(), ..*run }),
        }
    }
    parts
}

fn plane_part(plane: &Plane, is_wanted: impl Fn(Length, Length) -> bool) -> Plane {
    let keep_wanted = |dots: &mut Bitmap, column: usize, row: usize| {
        let is_unwanted = |&(x, y): &(usize, usize)| {
            !is_wanted(
                plane.column_step * (column + x) as i32,
                plane.y + plane.row_step * (row + y) as i32,
            )
        };
        let unwanted: Vec<_> = dots.dots().filter(is_unwanted).collect();
        for (x, y) in unwanted {
            dots.clear(x, y);
        }
    };
    let mut part = plane.clone();
    keep_wanted(&mut part.dots, 0, 0);
    for piece in &mut part.pieces {
        keep_wanted(&mut piece.dots, piece.column, piece.row);
    }
    part.pieces.retain(|piece| !piece.dots.is_blank());
    part
}
