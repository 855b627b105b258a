//! Chooses one candidate for each line, so that time, error and changes of style are least together.
//!
//! Lines share passes with those beside them and styles with those under them, so no order of
//! choosing is exact. The search changes a column, a paragraph or one line at a time, while that pays.

use super::evenness::{Pair, Tie, groups};
use std::collections::BTreeSet;

/// Each round that changes something lowers the cost, and pages settle in two or three.
const MOST_ROUNDS: usize = 6;
const TIE: f64 = 1e-9;

/// What is minimised. All costs are in seconds.
pub trait StyleCosts {
    type Style: Copy + PartialEq;

    /// For each line, its candidates; none is empty.
    fn styles(&self) -> &[Vec<Self::Style>];
    /// What a candidate costs whatever the others are.
    fn error(&self, line: usize, candidate: usize) -> f64;
    /// The strips of paper that a line lies in.
    fn strips(&self, line: usize) -> std::ops::Range<usize>;
    fn seconds(&self, strip: usize, chosen: &[usize]) -> f64;
    /// Whether a line that lacks a `wanted` style can match it with a `candidate`.
    fn stands_for(candidate: Self::Style, wanted: Self::Style) -> bool;
    fn mismatch(&self, tie: Tie, styles: [Self::Style; 2]) -> f64;
}

struct StyleSearch<'a, C> {
    costs: &'a C,
    /// For each line, the pairs that it is in.
    pairs: Vec<Vec<Pair>>,
    chosen: Vec<usize>,
}

/// The number of a candidate for each line.
pub fn cheapest(costs: &impl StyleCosts, pairs: &[Pair]) -> Vec<usize> {
    let count = costs.styles().len();
    let mut search = StyleSearch { costs, pairs: vec![Vec::new(); count], chosen: vec![0; count] };
    for pair in pairs {
        for line in pair.lines {
            search.pairs[line].push(*pair);
        }
    }
    let mut columns = groups(count, pairs, &[Tie::Column, Tie::Paragraph]);
    columns.extend(groups(count, pairs, &[Tie::Paragraph]));
    // Each line by itself shows what it would take if its column's style had no room.
    let alone = StyleSearch { costs, pairs: vec![Vec::new(); count], chosen: vec![0; count] };
    let favourites = alone.settled(&[], &[]);
    search.chosen.clone_from(&favourites);
    search.settled(&columns, &favourites)
}

impl<C: StyleCosts> StyleSearch<'_, C> {
    fn settled(mut self, columns: &[Vec<usize>], favourites: &[usize]) -> Vec<usize> {
        for _ in 0..MOST_ROUNDS {
            let before = self.chosen.clone();
            for column in columns.iter().filter(|column| column.len() > 1) {
                self.improve(column, favourites);
            }
            for line in 0..self.chosen.len() {
                self.improve(&[line], favourites);
            }
            if self.chosen == before {
                break;
            }
        }
        self.chosen
    }

    fn style(&self, line: usize) -> C::Style {
        self.costs.styles()[line][self.chosen[line]]
    }

    /// All of the cost that depends on `lines`, which ascend.
    fn cost(&self, lines: &[usize], strips: &BTreeSet<usize>) -> f64 {
        let mut cost: f64 =
            strips.iter().map(|&strip| self.costs.seconds(strip, &self.chosen)).sum();
        for &line in lines {
            cost += self.costs.error(line, self.chosen[line]);
            for pair in &self.pairs[line] {
                let is_met_twice = pair.lines.iter().all(|one| lines.binary_search(one).is_ok());
                let mismatch = self.costs.mismatch(pair.tie, pair.lines.map(|one| self.style(one)));
                cost += if is_met_twice { mismatch / 2.0 } else { mismatch };
            }
        }
        cost
    }

    /// Tries each style on all of `lines` at once, and keeps the best.
    fn improve(&mut self, lines: &[usize], favourites: &[usize]) {
        let all = self.costs.styles();
        let strips = lines.iter().flat_map(|&line| self.costs.strips(line)).collect();
        let picked = |chosen: &[usize]| lines.iter().map(|&line| chosen[line]).collect::<Vec<_>>();
        let mut best = (self.cost(lines, &strips), picked(&self.chosen));
        let mut tried = Vec::new();
        for &style in lines.iter().flat_map(|&line| &all[line]) {
            if tried.contains(&style) {
                continue;
            }
            tried.push(style);
            for &line in lines {
                let own = all[line].iter().position(|&candidate| candidate == style);
                let own = own.or_else(|| {
                    all[line].iter().position(|&candidate| C::stands_for(candidate, style))
                });
                self.chosen[line] = own.unwrap_or_else(|| favourites[line]);
            }
            let cost = self.cost(lines, &strips);
            if cost < best.0 - TIE {
                best = (cost, picked(&self.chosen));
            }
        }
        for (&line, candidate) in lines.iter().zip(best.1) {
            self.chosen[line] = candidate;
        }
    }
}
