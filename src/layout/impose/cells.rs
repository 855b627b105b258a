//! Several pages on one form.

use super::choices::{CellOrder, Imposition};
use super::placing::{Rotation, fitting, mirror, scale_to_fit};
use crate::scene::Scene;
use kurbo::{Affine, Rect, Size};

/// Points of paper round each cell.
const GUTTER: f64 = 3.0;

impl CellOrder {
    fn cell(self, index: usize, (columns, rows): (usize, usize)) -> (usize, usize) {
        let (column, row) = if self.columns_first {
            (index / rows, index % rows)
        } else {
            (index % columns, index / columns)
        };
        (
            if self.leftward { columns - 1 - column } else { column },
            if self.upward { rows - 1 - row } else { row },
        )
    }
}

fn cell_size(sheet: Size, (columns, rows): (usize, usize)) -> Size {
    Size::new(sheet.width / columns as f64, sheet.height / rows as f64)
}

/// The turn, columns and rows that leave the pages largest.
fn arrangement(page: Size, imposition: &Imposition, room: Size) -> (Rotation, (usize, usize)) {
    let turns = match imposition.orientation.turn(room) {
        Some(asked) => vec![asked],
        None if imposition.stays_upright => vec![Rotation::None],
        None => vec![Rotation::Clockwise, Rotation::None],
    };
    let count = imposition.pages_per_form;
    let grids = (1..=count).map(|columns| (columns, count.div_ceil(columns)));
    let all = turns.into_iter().flat_map(|turn| grids.clone().map(move |grid| (turn, grid)));
    let scale =
        |&(turn, grid): &(Rotation, _)| scale_to_fit(page, cell_size(turn.size(room), grid));
    all.max_by(|a, b| scale(a).total_cmp(&scale(b))).unwrap_or((Rotation::None, (1, 1)))
}

pub fn side_by_side(pages: Vec<Scene>, imposition: &Imposition, room: Rect) -> Scene {
    let (turn, grid) = arrangement(
        pages.first().map(|page| page.size).unwrap_or_default(),
        imposition,
        room.size(),
    );
    let mut sheet = Scene { size: turn.size(room.size()), ..Scene::default() };
    let size = cell_size(sheet.size, grid);
    for (index, mut page) in pages.into_iter().enumerate() {
        let (column, row) = imposition.cell_order.cell(index, grid);
        let cell =
            Rect::from_origin_size((size.width * column as f64, size.height * row as f64), size);
        let inside = imposition.border.draw(cell.inset(-GUTTER), &mut sheet.rules);
        page.transform(fitting(page.size, inside));
        sheet.add(page);
    }
    turn.apply(&mut sheet);
    if imposition.mirror {
        mirror(&mut sheet);
    }
    sheet.transform(Affine::translate(room.origin().to_vec2()));
    sheet
}
