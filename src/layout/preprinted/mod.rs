//! Leaves out what the stationery has already.
//!
//! Takes a page's `Scene` and the marks of its form's blank, and gives the scene without them. A
//! mark is a whole field, rule, picture or code. Whatever differs from the blank in any way stays.

mod blank;
mod boxes;
mod collisions;
mod marks;
#[cfg(test)]
mod tests;

pub use blank::{
    Blank, MarkChoice, PICTURE_SCALE, is_same_size, layout_changed, picture_of, same_on_all,
};
pub use boxes::{BlankBox, box_called, boxes_of};
pub use marks::{BlankMark, MarkInScene, MarkKind, marks_of, parts_of};
