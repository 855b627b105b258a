//! What IPP says of a job.

use super::exchange::Attributes;
use crate::message::Message;
use crate::message::value::{self, date, keyword, name, text, uri};
use crate::serve::access::Caller;
use crate::serve::clock::now;
use crate::serve::lifecycle::{Audience, Job, State, Status};
use crate::serve::server::Server;
use ipp::model::DelimiterTag;
use ipp::value::IppValue::{Enum, Integer, NoValue};

/// IPP's number for the job's state, and its reason.
fn state(job: &Job, is_stalled: bool) -> (i32, &'static str) {
    match job.state {
        State::Draft | State::Incoming => (4, "job-incoming"),
        State::Pending if is_stalled => (3, "printer-stopped"),
        State::Pending if job.preparing.is_some() => (3, "job-transforming"),
        State::Pending => (3, "none"),
        State::Held if job.message.is_empty() => (4, "job-hold-until-specified"),
        State::Held => (4, "resources-are-not-ready"),
        State::Printing if job.stopping.is_some() => (5, "processing-to-stop-point"),
        State::Printing if is_stalled => (6, "printer-stopped"),
        State::Printing => (5, "job-printing"),
        State::Cancelled => (7, "job-canceled-by-user"),
        State::Aborted if job.document_bytes.is_some() => (8, "document-unprintable-error"),
        State::Aborted => (8, "aborted-by-system"),
        State::Completed if job.warnings.is_empty() => (9, "job-completed-successfully"),
        State::Completed => (9, "job-completed-with-warnings"),
    }
}

pub fn description(job: &Job, server: &Server, caller: &Caller, reader: Audience) -> Attributes {
    let queues = server.spooler.queues();
    let is_stalled = Status::of(&job.printer, &queues).needs_attention;
    let is_hindered = queues.obstacle(job, reader).is_some();
    let own = queues.explain(job, reader);
    drop(queues);
    let (number, reason) =
        if is_hindered { (3, "resources-are-not-ready") } else { state(job, is_stalled) };
    let warning = if reader != Audience::Stranger { job.warnings.first() } else { None };
    let message = Some(&own).filter(|message| !message.is_empty()).or(warning);
    let printer = format!("/ipp/print/{}", job.printer);
    let count = |count: u64| Integer(count.try_into().unwrap_or(i32::MAX));
    let pages = job.prepared.map_or(NoValue, |prepared| count(prepared.pages));
    let mut attributes: Attributes = [
        ("job-id", count(job.id.into())),
        ("job-uri", uri(&caller.link("ipp", &format!("{printer}/{}", job.id)))),
        ("job-uuid", uri(&format!("urn:uuid:{}", job.uuid))),
        ("job-printer-uri", uri(&caller.link("ipp", &printer))),
        ("job-more-info", uri(&caller.link("http", &format!("/jobs/{}", job.id)))),
        ("job-state", Enum(number)),
        ("job-state-reasons", keyword(reason)),
        ("job-state-message", text(message.map_or("", String::as_str))),
        ("job-k-octets", count(job.document_bytes.unwrap_or(0).div_ceil(1024))),
        ("job-impressions", pages.clone()),
        ("job-media-sheets", pages),
        ("job-impressions-completed", count(job.pages_sent)),
        ("job-media-sheets-completed", count(job.pages_sent)),
        ("job-printer-up-time", Integer(server.up_time(now()))),
        ("number-of-documents", Integer(job.document_bytes.is_some().into())),
    ]
    .map(|(name, value)| (name.into(), value))
    .into();
    if reader != Audience::Stranger {
        attributes.push(("job-name".into(), name(&job.name)));
        attributes.push(("job-originating-user-name".into(), name(&job.user)));
    }
    attributes.extend(
        (!job.format.is_empty())
            .then(|| ("document-format-supplied".into(), value::mime(&job.format))),
    );
    for (event, time) in
        [("creation", Some(job.created)), ("processing", job.started), ("completed", job.finished)]
    {
        attributes.push((
            format!("time-at-{event}"),
            time.map_or(NoValue, |time| Integer(server.up_time(time))),
        ));
        attributes.push((format!("date-time-at-{event}"), time.map_or(NoValue, date)));
    }
    attributes
}

/// What the job asked for and got.
pub fn template(job: &Job) -> Attributes {
    let echo = |message: Message| {
        let attributes = message.group(DelimiterTag::JobAttributes).iter();
        attributes
            .map(|attribute| (attribute.name().to_string(), attribute.value().clone()))
            .collect()
    };
    Message::parse_whole(&job.template).map(echo).unwrap_or_default()
}
