//! Chooses the left margin and tab stops of each line: a shortest path over the page's lines,
//! whose states are layouts and whose steps cost what changing them takes.

use super::pass::{Content, Pass};

use super::stops::{Columns, Gap, LAST_STOP, Ruler, Stops, best_increment, best_list};
use crate::printer::{Features, Length, Model, Pitch, Quirks};

/// Fewer lines than this seldom repay stops of their own.
const SHORTEST_BLOCK: usize = 6;
/// Each block adds layouts to try, and the search grows with their square.
const MOST_BLOCKS: usize = 4;
/// A block of more than this many fifths of the page would only get the page's own layout again.
const LARGEST_BLOCK_FIFTHS: usize = 4;
/// The most that setting a margin and stops can cost, and so the most that regret can pay.
const DEAREST_CHANGE: usize = 40;
/// Room for a condensed printer's early wrap, between the margin and the carriage's end.
const SHORTEST_LINE: Length = Length::fraction(1, 2);
const UNREACHABLE: usize = usize::MAX / 4;

/// A left margin and tab stops.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Layout {
    /// In whose columns the rest is counted.
    pub pitch: Pitch,
    pub margin: usize,
    pub stops: Stops,
}

impl Layout {
    pub fn left(&self) -> Length {
        self.pitch.width() * self.margin as i32
    }

    pub fn columns(&self, model: &Model) -> Columns {
        let limit = column_limit(model, self.pitch);
        match self.stops {
            Stops::Unknown => Columns::default(),
            Stops::Default => Columns::every(8, 0, limit),
            Stops::Every(step) => Columns::every(step, self.margin, limit),
            Stops::List(columns) => columns,
        }
    }

    /// Epson stops hang on the margin, and manuals disagree on what a new margin does to them.
    pub fn keeps_stops_of(&self, from: &Self, model: &Model) -> bool {
        let undisturbed = self.margin == from.margin
            || (model.rules().tabs_are_columns && self.stops != Stops::Default);
        self.stops == from.stops
            && (self.pitch == from.pitch || self.stops == Stops::Default)
            && undisturbed
    }

    fn cost_from(&self, from: &Self, model: &Model) -> usize {
        let margin = if self.left() == from.left() { 0 } else { model.costs().left_margin };
        margin
            + match self.stops {
                _ if self.keeps_stops_of(from, model) => 0,
                Stops::Unknown => 0,
                Stops::Default => UNREACHABLE,
                Stops::Every(_) => model.costs().tab_increment,
                Stops::List(columns) => model.costs().tab_list + columns.len(),
            }
    }
}

/// A stop on the right margin is ignored.
fn column_limit(model: &Model, pitch: Pitch) -> usize {
    model.carriage.steps(pitch.width()) as usize
}

/// The blank space of the passes at one position of the paper.
#[derive(Default)]
struct BlankSpace {
    y: Length,
    /// From the head's first column to each pass's first ink.
    indents: Vec<Gap>,
    gaps: Vec<Gap>,
    widest_margin: Length,
}

impl BlankSpace {
    fn new(passes: &[Pass], model: &Model, pitch: Pitch) -> Self {
        let mut line = Self { y: passes[0].y, widest_margin: model.carriage, ..Self::default() };
        let column = |x: Length| x.steps(pitch.width()) as usize;
        let can_move = model.features.intersects(Features::ABSOLUTE_MOVE | Features::RELATIVE_MOVE);
        let move_bytes = if can_move { model.costs().any_move() } else { UNREACHABLE };
        for pass in passes {
            let mut end = None;
            // `extra` is what a route by columns needs on top, to meet ink between two of them.
            let mut add = |start: Length, next_end: Length, extra: usize| {
                let gap = Gap {
                    from: end.map_or(0, column),
                    to: column(start),
                    ceiling: move_bytes.saturating_sub(extra),
                };
                if end.replace(next_end).is_some() {
                    line.gaps.extend((gap.to > gap.from + 1).then_some(gap));
                } else {
                    // From a margin, only the head's own columns are sure to be reached.
                    let reachable = start.is_multiple_of(model.head.finest_column());
                    line.widest_margin =
                        line.widest_margin.min(if reachable { start } else { Length::ZERO });
                    line.indents.push(gap);
                }
            };
            match &pass.content {
                Content::Text(words) => {
                    for word in words {
                        let on_grid = word.style.advance() == pitch.width()
                            && word.x.is_multiple_of(pitch.width());
                        add(word.x, word.end(), if on_grid { 0 } else { model.costs().any_move() });
                    }
                }
                Content::Image(image) => {
                    for span in image.spans() {
                        let padding = (span.start - span.start.floor_to(pitch.width()))
                            .steps(image.mode.step());
                        add(span.start, span.end, padding as usize * image.mode.column_bytes());
                    }
                }
                Content::Probe(_) => add(Length::ZERO, Length::ZERO, 0),
            }
        }
        line
    }

    fn gaps_from(&self, margin: usize) -> impl Iterator<Item = Gap> {
        let indents = self.indents.iter().map(move |&gap| Gap { from: margin.min(gap.to), ..gap });
        indents.chain(self.gaps.iter().copied())
    }
}

fn candidates(model: &Model, current: &Layout, pitch: Pitch, lines: &[BlankSpace]) -> Vec<Layout> {
    let mut layouts = vec![*current];
    let mut offer = |layout: Layout| {
        if !layouts.contains(&layout) {
            layouts.push(layout);
        }
    };
    if current.stops == Stops::Default {
        offer(Layout { pitch, ..*current });
    }
    offer(Layout { pitch, ..Layout::default() });
    let closest = lines.windows(2).map(|pair| pair[1].y - pair[0].y).min().unwrap_or_default();
    let mut blocks: Vec<&[BlankSpace]> =
        lines.chunk_by(|a, b| b.y - a.y <= closest).filter(|b| b.len() >= SHORTEST_BLOCK).collect();
    blocks.sort_by_key(|block| usize::MAX - block.len());
    blocks.retain(|block| block.len() * 5 < lines.len() * LARGEST_BLOCK_FIFTHS);
    let limit = column_limit(model, pitch);
    for block in [lines].into_iter().chain(blocks.into_iter().take(MOST_BLOCKS)) {
        for margin in margins(model, pitch, block) {
            let left = pitch.width() * margin as i32;
            let served = block.iter().filter(|line| line.widest_margin >= left);
            let gaps = served.flat_map(|line| line.gaps_from(margin)).collect();
            offer(Layout { pitch, margin, stops: Stops::Unknown });
            if model.has(Features::TAB_LIST) {
                offer(Layout {
                    pitch,
                    margin,
                    stops: Stops::List(best_list(gaps, model.rules().most_tabs, limit)),
                });
            } else if model.has(Features::TAB_INCREMENT) {
                let step = best_increment(gaps, increments(model, pitch), margin, limit);
                offer(Layout { pitch, margin, stops: step.map_or(Stops::Unknown, Stops::Every) });
            }
        }
    }
    layouts
}

/// The distances between stops that `ESC e` can set, in columns of `pitch`.
fn increments(model: &Model, pitch: Pitch) -> impl Iterator<Item = usize> {
    let set_in = if model.suffers(Quirks::TAB_INCREMENT_NEEDS_PICA) { Pitch::Pica } else { pitch };
    let distances =
        (2..=Model::widest_tab_increment(set_in)).map(move |n| set_in.width() * n.into());
    distances.filter_map(move |distance| Some(distance.exact_steps(pitch.width())? as usize))
}

/// The least indent of the lines, and the usual one. A margin one column in can lose to a tab
/// stop, so small blocks also try none.
fn margins(model: &Model, pitch: Pitch, lines: &[BlankSpace]) -> Vec<usize> {
    if !model.has(Features::LEFT_MARGIN) || lines.is_empty() {
        return vec![0];
    }
    let furthest = model.carriage - model.narrowest_line.max(SHORTEST_LINE);
    let column = |line: &BlankSpace| {
        (line.widest_margin.min(furthest).steps(pitch.width()) as usize).min(LAST_STOP)
    };
    let mut indents: Vec<usize> = lines.iter().map(column).collect();
    indents.sort_unstable();
    let usual =
        indents.chunk_by(|a, b| a == b).max_by_key(|same| same.len()).map_or(0, |same| same[0]);
    let mut margins =
        vec![if lines.len() < SHORTEST_BLOCK { 0 } else { indents[0] }, indents[0], usual];
    margins.dedup();
    margins
}

/// Chooses layouts page by page, remembering what earlier pages would have saved.
#[derive(Default)]
pub struct LayoutChooser {
    /// What a better layout would have saved on the pages since the last change. It counts
    /// towards the next change, so that short forms get stops that pay over many of them.
    regret: usize,
}

impl LayoutChooser {
    /// One layout for each line.
    pub fn choose(
        &mut self,
        model: &Model,
        current: &Layout,
        pitch: Pitch,
        lines: &[&[Pass]],
    ) -> Vec<Layout> {
        let lines: Vec<BlankSpace> =
            lines.iter().map(|passes| BlankSpace::new(passes, model, pitch)).collect();
        let layouts = candidates(model, current, pitch, &lines);
        let line_costs: Vec<Vec<usize>> =
            layouts.iter().map(|layout| line_costs(layout, model, pitch, &lines)).collect();
        let changes: Vec<Vec<usize>> = layouts
            .iter()
            .map(|to| layouts.iter().map(|from| to.cost_from(from, model)).collect())
            .collect();
        let step = |line: usize, from: usize, to: usize| {
            let change = changes[to][from].saturating_sub(if line == 0 {
                self.regret.min(DEAREST_CHANGE)
            } else {
                0
            });
            change + line_costs[to][line]
        };
        let path = super::path::cheapest(lines.len(), layouts.len(), step);
        let page_cost =
            |costs: &Vec<usize>| costs.iter().fold(0, |sum: usize, cost| sum.saturating_add(*cost));
        self.regret = if path.iter().all(|&state| layouts[state].cost_from(current, model) == 0) {
            let cheapest = line_costs.iter().map(page_cost).min().unwrap_or(0);
            self.regret.saturating_add(page_cost(&line_costs[0]) - cheapest)
        } else {
            0
        };
        path.into_iter().map(|state| layouts[state]).collect()
    }
}

fn line_costs(layout: &Layout, model: &Model, pitch: Pitch, lines: &[BlankSpace]) -> Vec<usize> {
    let ruler =
        Ruler::new(if layout.pitch == pitch { layout.columns(model) } else { Columns::default() });
    let cost = |line: &BlankSpace| match layout.left().exact_steps(pitch.width()) {
        Some(margin) if layout.left() <= line.widest_margin => {
            line.gaps_from(margin as usize).map(|gap| ruler.cost(gap)).sum()
        }
        _ => UNREACHABLE,
    };
    lines.iter().map(cost).collect()
}
