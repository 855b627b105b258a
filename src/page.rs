//! A form as it is wanted: positioned text and planes of dots, free of any dialect.
//!
//! Positions count from the head's first column and the top of form.

use crate::printer::{Bitmap, Length, Style};
use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Page {
    /// From this top of form to the next.
    pub length: Length,
    pub runs: Vec<Run>,
    pub planes: Vec<Plane>,
}

impl Page {
    pub fn blank(length: Length) -> Self {
        Self { length, runs: Vec::new(), planes: Vec::new() }
    }
}

/// Characters of one style in consecutive cells. Runs may overlap, to overprint.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Run {
    /// A multiple of the head's finest column.
    pub x: Length,
    /// The top pin: a multiple of the model's finest feed.
    pub y: Length,
    pub style: Style,
    /// Only characters for which the printer's repertoire has a way.
    pub text: String,
}

impl Run {
    pub fn end(&self) -> Length {
        self.x + self.style.advance() * self.text.chars().count() as i32
    }
}

/// Dots whose rows are a band's pins apart. Finer pictures take several planes, a feed step or
/// two below one another.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Plane {
    /// The first row; the first column is always the head's.
    pub y: Length,
    pub column_step: Length,
    pub row_step: Length,
    pub dots: Bitmap,
}
