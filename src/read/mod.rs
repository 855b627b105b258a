//! Reads what people print.
//!
//! Takes the bytes of a text file, a table, a raster, a photograph or a PDF. Gives text as lines, a table as rows, a raster
//! as rows of pixels, and the others as scenes. No input causes a panic, and every size is bounded.

#[cfg(test)]
mod label_tests;
pub mod labels;
pub mod pdf;
pub mod picture;
pub mod picture_page;
pub mod pixels;
pub mod raster;
pub mod table;
pub mod text;
