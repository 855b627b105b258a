//! Prints a table in the fields of its form.

use crate::input::Text;
use crate::layout::fields::{FormField, TableOnForm};
use crate::layout::typeset::{PdfText, Typesetter};
use crate::output::{Collator, Recorder, collate};
use crate::printer::Repertoire;
use crate::read::table::{Column, Plain, Table};
use crate::read::text::TextSource;
use crate::report::{Error, Result};
use crate::settings::{Kinds, PrintSettings};

const CURE: &str = "send a table with the form's columns, which `pinfeed form show` lists";

pub fn record(
    mut text: Text,
    fields: &[FormField],
    settings: &PrintSettings,
    recorder: &mut Recorder,
) -> Result<()> {
    let columns: Vec<Column> = fields.iter().flat_map(|field| field.template().columns).collect();
    if columns.is_empty() {
        let fault = "none of the form's fields names a column; add one with `pinfeed form field`";
        return Err(Error::Usage(fault.into()));
    }
    recorder.note(settings.options.findings(Kinds::TABLE));
    recorder.note(std::mem::take(&mut text.findings));
    let plain = Plain::of(TextSource { text, record_length: settings.text.record_length })?;
    let mut table = match Table::with_columns(plain, &columns, CURE)? {
        Ok(table) => table,
        Err((_, finding)) => {
            recorder.note([finding]);
            return Ok(());
        }
    };
    let repertoire = Repertoire::new(&settings.target.model, &settings.preferences.code_pages);
    let typesetter = Typesetter { text: PdfText::Printer, ..settings.typesetter(&repertoire) };
    let mut forms =
        TableOnForm::new(fields, settings.imposition.labels, &settings.target, &typesetter);
    collate(&settings.preferences, &settings.order, recorder, |collator| {
        add_forms(&mut forms, &mut table, collator)
    })
}

fn add_forms(forms: &mut TableOnForm, table: &mut Table, collator: &mut Collator) -> Result<()> {
    collator.expect(forms.survey(table)?)?;
    let mut number = 0;
    let findings = forms.for_each_form(table, &mut |forms, rows| {
        number += 1;
        if !collator.wants(number) {
            collator.skip_to(number + 1);
            return Ok(());
        }
        let form = forms.set(rows);
        collator.add(form.page, form.findings, 1)
    })?;
    collator.note(findings);
    Ok(())
}
