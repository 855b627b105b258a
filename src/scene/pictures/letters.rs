//! Finds the lines of type in a scan, and traces their letters.

use super::blobs::{Blob, blobs, darkness, stretches};
use super::contour::contour;
use crate::scene::Groups;
use crate::scene::{FontTraits, Grey, Letter, Shape, are_one_size};
use kurbo::{Affine, Rect};
use std::collections::HashMap;
use std::ops::Range;
use std::rc::Rc;

/// The heights of letters, in points. Taller type reads well as a picture.
const HEIGHTS: Range<f64> = 2.0..17.0;
/// Letters that have run together are no wider than this many of their heights.
const WIDEST: f64 = 8.0;
/// So many letters on one baseline show that they are type.
const FEWEST_LETTERS: usize = 3;
/// As shares of the capitals' height: how far off its baseline a letter may stand, and the paper
/// that it has on each side.
const OFF_BASELINE: f64 = 0.13;
const SIDE_BEARING: f64 = 0.08;

/// No page of type has more; a screened photograph does.
const MOST_PARTS: usize = 30_000;

struct LetterPart {
    blob: Blob,
    area: Rect,
}

/// Parts that stand in a row, each near the next.
struct LetterRow {
    /// From left to right.
    parts: Vec<usize>,
    baseline: f64,
    cap_height: f64,
    /// As a share of that.
    x_height: Option<f64>,
    is_sure: bool,
}

fn median(mut values: Vec<f64>) -> Option<f64> {
    values.sort_by(f64::total_cmp);
    values.get(values.len() / 2).copied()
}

fn are_neighbours(a: Rect, b: Rect) -> bool {
    let (short, tall) = if a.height() < b.height() { (a, b) } else { (b, a) };
    let gap = a.x0.max(b.x0) - a.x1.min(b.x1);
    let shared = a.y1.min(b.y1) - a.y0.max(b.y0);
    if tall.height() < HEIGHTS.start {
        return false;
    }
    if short.height() > tall.height() / 2.0 {
        return shared > short.height() / 2.0 && gap < 1.7 * tall.height();
    }
    // A point, a comma or a dash is beside a letter, and an accent is just over one.
    let is_accent = gap < 0.0 && short.y1 <= tall.y0 && tall.y0 - short.y1 < tall.height() * 0.45;
    let is_beside = shared > 0.0
        && gap < tall.height() * 0.8
        && short.center().y < tall.y1 + tall.height() / 4.0;
    is_accent || is_beside
}

fn row(mut members: Vec<usize>, parts: &[LetterPart]) -> Option<LetterRow> {
    members.sort_by(|&a, &b| parts[a].area.x0.total_cmp(&parts[b].area.x0));
    let areas = || members.iter().map(|&at| parts[at].area);
    let tallest = areas().map(|area| area.height()).fold(0.0, f64::max);
    let bodies: Vec<Rect> = areas().filter(|area| area.height() > tallest * 0.45).collect();
    // Many letters may hang below the baseline, but few stop short of it.
    let mut feet: Vec<f64> = bodies.iter().map(|area| area.y1).collect();
    feet.sort_by(f64::total_cmp);
    let highest_foot = *feet.get(feet.len() / 4)?;
    feet.retain(|foot| (foot - highest_foot).abs() < OFF_BASELINE * tallest);
    let baseline = median(feet)?;
    let stands = |area: &&Rect| (area.y1 - baseline).abs() < OFF_BASELINE * tallest;
    let heights: Vec<f64> = bodies.iter().filter(stands).map(|area| baseline - area.y0).collect();
    let highest = heights.iter().copied().fold(0.0, f64::max);
    let (tall, short): (Vec<f64>, Vec<f64>) =
        heights.iter().partition(|&&height| height > highest * 0.86);
    let cap_height = median(tall)?;
    let x_height = median(short).map(|height| height / cap_height).filter(|&share| share > 0.55);
    let all = areas().reduce(|a, b| a.union(b))?;
    let is_one_line = baseline - all.y0 < 1.6 * cap_height && all.y1 - baseline < 0.6 * cap_height;
    let is_sure = heights.len() >= FEWEST_LETTERS;
    (HEIGHTS.contains(&cap_height) && is_one_line && heights.len() * 3 >= bodies.len())
        .then_some(LetterRow { parts: members, baseline, cap_height, x_height, is_sure })
}

fn rows(parts: &[LetterPart]) -> Vec<LetterRow> {
    let mut groups = Groups::new(parts.len());
    for (at, part) in parts.iter().enumerate() {
        let near = (at + 1..parts.len())
            .take_while(|&other| parts[other].area.y0 < part.area.y1 + HEIGHTS.end / 3.0);
        for other in near.filter(|&other| are_neighbours(part.area, parts[other].area)) {
            groups.join(at, other);
        }
    }
    groups.into_lists().into_iter().filter_map(|members| row(members, parts)).collect()
}

/// Gives rows of one size the same heights, and keeps a doubtful row only if it has such a size.
fn agree_on_sizes(rows: &mut Vec<LetterRow>) {
    let mut sure: Vec<&LetterRow> = rows.iter().filter(|row| row.is_sure).collect();
    sure.sort_by_key(|row| std::cmp::Reverse(row.parts.len()));
    let mut sizes: Vec<(f64, Option<f64>)> = Vec::new();
    for row in &sure {
        if !sizes.iter().any(|size| are_one_size(size.0, row.cap_height)) {
            let alike =
                || sure.iter().filter(|other| are_one_size(other.cap_height, row.cap_height));
            let cap_height =
                median(alike().map(|row| row.cap_height).collect()).unwrap_or(row.cap_height);
            sizes.push((cap_height, median(alike().filter_map(|row| row.x_height).collect())));
        }
    }
    rows.retain_mut(|row| {
        // A word such as "name" has no letter that shows how tall its capitals are.
        let is_all_short = |size: &&(f64, Option<f64>)| {
            row.x_height.is_none()
                && row.parts.len() > 1
                && size.1.is_some_and(|share| are_one_size(size.0 * share, row.cap_height))
        };
        let own = sizes.iter().position(|size| are_one_size(size.0, row.cap_height));
        let commoner = &sizes[..own.unwrap_or(sizes.len())];
        let has_capitals = |size: &&(f64, Option<f64>)| size.1.is_some();
        let own = own.map(|at| &sizes[at]);
        let Some(size) = own.filter(has_capitals).or(commoner.iter().find(is_all_short)).or(own)
        else {
            return row.is_sure;
        };
        row.cap_height = size.0;
        row.x_height = size.1;
        true
    });
}

/// A letter's pixels, with its rise and its capitals' height in hundredths of a point.
type ShapeKey = (Vec<Vec<u8>>, [i64; 2]);

/// Letters that have the same pixels share a shape, as those of a client's raster do.
struct LetterTracer<'a> {
    grey: &'a Grey,
    dark: u8,
    shapes: HashMap<ShapeKey, Rc<Shape>>,
}

impl LetterTracer<'_> {
    fn letter(&mut self, parts: &[&LetterPart], row: &LetterRow) -> Option<Letter> {
        let grey = self.grey;
        let window =
            parts.iter().map(|part| part.blob.window.clone()).reduce(|a, b| a.union(&b))?;
        let pale = |x: usize, y: usize| {
            let inks = (y < grey.height()).then(|| grey.row(y));
            inks.and_then(|inks| inks.get(x)).map_or(0, |&ink| ink.min(self.dark - 1))
        };
        let line = |y: usize| {
            (window.columns.start..window.columns.end + 2)
                .map(|x| pale(x.wrapping_sub(1), y.wrapping_sub(1)))
                .collect()
        };
        let mut ink: Vec<Vec<u8>> = (window.rows.start..window.rows.end + 2).map(line).collect();
        for stretch in parts.iter().flat_map(|part| &part.blob.stretches) {
            let own = &mut ink[stretch.row - window.rows.start + 1]
                [stretch.columns.start - window.columns.start + 1..];
            own[..stretch.columns.len()]
                .copy_from_slice(&grey.row(stretch.row)[stretch.columns.clone()]);
        }
        let area = grey.area(&window);
        let usual = FontTraits::default();
        let font = FontTraits {
            x_height: row.x_height.map_or(usual.x_height, |share| share * usual.cap_height),
            ..usual
        };
        let scale = row.cap_height / font.cap_height;
        let bearing = SIDE_BEARING * row.cap_height;
        // A line that was scanned askew is set level.
        let is_body = area.height() > row.cap_height * 0.6;
        let is_round = area.height() < 1.3 * area.width();
        let stands =
            (is_body || is_round) && (area.y1 - row.baseline).abs() < OFF_BASELINE * row.cap_height;
        let baseline = if stands { area.y1 } else { row.baseline };
        let key =
            [baseline - area.y0, row.cap_height].map(|length| (length * 100.0).round() as i64);
        let shape = self.shapes.entry((ink, key)).or_insert_with_key(|(ink, _)| {
            let to_points = Affine::scale_non_uniform(1.0 / grey.scale.x, 1.0 / grey.scale.y)
                * Affine::translate((-1.0, -1.0));
            let to_em = Affine::scale_non_uniform(1.0 / scale, -1.0 / scale)
                * Affine::translate((bearing, area.y0 - baseline));
            Rc::new(Shape::new(
                to_em * to_points * contour(ink, self.dark),
                (area.width() + 2.0 * bearing) / scale,
                font,
            ))
        });
        Some(Letter::new(
            shape.clone(),
            Affine::new([scale, 0.0, 0.0, -scale, area.x0 - bearing, row.baseline]),
        ))
    }
}

/// Takes the type out of a picture, and the specks of dust. What lies under `own_type` goes too.
pub fn lift(grey: &mut Grey, dark: u8, own_type: &[Rect]) -> Vec<Letter> {
    let part = |blob: Blob| LetterPart { area: grey.area(&blob.window), blob };
    let is_small = |part: &LetterPart| {
        part.area.height() < HEIGHTS.end * 1.3 && part.area.width() < WIDEST * HEIGHTS.end
    };
    // In a photograph, what is round a dark spot is not paper.
    let is_on_paper = |part: &LetterPart| {
        let round = grey.around(&part.blob.window, 1.5);
        let paper = |y: usize| {
            grey.row(y)[round.columns.clone()].iter().filter(|&&ink| ink < dark / 4).count()
        };
        round.rows.clone().map(paper).sum::<usize>() * 4 > round.pixels() - part.blob.pixels()
    };
    let all = blobs(stretches(&darkness(grey, dark)));
    let parts: Vec<LetterPart> =
        all.into_iter().map(part).filter(is_small).filter(is_on_paper).collect();
    if parts.len() > MOST_PARTS {
        return Vec::new();
    }
    let mut rows = rows(&parts);
    agree_on_sizes(&mut rows);
    let mut tracer = LetterTracer { grey, dark, shapes: HashMap::new() };
    let mut letters = Vec::new();
    for row in &rows {
        let members: Vec<&LetterPart> = row.parts.iter().map(|&at| &parts[at]).collect();
        let are_one_letter = |a: &&LetterPart, b: &&LetterPart| {
            a.area.x1.min(b.area.x1) - b.area.x0 > a.area.width().min(b.area.width()) / 2.0
                && (a.area.y1 <= b.area.y0 || b.area.y1 <= a.area.y0)
        };
        letters
            .extend(members.chunk_by(are_one_letter).filter_map(|parts| tracer.letter(parts, row)));
    }
    let is_dust = |part: &&LetterPart| {
        let round = grey.around(&part.blob.window, HEIGHTS.end / 2.0);
        let in_row = |y: usize| {
            grey.row(y)[round.columns.clone()].iter().filter(|&&ink| ink >= dark).count()
        };
        part.area.size().max_side() < 1.0
            && round.rows.clone().map(in_row).sum::<usize>() == part.blob.pixels()
    };
    let dust: Vec<&LetterPart> = parts.iter().filter(is_dust).collect();
    let lifted = rows.iter().flat_map(|row| &row.parts).map(|&at| &parts[at]);
    for part in lifted.chain(dust) {
        part.blob.erase(grey, dark);
    }
    letters.retain(|letter| !own_type.iter().any(|own| own.contains(letter.bounds().center())));
    letters
}
