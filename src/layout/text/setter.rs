//! Sets a line of cells: as runs for the printer's fonts, and as dots from installed ones.

use super::fields::{fields, inked, runs_leftward, stretches};
use super::ink::{DrawnCells, TextInk};
use super::survey::has_columns;
use crate::fonts::{Phrase, ScriptGlyphs};
use crate::page::{Area, Run};
use crate::printer::{Length, Repertoire, Style};
use crate::read::text::cells::{Cell, Emphasis, PrintedBy, characters};
use std::ops::Range;
use std::rc::Rc;

/// Every printer can start a word at a multiple of this.
const WORD_STEP: Length = Length::step(60);

const ABOVE_LINE: Length = Length::step(48);

/// How a line of the file is arranged, however it is then wrapped.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Arrangement {
    Columns,
    Prose { leftward: bool },
}

impl Arrangement {
    pub fn of(cells: &[Cell]) -> Self {
        if cells.iter().all(Cell::is_plain) || has_columns(cells) {
            Self::Columns
        } else {
            Self::Prose { leftward: runs_leftward(cells) }
        }
    }
}

/// Where a line goes.
#[derive(Clone, Copy)]
pub struct LinePlace {
    pub x: Length,
    pub y: Length,
    pub style: Style,
    pub cells: usize,
}

impl LinePlace {
    fn part(self, cells: Range<usize>) -> Self {
        Self { x: self.x + self.style.advance() * cells.start as i32, cells: cells.len(), ..self }
    }

    fn width(self) -> Length {
        self.style.advance() * self.cells as i32
    }

    fn style_of(self, cell: &Cell) -> Style {
        let Emphasis { bold, italic, underline, .. } = cell.emphasis;
        Style { bold, italic, underline, ..self.style }
    }

    fn note_colour(self, cell: &Cell, width: Length, ink: &mut TextInk) {
        // Accents that are drawn stand a little above the line's top.
        let top = self.y - ABOVE_LINE;
        ink.red.extend(
            cell.emphasis
                .red
                .then(|| Area::new(self.x..self.x + width, top..top + Length::step(6))),
        );
    }

    fn run(self, style: Style, text: String) -> Run {
        Run { x: self.x, y: self.y, style, text }
    }
}

#[derive(Clone, Copy)]
pub struct TextSetter<'a> {
    pub repertoire: &'a Repertoire,
    pub script_glyphs: &'a ScriptGlyphs,
    /// Whether right-to-left text is stored in the order it is seen in, as under DOS.
    pub is_visual: bool,
    /// Whether right-to-left paragraphs end at the right margin.
    pub aligns_right: bool,
}

impl TextSetter<'_> {
    pub fn set(&self, cells: &[Cell], flow: Arrangement, slot: LinePlace, ink: &mut TextInk) {
        let is_moved = |cell: &Cell| cell.font().is_some() || cell.is_right_to_left();
        let flush_right =
            flow == Arrangement::Prose { leftward: true } && self.aligns_right && !self.is_visual;
        if !flush_right && !cells.iter().any(is_moved) {
            return self.set_in_cells(cells, slot, ink);
        }
        let fields = match flow {
            Arrangement::Columns => fields(cells),
            Arrangement::Prose { .. } => inked(cells, 0..cells.len()).into_iter().collect(),
        };
        for (index, field) in fields.iter().enumerate() {
            let own = &cells[field.clone()];
            let next = fields.get(index + 1);
            let end = next.map_or(slot.cells, |next| next.start - 1).max(field.end);
            let (room, leftward) = match flow {
                // An indent is then on the right.
                _ if flush_right => (0..end - field.start, true),
                Arrangement::Prose { leftward } => (field.start..end, leftward),
                Arrangement::Columns => (field.start..end, runs_leftward(own)),
            };
            let stretches = stretches(own, (!self.is_visual).then_some(leftward));
            self.set_field(&stretches, slot.part(room), flush_right, ink);
        }
    }

    /// Shaped text is narrowed as far as it takes for the field to stay in its room.
    fn set_field(
        &self,
        stretches: &[Vec<Cell>],
        room: LinePlace,
        flush_right: bool,
        ink: &mut TextInk,
    ) {
        let shape = |cells: &Vec<Cell>| {
            let text = || cells.iter().flat_map(Cell::cluster).collect::<String>();
            cells[0].font().map(|font| self.script_glyphs.shape(font, &text()))
        };
        let parts: Vec<(&Vec<Cell>, Option<Phrase>)> =
            stretches.iter().map(|cells| (cells, shape(cells))).collect();
        let width = |(cells, phrase): &(&Vec<Cell>, Option<Phrase>), em: f64| match phrase {
            Some(phrase) => Length::from_points(phrase.ems * em).floor_to(WORD_STEP) + WORD_STEP,
            None => room.part(0..cells.len()).width(),
        };
        let spare =
            |em: f64| parts.iter().fold(room.width(), |spare, part| spare - width(part, em));
        let ems: f64 = parts.iter().filter_map(|part| Some(part.1.as_ref()?.ems)).sum();
        let em =
            ScriptGlyphs::usual_em(room.style).min(spare(0.0).in_points() / ems.max(f64::EPSILON));
        let em = ScriptGlyphs::em_within(em);
        let mut x = room.x + if flush_right { spare(em).max(Length::ZERO) } else { Length::ZERO };
        for part in &parts {
            let slot = LinePlace { x, ..room };
            let width = width(part, em);
            x += width;
            let (cells, Some(phrase)) = part else {
                self.set_in_cells(part.0, slot, ink);
                continue;
            };
            let style = slot.style_of(&cells[0]);
            slot.note_colour(&cells[0], width, ink);
            let glyph = Rc::new(self.script_glyphs.draw(phrase, em, style));
            ink.drawn.push(DrawnCells { x: slot.x, y: slot.y, width, glyph });
            if style.underline {
                let cells = width.nearest_steps(style.advance()).clamp(1, cells.len() as i32);
                ink.runs.push(slot.run(style, " ".repeat(cells as usize)));
            }
        }
    }

    fn set_in_cells(&self, cells: &[Cell], slot: LinePlace, ink: &mut TextInk) {
        let mut column = 0;
        for same in cells.chunk_by(|a, b| a.emphasis == b.emphasis) {
            let style = slot.style_of(&same[0]);
            slot.part(column..slot.cells).note_colour(
                &same[0],
                style.advance() * same.len() as i32,
                ink,
            );
            let own =
                |cell: &Cell| if cell.source == PrintedBy::Printer { cell.character } else { ' ' };
            if let Some(first) = same.iter().position(|cell| own(cell) != ' ' || style.underline) {
                let text = same[first..].iter().map(own).collect();
                ink.runs.push(slot.part(column + first..column + same.len()).run(style, text));
            }
            for cells in characters(same) {
                let slot = slot.part(column..column + cells.len());
                self.set_beside_run(
                    &cells[0],
                    LinePlace { style: Style { underline: false, ..style }, ..slot },
                    ink,
                );
                column += cells.len();
            }
        }
    }

    /// What a cell holds besides a character of the printer's.
    fn set_beside_run(&self, cell: &Cell, slot: LinePlace, ink: &mut TextInk) {
        let style = slot.style;
        if cell.source == PrintedBy::Printer {
            return ink
                .runs
                .extend(cell.over.iter().flatten().map(|&over| slot.run(style, over.into())));
        }
        if cell.source != PrintedBy::Font {
            return;
        }
        let is_resident = self.repertoire.double_byte_code(cell.character).is_some()
            && Repertoire::double_byte_gap(style).is_some();
        if !is_resident {
            let glyph = self.script_glyphs.in_cell(cell.cluster().collect(), slot.width(), style);
            return ink.drawn.push(DrawnCells { x: slot.x, y: slot.y, width: slot.width(), glyph });
        }
        let run = slot.run(Style { wide: true, ..style }, cell.character.into());
        match ink.runs.last_mut() {
            Some(last) if (last.y, last.style, last.end()) == (run.y, run.style, run.x) => {
                last.text.push(cell.character)
            }
            _ => ink.runs.push(run),
        }
    }
}
