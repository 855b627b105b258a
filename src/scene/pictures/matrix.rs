//! Finds QR codes, and any other code whose modules lie on a lattice.

use super::bars::EDGE;
use super::blobs::{Blob, blobs, darkness, stretches};
use crate::printer::Bitmap;
use crate::scene::{Code, Grey, Window};
use std::f64::consts::TAU;
use std::ops::{Range, RangeInclusive};

/// Modules to a side: from the smallest Data Matrix to the widest PDF417.
const SIDES: RangeInclusive<usize> = 8..=600;
/// The smallest part that a search starts from, in points: the corner mark of a tiny QR code.
const SMALLEST_SEED: f64 = 4.0;
/// Edges lie on a lattice if they agree with it this well, where 1 is exactly.
const AGREEMENT: f64 = 0.7;
/// Codes are made to be about half dark, and to change at about every second module.
const DARK_SHARE: Range<f64> = 0.35..0.72;
const LEAST_CHANGES: f64 = 0.3;
/// An emblem hides no more of a code than this, or the code could not be read.
const MOST_EMBLEM: f64 = 0.1;
/// A picture with more parts than this is a photograph, or a page of type: only the largest count.
const MOST_SEEDS: usize = 200;

/// The length that the shortest quarter of a blob's stretches reach, which in a code is a module.
fn module(blob: &Blob) -> usize {
    let mut lengths: Vec<usize> =
        blob.stretches.iter().map(|stretch| stretch.columns.len()).collect();
    lengths.sort_unstable();
    lengths[lengths.len() / 4]
}

/// The seed with all that lies within a module and a half of it, or of those.
fn gathered(seed: &Blob, all: &[Blob], grey: &Grey) -> Window {
    let gap = 1.5 * module(seed) as f64 / grey.scale.x;
    let mut window = seed.window.clone();
    loop {
        let near = grey.around(&window, gap);
        let meets = |a: &Range<usize>, b: &Range<usize>| a.start < b.end && b.start < a.end;
        let is_part = |blob: &&Blob| {
            // A frame round it is no part of it.
            meets(&blob.window.columns, &near.columns)
                && meets(&blob.window.rows, &near.rows)
                && blob.window.union(&window) != blob.window
        };
        let grown =
            all.iter().filter(is_part).fold(window.clone(), |all, blob| all.union(&blob.window));
        if grown == window {
            return window;
        }
        window = grown;
    }
}

/// The fewest modules into which a side divides with its edges between them. `edges` counts them
/// at each pixel.
fn modules_along(edges: &[usize]) -> Option<usize> {
    let all = edges.iter().sum::<usize>() as f64;
    let agrees = |&count: &usize| {
        let phase = |at: usize| TAU * (at * count) as f64 / edges.len() as f64;
        let inked = edges.iter().enumerate().filter(|edge| *edge.1 > 0);
        inked.map(|(at, &edges)| edges as f64 * phase(at).cos()).sum::<f64>() > AGREEMENT * all
    };
    SIDES.take_while(|count| 2 * count <= edges.len()).find(agrees)
}

fn code(window: &Window, dots: &Bitmap, grey: &Grey) -> Option<Code> {
    let Window { columns, rows } = window;
    let inked = |y: usize| columns.clone().step_by(3).filter(|&x| dots.get(x, y)).count();
    let dark =
        (rows.clone().step_by(3).map(inked).sum::<usize>() * 9) as f64 / window.pixels() as f64;
    if !DARK_SHARE.contains(&dark) {
        return None;
    }
    let changes =
        |x: usize, y: usize, other: (usize, usize)| dots.get(x, y) != dots.get(other.0, other.1);
    let in_column = |x: usize| {
        rows.clone().step_by(2).filter(|&y| changes(x, y, (x.wrapping_sub(1), y))).count()
    };
    let across = modules_along(&columns.clone().map(in_column).collect::<Vec<_>>())?;
    let in_row = |y: usize| {
        columns.clone().step_by(2).filter(|&x| changes(x, y, (x, y.wrapping_sub(1)))).count()
    };
    let down = modules_along(&rows.clone().map(in_row).collect::<Vec<_>>())?;
    let pixel = |side: &Range<usize>, count: usize, at: f64| {
        side.start + (at * side.len() as f64 / count as f64) as usize
    };
    let is_dark = |x: f64, y: f64| dots.get(pixel(columns, across, x), pixel(rows, down, y));
    let mut modules = vec![vec![false; across]; down];
    let mut emblem: Option<Window> = None;
    for (y, x) in (0..down).flat_map(|y| (0..across).map(move |x| (y, x))) {
        let [middle_x, middle_y] = [x, y].map(|at| at as f64 + 0.5);
        modules[y][x] = is_dark(middle_x, middle_y);
        let beside = [(-0.2, 0.0), (0.2, 0.0), (0.0, -0.2), (0.0, 0.2)];
        if beside
            .iter()
            .any(|(right, lower)| is_dark(middle_x + right, middle_y + lower) != modules[y][x])
        {
            let own = Window {
                columns: x.saturating_sub(1)..across.min(x + 2),
                rows: y.saturating_sub(1)..down.min(y + 2),
            };
            emblem = Some(emblem.map_or(own.clone(), |others| others.union(&own)));
        }
    }
    let share = |count: usize| count as f64 / (across * down) as f64;

    let level_changes =
        modules.iter().flat_map(|row| row.windows(2)).filter(|pair| pair[0] != pair[1]).count();
    let hidden = share(emblem.as_ref().map_or(0, Window::pixels));
    if share(level_changes) < LEAST_CHANGES || hidden > MOST_EMBLEM {
        return None;
    }
    let emblem = emblem.map(|emblem| {
        for y in emblem.rows.clone() {
            modules[y][emblem.columns.clone()].fill(false);
        }
        let pixels = |own: Range<usize>, side, count| {
            pixel(side, count, own.start as f64)..pixel(side, count, own.end as f64)
        };
        Window {
            columns: pixels(emblem.columns, columns, across),
            rows: pixels(emblem.rows, rows, down),
        }
    });
    Some(Code {
        emblem: emblem.map(|emblem| grey.area(&emblem)),
        ..Code::new(grey.area(window), modules)
    })
}

/// Takes the matrix codes out of a picture. An emblem in one stays.
pub fn lift(grey: &mut Grey) -> Vec<Code> {
    let dots = darkness(grey, EDGE);
    let all = blobs(stretches(&dots));
    let is_large = |blob: &&Blob| grey.area(&blob.window).size().min_side() >= SMALLEST_SEED;
    // The largest part of a code is many modules across, and a letter is only a few stems.
    let is_intricate =
        |blob: &&Blob| blob.window.columns.len().min(blob.window.rows.len()) > 6 * module(blob);
    let mut seeds: Vec<&Blob> = all.iter().filter(is_large).filter(is_intricate).collect();
    seeds.sort_by_key(|blob| std::cmp::Reverse(blob.pixels()));
    let mut tried: Vec<Window> = Vec::new();
    let mut codes = Vec::new();
    for seed in seeds.into_iter().take(MOST_SEEDS) {
        let is_dense = seed.pixels() * 8 > seed.window.pixels();
        if !is_dense || tried.iter().any(|window| window.union(&seed.window) == *window) {
            continue;
        }
        let window = gathered(seed, &all, grey);
        if let Some(code) = code(&window, &dots, grey) {
            let kept = code.emblem.and_then(|emblem| grey.part(&grey.window(emblem)));
            grey.erase(&grey.around(&window, 0.5));
            for emblem in kept.iter() {
                grey.lay(emblem);
            }
            codes.push(code);
        }
        tried.push(window);
    }
    codes
}
