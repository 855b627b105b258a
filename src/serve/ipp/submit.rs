//! The operations that bring jobs and their documents.

use super::body::Upload;
use super::exchange::{Exchange, IppFailure};
use super::printer_attributes::FORMATS;
use super::{describe, template};
use crate::files::replace;
use crate::message::value;
use crate::serve::clock::now;
use crate::serve::intake::{Intake, on_disk};
use crate::serve::lifecycle::{Job, NO_NAME, Refused, Request, State};
use crate::serve::rights::Act;
use crate::serve::spool::{JobFile, Packing};
use ipp::model::{DelimiterTag, StatusCode};

/// The document's format and packing, if this printer takes them.
fn check_document(exchange: &mut Exchange) -> Result<(String, Packing), IppFailure> {
    let format = exchange.request.text("document-format").unwrap_or(FORMATS[0].into());
    let packing = exchange.request.text("compression").unwrap_or("none".into());
    if !FORMATS
        .contains(&format.split(';').next().unwrap_or_default().trim().to_lowercase().as_str())
    {
        exchange.unsupported.push(("document-format".into(), value::mime(&format)));
        return Err(IppFailure::new(
            StatusCode::ClientErrorDocumentFormatNotSupported,
            "send PDF, text, JPEG, PNG, raster or the printer's own commands",
        ));
    }
    match packing.as_str() {
        "none" => Ok((format, Packing::None)),
        "gzip" => Ok((format, Packing::Gzip)),
        "deflate" => Ok((format, Packing::Deflate)),
        other => {
            exchange.unsupported.push(("compression".into(), value::keyword(other)));
            Err(IppFailure::new(
                StatusCode::ClientErrorCompressionNotSupported,
                "use gzip, deflate or none",
            ))
        }
    }
}

/// The job that the request describes, and how its document is packed.
pub fn validate_job(exchange: &mut Exchange) -> Result<(Job, Packing), IppFailure> {
    exchange.printer()?;
    let (format, packing) = check_document(exchange)?;
    let request = &exchange.request;
    let printer = exchange.printer()?;
    let (job, unsupported) = template::read(request, printer);
    // Without its form, a job would print all of the blank, or on the wrong paper.
    let asked = request
        .group(DelimiterTag::JobAttributes)
        .iter()
        .filter(|attribute| attribute.name().as_str().eq_ignore_ascii_case("Form"));
    let asked: Vec<String> = asked
        .map(|attribute| format!("Form={}", value::as_text(attribute.value()).unwrap_or_default()))
        .collect();
    let refusal =
        |why: String| IppFailure::new(StatusCode::ClientErrorAttributesOrValuesNotSupported, why);
    let form = printer.form_of(&asked).map_err(|error| refusal(error.to_string()))?;
    if form != printer.form_of(&job.options).unwrap_or_default() {
        return Err(refusal("this printer cannot take that form; choose another printer".into()));
    }
    let name = request.text("job-name").or(request.text("document-name")).unwrap_or(NO_NAME.into());
    let own = exchange.caller.sender.new_job();
    let job = Job {
        printer: printer.name.clone(),
        name,
        user: exchange.user(),
        client: own.client,
        account: own.account,
        format,
        form,
        ..job
    };
    exchange.unsupported = unsupported;
    if !exchange.unsupported.is_empty() && exchange.flag("ipp-attribute-fidelity") == Some(true) {
        return Err(IppFailure::new(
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
) -> Result<Intake, IppFailure> {
    let spooler = &exchange.server.spooler;
    if upload.stated_bytes > spooler.limits.document_bytes() {
        return Err(Refused::TooLarge(spooler.limits.largest_document()).into());
    }
    let mut intake = Intake::new(spooler, exchange.printer()?, packing);
    while let Some(piece) = upload.next().await? {
        if let Some(id) = job {
            spooler.queues().note_heard(id, now());
        }
        intake.add(piece).await?;
    }
    Ok(intake)
}

pub async fn print_job(exchange: &mut Exchange, upload: &mut Upload) -> Result<(), IppFailure> {
    let (job, packing) = validate_job(exchange)?;
    let job = receive(exchange, upload, packing, None).await?.submit(job).await?;
    describe::briefly(
        exchange,
        &job.ok_or_else(|| IppFailure::bad_request("the request has no document"))?,
    )
}

pub async fn create_job(exchange: &mut Exchange) -> Result<(), IppFailure> {
    let spooler = exchange.server.spooler.clone();
    let job = Job { state: State::Incoming, ..validate_job(exchange)?.0 };
    let job = on_disk(move || spooler.admit(job, |_| Ok(()))).await?;
    describe::briefly(exchange, &job)
}

pub async fn send_document(exchange: &mut Exchange, upload: &mut Upload) -> Result<(), IppFailure> {
    let job = exchange.job()?;
    exchange.demand(Act::UseJobAs(&job, &exchange.user()))?;
    let is_last = exchange
        .flag("last-document")
        .ok_or_else(|| IppFailure::bad_request("the request has no last-document"))?;
    let (format, packing) = check_document(exchange)?;
    if job.state != State::Incoming {
        return Err(Refused::NotPossible("the job takes no more documents").into());
    }
    let document = receive(exchange, upload, packing, Some(job.id)).await?.finish().await?;
    if document.is_some() && job.document_bytes.is_some() {
        return Err(IppFailure::new(
            StatusCode::ServerErrorMultipleDocumentJobsNotSupported,
            "send each document as a job of its own",
        ));
    }
    let spooler = exchange.server.spooler.clone();
    let job = on_disk(move || {
        let bytes = document.as_ref().map(|document| document.bytes);
        let keep = |id| {
            let path = spooler.store.path(id, JobFile::Document);
            document.map_or(Ok(()), |document| replace(&path, document.file))
        };
        spooler.change_with(job.id, Request::Attach { bytes, format, is_last }, keep)
    });
    describe::briefly(exchange, &job.await?)
}
