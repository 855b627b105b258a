//! The operations that only ask.

use super::exchange::{Attributes, Exchange, IppFailure};
use super::{job_attributes, printer_attributes};
use crate::message::value;
use crate::serve::lifecycle::{Audience, Job, State};
use crate::serve::rights::Act;
use ipp::model::{DelimiterTag, StatusCode};

/// It is long, so it is sent only when it is named.
const ONLY_BY_NAME: &str = "media-col-database";

/// Those of the named `groups` that the request asks for, or else the `usual` ones.
fn requested(exchange: &Exchange, usual: &str, groups: [(&str, Attributes); 2]) -> Attributes {
    let names = exchange.request.text("requested-attributes").unwrap_or(usual.into());
    let is_named = |name: &str| names.split(',').any(|named| named == name);
    let from_group = |(group, mut attributes): (&str, Attributes)| {
        let is_whole = is_named("all") || is_named(group);
        attributes.retain(|attribute| {
            is_named(&attribute.0) || (is_whole && attribute.0 != ONLY_BY_NAME)
        });
        attributes
    };
    groups.into_iter().flat_map(from_group).collect()
}

pub fn printer(exchange: &mut Exchange) -> Result<(), IppFailure> {
    let printer = exchange.printer()?;
    let description = printer_attributes::description(printer, &exchange.server, &exchange.caller);
    let attributes = requested(
        exchange,
        "all",
        [
            ("printer-description", description),
            ("job-template", printer_attributes::template(printer)),
        ],
    );
    exchange.groups.push((DelimiterTag::PrinterAttributes, attributes));
    Ok(())
}

fn add_job(exchange: &mut Exchange, job: &Job, usual: &str) {
    let reader = exchange.caller.reader(Act::UseJobAs(job, &exchange.user()));
    let description = job_attributes::description(job, &exchange.server, &exchange.caller, reader);
    let template =
        if reader == Audience::Stranger { Vec::new() } else { job_attributes::template(job) };
    let attributes =
        requested(exchange, usual, [("job-description", description), ("job-template", template)]);
    exchange.groups.push((DelimiterTag::JobAttributes, attributes));
}

pub fn briefly(exchange: &mut Exchange, job: &Job) -> Result<(), IppFailure> {
    add_job(exchange, job, "job-id,job-uri,job-state,job-state-reasons,job-state-message");
    Ok(())
}

pub fn job(exchange: &mut Exchange) -> Result<(), IppFailure> {
    exchange.job().map(|job| add_job(exchange, &job, "all"))
}

pub fn jobs(exchange: &mut Exchange) -> Result<(), IppFailure> {
    let printer = exchange.printer()?.name.clone();
    let request = &exchange.request;
    let ids: Option<Vec<i32>> = request
        .get("job-ids")
        .map(|ids| value::items(ids).iter().filter_map(value::as_integer).collect());
    let number = |name: &str| {
        request
            .get(name)
            .and_then(value::as_integer)
            .and_then(|number| usize::try_from(number).ok())
    };
    let limit = number("limit").unwrap_or(usize::MAX);
    let first = number("first-index").unwrap_or(1);
    let finished = match request.text("which-jobs").as_deref() {
        None if ids.is_some() => None,
        None | Some("not-completed") => Some(false),
        Some("completed") => Some(true),
        Some("all") => None,
        Some(other) => {
            exchange.unsupported.push(("which-jobs".into(), value::keyword(other)));
            return Err(IppFailure::new(
                StatusCode::ClientErrorAttributesOrValuesNotSupported,
                "which-jobs can be completed, not-completed or all",
            ));
        }
    };
    let user = exchange.flag("my-jobs").filter(|&mine| mine).map(|_| exchange.user());
    let is_wanted = |job: &&Job| {
        job.printer == printer
            && job.state != State::Draft
            && finished.is_none_or(|finished| finished == job.is_finished())
            && user.as_ref().is_none_or(|user| *user == job.user && exchange.may_use(job))
            && ids.as_ref().is_none_or(|ids| ids.contains(&job.id.cast_signed()))
    };
    let mut jobs: Vec<Job> =
        exchange.server.spooler.queues().jobs().filter(is_wanted).cloned().collect();
    // Those still to print in their order, and then the others from the newest back.
    jobs.sort_by_key(|job| job.is_finished().then_some(std::cmp::Reverse((job.finished, job.id))));
    for job in jobs.iter().skip(first.saturating_sub(1)).take(limit) {
        add_job(exchange, job, "job-id,job-uri");
    }
    Ok(())
}
