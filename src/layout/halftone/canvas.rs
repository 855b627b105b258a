//! Lays rows of dots on a form: deals them into planes, applies the offsets and crops.

use crate::page::{Page, Plane};
use crate::printer::{Bitmap, Grid, Head, Length, Model, Paper};

pub struct Canvas {
    pub grid: Grid,
    pub head: Head,
    /// Columns from one dot to the nearest that can follow it in the same pass.
    pub closest_dots: usize,
    length: Length,
    /// Each with the row that the picture's first lands on.
    planes: Vec<(Plane, i32)>,
    /// How far each plane's rows lie below the first plane's.
    phases: Vec<Length>,
    columns_right: isize,
    lost_ink: bool,
}

impl Canvas {
    /// `corner` is the picture's top left, from that of the paper.
    pub fn new(model: &Model, paper: &Paper, grid: Grid, corner: (Length, Length)) -> Self {
        let corner = (
            corner.0 + paper.offset_x - paper.side_margin(model),
            corner.1 + paper.offset_y - paper.top_margin(),
        );
        let reach = (paper.reach(model), paper.printable_length());
        Self { length: paper.length, ..Self::covering(model, grid, reach, corner) }
    }

    /// For dots within `reach` of the head's first column and row, from which `corner` counts.
    pub fn covering(
        model: &Model,
        grid: Grid,
        reach: (Length, Length),
        corner: (Length, Length),
    ) -> Self {
        let column_step = Length::step(grid.across);
        let pitch = Length::step(grid.down);
        let row_step = pitch.max(model.head.pin_pitch());
        // 144 dpi is not a whole number of feed steps, so its second plane lies a little off.
        let phases: Vec<Length> =
            (0..row_step.steps(pitch)).map(|phase| model.interleave_feed(pitch * phase)).collect();
        let top = corner.1.round_to(model.exact_feed());
        let bottom = reach.1.floor_to(model.exact_feed());
        let plane = |&phase: &Length| {
            let y = top + phase - (top + phase).floor_to(row_step);
            let rows = (bottom - y).ceil_to(row_step).steps(row_step).max(0) as usize;
            let dots = Bitmap::new(reach.0.steps(column_step).max(0) as usize, rows);
            (Plane::new(y, column_step, row_step, dots), (top + phase).steps(row_step))
        };
        let takes_neighbours =
            model.exact_modes().any(|mode| mode.dpi == grid.across && mode.neighbours);
        Self {
            grid,
            head: model.head,
            closest_dots: if takes_neighbours { 1 } else { 2 },
            length: reach.1,
            planes: phases.iter().map(plane).collect(),
            phases: phases.iter().map(|&phase| model.paper_position(phase)).collect(),
            columns_right: corner.0.nearest_steps(column_step) as isize,
            lost_ink: false,
        }
    }

    /// Keeps every dot a column away from the next, which doubles the speed on some grids.
    pub fn without_neighbours(self) -> Self {
        Self { closest_dots: 2, ..self }
    }

    /// How far a row really lies below the picture's first.
    pub fn row_position(&self, row: usize) -> Length {
        self.planes[0].0.row_step * (row / self.phases.len()) as i32
            + self.phases[row % self.phases.len()]
    }

    pub fn put_row(&mut self, row: usize, dots: &[u64]) {
        let (plane, first) = &mut self.planes[row % self.phases.len()];
        self.lost_ink |= match usize::try_from(*first + (row / self.phases.len()) as i32) {
            Ok(y) if y < plane.dots.height() => plane.dots.copy_row(y, dots, self.columns_right),
            _ => Bitmap::extent(dots).is_some(),
        };
    }

    pub fn lost_ink(&self) -> bool {
        self.lost_ink
    }

    pub fn into_page(self) -> Page {
        let planes =
            self.planes.into_iter().map(|(plane, _)| plane).filter(|plane| !plane.dots.is_blank());
        Page { planes: planes.collect(), ..Page::blank(self.length) }
    }
}
