//! The pixels that one round dot covers.

use crate::printer::{Grid, Head};

/// A dot is placed to this fraction of a pixel.
pub const PHASES: usize = 4;
const SAMPLES: usize = 6;

/// A dot's top left corner lies in the stamp's first pixel.
pub struct Stamp {
    pub width: usize,
    pub height: usize,
    /// Row by row, from 0 to 255.
    pub cover: Vec<u8>,
}

impl Stamp {
    /// The dot lies `right` and `down` phases into that pixel.
    pub fn new(head: Head, grid: Grid, [right, down]: [usize; 2]) -> Self {
        let [across, along] =
            [grid.across, grid.down].map(|dpi| head.dot_size().in_inches() * f64::from(dpi));
        let width = across.ceil() as usize + 1;
        let height = along.ceil() as usize + 1;
        let from_middle = |pixel: usize, sample: usize, phase: usize, size: f64| {
            let at = pixel as f64 + (sample as f64 + 0.5) / SAMPLES as f64;
            (at - phase as f64 / PHASES as f64) / size * 2.0 - 1.0
        };
        let cover = |pixel: usize| {
            let is_inside = |sample: &usize| {
                let x = from_middle(pixel % width, sample % SAMPLES, right, across);
                x.hypot(from_middle(pixel / width, sample / SAMPLES, down, along)) <= 1.0
            };
            ((0..SAMPLES * SAMPLES).filter(is_inside).count() * 255 / (SAMPLES * SAMPLES)) as u8
        };
        Self { width, height, cover: (0..width * height).map(cover).collect() }
    }
}
