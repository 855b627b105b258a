//! The routes for a CUPS queue that stands in front of a printer. They are no interface for others.

use super::call::{ApiError, Call, reply};
use super::jobs::{LONGEST_TITLE, receive};
use crate::devices::{Stage, Standing, Ticket};
use crate::report::{Force, Stop};
use crate::serve::clock::now;
use crate::serve::intake::{admit_own_page, on_disk};
use crate::serve::lifecycle::{
    Audience, Content, Hold, Job, NO_NAME, Refused, Request, State, Status,
};
use crate::serve::rights::Act;
use crate::serve::spool::{Spooler, key_of};
use crate::serve::text::start_of;
use crate::settings::table::{FORCE, PAGE_RANGES};
use crate::settings::{Options, Purpose};
use axum::body::Body;
use axum::extract::{Path, Query};
use axum::http::StatusCode;
use axum::response::Response;
use serde::Deserialize;
use serde_json::json;

#[derive(Deserialize)]
pub struct TicketQuery {
    /// As JSON.
    ticket: String,
}

fn demand_this_machine(call: &Call) -> Result<(), ApiError> {
    let address = call.caller.address;
    let is_here = address.is_loopback() || address == call.server.config.listen.ip();
    if call.caller.is_forwarded || !is_here {
        return Err(ApiError::new(
            StatusCode::FORBIDDEN,
            "that is only for CUPS on the server's machine",
        ));
    }
    Ok(())
}

fn standing(job: &Job, spooler: &Spooler) -> Response {
    let queues = spooler.queues();
    let status = Status::of(&job.printer, &queues);
    let is_behind_absent_job = queues
        .next_on_device(&job.printer)
        .is_some_and(|next| next.id != job.id && !next.is_attended(queues.clock));
    let is_hindered = queues.obstacle(job, Audience::Program).is_some();
    let explanation = queues.explain(job, Audience::Program);
    let stage = match job.state {
        State::Completed => Stage::Completed,
        State::Cancelled | State::Aborted => Stage::GivenUp,
        State::Held if !job.stops_printer() => Stage::Aside,
        State::Pending if is_hindered || is_behind_absent_job => Stage::Aside,
        _ => Stage::InLine,
    };
    let message = match job.state {
        State::Held if job.message.is_empty() => "It is held on the server's web page.".into(),
        _ if !explanation.is_empty() => explanation,
        State::Pending | State::Printing if status.needs_attention || status.is_paused => {
            status.message.clone()
        }
        State::Pending => "It waits for its turn.".into(),
        State::Printing => {
            format!("Printing page {} of {}", job.next_page().min(job.pages()), job.pages())
        }
        _ => String::new(),
    };
    let standing = Standing {
        key: job.key.clone().unwrap_or_default(),
        stage,
        message,
        warnings: job.warnings.clone(),
        pages_sent: job.pages_sent,
        reasons: status.reasons.iter().map(ToString::to_string).collect(),
    };
    reply(StatusCode::OK, json!(standing))
}

/// Whether a person has shown that they mean a job that has printed to print again.
fn is_meant_again(earlier: &Job, ticket: &Ticket) -> bool {
    let [old, new] =
        [&earlier.options, &ticket.options].map(|own| Options::lenient(Purpose::Print, &[], own));
    let force: Force = new.value(&FORCE);
    earlier.started.is_none()
        || force.allows(Stop::Repeat)
        || old.spelling(&PAGE_RANGES) != new.spelling(&PAGE_RANGES)
}

/// The key of the job that is under way for this ticket, or of the new one that it calls for.
fn key_for(ticket: &Ticket, spooler: &Spooler) -> Result<String, ApiError> {
    let mut earlier = None;
    for start in 0_u32.. {
        let key = key_of(&[
            b"cups",
            ticket.uuid.as_bytes(),
            &ticket.document.to_le_bytes(),
            &start.to_le_bytes(),
        ]);
        match spooler.job_with_key(&key) {
            Some(job) if job.is_reported => earlier = Some(job),
            None if earlier.is_some_and(|job| !is_meant_again(&job, ticket)) => break,
            _ => return Ok(key),
        }
    }
    let id = ticket.cups_id;
    let why = format!(
        "CUPS has started the job again, and it would print twice. To print it from page N, run: lp -i {id} -P N- -o Force=Repeat -H resume"
    );
    Err(ApiError::new(StatusCode::CONFLICT, why))
}

fn job_asked(call: &Call, printer: &str, ticket: &str) -> Result<Job, ApiError> {
    let wrong = |why: String| ApiError::new(StatusCode::BAD_REQUEST, why);
    demand_this_machine(call)?;
    let printer = call.printer(printer)?;
    let mut ticket: Ticket =
        serde_json::from_str(ticket).map_err(|error| wrong(error.to_string()))?;
    ticket.options.retain(|item| !printer.bars(item));
    let title = if ticket.title.is_empty() { NO_NAME } else { &ticket.title };
    let content = match ticket {
        Ticket { is_test_page: true, .. } => Content::TestPage,
        Ticket { is_imposed: true, .. } => Content::ImposedDocument,
        _ => Content::Document,
    };
    Ok(Job {
        key: Some(key_for(&ticket, &call.server.spooler)?),
        printer: printer.name.clone(),
        name: start_of(title, LONGEST_TITLE).into(),
        user: start_of(&ticket.user, LONGEST_TITLE).into(),
        format: if ticket.is_declared_pdf { "application/pdf".into() } else { String::new() },
        form: printer.form_of(&ticket.options).map_err(|error| wrong(error.to_string()))?,
        options: ticket.options,
        content,
        is_from_cups: true,
        ..call.caller.sender.new_job()
    })
}

pub async fn print(
    call: Call,
    Path(name): Path<String>,
    Query(asked): Query<TicketQuery>,
    body: Body,
) -> Result<Response, ApiError> {
    let job = match job_asked(&call, &name, &asked.ticket) {
        Ok(job) if job.content.is_own_page() => admit_own_page(&call.server.spooler, job).await?,
        job => receive(&call, &name, job, body).await?,
    };
    call.demand(Act::UseJob(&job))?;
    Ok(standing(&job, &call.server.spooler))
}

pub async fn act(
    call: Call,
    Path((key, action)): Path<(String, String)>,
) -> Result<Response, ApiError> {
    demand_this_machine(&call)?;
    let spooler = call.server.spooler.clone();
    let is_key = key.chars().all(|c| c.is_ascii_hexdigit());
    let job = is_key.then(|| spooler.job_with_key(&key)).flatten().ok_or(Refused::NoSuchJob)?;
    call.demand(Act::UseJob(&job))?;
    if job.is_attended(now()) {
        spooler.queues().note_heard(job.id, now());
    } else {
        // This wakes its sender.
        spooler.note(|queues| queues.note_heard(job.id, now()));
    }
    let request = match action.as_str() {
        "cancel" if !job.is_finished() => Request::Cancel,
        "stop" if job.state == State::Printing => Request::StopHere,
        "reported" if spooler.job(job.id).is_ok() => Request::Reported,
        "attend" if job.hold == Hold::Deserted => Request::Attend,
        _ => return Ok(standing(&job, &spooler)),
    };
    let job = on_disk(move || spooler.change(job.id, request)).await?;
    Ok(standing(&job, &call.server.spooler))
}
