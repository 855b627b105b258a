//! A page as its author meant it: letters, rules, panels, codes and pictures.
//!
//! Takes everything that a page draws, and gives a `Scene` that holds only what a viewer shows. It
//! knows no printer. Distances are in points, with y running down. Ink runs from 0 for paper to
//! 255 for black.

mod classify;
mod code;
mod colour;
mod dense_bars;
mod field;
mod fill;
mod grey;
mod groups;
mod heading;
mod letter;
mod page;
mod paint;
mod pictures;
mod rule;
mod stack;
#[cfg(any(test, fuzzing))]
pub mod testing;
mod texture;

pub use classify::{Drawn, LEAST_CONTRAST, THICKEST_RULE, classify};
pub use code::Code;
pub use colour::{PRIMARIES, Separation, ink_of, is_red};
pub use dense_bars::in_dense_group;
pub use field::{
    Field, NEXT_ROW, SAME_PLACE, are_one_size, fields, fields_towards, is_figure, text_of,
};
pub use fill::{Brush, Clip, Fill, KeptEdges, Paint, checksum_of_outline};
pub use grey::{Grey, Window};
pub use groups::Groups;
pub use heading::Heading;
pub use letter::{EM, FontTraits, Letter, Shape};
pub use page::Scene;
pub use paint::{matrix, paint, trace};
pub use pictures::{Lifting, SCAN_COVERS, inked_boxes};
pub use rule::{DARK_PANEL, Rule};
pub use stack::Stack;
pub use texture::Texture;
