//! Finds the rules of a scan.

use super::blobs::{Blob, PixelRun, blobs, darkness, stretches};
use crate::printer::Bitmap;
use crate::scene::{Grey, Rule, THICKEST_RULE, Window, in_dense_group};
use kurbo::Rect;

/// In points. No stroke of body type is as long, even where serifs run together.
const SHORTEST_RULE: f64 = 22.0;
/// A rule on a sheet that was scanned askew becomes steps of no more than this many points.
const STEP: f64 = 1.0;

fn transposed(dots: &Bitmap) -> Bitmap {
    let mut turned = Bitmap::new(dots.height(), dots.width());
    for (x, y) in dots.dots() {
        turned.set(y, x);
    }
    turned
}

/// A rule as level pieces, in the pixels of `dots`, where `scale` is for x and for y.
fn pieces(line: &Blob, dots: &Bitmap, scale: (f64, f64)) -> Option<Vec<Window>> {
    let Window { columns, rows } = &line.window;
    let thickness = line.pixels().div_ceil(columns.len());
    let is_bare =
        |y: usize| columns.clone().filter(|&x| dots.get(x, y)).count() * 4 < columns.len();
    // Small type that has run together makes a thin stretch too, but has ink all along it.
    let stands_free = is_bare(rows.start.wrapping_sub(2)) || is_bare(rows.end + 1);
    let is_even = thickness * 2 > rows.len()
        || columns.len() as f64 / scale.0 > 20.0 * rows.len() as f64 / scale.1;
    if thickness as f64 > THICKEST_RULE * scale.1 || !stands_free || !is_even {
        return None;
    }
    let middle_at = |share: f64| {
        let x = columns.start + (columns.len() as f64 * share) as usize;
        let mut under = line.stretches.iter().filter(|stretch| stretch.columns.contains(&x));
        let top = under.next()?.row;
        Some((top + under.next_back().map_or(top, |stretch| stretch.row) + 1) as f64 / 2.0)
    };
    let first_quarter = middle_at(0.25)?;
    let drop = 2.0 * (middle_at(0.75)? - first_quarter);
    let count = (drop.abs() / scale.1 / STEP) as usize + 1;
    let piece = |at: usize| {
        let edge = |at: usize| columns.start + columns.len() * at / count;
        let middle = first_quarter + drop * ((at as f64 + 0.5) / count as f64 - 0.25);
        let top = (middle - thickness as f64 / 2.0).round() as usize;
        Window { columns: edge(at)..edge(at + 1), rows: top..top + thickness }
    };
    Some((0..count).map(piece).collect())
}

struct FoundRule {
    pieces: Vec<Window>,
    /// Its pixels, a row or a column at a time.
    pixels: Vec<Window>,
}

/// Takes the rules out of a picture.
pub fn lift(grey: &mut Grey, dark: u8) -> Vec<Rule> {
    // A hairline is paler than the stems of type.
    let level = darkness(grey, dark / 3 * 2);
    let upright = transposed(&level);
    let mut found: Vec<FoundRule> = Vec::new();
    for (dots, is_level) in [(&level, true), (&upright, false)] {
        let scale =
            if is_level { (grey.scale.x, grey.scale.y) } else { (grey.scale.y, grey.scale.x) };
        let is_long = |stretch: &PixelRun| stretch.columns.len() as f64 >= SHORTEST_RULE * scale.0;
        let turned_back = |piece: Window| {
            if is_level { piece } else { Window { columns: piece.rows, rows: piece.columns } }
        };
        for line in blobs(stretches(dots).filter(is_long)) {
            let Some(pieces) = pieces(&line, dots, scale) else { continue };
            // Its ragged edges are stretches too short to have been counted.
            let pixels = |own: &PixelRun| Window {
                columns: own.columns.clone(),
                rows: own.row.saturating_sub(1)..dots.height().min(own.row + 2),
            };
            let pixels = line.stretches.iter().map(pixels).map(turned_back).collect();
            found.push(FoundRule { pieces: pieces.into_iter().map(turned_back).collect(), pixels });
        }
    }
    let areas: Vec<Rect> = found.iter().map(|line| grey.area(&line.pieces[0])).collect();
    let apart = found.into_iter().zip(in_dense_group(&areas)).filter(|line| !line.1);
    let mut rules = Vec::new();
    for (FoundRule { pieces, pixels }, _) in apart {
        for window in pixels.iter() {
            grey.erase(window);
        }
        for piece in pieces.iter() {
            grey.erase_paler(&grey.around(piece, STEP), dark);
        }
        // The threshold lies outside its true edges.
        let rule = |piece: &Window| {
            let area = grey.area(piece);
            let blur = area.size().min_side().min(STEP) / 4.0;
            Rule::new(area.inset(-blur), u8::MAX)
        };
        rules.extend(pieces.iter().map(rule));
    }
    rules
}
