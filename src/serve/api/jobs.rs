//! The API's jobs.

use super::call::{ApiError, Call, reply};
use crate::serve::intake::Intake;
use crate::serve::lifecycle::{Audience, Job, NO_NAME, Refused, State, Status};
use crate::serve::rights::Act;
use crate::serve::spool::{Packing, key_of};
use crate::serve::text::start_of;
use axum::body::Body;
use axum::extract::{Path, Query};
use axum::http::StatusCode;
use axum::http::header::{CONTENT_TYPE, LOCATION};
use axum::response::{IntoResponse, Response};
use futures_util::StreamExt;
use ring::digest::{Context, SHA256};
use serde_json::{Value, json};

pub const LONGEST_TITLE: usize = 255;
const MOST_OPTION_BYTES: usize = 8 * 1024;

fn describe(call: &Call, job: &Job) -> Value {
    let queues = call.server.spooler.queues();
    let state = match job.state {
        State::Pending => "pending",
        State::Draft | State::Incoming | State::Held => "pending-held",
        State::Printing if Status::of(&job.printer, &queues).needs_attention => {
            "processing-stopped"
        }
        State::Printing => "processing",
        State::Cancelled => "canceled",
        State::Aborted => "aborted",
        State::Completed => "completed",
    };
    let reader = call.caller.reader(Act::UseJob(job));
    let may_read = reader != Audience::Stranger;
    json!({
        "id": job.id,
        "printer": job.printer,
        "title": may_read.then_some(&job.name),
        "state": state,
        "message": queues.explain(job, reader),
        "pages": job.prepared.map(|prepared| prepared.pages),
        // They quote the document.
        "warnings": if may_read { &job.warnings[..] } else { &[] },
    })
}

pub fn created(call: &Call, job: &Job) -> Response {
    ([(LOCATION, format!("/api/jobs/{}", job.id))], reply(StatusCode::CREATED, describe(call, job)))
        .into_response()
}

pub async fn job(call: Call, Path(id): Path<String>) -> Result<Response, ApiError> {
    let job = call.server.spooler.job(id.parse().map_err(|_| Refused::NoSuchJob)?)?;
    Ok(reply(StatusCode::OK, describe(&call, &job)))
}

fn job_asked(call: &Call, printer: &str, query: Vec<(String, String)>) -> Result<Job, ApiError> {
    let wrong = |why: String| ApiError::new(StatusCode::BAD_REQUEST, why);
    let printer = call.printer(printer)?;
    let job = call.job_for(printer)?;
    let (titles, options): (Vec<_>, Vec<_>) = query.into_iter().partition(|item| item.0 == "title");
    let title = titles
        .last()
        .map(|item| item.1.as_str())
        .filter(|title| !title.is_empty())
        .unwrap_or(NO_NAME);
    let as_item = |(name, value): (String, String)| {
        if value.is_empty() { name } else { format!("{name}={value}") }
    };
    let options: Vec<String> = options.into_iter().map(as_item).collect();
    if options.concat().len() > MOST_OPTION_BYTES {
        return Err(wrong(format!(
            "the options are longer than the limit of {MOST_OPTION_BYTES} bytes"
        )));
    }
    printer.check(&options).map_err(wrong)?;
    let format =
        call.headers.get(CONTENT_TYPE).and_then(|kind| kind.to_str().ok()).unwrap_or_default();
    if format.starts_with("multipart/") {
        return Err(ApiError::new(
            StatusCode::UNSUPPORTED_MEDIA_TYPE,
            "send the file itself as the body, and not a form that holds it",
        ));
    }
    // Clients name other types without having looked.
    let is_telling = format == "application/pdf" || format.starts_with("text/");
    Ok(Job {
        name: start_of(title, LONGEST_TITLE).into(),
        format: if is_telling { start_of(format, LONGEST_TITLE).into() } else { String::new() },
        form: printer.form_of(&options).map_err(|error| wrong(error.to_string()))?,
        options,
        ..job
    })
}

pub async fn print(
    call: Call,
    Path(name): Path<String>,
    Query(query): Query<Vec<(String, String)>>,
    body: Body,
) -> Result<Response, ApiError> {
    let job = receive(&call, &name, job_asked(&call, &name, query), body).await?;
    Ok(created(&call, &job))
}

/// Makes the body this job's document. If its key has come before, this gives that job.
pub async fn receive(
    call: &Call,
    name: &str,
    job: Result<Job, ApiError>,
    body: Body,
) -> Result<Job, ApiError> {
    let spooler = &call.server.spooler;
    let mut pieces = body.into_data_stream();
    // CUPS sends a job again whenever it starts, and the spool may be full.
    let from_cups = job.as_ref().ok().filter(|job| job.is_from_cups);
    let first = from_cups.and_then(|job| spooler.job_with_key(job.key.as_ref()?));
    let mut digest = Context::new(&SHA256);
    let mut intake = Intake::new(spooler, call.printer(name)?, Packing::None);
    let mut unwanted_bytes = 0;
    // A browser hears no answer until it has sent all, so even a body that is not wanted is read.
    while let Some(piece) = tokio::time::timeout(spooler.limits.idle(), pieces.next())
        .await
        .map_err(|_| Refused::BrokenOff)?
    {
        let piece = piece.map_err(|_| Refused::BrokenOff)?;
        if job.is_ok() && first.is_none() {
            digest.update(&piece);
            intake.add(piece).await?;
            continue;
        }
        unwanted_bytes += piece.len() as u64;
        if unwanted_bytes > spooler.limits.document_bytes() {
            break;
        }
    }
    let mut job = job?;
    if !job.is_from_cups {
        job.request = Some(key_of(&[job.options.join("\0").as_bytes(), digest.finish().as_ref()]));
    }
    let job = first.or(intake.submit(job).await?);
    Ok(job.ok_or(Refused::Unreadable("the request has no document; send it as the body"))?)
}
