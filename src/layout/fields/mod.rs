//! Prints a table on a form that has fields: a form, or a label, for each row.
//!
//! Takes the fields and a table, and gives typeset pages. A cell prints as it is written or is a stop;
//! nothing is shortened, rounded or guessed.

mod boxes;
mod codes;
mod filling;
mod lettering;
mod lines;
mod stored;
#[cfg(test)]
mod tests;
mod words;

pub use stored::{Align, Currency, DateOrder, FieldKind, FormField};

use super::impose::{Imposition, Scaling, impose};
use super::typeset::{Typeset, Typesetter};
use crate::printer::{Labels, Target};
use crate::read::table::{Record, Table};
use crate::report::{Finding, Findings, Result, Stop};
use crate::scene::Scene;
use filling::Filler;
use kurbo::{Rect, Size, Vec2};

const ONE_ACROSS: Labels = Labels { across: 1, pitch: None, used: 0 };

pub struct TableOnForm<'a> {
    filler: Filler<'a>,
    labels: Labels,
    target: &'a Target,
    typesetter: &'a Typesetter<'a>,
}

/// The rows that share a form.
pub struct FormOfRows {
    /// Of the first, among the labels across.
    first_place: usize,
    records: Vec<Record>,
}

impl<'a> TableOnForm<'a> {
    pub fn new(
        fields: &'a [FormField],
        labels: Option<Labels>,
        target: &'a Target,
        typesetter: &'a Typesetter<'a>,
    ) -> Self {
        let labels = labels.unwrap_or(ONE_ACROSS);
        Self { filler: Filler::new(fields, &target.model), labels, target, typesetter }
    }

    /// Reads the table once, for what only a whole column tells. Gives the number of forms.
    pub fn survey(&mut self, table: &mut Table) -> Result<u64> {
        let mut rows: u64 = 0;
        table.for_each(&mut |record| {
            rows += 1;
            self.filler.note(&record);
            Ok(())
        })?;
        let places = if rows == 0 { 0 } else { rows + self.labels.used as u64 };
        Ok(places.div_ceil(self.labels.across as u64))
    }

    /// Gives what is found of the whole table.
    pub fn for_each_form(
        &mut self,
        table: &mut Table,
        take: &mut dyn FnMut(&mut Self, FormOfRows) -> Result<()>,
    ) -> Result<Findings> {
        let empty = |first_place| FormOfRows { first_place, records: Vec::new() };
        let mut form = empty(self.labels.used);
        let findings = table.for_each(&mut |record| {
            form.records.push(record);
            if form.first_place + form.records.len() < self.labels.across {
                return Ok(());
            }
            take(self, std::mem::replace(&mut form, empty(0)))
        })?;
        if !form.records.is_empty() {
            take(self, form)?;
        }
        Ok(findings)
    }

    pub fn set(&mut self, form: FormOfRows) -> Typeset {
        let Target { model, paper, .. } = self.target;
        let pitch = self.labels.pitch_in(paper.printable_width(model)).in_points();
        let size = Size::new(paper.width.in_points(), paper.length.in_points());
        let mut scene = Scene { size, ..Scene::default() };
        let mut findings = Vec::new();
        let mut text = String::new();
        let mut inked: Vec<Rect> = Vec::new();
        for (place, record) in (form.first_place..).zip(form.records) {
            let shift = Vec2::new(pitch * place as f64, 0.0);
            for filled in self.filler.fill(&record, shift) {
                let filled = match filled {
                    Ok(filled) => filled,
                    Err(finding) => {
                        findings.push(finding);
                        continue;
                    }
                };
                let Some(ink) = filled.ink() else { continue };
                if inked.iter().any(|other| other.overlaps(ink)) {
                    findings.push(overprinting(filled.field, record.row));
                }
                inked.push(ink);
                text += &filled.text;
                scene.add(filled.scene);
            }
            // It explains what follows from it.
            findings.splice(..0, record.fault);
        }
        let as_measured =
            Imposition { scaling: Scaling::None, stays_upright: true, ..Imposition::default() };
        let mut imposed = impose(vec![scene], &as_measured, self.target);
        imposed.findings.splice(..0, findings);
        let mut typeset = self.typesetter.set_without_pictures(imposed);
        typeset.page.text = text;
        typeset
    }
}

fn overprinting(field: &FormField, row: u64) -> Finding {
    let cause = format!("the field {} would print over another", field.name());
    let cure = "move it with `pinfeed form field`; on labels, check LabelPitch";
    Finding::stop(Stop::Layout, cause, cure).such_as(format!("row {row}"))
}
