//! Carries graphics over dot for dot, where the printer has their grid and pins of their size.

use super::translator::Translator;
use crate::machine::Patch;
use crate::page::Plane;
use crate::printer::{Bitmap, Length};

/// The planes, and the patches that fit no grid.
pub fn dot_for_dot<'a>(
    patches: &'a [Patch],
    length: Length,
    translator: &Translator,
) -> (Vec<Plane>, Vec<&'a Patch>) {
    let mut planes = Vec::<Plane>::new();
    let mut rest = Vec::new();
    for patch in patches {
        let Some((column_step, row_step)) = grid(patch, translator) else {
            rest.push(patch);
            continue;
        };
        let first = patch.x.steps(column_step);
        let stride = patch.column_step.steps(column_step);
        for row in (0..patch.dots.height()).filter(|&row| !patch.dots.row_is_blank(row)) {
            let y = patch.y + patch.row_step * row as i32;
            let top = y - y.floor_to(row_step);
            let is_its = |plane: &Plane| {
                (plane.y, plane.column_step, plane.row_step) == (top, column_step, row_step)
            };
            let at = planes.iter().position(is_its).unwrap_or_else(|| {
                let rows = (length - top).ceil_to(row_step).steps(row_step);
                let columns = translator.reach().steps(column_step);
                let dots = Bitmap::new(columns.max(0) as usize, rows.max(0) as usize);
                planes.push(Plane::new(top, column_step, row_step, dots));
                planes.len() - 1
            });
            for column in Bitmap::columns(patch.dots.row(row)) {
                let x = first + stride * column as i32;
                planes[at].dots.set(x as usize, y.steps(row_step) as usize);
            }
        }
    }
    planes.retain(|plane| !plane.dots.is_blank());
    (planes, rest)
}

/// The coarsest columns and rows that have every dot's place.
fn grid(patch: &Patch, translator: &Translator) -> Option<(Length, Length)> {
    let model = translator.model;
    let feed = translator.feed_step();
    let rows_fit = patch.y.is_multiple_of(feed) && patch.row_step.is_multiple_of(feed);
    if translator.from.wires() != model.head.wires()
        || !rows_fit
        || patch.column_step <= Length::ZERO
    {
        return None;
    }
    let columns_for = |row_step: Length| {
        let modes = model.exact_modes().filter(|&mode| model.row_step(mode) == row_step);
        let fits =
            |&step: &Length| patch.x.is_multiple_of(step) && patch.column_step.is_multiple_of(step);
        Some((modes.map(|mode| mode.step()).filter(fits).max()?, row_step))
    };
    let is_of_pins = patch.row_step.is_multiple_of(model.head.pin_pitch())
        || model.head.pin_pitch().is_multiple_of(patch.row_step);
    match columns_for(patch.row_step) {
        None if is_of_pins => columns_for(model.head.pin_pitch()),
        own => own,
    }
}
