//! The search for filed PDFs, and each one's own page.

use super::fields::Fields;
use super::files::first_page_of;
use super::frame::Problem;
use super::visit::{Visit, confirmation};
use super::wording::{pages, paging};
use crate::serve::archive::{
    ArchiveQuery, ArchivedDocument, Filed, FoundFile, RESULTS_TO_A_PAGE, Shelf, open_filed,
    printing_times,
};
use crate::serve::clock::day_and_minute;
use crate::serve::file_body::file_response;
use crate::serve::intake::on_disk;
use crate::serve::lifecycle::Refused;
use axum::Form;
use axum::extract::{Path, Query};
use axum::http::StatusCode;
use axum::response::{Html, Redirect, Response};
use maud::{Markup, html};
use std::sync::atomic::Ordering;

type Named = Path<(String, String)>;

fn heading(found: &FoundFile) -> Markup {
    html! { bdi { (found.number.as_ref().unwrap_or(&found.title)) } }
}

fn about(found: &FoundFile, printed: Option<u64>) -> Markup {
    html! {
        @if found.number.is_some() { bdi { (found.title) } ", " }
        (pages(found.pages.into()))
        @match printed {
            Some(time) => { " on " (found.printer) ", " (day_and_minute(time)) }
            None => { " for " (found.printer) ", filed " (day_and_minute(found.printed)) ", " strong { "not printed" } }
        }
    }
}

pub async fn search(
    visit: Visit,
    Query(question): Query<ArchiveQuery>,
) -> Result<Html<String>, Problem> {
    let server = visit.server.clone();
    let asked = question.clone();
    let all = on_disk(move || asked.answer(&server)).await?;
    let ArchiveQuery { q, printer, from, to, .. } = &question;
    let content = html! {
        h1 { "Archive" }
        form.search role="search" action="/archive#found" {
            label.wide { "Number or words" input type="search" name="q" value=(q); }
            (visit.printer_filter(printer))
            label { "From" input type="date" name="from" value=(from); }
            label { "To" input type="date" name="to" value=(to); }
            button.main { "Find" }
        }
        @if visit.server.index.is_behind.load(Ordering::Relaxed) { p.warning { "The files are still being read, so some may be missing here." } }
        p #found .quiet { @if all.is_empty() { "Nothing was found." } }
        ul.rows {
            @for ArchivedDocument { found, printed, excerpt } in all.iter().take(RESULTS_TO_A_PAGE) {
                @let path = format!("/archive/{}", found.address(&visit.server));
                li {
                    div.about { a href=(path) { (heading(found)) } p.quiet { (about(found, *printed)) }
                        @if let Some([before, word, after]) = excerpt { p { bdi { (before) mark { (word) } (after) } } }
                    }
                    div.buttons { a.button href={ (path) "/pdf" } { "Open " span.unseen { (found.name) } } }
                }
            }
        }
        (paging(&[("q", q), ("printer", printer), ("from", from), ("to", to)], question.page(), all.len() > RESULTS_TO_A_PAGE))
    };
    Ok(visit.page("Archive", content))
}

pub async fn document(visit: Visit, Path((printer, name)): Named) -> Result<Html<String>, Problem> {
    let filed = Filed::named(&visit.server, &printer, &name)?;
    let found = visit
        .server
        .index
        .get(&filed.shelf.folder, &name)
        .ok()
        .flatten()
        .ok_or(Refused::NoSuchFile)?;
    let address = found.address(&visit.server);
    let server = visit.server.clone();
    let own = [found.clone()];
    let printed = on_disk(move || Ok(printing_times(&own, &server.spooler.store)?[0])).await?;
    let content = html! {
        h1 { (heading(&found)) }
        section.card.narrow {
            p { (about(&found, printed)) }
            p { a href={ "/archive/" (address) "/pdf" } { "Open the PDF" } }
            (visit.form(&format!("/archive/{address}/reprint"), html! {
                (Fields::of([("printer", found.printer.clone())]).select("Printer", "printer", visit.printers()))
                button.main { "Print again" }
            }))
            @if !filed.shelf.is_archive {
                div.buttons { (visit.form(&format!("/pdfs/{address}"), html! { button data-asks={ "Delete " (name) " for good?" } { "Delete" } })) }
            }
        }
        img.sheet src={ "/archive/" (address) "/picture" } alt="Its first page";
    };
    Ok(visit.page(&name, content))
}

pub async fn picture(visit: Visit, Path((printer, name)): Named) -> Result<Response, Problem> {
    let filed = Filed::named(&visit.server, &printer, &name)?;
    Ok(file_response(first_page_of(&visit, filed.path).await?, "page.png", false))
}

pub async fn pdf(visit: Visit, Path((printer, name)): Named) -> Result<Response, Problem> {
    let file = open_filed(&Filed::named(&visit.server, &printer, &name)?.path);
    Ok(file_response(file.map_err(Refused::from)?, &name, false))
}

pub async fn reprint(
    visit: Visit,
    Path((printer, name)): Named,
    Form(fields): Form<Fields>,
) -> Result<Redirect, Problem> {
    visit.confirmed(&fields)?;
    let chosen = if fields.has("printer") { fields.get("printer") } else { &printer };
    let job = visit.job_for(chosen, fields.key(&format!("reprint {printer} {name} {chosen}")))?;
    let server = visit.server.clone();
    let job =
        on_disk(move || Filed::named(&server, &printer, &name)?.reprint(&server, job)).await?;
    Ok(Redirect::to(&confirmation(&job)))
}

fn in_tray(visit: &Visit, printer: &str, name: &str) -> Result<Filed, Problem> {
    let shelf = Shelf::tray_of(visit.printer(printer)?, &visit.server.spooler.store)
        .ok_or(Refused::NoSuchFile)?;
    let path = shelf.path_of(name).filter(|path| open_filed(path).is_ok());
    Ok(Filed { path: path.ok_or(Refused::NoSuchFile)?, shelf })
}

pub async fn tray_pdf(visit: Visit, Path((printer, name)): Named) -> Result<Response, Problem> {
    let file = open_filed(&in_tray(&visit, &printer, &name)?.path);
    Ok(file_response(file.map_err(Refused::from)?, &name, true))
}

pub async fn delete(
    visit: Visit,
    Path((printer, name)): Named,
    Form(fields): Form<Fields>,
) -> Result<Redirect, Problem> {
    visit.confirmed(&fields)?;
    let Filed { shelf, path } = in_tray(&visit, &printer, &name)?;
    let archives = visit.server.config.printers.iter().filter_map(Shelf::archive_of);
    if archives
        .into_iter()
        .any(|archive| archive.folder.canonicalize().ok() == shelf.folder.canonicalize().ok())
    {
        return Err(Refused::NotPossible(
            "that folder is an archive, whose files the server never deletes",
        )
        .into());
    }
    let refused =
        |error| Problem::new(StatusCode::CONFLICT, format!("The file cannot be deleted: {error}."));
    std::fs::remove_file(path).map_err(refused)?;
    // If this fails, the index catches up at the next start.
    let _ = visit.server.index.remove(&shelf.folder, &name);
    Ok(Redirect::to("/pdfs"))
}
