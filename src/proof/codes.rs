//! Reads bar and matrix codes back from their dots, as a scanner does: each must decode, and must
//! keep within the tolerances of any reader.

use super::decoding::{Darkness, PIXELS_IN_A_MODULE, says_the_same};
use super::fault::{Fault, Flaw};
use super::ink::PrintedDots;
use crate::printer::Length;
use crate::scene::Code;
use kurbo::{Point, Rect, Vec2};
use std::cmp::Ordering;
use std::collections::BTreeSet;

/// A scan is sampled this many times across a dot.
const SAMPLES_IN_A_DOT: usize = 12;
/// It takes in this many dots of the bars' length.
const DOTS_IN_A_SCAN: usize = 4;
/// The least change of darkness, from 0 to 1, that counts as an edge.
const LEAST_EDGE_CONTRAST: f64 = 0.3;
/// In modules. Past a half, a reader takes a distance for its neighbour.
const EDGE_TOLERANCE: f64 = 0.5;
/// In modules: how far ink may spread. Code 128 checks the sum of a character's three bars to
/// within 1.75; a code that has only wide and narrow bars has more to spare.
const MOST_SPREAD: f64 = 1.75 / 3.0;
const MOST_SPREAD_OF_TWO_WIDTHS: f64 = 0.75;
/// So much of the document's quiet zone is shown to the decoder. Rounding may take the rest.
const QUIET_ZONE_SHOWN: f64 = 0.8;
/// In modules: the width that a reader sees at once.
const APERTURE: f64 = 0.6;

pub fn check(code: &Code, ink: &PrintedDots) -> Option<Fault> {
    let reads = if code.is_matrix() { matrix_reads(code, ink) } else { bars_read(code, ink) };
    (!reads).then_some(Fault { flaw: Flaw::Unscannable, area: code.area, text: None })
}

/// The ink at `PIXELS_IN_A_MODULE` places either way in each module of a matrix, and in `margin`
/// modules round it.
fn samples(code: &Code, module: Vec2, margin: usize, ink: &PrintedDots) -> Darkness {
    let pixel = module / PIXELS_IN_A_MODULE as f64;
    let area = code.area.inflate(module.x * margin as f64, module.y * margin as f64);
    let count = |modules: usize| (modules + 2 * margin) * PIXELS_IN_A_MODULE;
    let mut inked = vec![vec![0.0; count(code.columns())]; count(code.rows())];
    let radius = ink.dot / 2.0;
    let covered = |middle: f64, reach: f64, step: f64, count: usize| {
        let last = (((middle + reach) / step + 1.0).floor() as usize).min(count);
        (((middle - reach) / step).ceil() as usize).min(last)..last
    };
    for dot in ink.dots_in(area.inset(radius)).map(|dot| dot - area.origin()) {
        for y in covered(dot.y, radius, pixel.y, inked.len()) {
            let chord = (radius.powi(2) - (y as f64 * pixel.y - dot.y).powi(2)).max(0.0).sqrt();
            let columns = covered(dot.x, chord, pixel.x, inked[y].len());
            inked[y][columns].fill(1.0);
        }
    }
    inked
}

/// As a reader's aperture sees it.
fn blurred_both_ways(picture: &Darkness) -> Darkness {
    let aperture = PIXELS_IN_A_MODULE as f64 * APERTURE;
    let rows: Darkness = picture.iter().map(|row| blurred(row, aperture)).collect();
    let mean = |rows: &[Vec<f64>]| {
        let of_column = |x| rows.iter().map(|row: &Vec<f64>| row[x]).sum::<f64>() / aperture;
        (0..rows[0].len()).map(of_column).collect()
    };
    rows.windows(aperture.round() as usize).map(mean).collect()
}

/// Each module is read by the darkness of its middle part.
fn matrix_reads(code: &Code, ink: &PrintedDots) -> bool {
    let module = Vec2::new(
        code.area.width() / code.columns() as f64,
        code.area.height() / code.rows() as f64,
    );
    let margin = (code.drawn_quiet_modules * QUIET_ZONE_SHOWN) as usize;
    let samples = samples(code, module, margin, ink);
    let inside =
        |at: usize| (at + margin) * PIXELS_IN_A_MODULE + 1..(at + margin + 1) * PIXELS_IN_A_MODULE;
    let mut misread = 0.0;
    for (y, row) in code.modules.iter().enumerate() {
        for (x, &is_dark) in row.iter().enumerate() {
            let middle = Vec2::new(module.x * (x as f64 + 0.5), module.y * (y as f64 + 0.5));
            if code.emblem.is_some_and(|emblem| emblem.contains(code.area.origin() + middle)) {
                continue;
            }
            let own = samples[inside(y)].iter().flat_map(|row| &row[inside(x)]);
            let right = own.filter(|&&darkness| (darkness > 0.0) == is_dark).count();
            misread += match (2 * right).cmp(&(PIXELS_IN_A_MODULE - 1).pow(2)) {
                Ordering::Less => 1.0,
                Ordering::Equal => 0.5,
                Ordering::Greater => 0.0,
            };
        }
    }
    // The weakest level of a matrix code's correction mends about one module in a hundred.
    // Modules that are hardly larger than a dot use that up by their ragged edges.
    let finest = code.finest_module(Length::from_points(ink.dot)).in_points();
    let is_ragged = module.x.min(module.y) * 1.02 < finest;
    let mended = if is_ragged { 0 } else { code.rows() * code.columns() / 100 };
    misread <= mended as f64
        && says_the_same(code, &blurred_both_ways(&samples), PIXELS_IN_A_MODULE as f64)
}

/// A reader measures from each edge to the next of its kind, which ink that spreads does not change.
fn bars_read(code: &Code, ink: &PrintedDots) -> bool {
    let modules = code.modules.concat();
    let runs = modules.chunk_by(|a, b| a == b).skip_while(|run| !run[0]);
    let mut wanted: Vec<f64> = runs.map(|run| run.len() as f64).collect();
    if modules.last() == Some(&false) {
        wanted.pop();
    }
    let length = if code.columns() > 1 { code.area.width() } else { code.area.height() };
    let samples_in_a_module = length / modules.len() as f64 / ink.dot * SAMPLES_IN_A_DOT as f64;
    let seen = |margin: f64| blurred(&scan(code, ink, margin), samples_in_a_module * APERTURE);
    let quiet_zone = code.drawn_quiet_modules * QUIET_ZONE_SHOWN * length / modules.len() as f64;
    let found: Vec<f64> = edges(&seen(0.0))
        .windows(2)
        .map(|ends| (ends[1] - ends[0]) / samples_in_a_module)
        .collect();
    let errors: Vec<f64> =
        found.iter().zip(&wanted).map(|(found, wanted)| found - wanted).collect();
    let widths: BTreeSet<usize> = wanted.iter().step_by(2).map(|&bar| bar as usize).collect();
    let spread = if widths.len() > 2 { MOST_SPREAD } else { MOST_SPREAD_OF_TWO_WIDTHS };
    found.len() == wanted.len()
        && errors.iter().all(|error| error.abs() < spread)
        && errors.windows(2).all(|pair| (pair[0] + pair[1]).abs() < EDGE_TOLERANCE)
        && says_the_same(code, &vec![digitised(&seen(quiet_zone))], samples_in_a_module)
}

/// The darkness along a line through the middle of the bars, and so many points of `margin`.
fn scan(code: &Code, ink: &PrintedDots, margin: f64) -> Vec<f64> {
    let is_upright = code.columns() > 1;
    let turned = |place: Point| if is_upright { place } else { Point::new(place.y, place.x) };
    let bars =
        Rect::from_points(turned(code.area.origin()), turned((code.area.x1, code.area.y1).into()));
    let breadth = (ink.dot * DOTS_IN_A_SCAN as f64).min(bars.height());
    let length = bars.width() + 2.0 * margin.max(ink.dot);
    let line = Rect::from_center_size(bars.center(), (length, breadth));
    let sample = ink.dot / SAMPLES_IN_A_DOT as f64;
    let count = |length: f64| (length / sample).ceil().max(0.0) as usize;
    // A bit for each sample across the line.
    let mut inked = vec![0_u64; count(line.width())];
    let near = line.inflate(-ink.dot / 2.0, ink.dot / 2.0);
    let near = Rect::from_points(turned(near.origin()), turned((near.x1, near.y1).into()));
    let radius = SAMPLES_IN_A_DOT as f64 / 2.0;
    for dot in ink.dots_in(near) {
        let middle = ((turned(dot) - line.origin()) / sample).to_point();
        let first = (middle.x - radius).max(0.0) as usize;
        for (x, across) in inked.iter_mut().enumerate().skip(first).take(SAMPLES_IN_A_DOT + 1) {
            let squared = radius.powi(2) - (x as f64 + 0.5 - middle.x).powi(2);
            if squared >= 0.0 {
                let below = |y: f64| (1_u64 << (y.round() as usize).min(count(breadth))) - 1;
                *across |= below(middle.y + squared.sqrt()) & !below(middle.y - squared.sqrt());
            }
        }
    }
    let darkness = |across: &u64| f64::from(across.count_ones()) / count(breadth).max(1) as f64;
    inked.iter().map(darkness).collect()
}

fn blurred(darkness: &[f64], samples: f64) -> Vec<f64> {
    let aperture = (samples.round() as usize).max(1);
    let paper = vec![0.0; aperture];
    let whole = [&paper, darkness, &paper].concat();
    whole.windows(aperture).map(|seen| seen.iter().sum::<f64>() / aperture as f64).collect()
}

/// Black from each edge to the next, as a scanner hands a scan to its decoder.
fn digitised(darkness: &[f64]) -> Vec<f64> {
    let mut sharp = vec![0.0; darkness.len()];
    for bar in edges(darkness).chunks_exact(2) {
        sharp[bar[0].round() as usize..bar[1].round() as usize].fill(1.0);
    }
    sharp
}

/// Where the darkness passes halfway between each bar's darkest and each space's lightest.
fn edges(darkness: &[f64]) -> Vec<f64> {
    // Where those are, by turns, from the paper before the first bar.
    let mut extremes = vec![0];
    for (at, &value) in darkness.iter().enumerate() {
        let last = extremes.len() - 1;
        let is_in_bar = last % 2 == 1;
        let rise = value - darkness[extremes[last]];
        let further = if is_in_bar { rise } else { -rise };
        if further > 0.0 {
            extremes[last] = at;
        } else if -further >= LEAST_EDGE_CONTRAST {
            extremes.push(at);
        }
    }
    let mut edges = Vec::new();
    for pair in extremes.windows(2) {
        let half = darkness[pair[0]].midpoint(darkness[pair[1]]);
        let crosses = |&at: &usize| (darkness[at] < half) != (darkness[at + 1] < half);
        if let Some(at) = (pair[0]..pair[1]).find(crosses) {
            edges.push(at as f64 + (half - darkness[at]) / (darkness[at + 1] - darkness[at]));
        }
    }
    edges
}
