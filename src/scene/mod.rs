//! A page as its author meant it: letters, rules, flat panels, and a picture of whatever is left.
//!
//! Distances are in points, with y running down. Ink runs from 0 for paper to 255 for black.

mod classify;
mod colour;
mod dense_bars;
mod fill;
mod letter;
mod page;
mod paint;
mod stack;
#[cfg(test)]
pub mod testing;
mod texture;

pub use classify::{Drawn, THICKEST_RULE, classify};
pub use colour::ink_of;
pub use fill::{Brush, Clip, Fill, Paint};
pub use letter::{EM, Font, Letter, Shape};
pub use page::{Rule, Scene};
pub use paint::{Grey, paint};
pub use stack::Stack;
pub use texture::Texture;
