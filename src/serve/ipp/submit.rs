//! The operations that bring jobs and their documents.

use super::body::Upload;
use super::exchange::{Exchange, Failure};
use super::printer_attributes::FORMATS;
use super::{describe, template};
use crate::message::value;
use crate::serve::intake::{Intake, on_disk};
use crate::serve::spool::{Job, Packing, Part, Refused, State, now};
use ipp::model::StatusCode;
use tempfile::NamedTempFile;

/// The document's format and packing, if this printer takes them.
fn check_document(exchange: &mut Exchange) -> Result<(String, Packing), Failure> {
    let format = exchange.request.text("document-format").unwrap_or(FORMATS[0].into());
    let packing = exchange.request.text("compression").unwrap_or("none".into());
    if !FORMATS.contains(&format.split(';').next().unwrap_or_default().to_lowercase().as_str()) {
        exchange.unsupported.push(("document-format".into(), value::mime(&format)));
        return Err(Failure::new(
            StatusCode::ClientErrorDocumentFormatNotSupported,
            "send PDF, text, JPEG, raster or the printer's own commands",
        ));
    }
    match packing.as_str() {
        "none" => Ok((format, Packing::None)),
        "gzip" => Ok((format, Packing::Gzip)),
        "deflate" => Ok((format, Packing::Deflate)),
        other => {
            exchange.unsupported.push(("compression".into(), value::keyword(other)));
            Err(Failure::new(
                StatusCode::ClientErrorCompressionNotSupported,
                "use gzip, deflate or none",
            ))
        }
    }
}

/// The job that the request describes, and how its document is packed.
pub fn validate_job(exchange: &mut Exchange) -> Result<(Job, Packing), Failure> {
    exchange.printer()?;
    let (format, packing) = check_document(exchange)?;
    let (request, printer) = (&exchange.request, exchange.printer()?);
    let (job, unsupported) = template::read(request, printer);
    let name =
        request.text("job-name").or(request.text("document-name")).unwrap_or("Untitled".into());
    let job = Job {
        printer: printer.name.clone(),
        name,
        user: exchange.user(),
        client: Some(exchange.caller.address),
        format,
        ..job
    };
    exchange.unsupported = unsupported;
    if !exchange.unsupported.is_empty() && exchange.flag("ipp-attribute-fidelity") == Some(true) {
        return Err(Failure::new(
            StatusCode::ClientErrorAttributesOrValuesNotSupported,
            "the printer cannot do all that the job asks",
        ));
    }
    Ok((job, packing))
}

/// `job` is told as the document comes, so that it is not taken for abandoned.
async fn receive(
    exchange: &Exchange,
    upload: &mut Upload,
    packing: Packing,
    job: Option<u32>,
) -> Result<Option<(NamedTempFile, u64)>, Failure> {
    let queues = &exchange.server.queues;
    if upload.stated_bytes > queues.limits.document_bytes() {
        return Err(Refused::TooLarge(queues.limits.document_megabytes).into());
    }
    let mut intake = Intake::new(queues, exchange.printer()?, packing);
    while let Some(piece) = upload.next().await? {
        if let Some(id) = job {
            queues.board().jobs.entry(id).and_modify(|job| job.heard_from = now());
        }
        intake.add(piece).await?;
    }
    Ok(intake.finish().await?)
}

pub async fn print_job(exchange: &mut Exchange, upload: &mut Upload) -> Result<(), Failure> {
    let (job, packing) = validate_job(exchange)?;
    let document = receive(exchange, upload, packing, None)
        .await?
        .ok_or_else(|| Failure::bad_request("the request has no document"))?;
    let (queues, state) =
        (exchange.server.queues.clone(), if job.wants_hold { State::Held } else { State::Pending });
    let job = on_disk(move || queues.accept_with(Job { state, ..job }, document)).await?;
    describe::briefly(exchange, &job)
}

pub async fn create_job(exchange: &mut Exchange) -> Result<(), Failure> {
    let (queues, (job, _)) = (exchange.server.queues.clone(), validate_job(exchange)?);
    let job =
        on_disk(move || queues.accept(Job { state: State::Incoming, ..job }, |_| Ok(()))).await?;
    describe::briefly(exchange, &job)
}

pub async fn send_document(exchange: &mut Exchange, upload: &mut Upload) -> Result<(), Failure> {
    let job = exchange.job()?;
    if !exchange.owns(&job) {
        exchange.demand_operator().await?;
    }
    let is_last = exchange
        .flag("last-document")
        .ok_or_else(|| Failure::bad_request("the request has no last-document"))?;
    let (format, packing) = check_document(exchange)?;
    let closed = || Refused::NotPossible("the job takes no more documents");
    (job.state == State::Incoming).then_some(()).ok_or_else(closed)?;
    let document = receive(exchange, upload, packing, Some(job.id)).await?;
    if document.is_some() && job.document_bytes.is_some() {
        return Err(Failure::new(
            StatusCode::ServerErrorMultipleDocumentJobsNotSupported,
            "send each document as a job of its own",
        ));
    }
    let queues = exchange.server.queues.clone();
    let job = on_disk(move || {
        let bytes = document.as_ref().map(|document| document.1);
        let path = queues.store.path(job.id, Part::Document);
        // It may have been cancelled or given its document meanwhile.
        queues
            .job(job.id)
            .ok()
            .filter(|now| now.state == State::Incoming && now.document_bytes == job.document_bytes)
            .ok_or_else(closed)?;
        document.map(|document| queues.store.keep(document.0, &path)).transpose()?;
        queues.update(job.id, |job| {
            if bytes.is_some() {
                (job.document_bytes, job.format, job.heard_from) = (bytes, format, now());
            }
            if is_last { job.close() } else { Ok(()) }
        })
    });
    describe::briefly(exchange, &job.await?)
}
