//! Fits a label's lines to it: closer together, and then in smaller type.

use super::breaks::wrapped;
use super::choices::TextLayout;
use super::grid::{LINE_HEIGHT, TextGrid};
use super::setter::Arrangement;
use crate::printer::{Length, Model, Style};
use crate::read::text::cells::Cell;

/// The same for a font that is two thirds as tall.
const SHORT_LINE_HEIGHT: Length = Length::step(10);

pub struct FittedLabel<'a> {
    pub style: Style,
    /// Cells in a line.
    pub width: usize,
    /// `None` is the job's own.
    pub spacing: Option<Length>,
    pub rows: Vec<(&'a [Cell], Arrangement)>,
}

pub fn rows_of(lines: &[Vec<Cell>], width: usize) -> Vec<(&[Cell], Arrangement)> {
    let mut rows = Vec::new();
    for line in lines {
        let flow = Arrangement::of(line);
        rows.extend(wrapped(line, width).map(|row| (row, flow)));
    }
    rows
}

/// `None` if no type that the printer has will hold them.
pub fn fit<'a>(
    lines: &'a [Vec<Cell>],
    grid: &TextGrid,
    model: &Model,
    layout: &TextLayout,
) -> Option<FittedLabel<'a>> {
    let (room_across, room_down) = grid.label?;
    let narrower =
        model.pitches().map(Style::at).filter(|style| style.advance() < grid.style.advance());
    // Short type is the last hope of a label with many lines, even where it is wider.
    let short = model.pitches().filter(|&pitch| model.is_short_at(pitch)).map(Style::at);
    for style in [grid.style].into_iter().chain(narrower).chain(short) {
        let width = room_across.steps(style.advance()).max(1) as usize;
        let rows = rows_of(lines, width);
        if !layout.wrap && rows.len() > lines.len() {
            continue;
        }
        if rows.len() <= grid.depth {
            return Some(FittedLabel { style, width, spacing: None, rows });
        }
        let spacing =
            ((room_down - LINE_HEIGHT) / (rows.len() as i32 - 1)).floor_to(model.exact_feed());
        let closest = if model.is_short_at(style.pitch) { SHORT_LINE_HEIGHT } else { LINE_HEIGHT };
        if spacing >= closest {
            return Some(FittedLabel { style, width, spacing: Some(spacing), rows });
        }
    }
    None
}
