//! Takes the files of a form.

use super::fields::Fields;
use super::frame::Problem;
use super::visit::Visit;
use crate::serve::intake::Intake;
use crate::serve::lifecycle::Refused;
use crate::serve::limits::Limits;
use crate::serve::spool::{Packing, ReceivedDocument};
use crate::serve::text::start_of;
use axum::body::{Body, BodyDataStream, Bytes};
use axum::extract::multipart::MultipartError;
use axum::extract::{FromRequest, Multipart, Request};
use axum::http::StatusCode;
use futures_util::StreamExt;
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::time::Duration;

const MOST_FIELDS: usize = 24;
const MOST_FILES: usize = 50;
const LONGEST_NAME: usize = 255;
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

/// A browser shows no answer until it has sent all.
pub async fn discard(body: Body, limits: &Limits) {
    let mut pieces = body.into_data_stream();
    let mut bytes = 0;
    while bytes <= limits.document_bytes()
        && let Ok(Some(Ok(piece))) = tokio::time::timeout(limits.idle(), pieces.next()).await
    {
        bytes += piece.len() as u64;
    }
}

pub struct Uploaded {
    pub field: String,
    pub name: String,
    pub document: ReceivedDocument,
}

/// The form's other fields, and its files that are not empty. Its token comes before any file.
pub async fn receive(visit: &Visit, request: Request) -> Result<(Fields, Vec<Uploaded>), Problem> {
    let spooler = &visit.server.spooler;
    let idle = spooler.limits.idle();
    let held = Arc::new(AtomicUsize::new(0));
    let mut parts = Multipart::from_request(request.map(|body| counted(body, held.clone())), &())
        .await
        .map_err(|_| Refused::BrokenOff)?;
    let mut fields = Fields::default();
    let mut files = Vec::new();
    let mut bytes = 0;
    while let Some(mut part) = in_time(idle, parts.next_field()).await? {
        let field = part.name().unwrap_or_default().to_owned();
        if fields.sent.len() >= MOST_FIELDS || files.len() >= MOST_FILES {
            return Err(Problem::new(
                StatusCode::PAYLOAD_TOO_LARGE,
                format!("That is more than {MOST_FILES} files. Send fewer at a time."),
            ));
        }
        let Some(name) = part.file_name().map(|name| start_of(name, LONGEST_NAME).to_owned())
        else {
            fields.sent.push((field, in_time(idle, part.text()).await?));
            continue;
        };
        let printer = visit.server.config.printer(fields.get("printer"));
        let mut intake = visit.confirmed(&fields).is_ok().then(|| {
            printer.map_or_else(
                || Intake::as_it_comes(spooler),
                |printer| Intake::new(spooler, printer, Packing::None),
            )
        });
        // A browser shows no answer until it has sent all, so even a file that is refused is read.
        while let Some(piece) = in_time(idle, part.chunk()).await? {
            held.store(0, Ordering::Relaxed);
            bytes += piece.len() as u64;
            if bytes > spooler.limits.document_bytes() {
                visit.confirmed(&fields)?;
                return Err(Refused::TooLarge(spooler.limits.largest_document()).into());
            }
            if let Some(intake) = &mut intake {
                intake.add(piece).await?;
            }
        }
        if let Some(intake) = &mut intake {
            match intake.finish().await? {
                Some(document) => files.push(Uploaded { field, name, document }),
                None => fields.empty_files.extend(Some(name).filter(|name| !name.is_empty())),
            }
        }
    }
    visit.confirmed(&fields)?;
    Ok((fields, files))
}
