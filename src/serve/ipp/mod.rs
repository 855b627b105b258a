//! IPP Everywhere.
//!
//! Takes requests over HTTP, and gives their answers. Each change goes through the intake or the
//! spooler.

mod body;
mod describe;
mod exchange;
mod job_attributes;
mod manage;
mod media;
mod printer_attributes;
mod submit;
mod template;

pub use printer_attributes::{URF, offered_formats};

use super::access::Caller;
use super::server::Server;
use axum::body::Body;
use axum::http::header::{CONNECTION, CONTENT_TYPE, UPGRADE, WWW_AUTHENTICATE};
use axum::http::{Request, StatusCode as Http};
use axum::response::{IntoResponse, Response};
use body::Upload;
use exchange::{Exchange, IppFailure};
use ipp::model::{Operation, StatusCode};

pub async fn answer(server: Server, caller: Caller, request: Request<Body>) -> Response {
    if !caller.is_allowed {
        return (Http::FORBIDDEN, "This address is not in the server's `allow`.").into_response();
    }
    let mut upload = Upload::new(request.into_body(), server.config.limits.idle());
    let attributes = match upload.attributes().await {
        Ok(attributes) => attributes,
        Err(refusal) => return refusal.into_response(),
    };
    let mut exchange = Exchange::new(server, caller, &attributes);
    let outcome = match exchange.read(&attributes) {
        Ok(()) => perform(&mut exchange, &mut upload).await,
        failed => failed,
    };
    upload.discard_rest();
    match outcome {
        Err(IppFailure::NeedsPassword) if exchange.caller.has_tls => {
            (Http::UNAUTHORIZED, [(WWW_AUTHENTICATE, "Basic realm=\"pinfeed\"")]).into_response()
        }
        Err(IppFailure::NeedsPassword) => {
            (Http::UPGRADE_REQUIRED, [(CONNECTION, "Upgrade"), (UPGRADE, "TLS/1.2")])
                .into_response()
        }
        outcome => ([(CONTENT_TYPE, "application/ipp")], exchange.into_reply(outcome.err()))
            .into_response(),
    }
}

async fn perform(exchange: &mut Exchange, upload: &mut Upload) -> Result<(), IppFailure> {
    use Operation::*;
    let asked = exchange.request.header.operation_or_status;
    match printer_attributes::OPERATIONS.into_iter().find(|&known| known as i16 == asked) {
        Some(PrintJob) => submit::print_job(exchange, upload).await,
        Some(ValidateJob) => submit::validate_job(exchange).map(drop),
        Some(CreateJob) => submit::create_job(exchange).await,
        Some(SendDocument) => submit::send_document(exchange, upload).await,
        Some(GetPrinterAttributes) => describe::printer(exchange),
        Some(GetJobAttributes) => describe::job(exchange),
        Some(GetJobs) => describe::jobs(exchange),
        Some(operation @ (CancelJob | HoldJob | ReleaseJob | CloseJob)) => {
            manage::change_job(exchange, operation).await
        }
        Some(CancelMyJobs) => manage::cancel_my_jobs(exchange).await,
        Some(operation @ (PausePrinter | ResumePrinter)) => {
            manage::pause(exchange, operation == PausePrinter).await
        }
        Some(IdentifyPrinter) => manage::identify(exchange),
        _ => Err(IppFailure::new(
            StatusCode::ServerErrorOperationNotSupported,
            "operations-supported lists what this printer does",
        )),
    }
}
