//! Runs streams for tests, and reads the result in round units.

use super::{Machine, Origin, Panel, Sheet, Summary, printer_for};
use crate::printer::{Length, MODELS, Model, find_model};
use std::collections::BTreeSet;

pub struct Printed {
    pub sheets: Vec<Sheet>,
    pub summary: Summary,
    pub form_length: Length,
    pub ended_at_top: bool,
}

pub fn model(id: &str) -> Model {
    *find_model(id).unwrap()
}

pub fn printers_of_forms() -> impl Iterator<Item = &'static Model> {
    MODELS.iter().filter(|model| model.rolls.is_empty())
}

pub fn print_with(model: &Model, panel: &Panel, stream: &[u8]) -> Printed {
    let mut machine = Machine::new(model, panel);
    let mut sheets = Vec::new();
    let mut reader = machine.reader(stream);
    while let Some(next) = reader.read().unwrap() {
        machine.run(&next.command, next.offset, next.bytes).unwrap();
        sheets.extend(machine.take_sheets());
    }
    let form_length = machine.form_length();
    let ended_at_top = machine.at_top_of_form();
    let (last, summary) = machine.finish();
    Printed { sheets: [sheets, last].concat(), summary, form_length, ended_at_top }
}

pub fn print(id: &str, stream: &[u8]) -> Printed {
    print_with(&model(id), &Panel::default(), stream)
}

/// On the printer that such a stream is for.
pub fn print_as(origin: Origin, stream: &[u8]) -> Printed {
    let mut panel = Panel::default();
    let model = printer_for(origin, &mut std::io::Cursor::new(stream), stream, &mut panel).unwrap();
    print_with(&model, &panel, stream)
}

impl Printed {
    /// The text of each form that has ink, with one space between its words.
    pub fn pages(&self) -> Vec<String> {
        let words = |sheet: &Sheet| {
            Vec::from_iter(super::reading::plain_text(sheet).split_whitespace()).join(" ")
        };
        self.sheets.iter().filter(|sheet| sheet.has_ink()).map(words).collect()
    }

    /// Right and down from the first `one` to the last `other`, in 1/100 in.
    pub fn offset_between(&self, one: char, other: char) -> (i32, i32) {
        let marks = || self.sheets.iter().flat_map(|sheet| &sheet.characters);
        let one = marks().find(|mark| mark.character == one).expect("the first is printed");
        let other = marks().rfind(|mark| mark.character == other).expect("the other is printed");
        let hundredths = |length: Length| (length.in_inches() * 100.0).round() as i32;
        (hundredths(other.x - one.x), hundredths(other.y - one.y))
    }

    pub fn text(&self) -> String {
        self.sheets.iter().flat_map(|sheet| &sheet.characters).map(|mark| mark.character).collect()
    }

    /// The form of the last `character`, with its place in 1/120 in and in lines of 1/6 in.
    pub fn place(&self, character: char) -> (usize, i32, i32) {
        let mut marks = self
            .sheets
            .iter()
            .enumerate()
            .flat_map(|(form, sheet)| sheet.characters.iter().map(move |mark| (form, mark)));
        let (form, mark) =
            marks.rfind(|(_, mark)| mark.character == character).expect("the character is printed");
        (form, mark.x.exact_steps(Length::step(120)).unwrap(), mark.y.steps(Length::step(6)))
    }

    /// In 1/120 in.
    pub fn x(&self, character: char) -> i32 {
        self.place(character).1
    }

    /// Each form's lines, on a grid of the first character's pitch and 1/6 in.
    pub fn lines(&self) -> Vec<Vec<String>> {
        let lines = |sheet: &Sheet| {
            let mut lines: Vec<Vec<char>> = Vec::new();
            for mark in &sheet.characters {
                let row = mark.y.steps(Length::step(6)) as usize;
                let column = mark.x.steps(mark.advance) as usize;
                lines.resize(lines.len().max(row + 1), Vec::new());
                let line = &mut lines[row];
                line.resize(line.len().max(column + 1), ' ');
                line[column] = mark.character;
            }
            lines.into_iter().map(String::from_iter).collect()
        };
        self.sheets.iter().map(lines).collect()
    }

    /// Every dot as (form, x, y).
    pub fn dots(&self) -> BTreeSet<(usize, Length, Length)> {
        let patches = self
            .sheets
            .iter()
            .enumerate()
            .flat_map(|(form, sheet)| sheet.patches.iter().map(move |patch| (form, patch)));
        let dots = patches.flat_map(|(form, patch)| {
            patch.dots.dots().map(move |(x, y)| {
                (form, patch.x + patch.column_step * x as i32, patch.y + patch.row_step * y as i32)
            })
        });
        dots.collect()
    }

    pub fn warned(&self, part: &str) -> bool {
        self.summary.warnings.iter().any(|warning| warning.message.contains(part))
    }
}
