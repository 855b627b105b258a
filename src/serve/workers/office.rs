//! A job's turn at an office printer, which is sent its PDF.

use super::filing;
use super::reporting::RETRY;
use crate::message::{Message, value};
use crate::serve::config::Printer;
use crate::serve::device::{Office, Posting, Trouble};
use crate::serve::lifecycle::{Job, Outcome};
use crate::serve::server::Server;
use crate::serve::task::CopyFor;
use crate::settings::table::PAGE_SIZE;
use ipp::model::{DelimiterTag, JobState, Operation, StatusCode};
use ipp::value::IppValue;
use std::io;

const PDF: &str = "application/pdf";
const FOR_NOW: [StatusCode; 5] = [
    StatusCode::ClientErrorNotPossible,
    StatusCode::ServerErrorBusy,
    StatusCode::ServerErrorServiceUnavailable,
    StatusCode::ServerErrorTemporaryError,
    StatusCode::ServerErrorNotAcceptingJobs,
];
/// A printer that has forgotten a job, or never tells of any, is believed to have printed it.
const WILL_NOT_SAY: [StatusCode; 5] = [
    StatusCode::ClientErrorNotFound,
    StatusCode::ClientErrorGone,
    StatusCode::ClientErrorForbidden,
    StatusCode::ClientErrorNotAuthorized,
    StatusCode::ServerErrorOperationNotSupported,
];

/// What an office printer says of its paper, by PWG's names.
#[derive(Clone)]
pub struct Abilities {
    media: Vec<String>,
    usual_medium: Option<String>,
}

fn has_status(reply: &Message, among: [StatusCode; 5]) -> bool {
    among.map(|status| status as i16).contains(&reply.header.operation_or_status)
}

fn said(reply: &Message, group: DelimiterTag, name: &str) -> Option<IppValue> {
    let attribute = reply.group(group).iter().find(|attribute| attribute.name().as_str() == name);
    attribute.map(|attribute| attribute.value().clone())
}

fn ask(server: &Server, office: &Office, message: Message) -> io::Result<Message> {
    let is_unwanted = &|| server.spooler.queues().is_stopping;
    office.post(Posting { message, document: None, is_unwanted }, &server.spooler.store)
}

fn trouble_of(office: &Office, error: &io::Error) -> Trouble {
    match error.kind() {
        io::ErrorKind::Unsupported => Trouble::Unfit(format!("{} {error}", office.in_words())),
        _ => Trouble::of_error(&office.in_words(), error),
    }
}

pub fn abilities(server: &Server, office: &Office) -> Result<Abilities, Trouble> {
    const ASKED: [&str; 3] = ["document-format-supported", "media-supported", "media-default"];
    let mut request = office.request(Operation::GetPrinterAttributes);
    request.add("requested-attributes", value::keywords(ASKED));
    let reply = ask(server, office, request).map_err(|error| trouble_of(office, &error))?;
    let unfit = |why: &str| Trouble::Unfit(format!("{} {why}", office.in_words()));
    if let Some(why) = reply.refusal() {
        return Err(unfit(&format!("refuses to be asked ({why}); check its address")));
    }
    let [formats, media, usual_medium] =
        ASKED.map(|name| value::as_text(&said(&reply, DelimiterTag::PrinterAttributes, name)?));
    if formats.is_some_and(|formats| !formats.contains(PDF)) {
        return Err(unfit("takes no PDF; give the address of a CUPS queue for it"));
    }
    let media = media.unwrap_or_default().split(',').map(String::from).collect();
    Ok(Abilities { media, usual_medium })
}

/// The printer's own defaults could put two customers on one sheet, or enlarge a small form.
fn job_attributes(printer: &Printer, job: &Job, abilities: &Abilities) -> Vec<(String, IppValue)> {
    let paper = printer.paper_of(job);
    let is_its_size = |name: &&String| {
        paper.is_some() && PAGE_SIZE.read(name).map(|size| (size.width, size.length)) == paper
    };
    let medium = abilities.media.iter().find(is_its_size).or(abilities.usual_medium.as_ref());
    let mut attributes = vec![
        ("sides".into(), value::keyword("one-sided")),
        ("print-scaling".into(), value::keyword("auto-fit")),
        ("number-up".into(), IppValue::Integer(1)),
        ("copies".into(), IppValue::Integer(1)),
    ];
    attributes.extend(medium.map(|name| ("media".into(), value::keyword(name))));
    attributes
}

pub fn send(
    server: &Server,
    printer: &Printer,
    office: &Office,
    abilities: &Abilities,
    job: &Job,
) -> Outcome {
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
        message.add_group(DelimiterTag::JobAttributes, job_attributes(printer, job, abilities));
        let posting = Posting { message, document: Some(&pdf), is_unwanted: &is_unwanted };
        let trouble = match office.post(posting, &spooler.store) {
            Err(error) if is_unsent(&error) => trouble_of(office, &error),
            Err(error) => {
                return Outcome::Cut(format!("The connection broke ({error}) while it was sent"));
            }
            Ok(reply) if has_status(&reply, FOR_NOW) => Trouble::Busy,
            Ok(reply) => {
                let Some(why) = reply.refusal() else {
                    let its_id = said(&reply, DelimiterTag::JobAttributes, "job-id");
                    return follow(server, office, job, its_id);
                };
                return Outcome::Unsent(format!("The printer refused the job ({why})"));
            }
        };
        if let Trouble::Unfit(why) = trouble {
            return Outcome::Unsent(format!("Sending failed ({why})"));
        }
        spooler.show_trouble(&job.printer, Some(trouble));
        spooler.pause(RETRY * 2);
    }
    Outcome::Unsent("It was stopped".into())
}

fn is_unsent(error: &io::Error) -> bool {
    matches!(error.kind(), io::ErrorKind::NotConnected | io::ErrorKind::Unsupported)
}

/// The printer has it all, and may still give it up.
fn follow(server: &Server, office: &Office, job: &Job, its_id: Option<IppValue>) -> Outcome {
    let spooler = &server.spooler;
    let believed = Outcome::Whole { message: String::new(), warning: None };
    let Some(its_id) = its_id else { return believed };
    let about_it = |operation| {
        let mut message = office.request(operation);
        message.add("job-id", its_id.clone());
        message.add("requesting-user-name", value::name(&job.user));
        ask(server, office, message)
    };
    loop {
        if spooler.job(job.id).is_ok_and(|job| job.stopping.is_some()) {
            let _ = about_it(Operation::CancelJob);
            return Outcome::Cut("The printer was told to cancel it".into());
        }
        let trouble = match about_it(Operation::GetJobAttributes) {
            Err(error) => Some(trouble_of(office, &error)),
            Ok(reply) if has_status(&reply, WILL_NOT_SAY) => return believed,
            Ok(reply) if reply.refusal().is_some() => Some(Trouble::Busy),
            Ok(reply) => {
                let state = said(&reply, DelimiterTag::JobAttributes, "job-state");
                let Some(state) = state.as_ref().and_then(value::as_integer) else {
                    return believed;
                };
                let is = |wanted: JobState| state == wanted as i32;
                if is(JobState::Completed) {
                    return Outcome::Confirmed;
                }
                if is(JobState::Aborted) || is(JobState::Canceled) {
                    let why = "the office printer gave the job up; see its panel";
                    return Outcome::Unprintable(why.into());
                }
                let is_stopped = is(JobState::ProcessingStopped).then_some(Trouble::Stalled);
                is_stopped.or(is(JobState::PendingHeld).then_some(Trouble::HoldsJob))
            }
        };
        spooler.show_trouble(&job.printer, trouble);
        if !spooler.pause(RETRY) {
            return Outcome::Cut(
                "The server stopped before the office printer had finished it".into(),
            );
        }
    }
}
