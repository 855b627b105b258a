//! Applies a form's moves to what a stream has printed.

use super::translator::Translator;
use crate::layout::moves::{MovableInk, Moves, moved_out_of_reach};
use crate::machine::{Patch, Sheet};
use crate::page::Area;
use crate::printer::{Bitmap, Length};
use crate::report::Finding;
use kurbo::{Affine, Rect, Vec2};

/// In points. Dots that are no further apart across are one field, as words are.
const WORD_SPACE: f64 = 5.0;
/// The same down the page, where one band follows another.
const BETWEEN_BANDS: f64 = 0.6;
const THICKEST_RULE: f64 = 2.0;
/// Every printer can move by this, across.
const SHIFT_STEP: Length = Length::step(120);

/// The stretches of a band that have paper between them.
fn stretches(patch: &Patch) -> Vec<Patch> {
    let mut inked = Bitmap::new(patch.dots.width(), 1);
    for row in 0..patch.dots.height() {
        inked.stamp(&patch.dots.rows(row..row + 1), 0, 0);
    }
    let columns: Vec<usize> = Bitmap::columns(inked.row(0)).collect();
    let space = (WORD_SPACE / patch.column_step.in_points()) as usize;
    let part = |together: &[usize]| {
        let first = together[0];
        let mut dots = Bitmap::new(together[together.len() - 1] + 1 - first, patch.dots.height());
        dots.stamp(&patch.dots, -(first as isize), 0);
        Patch { x: patch.x + patch.column_step * first as i32, dots, ..*patch }
    };
    columns.chunk_by(|a, b| b - a <= space).map(part).collect()
}

fn of_dots(area: Rect) -> MovableInk {
    let is_rule =
        area.size().min_side() <= THICKEST_RULE && area.size().max_side() > 4.0 * THICKEST_RULE;
    MovableInk { area, reach: Vec2::new(WORD_SPACE / 2.0, BETWEEN_BANDS), is_rule }
}

/// Lines of dots may share a band, so each is a piece of its own.
fn lines(patch: Patch) -> Vec<Patch> {
    let rows: Vec<usize> =
        (0..patch.dots.height()).filter(|&row| !patch.dots.row_is_blank(row)).collect();
    let part = |together: &[usize]| {
        let dots = patch.dots.rows(together[0]..together[together.len() - 1] + 1);
        Patch { y: patch.y + patch.row_step * together[0] as i32, dots, ..patch }
    };
    rows.chunk_by(|a, b| a + 1 == *b).map(part).collect()
}

impl Translator<'_> {
    pub fn apply_moves(&self, moves: &Moves, sheet: &mut Sheet) -> Option<Finding> {
        if moves.is_empty() {
            return None;
        }
        let corner =
            [self.paper.side_margin(self.model), self.paper.top_margin()].map(Length::in_points);
        let moves = moves.on_page(Affine::translate((corner[0], corner[1])));
        let bands = std::mem::take(&mut sheet.patches).into_iter().flat_map(lines);
        sheet.patches = bands.flat_map(|band| stretches(&band)).flat_map(lines).collect();
        let mut pieces = Vec::new();
        for mark in &sheet.characters {
            let cell =
                Area::new(mark.x..mark.x + mark.advance, mark.y..mark.y + self.from.baseline());
            let piece = MovableInk::character(mark.character, cell.into());
            pieces.push(MovableInk { is_rule: piece.is_rule || mark.character == ' ', ..piece });
        }
        for patch in &sheet.patches {
            pieces.push(of_dots(Area::new(patch.x..patch.right(), patch.y..patch.bottom()).into()));
        }
        for bar in &sheet.bars {
            let is_underline = bar.height <= self.from.pin_pitch() * 2;
            // An underline goes with the letters over it.
            let lift = if is_underline { self.from.baseline().in_points() / 2.0 } else { 0.0 };
            pieces.push(MovableInk {
                is_rule: is_underline,
                ..of_dots(bar.area() - Vec2::new(0.0, lift))
            });
        }
        let shifts = moves.shifts(&pieces, |at| {
            sheet.characters.get(at).map(|mark| mark.character.into()).unwrap_or_default()
        });
        let offset = Vec2::new(self.paper.offset_x.in_points(), self.paper.offset_y.in_points());
        let reach =
            Rect::new(0.0, 0.0, self.reach().in_points(), sheet.length.in_points()).inset(0.5);
        let mut moved = pieces.iter().zip(&shifts.of_pieces).filter(|own| *own.1 != Vec2::ZERO);
        if moved.any(|(piece, &shift)| !reach.contains_rect(piece.area + shift + offset)) {
            return Some(moved_out_of_reach());
        }
        let characters =
            sheet.characters.iter_mut().map(|mark| (&mut mark.x, &mut mark.y, SHIFT_STEP));
        // Whole columns keep dots on their grid.
        let patches = sheet
            .patches
            .iter_mut()
            .map(|patch| (&mut patch.x, &mut patch.y, patch.column_step.max(Length::LEAST)));
        let bars = sheet.bars.iter_mut().map(|bar| (&mut bar.x, &mut bar.y, SHIFT_STEP));
        for ((x, y, step), shift) in characters.chain(patches).chain(bars).zip(shifts.of_pieces) {
            *x += Length::from_points(shift.x).round_to(step);
            *y += Length::from_points(shift.y).round_to(self.feed_step());
        }
        shifts.finding
    }
}
