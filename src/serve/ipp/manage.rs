//! The operations that change jobs and printers.

use super::exchange::{Exchange, IppFailure};
use crate::message::value;
use crate::serve::clock::now;
use crate::serve::intake::on_disk;
use crate::serve::lifecycle::{Job, Refused, Request, State};
use crate::serve::rights::Act;
use crate::serve::text::without_overrides;
use ipp::model::Operation;

pub async fn change_job(exchange: &mut Exchange, operation: Operation) -> Result<(), IppFailure> {
    let job = exchange.job()?;
    exchange.demand(Act::UseJobAs(&job, &exchange.user()))?;
    if operation == Operation::ReleaseJob && job.is_cut() {
        exchange.demand(Act::Operate)?;
    }
    let request = match operation {
        Operation::HoldJob => Request::Hold,
        Operation::ReleaseJob => Request::Release(None),
        Operation::CloseJob => Request::Close,
        _ => Request::Cancel,
    };
    let spooler = exchange.server.spooler.clone();
    Ok(on_disk(move || spooler.change(job.id, request).map(drop)).await?)
}

pub async fn cancel_my_jobs(exchange: &mut Exchange) -> Result<(), IppFailure> {
    let printer = &exchange.printer()?.name;
    let spooler = exchange.server.spooler.clone();
    let may_go = |job: &&Job| {
        job.printer == *printer
            && exchange.owns(job)
            && !job.is_finished()
            && job.state != State::Draft
    };
    let mut ids: Vec<u32> = spooler.queues().jobs().filter(may_go).map(|job| job.id).collect();
    if let Some(named) = exchange.request.get("job-ids") {
        let named: Vec<u32> = value::items(named)
            .iter()
            .filter_map(value::as_integer)
            .map(i32::cast_unsigned)
            .collect();
        if !named.iter().all(|id| ids.contains(id)) {
            return Err(
                Refused::NotPossible("some of those jobs have ended, or are not yours").into()
            );
        }
        ids = named;
    }
    // A job that ends meanwhile is as good as cancelled.
    let cancel = move |id| match spooler.change(id, Request::Cancel) {
        Err(error @ Refused::Disk(_)) => Err(error),
        _ => Ok(()),
    };
    Ok(on_disk(move || ids.into_iter().try_for_each(cancel)).await?)
}

pub async fn pause(exchange: &mut Exchange, is_paused: bool) -> Result<(), IppFailure> {
    let printer = exchange.printer()?.name.clone();
    let spooler = exchange.server.spooler.clone();
    exchange.demand(Act::Operate)?;
    Ok(on_disk(move || spooler.set_paused(&printer, is_paused)).await?)
}

/// The web page is the printer's display.
pub fn identify(exchange: &mut Exchange) -> Result<(), IppFailure> {
    let printer = exchange.printer()?.name.clone();
    let message = exchange.request.text("message").unwrap_or_default();
    let notice = format!("{} is looking for this printer. {message}", exchange.user());
    exchange
        .server
        .spooler
        .note(|queues| queues.notices.insert(printer, (without_overrides(&notice), now())));
    Ok(())
}
