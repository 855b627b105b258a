//! Spaces words of a fixed pitch so that each stays near where its original stood.

use std::ops::Range;

/// In cells: how far a word may start from its place, and the narrowest space that still reads
/// as one.
const TOLERANCE: f64 = 0.97;
const NARROWEST_SPACE: f64 = 0.62;
/// Absorbs rounding in sums of steps.
const SLIVER: f64 = 1e-6;

pub struct Slot {
    /// What the original word covers.
    pub place: Range<f64>,
    pub width: f64,
}

pub struct Line<'a> {
    pub slots: &'a [Slot],
    pub room: Range<f64>,
    pub cell: f64,
    /// Words start on multiples of this.
    pub step: f64,
}

impl Line<'_> {
    /// The start of each word. Single spaces look best and cost least; failing that, the spaces
    /// are evened out. Words `on_grid` keep their own places.
    pub fn set(&self, centred: bool, on_grid: bool) -> Option<Vec<f64>> {
        let (first, last) = (self.slots.first()?, self.slots.last()?);
        let gaps = (self.slots.len() - 1) as f64;
        let spare = last.place.end
            - first.place.start
            - self.slots.iter().map(|slot| slot.width).sum::<f64>();
        let with_space = |space: f64| {
            let start =
                first.place.start + if centred { (spare - space * gaps) / 2.0 } else { 0.0 };
            self.place(start, space, on_grid)
        };
        let is_single_spaced = |starts: &Vec<f64>| {
            starts.windows(2).zip(self.slots).all(|(pair, slot)| {
                (pair[1] - pair[0] - slot.width - self.cell).abs() < self.step / 2.0
            })
        };
        with_space(self.cell)
            .filter(is_single_spaced)
            .or_else(|| with_space((spare / gaps.max(1.0)).max(self.narrowest_space())))
    }

    fn narrowest_space(&self) -> f64 {
        self.up(NARROWEST_SPACE * self.cell)
    }

    fn up(&self, position: f64) -> f64 {
        (position / self.step - SLIVER).ceil() * self.step
    }

    fn place(&self, first: f64, space: f64, on_grid: bool) -> Option<Vec<f64>> {
        let tolerance = TOLERANCE * self.cell;
        // Working back from the end gives the latest start that leaves room for the rest.
        let mut limit = self.room.end;
        let latest_start = |slot: &Slot| {
            let latest = -self.up(-(limit - slot.width).min(slot.place.start + tolerance));
            limit = latest - self.narrowest_space();
            latest
        };
        let latest: Vec<f64> = self.slots.iter().rev().map(latest_start).collect();
        let (mut earliest, mut wanted, mut starts) = (self.room.start, first, Vec::new());
        for (slot, &latest) in self.slots.iter().zip(latest.iter().rev()) {
            earliest = self.up(earliest.max(slot.place.start - tolerance));
            if earliest > latest + SLIVER {
                return None;
            }
            let nearest =
                (if on_grid { slot.place.start } else { wanted } / self.step).round() * self.step;
            let start = nearest.min(latest).max(earliest);
            // The aligned edge holds to within half a cell, or the phrase would look misplaced.
            if starts.is_empty() && (start - first).abs() > self.cell / 2.0 + SLIVER {
                return None;
            }
            starts.push(start);
            (earliest, wanted) =
                (start + slot.width + self.narrowest_space(), start + slot.width + space);
        }
        Some(starts)
    }
}
