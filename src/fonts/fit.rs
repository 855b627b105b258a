//! Fits an outline to a head's pins.
//!
//! A pin's dot is about as wide as a stroke of body type, so the dots follow each stroke's middle.
//! Every level stroke is given rows of its own, with paper between it and the next; the outline
//! is then read along one line for each row.

use super::edges::Edges;
use super::metrics::VerticalMetrics;
use crate::printer::Bitmap;
use kurbo::BezPath;
use std::ops::Range;

/// A glyph is searched for level strokes at this many places across.
const SEARCHES: usize = 20;
/// Ink is followed towards a stroke in this many steps.
const TRACING_STEPS: u32 = 8;
/// These are shares of the capitals' height: the thickest level stroke, the shortest, and how far
/// a round letter overshoots its line.
const THICKEST_STROKE: f64 = 0.27;
const SHORTEST_STROKE: f64 = 0.07;
const OVERSHOOT: f64 = 0.045;
/// A stroke that climbs faster than this is a diagonal.
const STEEPEST_STROKE: f64 = 0.4;
/// A stem's end is read this far inside it, in rows.
const INSIDE_END: f64 = 0.35;
/// The glyph may move across by these shares of a column, to put its stems on columns.
const NUDGES: [f64; 5] = [0.0, 0.2, -0.2, 0.4, -0.4];

/// Where dots can go, in points.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Lattice {
    pub column: f64,
    pub row: f64,
    pub dot: f64,
    /// Columns from a dot to the nearest that can follow it in the same pass.
    pub closest: i32,
    /// How much wider than drawn a stem is made.
    pub spread: f64,
}

impl Lattice {
    pub fn rows_per_dot(&self) -> i32 {
        (self.dot / self.row).round() as i32
    }

    /// The rows whose dots are together nearest to `height` tall.
    pub fn rows_for(&self, height: f64) -> i32 {
        (((height - self.dot) / self.row).round() as i32 + 1).max(1)
    }
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Fitted {
    pub dots: Bitmap,
    /// Columns from the glyph's origin to the first.
    pub left: i32,
    /// Points by which the dots lie right of the outline.
    pub nudge: f64,
    /// Rows above the baseline.
    pub rise: i32,
}

impl Fitted {
    /// Glyphs on one baseline, each with the column of its origin, with no blank rows round them.
    pub fn joined<'a>(placed: impl Iterator<Item = (i32, &'a Self)> + Clone) -> Option<Self> {
        let placed = placed.map(|(origin, glyph)| (origin + glyph.left, glyph));
        let left = placed.clone().map(|glyph| glyph.0).min()?;
        let right = placed.clone().map(|(start, glyph)| start + glyph.dots.width() as i32).max()?;
        let rise = placed.clone().map(|glyph| glyph.1.rise).max()?;
        let fall = placed.clone().map(|glyph| glyph.1.dots.height() as i32 - glyph.1.rise).max()?;
        let mut dots = Bitmap::new((right - left) as usize, (rise + fall) as usize);
        for (start, glyph) in placed {
            dots.stamp(&glyph.dots, (start - left) as isize, (rise - glyph.rise) as isize);
        }
        let rows = dots.inked_rows()?;
        Some(Self {
            dots: dots.rows(rows.clone()),
            left,
            nudge: 0.0,
            rise: rise - rows.start as i32,
        })
    }
}

/// A level stroke: where it lies in the outline, and the rows that it gets, counted upwards.
struct LevelStem {
    across: Range<f64>,
    heights: Range<f64>,
    rows: Range<i32>,
}

fn middle(range: &Range<f64>) -> f64 {
    range.start.midpoint(range.end)
}

fn length(range: &Range<f64>) -> f64 {
    range.end - range.start
}

/// `outline` is in points, with y running up from the baseline.
pub fn fit(outline: &BezPath, metrics: &VerticalMetrics, lattice: &Lattice) -> Fitted {
    let edges = Edges::new(outline);
    let bottom = edges.bounds.y0;
    let top = edges.bounds.y1;
    let overshoot = OVERSHOOT * metrics.capital.height;
    let on_line = |y: f64| {
        let lines = [0.0, metrics.x_height.height, metrics.capital.height];
        lines.into_iter().find(|line| (y - line).abs() < overshoot).unwrap_or(y)
    };
    let held = metrics.holding(on_line(bottom), on_line(top));
    let row_at = |y: f64| held.rows_to(on_line(y)).round() as i32;
    let rows_per_dot = lattice.rows_per_dot();
    // A comma that did not hang below the baseline would be a point.
    let lowest =
        if bottom < -2.0 * overshoot { row_at(bottom).min(-rows_per_dot) } else { row_at(bottom) };
    let rows = match lowest..row_at(top) {
        // Such as a dash, which is thinner than a row.
        rows if rows.is_empty() => {
            let highest = held.limits.map_or(i32::MAX, |limits| limits.0 - 1);
            let row = (held.rows_to(bottom.midpoint(top)).floor() as i32).min(highest);
            row..row + 1
        }
        rows => rows,
    };
    let mut strokes = level_strokes(&edges, metrics.capital.height);
    for stroke in &mut strokes {
        let Range { start, end } = stroke.heights;
        let count = lattice.rows_for(end - start).min(rows.len() as i32);
        let first = match () {
            _ if start - bottom < overshoot => rows.start,
            _ if top - end < overshoot => rows.end - count,
            _ if on_line(start) == 0.0 => 0,
            _ if on_line(end) != end => row_at(end) - count,
            _ => (held.rows_to(start.midpoint(end)) - f64::from(count) / 2.0).round() as i32,
        };
        stroke.rows = first..first + count;
    }
    keep_apart(&mut strokes, &rows, rows_per_dot);
    let knots = knots(&edges, &strokes, &held, &rows);
    let read = |row: i32| {
        let height = height_of(row, &knots);
        let mut runs = edges.across(height);
        let is_coarse = lattice.row > lattice.dot * 0.9;
        if is_coarse && !strokes.iter().any(|stroke| stroke.rows.contains(&row)) {
            // The hook of an `s` or a `9` must not close it by touching a stroke that it misses.
            let touched = || {
                strokes
                    .iter()
                    .filter(|stroke| stroke.rows.end == row || stroke.rows.start == row + 1)
            };
            let is_hook = |run: &Range<f64>| {
                let is_near = |stroke: &&LevelStem| {
                    run.start < stroke.across.end + 2.0 * lattice.dot
                        && stroke.across.start - 2.0 * lattice.dot < run.end
                };
                touched()
                    .filter(is_near)
                    .any(|stroke| !reaches(&edges, run, height, middle(&stroke.heights)))
            };
            if !runs.iter().all(is_hook) {
                runs.retain(|run| !is_hook(run));
            }
        }
        // Where rows are too few, two strokes share one.
        for stroke in strokes.iter().filter(|stroke| stroke.rows.contains(&row)) {
            let within =
                |run: &Range<f64>| run.start < stroke.across.end && stroke.across.start < run.end;
            if !runs.iter().any(within) {
                runs.extend(edges.across(middle(&stroke.heights)).into_iter().filter(within));
            }
        }
        runs
    };
    let lines: Vec<Vec<Range<f64>>> = rows.clone().rev().map(read).collect();
    let (dots, left, nudge) = stitch(&lines, lattice);
    Fitted { dots, left, nudge: nudge * lattice.column, rise: rows.end }
}

/// Whether the ink of a `run` goes on, unbroken, from one height to another.
fn reaches(edges: &Edges, run: &Range<f64>, from: f64, to: f64) -> bool {
    let follow = |run: Range<f64>, step: u32| {
        let next = edges.across(from + (to - from) * f64::from(step) / f64::from(TRACING_STEPS));
        next.into_iter().find(|next| next.start <= run.end && run.start <= next.end)
    };
    (1..=TRACING_STEPS).try_fold(run.clone(), follow).is_some()
}

/// From the lowest up. Those at one height count as one.
fn level_strokes(edges: &Edges, capital: f64) -> Vec<LevelStem> {
    let step = edges.bounds.width() / SEARCHES as f64;
    let thin = |x: f64| {
        let mut runs = edges.up(x);
        runs.retain(|run| length(run) <= THICKEST_STROKE * capital);
        (x, runs)
    };
    let columns: Vec<(f64, Vec<Range<f64>>)> = edges.columns(SEARCHES).map(thin).collect();
    let mut flats: Vec<(f64, Range<f64>)> = Vec::new();
    for pair in columns.windows(2) {
        let is_flat = |run: &&Range<f64>| {
            pair[1]
                .1
                .iter()
                .any(|next| (middle(next) - middle(run)).abs() <= STEEPEST_STROKE * step)
        };
        flats.extend(pair[0].1.iter().filter(is_flat).map(|run| (pair[0].0, run.clone())));
    }
    flats.sort_by(|a, b| middle(&a.1).total_cmp(&middle(&b.1)));
    let same_height = flats.chunk_by(|a, b| middle(&b.1) - middle(&a.1) < OVERSHOOT * capital);
    let as_stroke = |flats: &[(f64, Range<f64>)]| {
        let (left, right) = flats.iter().fold((f64::MAX, f64::MIN), |(left, right), flat| {
            (left.min(flat.0), right.max(flat.0))
        });
        // A curve is thinnest where it is most level.
        let mut by_thickness = flats.to_vec();
        by_thickness.sort_by(|a, b| length(&a.1).total_cmp(&length(&b.1)));
        LevelStem {
            across: left..right + step,
            heights: by_thickness[flats.len() / 4].1.clone(),
            rows: 0..0,
        }
    };
    same_height
        .filter(|flats| (flats.len() + 1) as f64 * step >= SHORTEST_STROKE * capital)
        .map(as_stroke)
        .collect()
}

/// Leaves `gap` rows between strokes that lie one over another, as far as `rows` allow.
fn keep_apart(strokes: &mut [LevelStem], rows: &Range<i32>, gap: i32) {
    let shift = |stroke: &mut LevelStem, by: i32| {
        stroke.rows = stroke.rows.start + by..stroke.rows.end + by
    };
    let lack = |lower: &LevelStem, upper: &LevelStem| {
        let is_over =
            lower.across.start < upper.across.end && upper.across.start < lower.across.end;
        if is_over && lower.heights.end < upper.heights.start {
            (lower.rows.end + gap - upper.rows.start).max(0)
        } else {
            0
        }
    };
    for at in 1..strokes.len() {
        let (lower, upper) = strokes.split_at_mut(at);
        let by = lower.iter().map(|lower| lack(lower, &upper[0])).max().unwrap_or(0);
        let room = rows.end - upper[0].rows.end;
        shift(&mut upper[0], by.min(room));
    }
    for at in (1..strokes.len()).rev() {
        let (lower, upper) = strokes.split_at_mut(at);
        let by = upper.iter().map(|upper| lack(&lower[at - 1], upper)).max().unwrap_or(0);
        // Where there is no room for both gaps, touching the one below would be no better.
        let floor =
            lower[..at - 1].iter().map(|under| under.rows.end + gap).max().unwrap_or(rows.start);
        let room = (lower[at - 1].rows.start - floor).max(0);
        shift(&mut lower[at - 1], -by.min(room));
    }
}

/// Rows with the heights at which they read the outline. Both ascend.
fn knots(
    edges: &Edges,
    strokes: &[LevelStem],
    metrics: &VerticalMetrics,
    rows: &Range<i32>,
) -> Vec<(i32, f64)> {
    let mut by_length: Vec<&LevelStem> = strokes.iter().collect();
    by_length.sort_by(|a, b| length(&b.across).total_cmp(&length(&a.across)));
    let mut wanted = Vec::new();
    for LevelStem { heights, rows, .. } in by_length {
        let inside = length(heights) / rows.len() as f64 / 2.0;
        wanted.extend([(rows.start, heights.start + inside), (rows.end - 1, heights.end - inside)]);
    }
    let bounds = edges.bounds;
    let x_height = metrics.x_height;
    let inside = INSIDE_END * bounds.height() / rows.len() as f64;
    wanted.extend([(rows.start, bounds.y0 + inside), (rows.end - 1, bounds.y1 - inside)]);
    // A stem with a dot or an accent over it must end where the other short letters do.
    let over_short = x_height.height + 2.0 * OVERSHOOT * metrics.capital.height;
    if bounds.y0 < x_height.height && over_short < bounds.y1 && edges.across(over_short).is_empty()
    {
        wanted.extend([(x_height.rows - 1, x_height.height - inside), (x_height.rows, over_short)]);
    }
    let mut knots: Vec<(i32, f64)> = Vec::new();
    for knot in wanted {
        if knots.iter().all(|known| {
            (known.0 < knot.0 && known.1 < knot.1) || (known.0 > knot.0 && known.1 > knot.1)
        }) {
            knots.push(knot);
        }
    }
    knots.sort_by_key(|knot| knot.0);
    knots
}

fn height_of(row: i32, knots: &[(i32, f64)]) -> f64 {
    let next = knots.partition_point(|knot| knot.0 < row);
    match (knots[..next].last(), knots.get(next)) {
        (Some(low), Some(high)) => {
            low.1 + (high.1 - low.1) * f64::from(row - low.0) / f64::from(high.0 - low.0)
        }
        (low, high) => low.or(high).map_or(0.0, |knot| knot.1),
    }
}

/// The dots for stretches of ink, top row first, the column of the leftmost, and their nudge.
fn stitch(lines: &[Vec<Range<f64>>], lattice: &Lattice) -> (Bitmap, i32, f64) {
    // The width alone decides the columns from the first dot to the last, so that stems are even.
    let place = |run: &Range<f64>| {
        let span = ((length(run) + lattice.spread - lattice.dot) / lattice.column).round() as i32;
        let span = if span < lattice.closest { 0 } else { span };
        ((middle(run) - lattice.dot / 2.0) / lattice.column - f64::from(span) / 2.0, span)
    };
    let places: Vec<Vec<(f64, i32)>> =
        lines.iter().map(|runs| runs.iter().map(place).collect()).collect();
    let error = |nudge: f64| {
        let off = |place: &(f64, i32)| (place.0 + nudge - (place.0 + nudge).round()).powi(2);
        places.iter().flatten().map(off).sum::<f64>()
    };
    let nudge = NUDGES.into_iter().min_by(|a, b| error(*a).total_cmp(&error(*b))).unwrap_or(0.0);
    let first = |place: &(f64, i32)| (place.0 + nudge).round() as i32;
    let left = places.iter().flatten().map(first).min().unwrap_or(0);
    let right = places.iter().flatten().map(|place| first(place) + place.1).max().unwrap_or(0);
    let mut dots = Bitmap::new((right - left + 1) as usize, lines.len());
    for (row, place) in places
        .iter()
        .enumerate()
        .flat_map(|(row, places)| places.iter().map(move |place| (row, place)))
    {
        let span = place.1;
        let gaps = (place.1 / lattice.closest).max(1);
        for dot in 0..=gaps {
            dots.set((first(place) - left + (dot * span + gaps / 2) / gaps) as usize, row);
        }
    }
    if lattice.closest > 1 {
        dots.remove_neighbours();
    }
    (dots, left, nudge)
}
