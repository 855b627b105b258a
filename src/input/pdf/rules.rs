//! Makes rules and table borders cheap. Left as fine graphics they cost more than the text.
//!
//! Upright rules beside a line of text become box characters in that line. The rest move to the
//! columns of a fast graphics mode, by at most half a dot.

use super::Setup;
use crate::page::{Page, Plane, Run};
use crate::printer::{Bitmap, Length, Quality, Style, Way};
use std::collections::BTreeMap;
use std::ops::Range;

const UPRIGHT: char = '│';
/// The height of a box character.
const LINE: Length = Length::fraction(1, 6);
/// In Draft, a rule may show a break this long between the box characters of two lines.
const DRAFT_BREAK: Length = Length::fraction(5, 144);
/// A rule has no other ink this near, unlike a bar in a bar code.
const ELBOW_ROOM: Length = Length::points(6);
const SHORTEST_UPRIGHT: Length = Length::points(12);
const SHORTEST_LEVEL: Length = Length::points(24);

/// A rule one dot wide.
struct Upright {
    column: usize,
    rows: Range<usize>,
}

struct Ruled<'a> {
    plane: &'a mut Plane,
    /// The fast mode's columns are every `stride`th.
    stride: usize,
    elbow_room: usize,
}

pub fn simplify(page: &mut Page, setup: &Setup) {
    let [plane] = page.planes.as_mut_slice() else { return };
    let model = &setup.target.model;
    let Some(stride) = Length::step(model.head.pick(60, 120)).exact_steps(plane.column_step) else {
        return;
    };
    let elbow_room = ELBOW_ROOM.steps(plane.column_step) as usize;
    let mut ruled = Ruled { plane, stride: stride as usize, elbow_room };
    let mut uprights = ruled.find_uprights();
    ruled.coarsen_levels();
    uprights.iter_mut().for_each(|upright| ruled.coarsen_upright(upright));
    if setup.repertoire.way(UPRIGHT) == Some(Way::Resident) {
        let longest_break =
            if setup.picture.quality == Quality::Draft { DRAFT_BREAK } else { Length::ZERO };
        let borders = ruled.borders(&uprights, &page.runs, longest_break);
        page.runs.extend(borders);
    }
}

impl Ruled<'_> {
    fn count_dots(&self, columns: Range<usize>, row: usize) -> usize {
        columns.filter(|&x| self.plane.dots.get(x, row)).count()
    }

    /// Whether a dot here has the row to itself, but for the rest of its own rule's width.
    fn is_alone(&self, column: usize, row: usize) -> bool {
        let own_width = Length::points(1).steps(self.plane.column_step).max(1) as usize;
        self.count_dots(
            column.saturating_sub(self.elbow_room)..column.saturating_sub(own_width),
            row,
        ) == 0
            && self.count_dots(column + own_width + 1..column + self.elbow_room + 1, row) == 0
    }

    fn find_uprights(&self) -> Vec<Upright> {
        let (dots, shortest) =
            (&self.plane.dots, SHORTEST_UPRIGHT.steps(self.plane.row_step) as usize);
        // Where another rule crosses, its dots may fall either side of the column.
        let continues = |column: usize, row: usize| {
            self.count_dots(column.saturating_sub(1)..column + 2, row) > 0
        };
        let (mut uprights, mut done_to) = (Vec::new(), vec![0; dots.width()]);
        for row in 0..dots.height() {
            for run in Bitmap::runs(dots.row(row)).filter(|run| run.len() <= 2) {
                let column = run.start;
                if row < done_to[column] || !self.is_alone(column, row) {
                    continue;
                }
                let rows = row..(row..dots.height())
                    .find(|&y| !continues(column, y))
                    .unwrap_or(dots.height());
                done_to[column] = rows.end;
                let plain = rows
                    .clone()
                    .filter(|&y| dots.get(column, y) && self.is_alone(column, y))
                    .count();
                if rows.len() >= shortest && plain * 4 >= rows.len() * 3 {
                    uprights.push(Upright { column, rows });
                }
            }
        }
        uprights
    }

    fn on_lattice(&self, column: usize) -> usize {
        ((column + self.stride / 2) / self.stride)
            .min(self.plane.dots.width().saturating_sub(self.stride) / self.stride)
            * self.stride
    }

    fn coarsen_upright(&mut self, upright: &mut Upright) {
        let (from, to) = (upright.column, self.on_lattice(upright.column));
        for row in upright.rows.clone() {
            if self.plane.dots.get(from, row) && self.is_alone(from, row) {
                self.plane.dots.clear(from, row);
                self.plane.dots.set(to, row);
            }
        }
        upright.column = to;
    }

    fn coarsen_levels(&mut self) {
        let shortest = SHORTEST_LEVEL.steps(self.plane.column_step) as usize;
        let apart = Length::points(2).nearest_steps(self.plane.row_step) as usize;
        for row in 0..self.plane.dots.height() {
            let runs: Vec<Range<usize>> = Bitmap::runs(self.plane.dots.row(row)).collect();
            let widest_gap = self.stride.min(3);
            for stretch in runs.chunk_by(|a, b| b.start - a.end < widest_gap) {
                let columns = stretch[0].start..stretch[stretch.len() - 1].end;
                let is_clear = |y: usize| self.count_dots(columns.clone(), y) * 12 < columns.len();
                // The rows of a halftone have others like them close by.
                let stands_alone = || {
                    (apart..=2 * apart)
                        .all(|by| is_clear(row.wrapping_sub(by)) && is_clear(row + by))
                };
                if columns.len() >= shortest && stands_alone() {
                    let ends = [columns.start, columns.end - 1].map(|end| self.on_lattice(end));
                    columns.for_each(|x| self.plane.dots.clear(x, row));
                    (ends[0]..=ends[1])
                        .step_by(self.stride)
                        .for_each(|x| self.plane.dots.set(x, row));
                }
            }
        }
    }

    /// Box characters for the stretches of `uprights` that lines of text pass, whose dots go.
    fn borders(&mut self, uprights: &[Upright], runs: &[Run], longest_break: Length) -> Vec<Run> {
        let mut lines: BTreeMap<Length, Vec<&Run>> = BTreeMap::new();
        runs.iter().for_each(|run| lines.entry(run.y).or_default().push(run));
        let (top, row_step, column_step) =
            (self.plane.y, self.plane.row_step, self.plane.column_step);
        let row_at = |y: Length| (y - top).nearest_steps(row_step).max(0) as usize;
        let reach = column_step * self.plane.dots.width() as i32;
        let mut borders: Vec<Run> = Vec::new();
        for upright in uprights {
            let (from, to) = (
                top + row_step * upright.rows.start as i32,
                top + row_step * upright.rows.end as i32,
            );
            let mut last_end = None;
            // A box character may overshoot the rule's end by as much as it may fall short.
            for (&y, line) in lines
                .range(from - longest_break.min(row_step)..to)
                .filter(|line| *line.0 + LINE <= to + longest_break.min(row_step))
            {
                let style = Style::at(line[0].style.pitch);
                let x = (column_step * upright.column as i32 - style.width() * 5 / 12)
                    .round_to(Length::step(120));
                let border = Run { x, y, style, text: UPRIGHT.into() };
                let collides =
                    |run: &Run| run.y == y && run.x < border.end() && border.x < run.end();
                if x < Length::ZERO
                    || border.end() > reach
                    || line.iter().copied().chain(&borders).any(collides)
                {
                    continue;
                }
                let start = last_end.filter(|&end| y - end <= longest_break).unwrap_or(y).min(y);
                for row in row_at(start)..row_at(y + LINE) {
                    if self.is_alone(upright.column, row) {
                        let near = upright.column.saturating_sub(self.stride)
                            ..=upright.column + self.stride;
                        near.for_each(|column| self.plane.dots.clear(column, row));
                    }
                }
                last_end = Some(y + LINE);
                borders.push(border);
            }
        }
        borders
    }
}
