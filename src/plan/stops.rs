//! Chooses tab stops for a set of gaps, counting in columns.

/// `ESC D` takes one byte for each stop, and IBM counts from 1.
pub const LAST_STOP: usize = 254;
/// Every set of this many places for stops can be tried in a moment.
const FEW_ENDS: usize = 7;

/// A set of columns, counted from the head's first.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Columns([u64; 4]);

impl Columns {
    pub fn every(step: usize, from: usize, limit: usize) -> Self {
        (from + step..limit.min(LAST_STOP + 1)).step_by(step).fold(Self::default(), Self::toggled)
    }

    pub fn toggled(mut self, column: usize) -> Self {
        self.0[column / 64] ^= 1 << (column % 64);
        self
    }

    fn contains(self, column: usize) -> bool {
        self.0[column / 64] >> (column % 64) & 1 == 1
    }

    pub fn len(self) -> usize {
        self.0.iter().map(|word| word.count_ones() as usize).sum()
    }

    pub fn iter(self) -> impl Iterator<Item = usize> {
        (0..=LAST_STOP).filter(move |&column| self.contains(column))
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Stops {
    /// Whatever the printer holds; HT is not sent.
    #[default]
    Unknown,
    /// Those of a reset, on printers whose manual says that they follow the pitch.
    Default,
    /// `ESC e`.
    Every(usize),
    /// `ESC D`.
    List(Columns),
}

/// Blank columns that the head has to cross.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Gap {
    pub from: usize,
    pub to: usize,
    /// The bytes of crossing it without tabs or spaces.
    pub ceiling: usize,
}

/// Stops prepared for costing gaps in constant time.
pub struct Ruler {
    /// For each column, how many stops lie at or before it, and the last of them.
    passed: [(u8, u8); LAST_STOP + 1],
}

impl Ruler {
    pub fn new(stops: Columns) -> Self {
        let mut so_far = (0, 0);
        Self {
            passed: std::array::from_fn(|column| {
                if stops.contains(column) {
                    so_far = (so_far.0 + 1, column as u8);
                }
                so_far
            }),
        }
    }

    /// How many stops the gap holds, and where the last one leaves the head.
    fn tabs(&self, gap: Gap) -> (usize, usize) {
        let before = self.passed[gap.from.min(LAST_STOP)].0;
        let (count, last) = self.passed[gap.to.min(LAST_STOP)];
        (usize::from(count - before), usize::from(last).max(gap.from))
    }

    pub fn cost(&self, gap: Gap) -> usize {
        let (tabs, last) = self.tabs(gap);
        (tabs + gap.to - last).min(gap.ceiling)
    }
}

/// Gaps with how often each occurs.
fn tally(mut gaps: Vec<Gap>) -> Vec<(Gap, usize)> {
    gaps.retain(|gap| gap.to - gap.from > 1 && gap.ceiling > 1);
    gaps.sort_unstable();
    gaps.chunk_by(|a, b| a == b).map(|same| (same[0], same.len())).collect()
}

fn total(gaps: &[(Gap, usize)], stops: Columns) -> usize {
    let ruler = Ruler::new(stops);
    gaps.iter().map(|&(gap, count)| ruler.cost(gap) * count).sum()
}

/// The column whose stop would save most, beyond the byte that setting it takes.
fn best_addition(gaps: &[(Gap, usize)], stops: Columns, limit: usize) -> Option<usize> {
    let ruler = Ruler::new(stops);
    let mut savings = [0; LAST_STOP + 1];
    for &(gap, count) in gaps {
        let (tabs, last) = ruler.tabs(gap);
        let now = ruler.cost(gap) as isize;
        for (column, saving) in savings.iter_mut().enumerate().take(gap.to + 1).skip(gap.from + 1) {
            let then = (tabs + 1 + gap.to - last.max(column)).min(gap.ceiling);
            *saving += (now - then as isize) * count as isize;
        }
    }
    let free = (1..limit.min(LAST_STOP + 1)).filter(|&column| !stops.contains(column));
    free.max_by_key(|&column| savings[column]).filter(|&column| savings[column] > 1)
}

/// Tries every set of the gaps' ends if they are few. From there, adds the best stop until none
/// pays, and drops or moves any that do better elsewhere. Stops lie left of `limit`.
pub fn best_list(gaps: Vec<Gap>, most: usize, limit: usize) -> Columns {
    let gaps = tally(gaps);
    let price = |stops: Columns| total(&gaps, stops) + stops.len();
    let mut ends: Vec<usize> = gaps
        .iter()
        .flat_map(|(gap, _)| [gap.from, gap.to])
        .filter(|&end| end < limit.min(LAST_STOP + 1))
        .collect();
    ends.sort_unstable();
    ends.dedup();
    ends.retain(|&end| gaps.iter().any(|(gap, _)| gap.from < end && end <= gap.to));
    let subset = |bits: usize| {
        (0..ends.len())
            .filter(|at| bits >> at & 1 == 1)
            .fold(Columns::default(), |set, at| set.toggled(ends[at]))
    };
    let subsets = if ends.len() <= FEW_ENDS { 1 << ends.len() } else { 0 };
    let mut stops = (0..subsets).map(subset).min_by_key(|&stops| price(stops)).unwrap_or_default();
    loop {
        while let Some(column) = best_addition(&gaps, stops, limit)
            && stops.len() < most
        {
            stops = stops.toggled(column);
        }
        let before = stops;
        let mut best = price(stops);
        for column in before.iter() {
            let without = stops.toggled(column);
            let moved = best_addition(&gaps, without, limit)
                .map_or(without, |column| without.toggled(column));
            if moved != stops && price(moved) < best {
                stops = moved;
                best = price(moved);
            }
        }
        if stops == before {
            return stops;
        }
    }
}

/// Which of the even spacings `steps` from `margin` saves most.
pub fn best_increment(
    gaps: Vec<Gap>,
    steps: impl Iterator<Item = usize>,
    margin: usize,
    limit: usize,
) -> Option<usize> {
    let gaps = tally(gaps);
    steps.min_by_key(|&step| total(&gaps, Columns::every(step, margin, limit)))
}
