//! Adds, changes and removes a printer.

use super::printer_fields::{markup, of_printer, read};
use crate::serve::config::Printer;
use crate::serve::config::edit::remove_printer;
use crate::serve::intake::on_disk;
use crate::serve::lifecycle::Refused;
use crate::serve::web::fields::Fields;
use crate::serve::web::frame::Problem;
use crate::serve::web::visit::Visit;
use crate::serve::web::wording::sentence;
use crate::settings::forms::Alignment;
use axum::Form;
use axum::extract::Path;
use axum::http::StatusCode;
use axum::response::{IntoResponse, Redirect, Response};
use maud::html;

fn ask(visit: &Visit, fields: &Fields, old: Option<&Printer>) -> Response {
    let title = old.map_or("A new printer".into(), |old| format!("The printer {}", old.name));
    let path = old.map_or("/set-up/printer".into(), |old| format!("/set-up/printers/{}", old.name));
    let content = html! {
        section.card.narrow {
            h1 { (title) }
            (visit.form(&path, html! { (markup(fields, old)) button.main { "Save the printer" } }))
            @if let Some(old) = old {
                div.buttons { (visit.form(&format!("{path}/remove"), html! { button data-asks={ "Remove " (old.name) "? The copies that it has filed stay on the disk." } { "Remove it" } })) }
            }
        }
    };
    visit.form_page(&title, fields, content)
}

/// So that another printer of its name starts clean.
async fn forget(visit: &Visit, name: String) -> Result<(), Problem> {
    Alignment::forget_printer(&name)?;
    let spooler = visit.server.spooler.clone();
    Ok(on_disk(move || spooler.forget_printer(&name)).await?)
}

pub async fn page(visit: Visit, name: Option<Path<String>>) -> Result<Response, Problem> {
    let old = name.map(|name| visit.printer(&name)).transpose()?;
    Ok(ask(&visit, &old.map(of_printer).unwrap_or_default(), old))
}

pub async fn save(
    visit: Visit,
    name: Option<Path<String>>,
    Form(mut fields): Form<Fields>,
) -> Result<Response, Problem> {
    visit.confirmed(&fields)?;
    let old = name.map(|name| visit.printer(&name)).transpose()?;
    let is_printing =
        old.is_some_and(|old| visit.server.spooler.queues().printing_on(&old.name).is_some());
    fields.refuse(
        "",
        is_printing.then_some("a job is printing; wait for it, or stop it, and save again"),
    );
    if let Some(change) = read(&visit, &mut fields, old) {
        let name = fields.get("name").to_owned();
        if old.is_none() && visit.server.spooler.queues().ledger().uuids.contains_key(&name) {
            forget(&visit, name).await?;
        }
        fields.checked("", visit.server.change_settings(change).await);
    }
    Ok(if fields.are_right() {
        Redirect::to("/set-up").into_response()
    } else {
        ask(&visit, &fields, old)
    })
}

pub async fn remove(
    visit: Visit,
    Path(name): Path<String>,
    Form(fields): Form<Fields>,
) -> Result<Redirect, Problem> {
    visit.confirmed(&fields)?;
    let name = visit.printer(&name)?.name.clone();
    let is_in_use = {
        let queues = visit.server.spooler.queues();
        queues.queued_on(&name) > 0 || queues.blocking(&name).any(|job| job.printer == name)
    };
    if is_in_use {
        return Err(Refused::NotPossible("the printer has jobs, or is stopped; print or cancel them, and let it go on, before you remove it").into());
    }
    let own = name.clone();
    let removed = visit.server.change_settings(move |file| remove_printer(file, &own)).await;
    removed.map_err(|why| Problem::new(StatusCode::CONFLICT, sentence(&why)))?;
    forget(&visit, name).await?;
    Ok(Redirect::to("/set-up"))
}
