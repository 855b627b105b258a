//! Shares a band between strokes of the head, each in the fastest mode that prints its dots.

use super::allowed::Allowed;
use super::modes::{DotSpan, Folded, Modes};
use crate::printer::{Bitmap, ImageMode};
use std::ops::Range;

/// A further stroke costs bytes, so it must save at least this many seconds.
const WORTH_A_STROKE: f64 = 0.01;

/// Some of a band's dots, which `mode` can print at once.
pub struct StrokeDots {
    pub dots: Bitmap,
    pub mode: ImageMode,
    /// Whether another part has dots in between its own.
    pub is_interlaced: bool,
}

pub fn parts(band: Bitmap, modes: &Modes, allowed: &Allowed) -> Vec<StrokeDots> {
    let is_interlaced = Folded::of_bitmap(&band).ink().is_some_and(|ink| modes.best(ink).is_none());
    let layers = if is_interlaced { two_layers(band, modes).to_vec() } else { vec![band] };
    let mut parts = Vec::new();
    for layer in layers {
        let cells: Vec<DotSpan> = Folded::of_bitmap(&layer).cells().collect();
        let groups = if allowed.plain {
            cells.iter().copied().reduce(DotSpan::with).into_iter().collect()
        } else {
            quickest_groups(&alike_joined(cells, modes), modes)
        };
        for ink in groups {
            let dots = only_words(&layer, ink.first / 64..ink.last / 64 + 1);
            parts.extend(modes.best(ink).map(|best| StrokeDots {
                dots,
                mode: best.mode,
                is_interlaced,
            }));
        }
    }
    parts
}

fn masked(dots: &Bitmap, mask: impl Fn(usize) -> u64) -> Bitmap {
    let mut part = dots.clone();
    for y in 0..part.height() {
        for (index, word) in part.row_mut(y).iter_mut().enumerate() {
            *word &= mask(index);
        }
    }
    part
}

fn only_words(dots: &Bitmap, words: Range<usize>) -> Bitmap {
    masked(dots, |index| if words.contains(&index) { u64::MAX } else { 0 })
}

/// Shares dots that no mode can print at once between two passes: either the second takes only
/// the neighbours, or each takes alternate columns in a mode half as dense.
fn two_layers(dots: Bitmap, modes: &Modes) -> [Bitmap; 2] {
    const EVEN_COLUMNS: u64 = 0xAAAA_AAAA_AAAA_AAAA;
    let alternate = [EVEN_COLUMNS, !EVEN_COLUMNS].map(|columns| masked(&dots, |_| columns));
    let mut first = dots;
    let neighbours = first.remove_neighbours();
    let sparing = [first, neighbours];
    let cost = |layers: &[Bitmap; 2]| {
        let inks = layers.iter().filter_map(|layer| Folded::of_bitmap(layer).ink());
        inks.map(|ink| modes.cost(ink)).sum::<f64>()
    };
    if cost(&sparing) < cost(&alternate) { sparing } else { alternate }
}

/// Nothing is gained by a new stroke between cells that touch and print best in the same mode.
fn alike_joined(mut cells: Vec<DotSpan>, modes: &Modes) -> Vec<DotSpan> {
    let best = |ink: DotSpan| modes.best(ink).map(|choice| choice.mode.number);
    cells.dedup_by(|next, kept| {
        let both = kept.with(*next);
        let is_alike =
            next.first - kept.last < 64 && best(*kept) == best(*next) && best(both) == best(*next);
        *kept = if is_alike { both } else { *kept };
        is_alike
    });
    cells
}

/// A shortest path over the cells. The head crosses a gap between two strokes at its full speed.
fn quickest_groups(cells: &[DotSpan], modes: &Modes) -> Vec<DotSpan> {
    // For each count of cells: the cost of printing them, and the last group with its start.
    let mut best: Vec<(f64, usize, Option<DotSpan>)> = vec![(0.0, 0, None)];
    for end in 1..=cells.len() {
        let mut ink = cells[end - 1];
        let ways = (0..end).rev().map(|start| {
            ink = ink.with(cells[start]);
            let approach = start.checked_sub(1).map_or(0.0, |before| {
                WORTH_A_STROKE + (ink.first - cells[before].last) as f64 * modes.seek_per_column
            });
            let stroke = modes.best(ink).map_or(f64::INFINITY, |_| modes.cost(ink));
            (best[start].0 + approach + stroke, start, Some(ink))
        });
        let cheapest = ways.min_by(|a, b| a.0.total_cmp(&b.0).then(a.1.cmp(&b.1)));
        best.extend(cheapest);
    }
    let mut groups = Vec::new();
    let mut end = cells.len();
    while let (_, start, Some(ink)) = best[end] {
        groups.push(ink);
        end = start;
    }
    groups.reverse();
    groups
}
