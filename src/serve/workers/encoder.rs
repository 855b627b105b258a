//! Turns documents into streams before their turn comes, so that each has a preview and a time.

use crate::serve::child::{Child, Failure, Report};
use crate::serve::config::Printer;
use crate::serve::spool::{Board, Job, Part, Prepared, Queues, State};
use crate::serve::task::{Task, Work};

pub fn run(printers: &[&Printer], queues: &Queues) {
    let printer_of = |job: &Job| printers.iter().find(|printer| printer.name == job.printer);
    let is_ours = |job: &Job| printer_of(job).is_some();
    while let Some(job) = queues.wait_for(|board| next(board, &is_ours)) {
        let Some(printer) = printer_of(&job) else { continue };
        let is_stale = |now: &Job| now.is_finished() || now.options != job.options;
        let unwanted =
            || queues.board().is_stopping || queues.job(job.id).ok().as_ref().is_none_or(is_stale);
        let outcome = encode(printer, &job, queues, &unwanted);
        if queues.board().is_stopping {
            return;
        }
        let _ = queues.update(job.id, |job| {
            if !is_stale(job) {
                record(job, outcome);
            }
            Ok(())
        });
    }
}

/// Someone is looking at a draft, so it goes first.
fn next<'a>(board: &'a Board, is_ours: &dyn Fn(&Job) -> bool) -> Option<&'a Job> {
    let waits = |job: &&Job| {
        matches!(job.state, State::Draft | State::Pending | State::Held)
            && job.prepared.is_none()
            && !job.is_stuck
            && is_ours(job)
    };
    board.jobs.values().filter(waits).min_by_key(|job| job.state != State::Draft)
}

fn encode(
    printer: &Printer,
    job: &Job,
    queues: &Queues,
    unwanted: &dyn Fn() -> bool,
) -> Result<(Report, u64), Failure> {
    let (store, most_bytes) = (&queues.store, queues.limits.spool_bytes());
    let task = Task::new(
        printer,
        job,
        Work::Encode { title: job.name.clone(), is_test_page: job.is_test_page, most_bytes },
    );
    let stream = store.new_file()?;
    let report = Child::start(&task, &store.path(job.id, Part::Document), stream.reopen()?, store)?
        .finish(unwanted)?;
    let bytes = stream.as_file().metadata()?.len();
    store.keep(stream, &store.path(job.id, Part::Stream))?;
    Ok((report, bytes))
}

fn record(job: &mut Job, outcome: Result<(Report, u64), Failure>) {
    match outcome {
        Ok((report, bytes)) => {
            let (pages, seconds) = report.measured.unwrap_or_default();
            report.warnings.iter().for_each(|warning| log::warn!("job {}: {warning}", job.id));
            (job.prepared, job.warnings) =
                (Some(Prepared { pages, seconds, bytes }), report.warnings);
        }
        Err(Failure::Document(why)) => {
            log::warn!("job {} cannot be printed: {why}", job.id);
            job.finish(State::Aborted, &why);
        }
        Err(Failure::Machine(why)) => {
            log::warn!("job {} is held: {why}", job.id);
            (job.state, job.is_stuck) = (State::Held, true);
            job.message = format!(
                "The server could not prepare it ({why}). Put that right, and release the job."
            );
        }
    }
}
