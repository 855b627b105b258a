//! The document or table that a form is tried with. It is a customer's data, so it stays in the
//! server's own folder, and is no part of the form.

use super::form_page::FormPage;
use crate::serve::task::Sample;
use crate::serve::web::fields::Fields;
use crate::serve::web::visit::Visit;
use crate::serve::web::wording::sentence;
use crate::settings::USUAL_MODEL;
use crate::settings::forms::Form as NamedForm;
use maud::{Markup, html};
use std::path::PathBuf;

pub fn path(visit: &Visit, form: &str, is_table: bool) -> PathBuf {
    let kind = if is_table { "table" } else { "document" };
    visit.server.spooler.store.at("samples").join(format!("{}.{kind}", form.to_lowercase()))
}

pub fn forget(visit: &Visit, form: &str) {
    for is_table in [false, true] {
        let _ = std::fs::remove_file(path(visit, form, is_table));
    }
}

/// At the row and on the printer that are `asked` for.
pub fn of(visit: &Visit, form: &NamedForm, asked: &Fields) -> Option<Sample> {
    let is_table =
        [false, true].into_iter().find(|&is_table| path(visit, &form.name, is_table).exists())?;
    let config = &visit.server.config;
    let first = || config.printer(&visit.printers().first()?.0);
    let printer = config.printer(asked.get("printer")).or_else(first);
    Some(Sample {
        file: path(visit, &form.name, is_table),
        is_table,
        model: printer.map_or(USUAL_MODEL, |printer| &printer.model_name).into(),
        defaults: printer.map(|printer| printer.options.clone()).unwrap_or_default(),
        row: asked.get("row").parse::<u32>().unwrap_or(1).max(1).into(),
    })
}

pub fn chooser(page: &FormPage) -> Markup {
    html! {
        div.beside {
            form #sample method="post" action=(page.path("/sample")) enctype="multipart/form-data" data-takes-drops {
                (page.hidden_fields("sample"))
                label.drop { "Drop a spreadsheet's CSV file, or a document, to try the form with" input type="file" name="file" required; (page.sent.fault("file")) }
                button.without-script { "Try it" }
            }
            @if let Some(sample) = &page.sample {
                form #view .numbers action=(page.path("")) data-stays {
                    label { @if sample.is_table { "Row" } @else { "Page" } input #row type="number" name="row" min="1" value=(sample.row); }
                    @if page.visit.printers().len() > 1 { (page.sent.select("Printer", "printer", page.visit.printers())) }
                    button.without-script { "Show" }
                }
            }
        }
    }
}

pub fn findings(page: &FormPage) -> Markup {
    html! { div role="status" { @for finding in &page.facts.findings { p.warning { (sentence(&finding.to_string())) } } } }
}
