//! A page as its author meant it: letters, rules, flat panels, and a picture of whatever is left.
//!
//! Distances are in points, with y running down. Ink runs from 0 for paper to 255 for black.

mod crowds;
mod letter;
mod mark;
mod page;
mod paint;
mod sort;
mod stack;
#[cfg(test)]
pub mod testing;
mod texture;

pub use letter::{EM, Font, Letter, Shape};
pub use mark::{Clip, Coat, Mark, Paint};
pub use page::{Rule, Scene};
pub use paint::{Grey, paint};
pub use sort::{Drawn, THICKEST_RULE, sort};
pub use stack::Stack;
pub use texture::Texture;
