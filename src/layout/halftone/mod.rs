//! Halftoning for pins, whose dots are wider than a column.
//!
//! Takes a grey picture, and gives dots on the head's grid. Line art prints solid and is thinned to
//! its true size; only areas of tone are halftoned.

mod canvas;
mod reducer;
mod screen;
mod separate;
#[cfg(test)]
mod tests;
mod thin;

pub use canvas::Canvas;
pub use reducer::{Reducer, Rendering};

use crate::printer::{Grid, Model, Quality};

#[derive(Clone, Copy, Debug, Default)]
pub struct Halftoning {
    pub quality: Quality,
    /// Overrides the quality's grid.
    pub named_grid: Option<Grid>,
    /// From -2, lightest, to 2.
    pub darkness: i32,
}

impl Halftoning {
    /// Whether a PDF's page is wanted as one picture, rather than typeset for the pins.
    pub fn is_as_drawn(&self) -> bool {
        self.quality == Quality::High || self.named_grid.is_some()
    }

    pub fn grid(&self, model: &Model) -> Grid {
        self.named_grid.unwrap_or(model.grid_for(self.quality))
    }
}
