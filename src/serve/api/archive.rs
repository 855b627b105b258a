//! The API's archive.

use super::call::{ApiError, Call, reply};
use super::jobs::created;
use crate::serve::archive::{ArchiveQuery, ArchivedDocument, Filed, RESULTS_TO_A_PAGE, open_filed};
use crate::serve::clock;
use crate::serve::file_body::file_response;
use crate::serve::intake::on_disk;
use crate::serve::lifecycle::{Job, Refused};
use crate::serve::rights::Act;
use crate::serve::spool::key_of;
use axum::extract::{Path, Query};
use axum::http::StatusCode;
use axum::response::Response;
use serde::Deserialize;
use serde_json::json;

pub async fn search(
    call: Call,
    Query(question): Query<ArchiveQuery>,
) -> Result<Response, ApiError> {
    call.demand(Act::Operate)?;
    let server = call.server.clone();
    let all = on_disk(move || question.answer(&server)).await?;
    let describe = |ArchivedDocument { found, printed, excerpt }: &ArchivedDocument| {
        json!({
            "number": found.number,
            "title": found.title,
            "printer": found.printer,
            "printed": printed.map(clock::exact),
            "filed": clock::exact(found.printed),
            "pages": found.pages,
            "excerpt": excerpt.as_ref().map(|parts| parts.concat()),
            "url": call.caller.link("http", &format!("/api/archive/{}", found.address(&call.server))),
        })
    };
    Ok(reply(StatusCode::OK, all.iter().take(RESULTS_TO_A_PAGE).map(describe).collect()))
}

pub async fn file(
    call: Call,
    Path((printer, name)): Path<(String, String)>,
) -> Result<Response, ApiError> {
    call.demand(Act::Operate)?;
    let file = open_filed(&Filed::named(&call.server, &printer, &name)?.path);
    Ok(file_response(file.map_err(Refused::from)?, &name, false))
}

#[derive(Deserialize)]
pub struct Elsewhere {
    printer: Option<String>,
}

pub async fn reprint(
    call: Call,
    Path((own, name)): Path<(String, String)>,
    Query(elsewhere): Query<Elsewhere>,
) -> Result<Response, ApiError> {
    call.demand(Act::Operate)?;
    let job = call.job_for(call.printer(elsewhere.printer.as_ref().unwrap_or(&own))?)?;
    let job = Job { request: Some(key_of(&[b"reprint", own.as_bytes(), name.as_bytes()])), ..job };
    let server = call.server.clone();
    let job = on_disk(move || Filed::named(&server, &own, &name)?.reprint(&server, job)).await?;
    Ok(created(&call, &job))
}
