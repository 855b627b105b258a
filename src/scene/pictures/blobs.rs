//! Dark pixels that touch each other.

use crate::printer::Bitmap;
use crate::scene::Groups;
use crate::scene::{Grey, Window};
use std::ops::Range;

/// An edge blurs over this many points in a scan of 150 dpi.
pub const FRINGE: f64 = 1.0;

/// Neighbouring pixels of one row.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct PixelRun {
    pub row: usize,
    pub columns: Range<usize>,
}

pub struct Blob {
    /// From the top down.
    pub stretches: Vec<PixelRun>,
    pub window: Window,
}

impl Blob {
    pub fn new(stretches: Vec<PixelRun>) -> Option<Self> {
        let window =
            |one: &PixelRun| Window { columns: one.columns.clone(), rows: one.row..one.row + 1 };
        let window = stretches.iter().map(window).reduce(|a, b| a.union(&b))?;
        Some(Self { stretches, window })
    }

    pub fn pixels(&self) -> usize {
        self.stretches.iter().map(|stretch| stretch.columns.len()).sum()
    }

    /// Takes it out of a picture, with the pixels paler than `dark` round it.
    pub fn erase(&self, grey: &mut Grey, dark: u8) {
        grey.erase_paler(&grey.around(&self.window, FRINGE), dark);
        for PixelRun { row, columns } in &self.stretches {
            grey.row_mut(*row)[columns.clone()].fill(0);
        }
    }
}

/// The ink at which the edges of a page's type lie. It is a little over half of the type's own, which
/// keeps close letters apart.
pub fn threshold(grey: &Grey) -> u8 {
    const PALEST_TYPE: usize = 128;
    let counts = grey.counts(&grey.whole());
    let darkest_quarter = counts[PALEST_TYPE..].iter().sum::<usize>() / 4;
    let mut darker = 0;
    let is_reached = |&ink: &usize| {
        darker += counts[ink];
        darker > darkest_quarter
    };
    let solid = (PALEST_TYPE..counts.len()).rfind(is_reached).unwrap_or(counts.len());
    (solid * 5 / 9) as u8
}

/// A dot for each pixel that has at least `dark` ink.
pub fn darkness(grey: &Grey, dark: u8) -> Bitmap {
    let mut dots = Bitmap::new(grey.width(), grey.height());
    for (y, row) in grey.rows().enumerate() {
        for (word, pixels) in dots.row_mut(y).iter_mut().zip(row.chunks(64)) {
            if pixels.iter().fold(0, |darkest, &ink| ink.max(darkest)) >= dark {
                let bits = pixels.iter().fold(0, |bits, &ink| bits << 1 | u64::from(ink >= dark));
                *word = bits << (64 - pixels.len());
            }
        }
    }
    dots
}

pub fn stretches(dots: &Bitmap) -> impl Iterator<Item = PixelRun> {
    (0..dots.height())
        .flat_map(|row| Bitmap::runs(dots.row(row)).map(move |columns| PixelRun { row, columns }))
}

/// `stretches` are in reading order. Pixels that meet at a corner touch.
pub fn blobs(stretches: impl Iterator<Item = PixelRun>) -> Vec<Blob> {
    let all: Vec<PixelRun> = stretches.collect();
    let mut groups = Groups::new(all.len());
    let mut first_above = 0;
    for (at, own) in all.iter().enumerate() {
        let is_passed =
            |other: &PixelRun| (other.row + 1, other.columns.end) < (own.row, own.columns.start);
        while is_passed(&all[first_above]) {
            first_above += 1;
        }
        let touches = |&other: &usize| {
            all[other].row + 1 == own.row && all[other].columns.start <= own.columns.end
        };
        for other in (first_above..at).take_while(touches) {
            groups.join(at, other);
        }
    }
    let blob =
        |members: Vec<usize>| Blob::new(members.into_iter().map(|at| all[at].clone()).collect());
    groups.into_lists().into_iter().filter_map(blob).collect()
}
