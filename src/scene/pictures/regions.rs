//! Finds the separate patches of a page's picture.

use crate::scene::{Fill, Grey, Window, paint};
use kurbo::{Rect, Vec2};

/// Points to a cell: a whole number of every head's rows and columns.
const CELL: f64 = 6.0;
/// Less ink is nothing that would print.
const FAINTEST: u8 = 3;

fn on_cells(area: Rect) -> Rect {
    area.inflate(1.0, 1.0).scale_from_origin(1.0 / CELL).expand().scale_from_origin(CELL)
}

/// Areas that hold all the ink on `page`, do not overlap, and have blank edges where they can.
/// What is `scanned` stays in one.
pub fn regions(fills: &[Fill], scanned: Option<Rect>, page: Rect) -> Vec<Rect> {
    let is_apart = |fill: &&Fill| !scanned.is_some_and(|scan| scan.contains_rect(fill.bounds()));
    let others: Vec<&Fill> = fills.iter().filter(is_apart).collect();
    let inked = others.iter().filter(|fill| !fill.is_white()).map(|fill| fill.bounds());
    let all = inked.reduce(|a, b| a.union(b)).map(|all| on_cells(all).intersect(page));
    let coarse = all
        .filter(|all| !all.is_zero_area())
        .and_then(|all| paint(others, all, Vec2::new(1.0, 1.0)));
    merged(scanned.into_iter().chain(coarse.iter().flat_map(inked_boxes)), page)
}

/// Whole cells that hold the `boxes`, as far as they are on the `page`.
pub fn merged(boxes: impl IntoIterator<Item = Rect>, page: Rect) -> Vec<Rect> {
    let mut regions: Vec<Rect> = Vec::new();
    for area in boxes {
        let mut grown = on_cells(area).intersect(page);
        while let Some(at) = regions.iter().rposition(|region| region.overlaps(grown)) {
            grown = grown.union(regions.swap_remove(at));
        }
        regions.extend((!grown.is_zero_area()).then_some(grown));
    }
    regions
}

/// The bounds of each stretch of ink, a row of cells at a time.
pub fn inked_boxes(grey: &Grey) -> Vec<Rect> {
    let [width, height] = [grey.scale.x, grey.scale.y].map(|scale| (scale * CELL).ceil() as usize);
    let mut found = Vec::new();
    for top in (0..grey.height()).step_by(height) {
        let rows = top..grey.height().min(top + height);
        let mut darkest = vec![0; grey.width()];
        for y in rows.clone() {
            for (darkest, &ink) in darkest.iter_mut().zip(grey.row(y)) {
                *darkest = ink.max(*darkest);
            }
        }
        let inked: Vec<usize> = (0..grey.width()).filter(|&x| darkest[x] >= FAINTEST).collect();
        for run in inked.chunk_by(|a, b| b - a <= width) {
            let columns = run[0]..run[run.len() - 1] + 1;
            let has_ink =
                |&y: &usize| grey.row(y)[columns.clone()].iter().any(|&ink| ink >= FAINTEST);
            let first = rows.clone().find(has_ink).unwrap_or(top);
            let last = rows.clone().rfind(has_ink).unwrap_or(top);
            found.push(grey.area(&Window { columns, rows: first..last + 1 }));
        }
    }
    found
}
