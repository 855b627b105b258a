//! Places a line between what is above it and what is below.

use super::lines::Line;
use super::rooms::{Bounded, TOLERANCE};
use super::styles::{FaceKind, TypeStyle};
use crate::printer::Length;

/// Type that is nearer to a rule is read as part of it. This is one of nine pins' rows.
const PAPER_BY_RULE: Length = Length::points(1);

#[derive(Clone, Copy)]
pub struct BaselineRow {
    /// The row of its lattice that is just under the baseline.
    pub row: i32,
    /// The share of its letters that touch other ink, with overlaps counted by their depth.
    pub crowding: f64,
}

impl BaselineRow {
    pub fn as_drawn(line: &Line, style: TypeStyle) -> Self {
        let row = (line.baseline - style.frame.head.dot_size()).nearest_steps(style.row_step()) + 1;
        Self { row, crowding: 0.0 }
    }
}

/// The foot of the ink that stands on a row.
fn baseline(row: i32, style: TypeStyle) -> Length {
    style.row_step() * (row - 1) + style.frame.head.dot_size()
}

/// By how many dots' heights a field lacks room, where touching counts as one.
fn crowding(bounded: &Bounded, row: i32, style: TypeStyle) -> f64 {
    let dot = style.frame.head.dot_size();
    let foot = baseline(row, style);
    let top = foot - style.height_of(style.capital);
    // Neighbours are rounded to their own rows, each by up to half of one.
    let rounding = style.row_step().min(dot) / 2;
    let lack = |by: Length| (by - rounding).ratio(dot).max(0.0).ceil();
    let descent = if matches!(style.face, FaceKind::Printer(_)) { dot } else { Length::ZERO };
    lack(bounded.room.top - top + descent)
        + lack(foot - bounded.room.bottom)
        + lack(bounded.ink_above + PAPER_BY_RULE + rounding - top)
        + lack(foot + PAPER_BY_RULE + rounding - bounded.ink_below)
}

/// The row near the drawn baseline on which it is least crowded, if any keeps it on the page.
pub fn least_crowded_row(
    line: &Line,
    style: TypeStyle,
    page: std::ops::Range<Length>,
) -> Option<BaselineRow> {
    let step = style.row_step();
    let dot = style.frame.head.dot_size();
    let own = BaselineRow::as_drawn(line, style).row;
    let letters = line.letters().count() as f64;
    let stays = |&row: &i32| {
        let foot = baseline(row, style);
        let is_near = |bounded: &Bounded| {
            let most = if bounded.is_exact { TOLERANCE / 2 } else { TOLERANCE * 3 / 4 };
            (foot - bounded.baseline).abs() <= most
        };
        let is_on_page =
            page.start <= foot - style.height_of(style.capital) && foot - dot < page.end;
        is_on_page && (row == own || line.fields.iter().all(is_near))
    };
    let baseline_row = |row: i32| {
        let of_field =
            |bounded: &Bounded| crowding(bounded, row, style) * bounded.field.letters.len() as f64;
        BaselineRow { row, crowding: line.fields.iter().map(of_field).sum::<f64>() / letters }
    };
    // Nearer rows come first, and so win a tie.
    let rows = (0..=TOLERANCE.steps(step)).flat_map(|shift| [own + shift, own - shift]);
    let mut best: Option<BaselineRow> = None;
    for baseline_row in rows.filter(stays).map(baseline_row) {
        if baseline_row.crowding == 0.0 {
            return Some(baseline_row);
        }
        best = best.filter(|best| best.crowding <= baseline_row.crowding).or(Some(baseline_row));
    }
    best
}

/// The rows over the baseline that an accented capital may take in this field.
pub fn rows_with_accent(bounded: &Bounded, row: i32, style: TypeStyle) -> i32 {
    let dot = style.frame.head.dot_size();
    let ceiling = bounded.room.top.max(bounded.ink_above + dot);
    let rows = (baseline(row, style) - ceiling - dot).nearest_steps(style.row_step()) + 1;
    // Without a row for its accent, it would be as short as a small letter.
    rows.clamp(style.capital + 1, style.capital + style.accent_rows())
}
