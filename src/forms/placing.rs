//! Changes where a form prints things: its moves, its fields, and the crop of its scan.

use crate::layout::fields::FormField;
use crate::layout::moves::Move;
use crate::layout::paper_area::PaperArea;
use crate::layout::preprinted::{BlankMark, box_called, boxes_of};
use crate::read::pixels::Crop;
use crate::report::{Error, Result};
use crate::settings::forms::Description;

/// The blank's box with this caption, not yet moved. `marks` are the blank's.
pub fn move_of_box(marks: &[BlankMark], caption: &str) -> Result<Move> {
    if marks.is_empty() {
        return Err(Error::Usage("the form has no blank to find a box in; give its area".into()));
    }
    let boxes = boxes_of(marks);
    let found = box_called(&boxes, caption).map_err(Error::Usage)?;
    let area = PaperArea::of_points(found.whole);
    Ok(Move { caption: Some(found.caption.clone()), area, ..Move::default() })
}

/// A new blank may have its boxes elsewhere.
pub(super) fn follow_captions(description: &mut Description, marks: &[BlankMark]) -> Result<()> {
    for own in &mut description.moves {
        let Some(caption) = &own.caption else { continue };
        let found = move_of_box(marks, caption).map_err(|_| {
            Error::Usage(format!(
                "{own}, and the new blank has no such box; take that move back first"
            ))
        })?;
        own.area = found.area;
    }
    Ok(())
}

/// It takes the place of one whose area begins at the same corner. A move of nothing only takes that back.
pub fn set_move(description: &mut Description, new: Move) {
    description.moves.retain(|old| !old.area.begins_with(new.area));
    if (new.right, new.down) != (0.0, 0.0) {
        description.moves.push(new);
    }
}

/// It takes the place of one that begins at the same corner.
pub fn set_field(description: &mut Description, new: FormField) {
    match description.fields.iter_mut().find(|old| old.area.begins_with(new.area)) {
        Some(old) => *old = new,
        None => description.fields.push(new),
    }
}

pub fn remove_field(description: &mut Description, corner: PaperArea) -> Result<()> {
    let Some(at) = description.fields.iter().position(|old| old.area.begins_with(corner)) else {
        let PaperArea { left, top, .. } = corner;
        return Err(Error::Usage(format!(
            "no field begins {left} mm from the left and {top} mm from the top; `pinfeed form show` lists them"
        )));
    };
    description.fields.remove(at);
    Ok(())
}

pub fn set_crop(description: &mut Description, crop: Crop) -> Result<()> {
    if description.scan.is_none() {
        return Err(Error::Usage("the form has no scan to crop; give it one".into()));
    }
    description.crop = (crop != Crop::WHOLE).then_some(crop);
    Ok(())
}
