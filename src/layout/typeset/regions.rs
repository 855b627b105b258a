//! Finds the separate patches of a page's picture.

use crate::scene::{Fill, paint};
use kurbo::{Rect, Vec2};

/// Points to a cell: a whole number of every head's rows and columns.
const CELL: usize = 6;
/// Less ink in a square point is nothing that would print.
const FAINTEST: u8 = 3;

/// Areas that hold all the ink on `page`, do not overlap, and have blank edges where they can.
pub fn regions(fills: &[&Fill], page: Rect) -> Vec<Rect> {
    let on_cells = |area: Rect| {
        (area.inflate(1.0, 1.0).scale_from_origin(1.0 / CELL as f64))
            .expand()
            .scale_from_origin(CELL as f64)
    };
    let inked = fills.iter().filter(|fill| !fill.is_white()).map(|fill| fill.bounds());
    let Some(all) = inked.reduce(|a, b| a.union(b)).map(|all| on_cells(all).intersect(page)) else {
        return Vec::new();
    };
    let Some(grey) =
        paint(fills.iter().copied(), all, Vec2::new(1.0, 1.0)).filter(|_| !all.is_zero_area())
    else {
        return Vec::new();
    };
    let mut regions: Vec<Rect> = Vec::new();
    for stretch in grey.with_rows(stretches) {
        let mut grown = on_cells(stretch + all.origin().to_vec2()).intersect(page);
        while let Some(at) = regions.iter().rposition(|region| region.overlaps(grown)) {
            grown = grown.union(regions.swap_remove(at));
        }
        regions.push(grown);
    }
    regions
}

/// The bounds of each run of inked cells, a row of cells at a time.
fn stretches(rows: &[&[u8]]) -> Vec<Rect> {
    let mut found = Vec::new();
    for (top, rows) in (0..).step_by(CELL).zip(rows.chunks(CELL)) {
        let inked: Vec<usize> =
            (0..rows[0].len()).filter(|&x| rows.iter().any(|row| row[x] >= FAINTEST)).collect();
        for run in inked.chunk_by(|a, b| b - a <= CELL) {
            let columns = run[0]..run[run.len() - 1] + 1;
            let has_ink = |row: &&[u8]| row[columns.clone()].iter().any(|&ink| ink >= FAINTEST);
            let (first, last) = (
                rows.iter().position(has_ink).unwrap_or(0),
                rows.iter().rposition(has_ink).unwrap_or(0),
            );
            found.push(Rect::new(
                columns.start as f64,
                (top + first) as f64,
                columns.end as f64,
                (top + last + 1) as f64,
            ));
        }
    }
    found
}
