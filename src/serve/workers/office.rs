//! A job's turn at an office printer, which is sent its PDF.

use super::{RETRY, filing};
use crate::message::{Message, value};
use crate::serve::config::Printer;
use crate::serve::device::{Office, Posting, Trouble};
use crate::serve::life::{Job, Outcome, Stopping};
use crate::serve::server::Server;
use crate::serve::task::CopyFor;
use ipp::model::{DelimiterTag, JobState, Operation, StatusCode};
use ipp::value::IppValue;
use std::io;

const PDF: &str = "application/pdf";
const FOR_NOW: [StatusCode; 4] = [
    StatusCode::ServerErrorBusy,
    StatusCode::ServerErrorServiceUnavailable,
    StatusCode::ServerErrorTemporaryError,
    StatusCode::ServerErrorNotAcceptingJobs,
];

fn said(reply: &Message, group: DelimiterTag, name: &str) -> Option<IppValue> {
    let attribute = reply.group(group).iter().find(|attribute| attribute.name().as_str() == name);
    attribute.map(|attribute| attribute.value().clone())
}

fn ask(server: &Server, office: &Office, message: Message) -> io::Result<Message> {
    let is_unwanted = &|| server.spooler.queues().is_stopping;
    office.post(Posting { message, document: None, is_unwanted }, &server.spooler.store)
}

pub fn trouble(server: &Server, office: &Office) -> Option<Trouble> {
    const FORMATS: &str = "document-format-supported";
    let mut request = office.request(Operation::GetPrinterAttributes);
    request.add("requested-attributes", value::keyword(FORMATS));
    let why = match ask(server, office, request) {
        Ok(reply) => reply.refusal().or_else(|| {
            let formats = value::as_text(&said(&reply, DelimiterTag::PrinterAttributes, FORMATS)?)?;
            (!formats.contains(PDF))
                .then(|| "it takes no PDF; give the address of a CUPS queue for it".into())
        }),
        Err(error) => return Some(Trouble::of_error(&office.in_words(), &error)),
    };
    why.map(Trouble::Unreachable)
}

pub fn send(server: &Server, printer: &Printer, office: &Office, job: &Job) -> Outcome {
    let spooler = &server.spooler;
    let is_unwanted = || {
        let queues = spooler.queues();
        queues.is_stopping || queues.job(job.id).is_none_or(|job| job.stopping.is_some())
    };
    let pdf = match filing::copy(
        server,
        printer,
        job,
        CopyFor::OfficePrinter,
        &office.options,
        &is_unwanted,
    ) {
        Ok(pdf) => pdf,
        Err(failure) => {
            return Outcome::Unsent(format!("Making its PDF failed ({})", failure.into_cause()));
        }
    };
    while !is_unwanted() {
        let mut message = office.request(Operation::PrintJob);
        message.add("requesting-user-name", value::name(&job.user));
        message.add("job-name", value::name(&job.name));
        message.add("document-format", value::mime(PDF));
        let reply = match office.post(
            Posting { message, document: Some(&pdf), is_unwanted: &is_unwanted },
            &spooler.store,
        ) {
            Ok(reply) => reply,
            Err(error) if error.kind() == io::ErrorKind::NotConnected => {
                return Outcome::Unsent(format!("The printer failed ({error})"));
            }
            Err(error) => return Outcome::Cut(format!("The connection broke ({error})")),
        };
        match reply.refusal() {
            None => {
                return follow(
                    server,
                    office,
                    job,
                    said(&reply, DelimiterTag::JobAttributes, "job-id"),
                );
            }
            Some(_)
                if FOR_NOW
                    .map(|status| status as i16)
                    .contains(&reply.header.operation_or_status) =>
            {
                std::thread::sleep(RETRY * 2)
            }
            Some(why) => return Outcome::Unsent(format!("The printer refused the job ({why})")),
        }
    }
    Outcome::Unsent("It was stopped".into())
}

/// The printer has it all, and may still give it up. One that will not say is believed.
fn follow(server: &Server, office: &Office, job: &Job, its_id: Option<IppValue>) -> Outcome {
    let about_it = |operation| {
        let mut message = office.request(operation);
        message.add("job-id", its_id.clone()?);
        message.add("requesting-user-name", value::name(&job.user));
        ask(server, office, message).ok()
    };
    loop {
        if server.spooler.job(job.id).is_ok_and(|job| job.stopping == Some(Stopping::Cancel)) {
            about_it(Operation::CancelJob);
            return Outcome::Cut("The printer was told to cancel it".into());
        }
        let state = about_it(Operation::GetJobAttributes).and_then(|reply| {
            value::as_integer(&said(&reply, DelimiterTag::JobAttributes, "job-state")?)
        });
        let is = |wanted: JobState| state == Some(wanted as i32);
        if is(JobState::Aborted) || is(JobState::Canceled) {
            return Outcome::Unprintable(
                "the office printer gave the job up; see its panel".into(),
            );
        }
        server.spooler.show_trouble(
            &job.printer,
            is(JobState::ProcessingStopped).then_some(Trouble::Stalled),
        );
        if state.is_none()
            || is(JobState::Completed)
            || is(JobState::PendingHeld)
            || !server.spooler.pause(RETRY)
        {
            return Outcome::Whole { message: String::new(), warning: None };
        }
    }
}
