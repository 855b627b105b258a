//! Chooses one candidate for each line, so that time, error and changes of style are least together.
//!
//! Lines share passes with those beside them and styles with those under them, so no order of
//! choosing is exact. The search changes a whole column or one line at a time, while that pays.

use crate::scene::Groups;
use std::collections::BTreeSet;

/// Each round that changes something lowers the cost, and pages settle in two or three.
const MOST_ROUNDS: usize = 6;
const TIE: f64 = 1e-9;

/// What is minimised. All costs are in seconds.
pub trait Costs {
    type Style: Copy + PartialEq;

    /// For each line, its candidates; none is empty.
    fn styles(&self) -> &[Vec<Self::Style>];
    /// What a candidate costs whatever the others are.
    fn error(&self, line: usize, candidate: usize) -> f64;
    /// The strips of paper that a line lies in.
    fn strips(&self, line: usize) -> std::ops::Range<usize>;
    fn seconds(&self, strip: usize, chosen: &[usize]) -> f64;
    /// For two lines of a column.
    fn change(&self, from: Self::Style, to: Self::Style) -> f64;
}

struct Search<'a, C> {
    costs: &'a C,
    /// For each line, those above and below it in its column.
    neighbours: Vec<Vec<usize>>,
    chosen: Vec<usize>,
}

/// The number of a candidate for each line. `pairs` are neighbours in a column.
pub fn cheapest(costs: &impl Costs, pairs: &[(usize, usize)]) -> Vec<usize> {
    let count = costs.styles().len();
    let mut search = Search { costs, neighbours: vec![Vec::new(); count], chosen: vec![0; count] };
    let mut columns = Groups::new(count);
    for &(upper, lower) in pairs {
        search.neighbours[upper].push(lower);
        search.neighbours[lower].push(upper);
        columns.join(upper, lower);
    }
    let columns = columns.into_lists();
    // Each line by itself shows what it would take if its column's style had no room.
    let alone = Search { costs, neighbours: vec![Vec::new(); count], chosen: vec![0; count] };
    let favourites = alone.settled(&[], &[]);
    search.chosen.clone_from(&favourites);
    search.settled(&columns, &favourites)
}

impl<C: Costs> Search<'_, C> {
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
            for &other in &self.neighbours[line] {
                let share = if lines.binary_search(&other).is_ok() { 0.5 } else { 1.0 };
                cost += share * self.costs.change(self.style(line), self.style(other));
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
                self.chosen[line] = own.unwrap_or_else(|| favourites[line]);
            }
            let cost = self.cost(lines, &strips);
            if cost < best.0 - TIE {
                best = (cost, picked(&self.chosen));
            }
        }
        lines.iter().zip(best.1).for_each(|(&line, candidate)| self.chosen[line] = candidate);
    }
}
