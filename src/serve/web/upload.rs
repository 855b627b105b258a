//! Takes a dropped file. Its form's other fields come before it.

use super::actions::draft;
use super::frame::Problem;
use super::visit::Visit;
use super::wording::chosen_options;
use crate::serve::intake::Intake;
use crate::serve::life::Refused;
use crate::serve::spool::Packing;
use axum::body::{Body, BodyDataStream, Bytes};
use axum::extract::multipart::MultipartError;
use axum::extract::{FromRequest, Multipart, Request};
use axum::http::StatusCode;
use axum::response::Redirect;
use futures_util::StreamExt;
use std::collections::HashMap;
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::time::Duration;

const MOST_FIELDS: usize = 8;
/// The parser holds whatever it has not yet handed on as part of the file.
const MOST_HELD_BYTES: usize = 1 << 20;

async fn in_time<T>(
    idle: Duration,
    work: impl Future<Output = Result<T, MultipartError>>,
) -> Result<T, Refused> {
    tokio::time::timeout(idle, work).await.ok().and_then(Result::ok).ok_or(Refused::BrokenOff)
}

/// Fails once `held` passes its limit.
fn counted(body: Body, held: Arc<AtomicUsize>) -> Body {
    let next = |(mut pieces, held): (BodyDataStream, Arc<AtomicUsize>)| async {
        // The parser reads on for as long as there is anything to read, and takes an end that
        // comes with the first piece for a break.
        tokio::task::yield_now().await;
        let is_within =
            |piece: &Bytes| held.fetch_add(piece.len(), Ordering::Relaxed) < MOST_HELD_BYTES;
        let piece = pieces.next().await?.ok().filter(is_within).ok_or(Refused::BrokenOff);
        Some((piece, (pieces, held)))
    };
    Body::from_stream(futures_util::stream::unfold((body.into_data_stream(), held), next))
}

pub async fn receive(visit: Visit, request: Request) -> Result<Redirect, Problem> {
    visit.trusted()?;
    let (spooler, held, mut fields) =
        (visit.server.spooler.clone(), Arc::new(AtomicUsize::new(0)), HashMap::new());
    let (idle, no_file) = (spooler.limits.idle(), || {
        Problem::new(
            StatusCode::BAD_REQUEST,
            "No file came, or it is empty. Choose one, and try again.",
        )
    });
    let mut parts = Multipart::from_request(request.map(|body| counted(body, held.clone())), &())
        .await
        .map_err(|_| no_file())?;
    let mut file = loop {
        let part = in_time(idle, parts.next_field())
            .await?
            .filter(|_| fields.len() < MOST_FIELDS)
            .ok_or_else(no_file)?;
        match part.name().unwrap_or_default().to_owned() {
            name if name == "file" => break part,
            name => fields.insert(name, in_time(idle, part.text()).await?),
        };
    };
    let field = |name: &str| fields.get(name).map_or("", String::as_str);
    visit.confirmed(field("token"))?;
    let job = draft(
        &visit,
        field("printer"),
        file.file_name().unwrap_or("Untitled"),
        chosen_options(field("quality"), field("form")),
    )?;
    let mut intake = Intake::new(&spooler, visit.printer(&job.printer)?, Packing::None);
    while let Some(piece) = in_time(idle, file.chunk()).await? {
        held.store(0, Ordering::Relaxed);
        intake.add(piece).await?;
    }
    let job = intake.submit(job).await?.ok_or_else(no_file)?;
    Ok(Redirect::to(&format!("/jobs/{}", job.id)))
}
