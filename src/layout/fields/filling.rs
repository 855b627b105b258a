//! One row's cells into a form's fields.

use super::boxes::for_boxes;
use super::codes;
use super::lettering::Lettering;
use super::lines::{LineSetter, Unfit, narrowings};
use super::stored::{FieldKind, FormField};
use super::words::in_words;
use crate::layout::paper_area::in_millimetres;
use crate::printer::{Head, Model};
use crate::read::table::{DecimalMarks, NoAmount, Record, Template};
use crate::report::{Finding, Stop, quoted};
use crate::scene::Scene;
use kurbo::{Rect, Vec2};
use std::ops::Range;
use unicode_normalization::UnicodeNormalization;

/// No box holds more, so none is measured.
const LONGEST_TEXT: usize = 8000;

/// A field, and what its columns have shown.
struct FieldToFill<'a> {
    field: &'a FormField,
    template: Template,
    /// Its cells among a record's.
    cells: Range<usize>,
    marks: DecimalMarks,
    lacks_check_digits: bool,
    lettering: Lettering,
}

pub struct Filler<'a> {
    slots: Vec<FieldToFill<'a>>,
    narrowings: Vec<f64>,
    head: Head,
    /// A blank on a cheque is for anyone to fill in, and its row may be a table's total.
    is_for_money: bool,
}

pub struct Filled<'a> {
    pub field: &'a FormField,
    pub scene: Scene,
    /// What it says, with a line end.
    pub text: String,
}

impl Filled<'_> {
    pub fn ink(&self) -> Option<Rect> {
        let code = self.scene.codes.first().map(|code| code.with_quiet_zone(code.area));
        code.or(self.scene.rough_bounds())
    }
}

impl<'a> Filler<'a> {
    pub fn new(fields: &'a [FormField], model: &Model) -> Self {
        let mut slots: Vec<FieldToFill> = Vec::new();
        for field in fields {
            let template = field.template();
            let first = slots.last().map_or(0, |last| last.cells.end);
            slots.push(FieldToFill {
                field,
                cells: first..first + template.columns.len(),
                template,
                marks: DecimalMarks::default(),
                lacks_check_digits: false,
                lettering: Lettering::new(field.size(), field.is_bold),
            });
        }
        let is_for_money = fields.iter().any(|field| field.kind == FieldKind::Words);
        Self { slots, narrowings: narrowings(model), head: model.head, is_for_money }
    }

    pub fn note(&mut self, record: &Record) {
        for slot in &mut self.slots {
            let cells = &record.cells[slot.cells.clone()];
            match (slot.field.kind, cells) {
                (FieldKind::Words, [amount, ..]) => slot.marks.note(amount),
                (FieldKind::Ean13, _) => {
                    let text = slot.template.fill(cells);
                    slot.lacks_check_digits |= codes::surely_lacks_check_digit(text.trim_end());
                }
                _ => {}
            }
        }
    }

    /// A field with a stop is left empty.
    pub fn fill(&mut self, record: &Record, shift: Vec2) -> Vec<Result<Filled<'a>, Finding>> {
        let mut all = Vec::new();
        for slot in &mut self.slots {
            let cells = &record.cells[slot.cells.clone()];
            let room = slot.field.area.in_points() + shift;
            let filled = slot.text(cells, self.is_for_money).and_then(|text| {
                let own = text.trim_end();
                let scene = if own.is_empty() {
                    Scene::default()
                } else if slot.field.kind.is_code() {
                    slot.code(own, room, self.head)?
                } else {
                    slot.letters(own, room, &self.narrowings)?
                };
                Ok(Filled { field: slot.field, scene, text })
            });
            let example = || format!("row {}, {}", record.row, quoted(&cells.join(" ")));
            all.push(filled.map_err(|finding| finding.such_as(example())));
        }
        all
    }
}

impl FieldToFill<'_> {
    /// `has` is what is wrong in it.
    fn stop(&self, kind: Stop, has: &str, cure: impl Into<String>) -> Finding {
        Finding::stop(kind, format!("the field {} has {has}", self.field.name()), cure)
    }

    fn text(&self, cells: &[String], is_for_money: bool) -> Result<String, Finding> {
        let field = self.field;
        if !cells.is_empty() && cells.iter().all(String::is_empty) {
            if field.is_optional || !(is_for_money || field.kind.is_code()) {
                return Ok(String::new());
            }
            let cure = "fill it in, take the row out, or make the field optional";
            return Err(self.stop(Stop::Damaged, "an empty cell", cure));
        }
        let mut cells = cells.to_vec();
        if let (FieldKind::Words, [amount, ..]) = (field.kind, &mut cells[..]) {
            let hundredths = self.marks.amount(amount).map_err(|why| self.no_amount(why))?;
            *amount = in_words(hundredths, field.currency, field.counts_in_lakhs);
        }
        Ok(self.template.fill(&cells))
    }

    fn no_amount(&self, why: NoAmount) -> Finding {
        let (has, cure) = match why {
            NoAmount::NoNumber => ("a cell that is no sum of money", "write it as 1250.00"),
            NoAmount::Ambiguous => (
                "an amount whose point or comma may mark thousands or decimals",
                "write it with two decimals, as 1250.00",
            ),
            NoAmount::FinerThanHundredths => {
                ("an amount with more than two decimals", "round it in the table")
            }
            NoAmount::TooLarge => ("an amount of more than 15 digits", "check it"),
        };
        self.stop(Stop::Damaged, has, cure)
    }

    fn code(&self, text: &str, room: Rect, head: Head) -> Result<Scene, Finding> {
        let modules = codes::modules(self.field.kind, text, self.lacks_check_digits)
            .map_err(|(has, cure)| self.stop(Stop::Codes, has, cure))?;
        let code = codes::placed(modules, room, self.field.align, head).map_err(|needed| {
            let [width, height] =
                [needed.width, needed.height].map(|side| in_millimetres(side).ceil());
            let cure = format!("on this printer it needs {width} by {height} mm");
            self.stop(Stop::Cut, "a code that does not fit it", cure)
        })?;
        Ok(Scene { codes: vec![code], ..Scene::default() })
    }

    fn letters(&mut self, text: &str, room: Rect, narrowings: &[f64]) -> Result<Scene, Finding> {
        let field = self.field;
        let text: String = text.nfc().collect();
        let mut setter = LineSetter { field, room, lettering: &mut self.lettering, narrowings };
        let letters = match field.boxes {
            _ if text.len() > LONGEST_TEXT => Err(Unfit::TooLong),
            None => setter.in_lines(&text),
            Some(pitch) => match for_boxes(&text, setter.box_count(pitch), field.date) {
                Ok(characters) => setter.in_boxes(&characters, pitch),
                Err((has, cure)) => return Err(self.stop(Stop::Cut, &has, cure)),
            },
        };
        match letters {
            Ok(letters) => Ok(Scene { letters, ..Scene::default() }),
            Err(Unfit::TooLong) => Err(self.stop(
                Stop::Cut,
                "a value that does not fit it",
                "shorten it, or make the field larger",
            )),
            Err(Unfit::NoFontFor(character)) => {
                let has =
                    format!("the character U+{:04X}, which no font has", u32::from(character));
                Err(self.stop(
                    Stop::Characters,
                    &has,
                    "check InputEncoding, or install a font that has it",
                ))
            }
        }
    }
}
