//! The shortest path through a sequence of choices.

/// The state to be in at each of `stages`, starting from state 0, where `cost(stage, from, to)`
/// is the price of passing a stage in state `to`. Ties keep the state, then take the lower one.
pub fn cheapest(
    stages: usize,
    states: usize,
    cost: impl Fn(usize, usize, usize) -> usize,
) -> Vec<usize> {
    let mut totals: Vec<usize> =
        (0..states).map(|state| if state == 0 { 0 } else { usize::MAX }).collect();
    let mut came_from = Vec::with_capacity(stages * states);
    for stage in 0..stages {
        let arrive = |to: usize| {
            let ways = (0..states)
                .map(|from| (totals[from].saturating_add(cost(stage, from, to)), from != to, from));
            let (total, _, from) = ways.min().unwrap_or_default();
            came_from.push(from);
            total
        };
        totals = (0..states).map(arrive).collect();
    }
    let mut state = (0..states).min_by_key(|&state| totals[state]).unwrap_or(0);
    let mut path = vec![0; stages];
    for stage in (0..stages).rev() {
        path[stage] = state;
        state = came_from[stage * states + state];
    }
    path
}
