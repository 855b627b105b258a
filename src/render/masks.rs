//! Graphics as round dots in pictures of one bit a pixel, which are far smaller and quicker than
//! a shape for each dot.

use super::look::Geometry;
use super::stamp::Stamp;
use crate::machine::Patch;
use crate::printer::{Bitmap, Grid, Length};

/// Graphics further apart than this get a mask each, so that blank paper costs nothing.
const WIDEST_GAP: Length = Length::fraction(1, 2);
/// A pixel is inked if a dot covers more of it than this, out of 255.
const INKED_COVER: u8 = 110;

/// Its corner is in pixels of `grid` from the page's.
pub struct Mask {
    pub grid: Grid,
    pub left: usize,
    pub top: usize,
    pub dots: Bitmap,
}

pub fn masks(mut patches: Vec<&Patch>, geometry: &Geometry) -> Vec<Mask> {
    patches.sort_by_key(|patch| patch.y);
    let mut bottom = None;
    let groups = patches.chunk_by(|above, next| {
        let lowest = above.bottom().max(bottom.unwrap_or(Length::ZERO));
        bottom = Some(lowest);
        next.y <= lowest + WIDEST_GAP
    });
    groups.map(|group| mask(group, geometry)).collect()
}

/// Every dot starts at a whole pixel and so has the same shape, or even patterns would shimmer.
fn mask(patches: &[&Patch], geometry: &Geometry) -> Mask {
    let grid = geometry.head.pick(Grid::new(240, 216), Grid::new(360, 360));
    let [column, row] = [grid.across, grid.down].map(Length::step);
    let across =
        |x: Length| (geometry.left + x).min(geometry.width).nearest_steps(column).max(0) as usize;
    let down = |y: Length| (geometry.top + y).nearest_steps(row).max(0) as usize;
    let left = patches.iter().map(|patch| across(patch.x)).min().unwrap_or(0);
    let top = patches.iter().map(|patch| down(patch.y)).min().unwrap_or(0);
    let right = patches.iter().map(|patch| across(patch.right())).fold(left, usize::max);
    let bottom = patches.iter().map(|patch| down(patch.bottom())).fold(top, usize::max);

    let stamp = Stamp::new(geometry.head, grid, [0, 0]);
    let width = (right - left + stamp.width).next_multiple_of(32);
    let mut corners = Bitmap::new(width, bottom - top + stamp.height);
    for patch in patches {
        let pixel = |x: usize| across(patch.x + patch.column_step * x as i32) - left;
        let pixels: Vec<usize> = (0..patch.dots.width()).map(pixel).collect();
        for y in 0..patch.dots.height() {
            let target = down(patch.y + patch.row_step * y as i32) - top;
            for x in Bitmap::columns(patch.dots.row(y)) {
                corners.set(pixels[x], target);
            }
        }
    }
    Mask { grid, left, top, dots: stamped(&corners, &stamp) }
}

/// Puts the stamp at each corner, 64 pixels at a time.
fn stamped(corners: &Bitmap, stamp: &Stamp) -> Bitmap {
    let inked = stamp.cover.iter().enumerate().filter(|pixel| *pixel.1 > INKED_COVER);
    let offsets: Vec<_> = inked.map(|(at, _)| (at % stamp.width, at / stamp.width)).collect();
    let mut dots = Bitmap::new(corners.width(), corners.height());
    for y in (0..corners.height()).filter(|&y| !corners.row_is_blank(y)) {
        let row = corners.row(y);
        for &(right, down) in &offsets {
            let target = dots.row_mut(y + down);
            target[0] |= row[0] >> right;
            for (word, pair) in target[1..].iter_mut().zip(row.windows(2)) {
                *word |= pair[0] << 1 << (63 - right) | pair[1] >> right;
            }
        }
    }
    dots
}

impl Mask {
    /// Row by row, with the leftmost pixel in the top bit. A row is a multiple of four bytes.
    pub fn bytes(&self) -> Vec<u8> {
        let row_bytes = self.dots.width() / 8;
        let mut bytes = Vec::with_capacity(row_bytes * self.dots.height() + 8);
        for y in 0..self.dots.height() {
            for word in self.dots.row(y).iter() {
                bytes.extend(word.to_be_bytes());
            }
            bytes.truncate((y + 1) * row_bytes);
        }
        bytes
    }
}
