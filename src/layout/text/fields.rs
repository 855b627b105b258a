//! Cuts a line into the fields that keep their columns, and puts each in the order it is seen in.

use crate::read::text::cells::{Cell, PrintedBy, characters};
use std::ops::Range;
use unicode_bidi::{BidiInfo, Direction, Level, ParagraphBidiInfo, get_base_direction};

const MIRRORED: [[char; 2]; 5] = [['(', ')'], ['[', ']'], ['{', '}'], ['<', '>'], ['«', '»']];

/// Whether its first letter is of a script that runs right to left.
pub fn runs_leftward(cells: &[Cell]) -> bool {
    cells.iter().any(Cell::is_right_to_left)
        && get_base_direction(text(cells).as_str()) == Direction::Rtl
}

fn text(cells: &[Cell]) -> String {
    cells.iter().map(|cell| cell.character).collect()
}

/// From the first cell with ink to the last.
pub fn inked(cells: &[Cell], within: Range<usize>) -> Option<Range<usize>> {
    let has_ink = |&at: &usize| !cells[at].is_blank();
    Some(within.clone().find(has_ink)?..within.rev().find(has_ink)? + 1)
}

/// Borders, and what lies between them, tabs and runs of blanks.
pub fn fields(cells: &[Cell]) -> Vec<Range<usize>> {
    let is_break = |at: usize| {
        let before = &cells[at - 1];
        let cell = &cells[at];
        before.is_border() != cell.is_border()
            || (cell.is_blank() && (before.is_blank() || cell.source == PrintedBy::Tab))
    };
    let mut fields = Vec::new();
    let mut start = 0;
    for end in (1..=cells.len()).filter(|&at| at == cells.len() || is_break(at)) {
        let Some(field) = inked(cells, std::mem::replace(&mut start, end)..end) else { continue };
        let amount = field.start + amount_at_end(&cells[field.clone()]);
        fields.extend(
            [field.start..amount, amount..field.end]
                .into_iter()
                .filter_map(|part| inked(cells, part)),
        );
    }
    fields
}

/// A name that fills its field may leave one blank before a number, which must keep its column.
fn amount_at_end(field: &[Cell]) -> usize {
    let word = field.iter().rposition(Cell::is_blank).map_or(0, |blank| blank + 1);
    let is_amount = field[word..].iter().all(Cell::is_plain)
        && field[field.len() - 1].character.is_ascii_digit()
        && !field.iter().any(Cell::is_right_to_left);
    if is_amount { word } else { 0 }
}

/// Stretches that are each set in one way, from left to right. Those that a font shapes are in
/// reading order, and the rest as they are seen. `leftward` is `None` if the cells are in the
/// order they are seen in already.
pub fn stretches(field: &[Cell], leftward: Option<bool>) -> Vec<Vec<Cell>> {
    let mut cells = field.to_vec();
    // A blank within a phrase is the font's own, and narrower than a cell.
    for at in 1..cells.len().saturating_sub(1) {
        let font = cells[at - 1].font().filter(|&font| cells[at + 1].font() == Some(font));
        if let Some(font) = font
            && cells[at].character == ' '
        {
            cells[at].source = PrintedBy::Phrase(font);
        }
    }
    let levels = match leftward {
        Some(leftward) if cells.iter().any(Cell::is_right_to_left) => {
            let text = text(&cells);
            let base = if leftward { Level::rtl() } else { Level::ltr() };
            ParagraphBidiInfo::new(&text, Some(base)).reordered_levels_per_char(0..text.len())
        }
        _ => vec![Level::ltr(); cells.len()],
    };
    let levelled: Vec<(Level, Cell)> = levels.into_iter().zip(cells).collect();
    let runs: Vec<&[(Level, Cell)]> = levelled
        .chunk_by(|a, b| (a.0, a.1.font(), a.1.emphasis) == (b.0, b.1.font(), b.1.emphasis))
        .collect();
    let order = BidiInfo::reorder_visual(&runs.iter().map(|run| run[0].0).collect::<Vec<_>>());
    let stretch = |run: &[(Level, Cell)]| {
        let cells: Vec<Cell> = run.iter().map(|levelled| levelled.1).collect();
        let is_turned = match cells[0].font() {
            Some(_) => leftward.is_none() && cells.iter().any(Cell::is_right_to_left),
            None => run[0].0.is_rtl(),
        };
        if is_turned { characters(&cells).rev().flatten().map(mirrored).collect() } else { cells }
    };
    order.into_iter().map(|index| stretch(runs[index])).collect()
}

/// What a bracket is where the text runs leftward.
pub fn mirror_image(character: char) -> char {
    let pair = MIRRORED.into_iter().find(|pair| pair.contains(&character));
    pair.map_or(
        character,
        |[opening, closing]| if character == opening { closing } else { opening },
    )
}

fn mirrored(cell: &Cell) -> Cell {
    Cell { character: mirror_image(cell.character), ..*cell }
}
