//! The document or table that a form is tried with. It is a customer's data, so it stays in the
//! server's own folder, and is no part of the form.

use super::{FormPage, answer};
use crate::serve::lifecycle::Refused;
use crate::serve::task::Sample;
use crate::serve::web::fields::Fields;
use crate::serve::web::frame::Problem;
use crate::serve::web::upload::receive;
use crate::serve::web::visit::Visit;
use crate::serve::web::wording::sentence;
use crate::settings::forms::Form as NamedForm;
use crate::settings::{USUAL_MODEL, is_named_as_table};
use axum::extract::{Path, Request};
use axum::response::Response;
use maud::{Markup, html};
use std::path::PathBuf;

fn path(visit: &Visit, form: &str, is_table: bool) -> PathBuf {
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

pub async fn keep(
    visit: Visit,
    Path(name): Path<String>,
    request: Request,
) -> Result<Response, Problem> {
    let (mut fields, mut files) = receive(&visit, request).await?;
    let form = NamedForm::named(&name)?;
    if let Some(file) = fields.checked("file", files.pop().ok_or("no file came, or it is empty")) {
        let is_table = is_named_as_table(&file.name);
        forget(&visit, &form.name);
        let store = &visit.server.spooler.store;
        store
            .keep(file.document.file, &path(&visit, &form.name, is_table))
            .map_err(Refused::Disk)?;
        fields.sent.retain(|field| field.0 != "row");
    }
    answer(&visit, &form.name, &fields).await
}
