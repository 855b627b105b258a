//! Breaks a draft's long upright rules where the head would cross the page for them alone.

use crate::printer::{Head, Length, Quality};
use std::ops::Range;

/// The longest gap. A dash is one band.
const BANDS_IN_A_GAP: usize = 2;

/// How much of an upright rule may be left out at a stretch.
pub fn longest_gap(quality: Quality, head: Head) -> Length {
    match quality {
        Quality::Draft => head.pin_pitch() * head.band_pins() * BANDS_IN_A_GAP as i32,
        Quality::Normal | Quality::High => Length::ZERO,
    }
}

/// The rows that no upright rule prints on. `bottoms` has, for each row on which other ink starts,
/// the row just under that ink.
pub fn gaps(bottoms: &[Option<usize>], pins: usize) -> Vec<Range<usize>> {
    let mut gaps = Vec::new();
    let mut printed_to = 0;
    let mut next = 0;
    while let Some(first) = (next..bottoms.len()).find(|&row| bottoms[row].is_some()) {
        let reach = first + pins;
        let is_too_low = |&row: &usize| bottoms[row].is_some_and(|bottom| bottom > reach);
        let last = reach.min(bottoms.len());
        next = (first + 1..last).find(is_too_low).unwrap_or(last);
        let lowest = bottoms[first..next].iter().flatten().copied().max().unwrap_or(first);
        // The band's spare pins go half above its ink, so that a corner shows on both sides.
        let top = first.saturating_sub(reach.saturating_sub(lowest) / 2).max(printed_to);
        gaps.extend(between_dashes(printed_to..top, pins));
        printed_to = (top + pins).min(next);
    }
    gaps
}

fn between_dashes(rows: Range<usize>, pins: usize) -> impl Iterator<Item = Range<usize>> {
    let longest = BANDS_IN_A_GAP * pins;
    let dashes = rows.len().saturating_sub(longest).div_ceil(longest + pins);
    let paper = rows.len() - dashes * pins;
    let edge = move |gaps: usize, dashes_before: usize| {
        rows.start + paper * gaps / (dashes + 1) + dashes_before * pins
    };
    (0..=dashes).map(move |at| edge(at, at)..edge(at + 1, at)).filter(|gap| !gap.is_empty())
}

#[cfg(test)]
mod tests {
    use super::*;
    use proptest::prelude::*;

    proptest! {
        #[test]
        fn gaps_are_short_and_spare_the_rows_on_which_ink_starts(
            starts in prop::collection::btree_map(0..300_usize, 1..=8_usize, 1..20)
        ) {
            let bottom = |row| starts.get(&row).map(|height| row + height);
            let gaps = gaps(&Vec::from_iter((0..310).map(bottom)), 8);
            for gap in &gaps {
                prop_assert!(gap.len() <= 16 && starts.range(gap.clone()).next().is_none());
            }
            prop_assert!(gaps.windows(2).all(|pair| pair[0].end < pair[1].start));
        }
    }
}
