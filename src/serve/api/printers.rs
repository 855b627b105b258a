//! The API's printers: their state, their paper, going on after a jam, and their log.

use super::call::{ApiError, Call, reply, reply_with};
use crate::serve::child::stream_and_index;
use crate::serve::clock::{between_days, now};
use crate::serve::config::Printer;
use crate::serve::intake::on_disk;
use crate::serve::lifecycle::{Job, Refused, Request};
use crate::serve::overview::Overview;
use crate::serve::print_log::page_asked;
use crate::serve::rights::Act;
use crate::serve::spool::{Disk, Spooler};
use crate::settings::forms::Form;
use axum::extract::{Path, Query};
use axum::http::StatusCode;
use axum::response::Response;
use serde::Deserialize;
use serde_json::json;
use std::fs::File;
use std::io;

const MOST_ROWS: usize = 200_000;

#[derive(Default, Deserialize)]
#[serde(default)]
pub struct PrinterQuery {
    form: String,
    from: String,
    to: String,
}

pub fn overviews(call: &Call) -> Vec<Overview> {
    let queues = call.server.spooler.queues();
    let printers = call.server.config.printers.iter();
    printers.map(|printer| Overview::of(printer, &queues, now(), &call.caller)).collect()
}

pub async fn list(call: Call) -> Response {
    reply(StatusCode::OK, json!(overviews(&call)))
}

fn done(message: String) -> Response {
    reply(StatusCode::OK, json!({ "message": message }))
}

pub async fn load(
    call: Call,
    Path(name): Path<String>,
    Query(asked): Query<PrinterQuery>,
) -> Result<Response, ApiError> {
    call.demand(Act::Operate)?;
    let printer = call.printer(&name)?;
    if asked.form.is_empty() {
        return Err(Refused::Unreadable("name the form, or None for other paper").into());
    }
    let form = match &asked.form[..] {
        name if name.eq_ignore_ascii_case("None") => None,
        name => Some(
            Form::named(name).map_err(|error| ApiError::new(StatusCode::BAD_REQUEST, error))?.name,
        ),
    };
    let paper = form
        .as_ref()
        .map_or("other paper than a named form".into(), |form| format!("the form {form}"));
    let message = format!("{} now has {paper}.", printer.name);
    let spooler = call.server.spooler.clone();
    let name = printer.name.clone();
    on_disk(move || spooler.set_loaded(&name, form)).await?;
    Ok(done(message))
}

/// The job that has stopped the printer's device; or else, if a page is asked for, one that was cut
/// and has been left behind.
fn cut_job(printer: &str, has_page: bool, spooler: &Spooler) -> Option<Job> {
    let queues = spooler.queues();
    let is_cut = |job: &&Job| job.is_cut();
    let stopping = queues.blocking(printer).filter(|job| job.stops_printer()).find(is_cut);
    if stopping.is_some() || !has_page {
        return stopping.cloned();
    }
    let mut left = queues.queued_jobs(printer).filter(is_cut);
    match (left.next(), left.next()) {
        (Some(only), None) => Some(only.clone()),
        _ => None,
    }
}

fn go_on(printer: &Printer, job: &Job, from: &str, spooler: &Spooler) -> Result<String, ApiError> {
    let index = || {
        let files = stream_and_index(printer, job, &spooler.store);
        File::open(&files.map_err(|failure| io::Error::other(failure.into_cause()))?[1])
    };
    let pattern = printer.index.as_deref();
    let page = match from {
        "" => job.next_page(),
        _ => page_asked(from, job.final_page(), pattern, index)
            .map_err(|why| ApiError::new(StatusCode::CONFLICT, why))?,
    };
    spooler.change(job.id, Request::GoOn(Some(page)))?;
    let facts = spooler.store.facts_of_pages(job, pattern);
    let number = facts.get(page as usize - 1).and_then(|page| page.number.as_ref());
    Ok(match number {
        _ if page > job.final_page() => {
            format!("Job {} has no more to print, and the printer goes on.", job.id)
        }
        Some(number) => format!("Job {} goes on from page {page}, number {number}.", job.id),
        None => format!("Job {} goes on from page {page}.", job.id),
    })
}

pub async fn resume(
    call: Call,
    Path(name): Path<String>,
    Query(asked): Query<PrinterQuery>,
) -> Result<Response, ApiError> {
    call.demand(Act::Operate)?;
    let work = move || {
        let spooler = &call.server.spooler;
        let printer = call.printer(&name)?;
        match cut_job(&printer.name, !asked.from.is_empty(), spooler) {
            Some(job) => go_on(call.printer(&job.printer)?, &job, &asked.from, spooler),
            None if asked.from.is_empty() => {
                spooler.set_paused(&printer.name, false)?;
                Ok(format!("{} goes on.", printer.name))
            }
            None => Err(Refused::NotPossible(
                "no one job has been cut there; if the printer has jammed, stop its job first, with cupsdisable or on the web page",
            )
            .into()),
        }
    };
    Ok(done(on_disk(move || Ok(work())).await??))
}

pub async fn log(call: Call, Query(asked): Query<PrinterQuery>) -> Result<Response, ApiError> {
    call.demand(Act::Operate)?;
    let times = between_days(&asked.from, &asked.to)?;
    let spooler = call.server.spooler.clone();
    let read = move || {
        let mut rows = Vec::new();
        spooler.store.read_log(times, &mut |row| {
            rows.push(row.shown().to_string());
            rows.len() <= MOST_ROWS
        })?;
        Ok(rows)
    };
    let rows = on_disk(read).await?;
    if rows.len() > MOST_ROWS {
        let why = format!("those days have more than the limit of {MOST_ROWS} rows; ask for fewer");
        return Err(ApiError::new(StatusCode::BAD_REQUEST, why));
    }
    Ok(reply_with(StatusCode::OK, format!("[{}]", rows.join(",\n"))))
}

pub async fn reload(call: Call) -> Result<Response, ApiError> {
    call.demand(Act::SetUp)?;
    call.server
        .read_settings_again()
        .await
        .map_err(|why| ApiError::new(StatusCode::CONFLICT, why))?;
    Ok(done("The server has read its settings again.".into()))
}
