//! The operations that change jobs and printers.

use super::exchange::{Exchange, Failure};
use crate::message::value;
use crate::serve::intake::on_disk;
use crate::serve::spool::{Job, Refused, State, now};
use ipp::model::Operation;

pub async fn change_job(exchange: &mut Exchange, operation: Operation) -> Result<(), Failure> {
    let job = exchange.job()?;
    if !exchange.owns(&job) {
        exchange.demand_operator().await?;
    }
    let change = move |job: &mut Job| match operation {
        Operation::HoldJob => job.hold(),
        Operation::ReleaseJob => job.release(1),
        Operation::CloseJob => job.close(),
        _ => job.cancel(),
    };
    let queues = exchange.server.queues.clone();
    Ok(on_disk(move || queues.update(job.id, change).map(drop)).await?)
}

pub async fn cancel_my_jobs(exchange: &mut Exchange) -> Result<(), Failure> {
    let (printer, queues) = (&exchange.printer()?.name, exchange.server.queues.clone());
    let may_go = |job: &&Job| {
        job.printer == *printer
            && exchange.owns(job)
            && !job.is_finished()
            && job.state != State::Draft
    };
    let mut ids: Vec<u32> = queues.board().jobs.values().filter(may_go).map(|job| job.id).collect();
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
    let cancel = move |id| queues.update(id, |job| job.cancel().or(Ok(()))).map(drop);
    Ok(on_disk(move || ids.into_iter().try_for_each(cancel)).await?)
}

pub async fn pause(exchange: &mut Exchange, is_paused: bool) -> Result<(), Failure> {
    let (printer, queues) = (exchange.printer()?.name.clone(), exchange.server.queues.clone());
    exchange.demand_operator().await?;
    Ok(on_disk(move || queues.set_paused(&printer, is_paused)).await?)
}

/// The web page is the printer's display.
pub fn identify(exchange: &mut Exchange) -> Result<(), Failure> {
    let (printer, message) =
        (exchange.printer()?.name.clone(), exchange.request.text("message").unwrap_or_default());
    let notice = format!("{} is looking for this printer. {message}", exchange.user());
    exchange.server.queues.note(|board| board.notices.insert(printer, (notice, now())));
    Ok(())
}
