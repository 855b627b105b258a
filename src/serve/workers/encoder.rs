//! Turns documents into streams before their turn comes, so that each has a preview and a time.

use super::{RETRY, check_files, report};
use crate::serve::child::{Child, Failure};
use crate::serve::config::Printer;
use crate::serve::life::{Job, Prepared, Progress, Queues, Refused};
use crate::serve::server::Server;
use crate::serve::spool::{Part, Spooler};
use crate::serve::task::{Encoding, Task, Work};
use std::sync::Arc;

pub fn run(server: &Server, name: &str) {
    let spooler = &server.spooler;
    let pick = |queues: &Queues| {
        queues.next_to_prepare(name).filter(|_| server.has_printer(name)).cloned()
    };
    while let Some(job) = spooler.wait_for(pick) {
        let config = server.renewed().config;
        let Some(printer) = config.printer(name).filter(|_| check_files(spooler, &job)) else {
            continue;
        };
        let is_unwanted = || {
            let queues = spooler.queues();
            let is_stale = |now: &Job| !now.needs_stream() || now.choices() != job.choices();
            let has_other_settings = !Arc::ptr_eq(&config, &server.settings.borrow());
            queues.is_stopping || has_other_settings || queues.job(job.id).is_none_or(is_stale)
        };
        match prepare(printer, &job, spooler, is_unwanted) {
            Err(Failure::Document(why)) if !is_unwanted() => {
                report(spooler, job.id, || Progress::Unprintable {
                    choices: job.choices(),
                    why: why.clone(),
                });
            }
            Err(Failure::Machine(why)) if !is_unwanted() => {
                // While the disk takes nothing, the job stays as it is, and is tried again.
                let noted = spooler.change(job.id, Progress::Stuck(why));
                if noted.is_err() {
                    std::thread::sleep(RETRY);
                }
            }
            _ => {}
        }
    }
}

fn prepare(
    printer: &Printer,
    job: &Job,
    spooler: &Spooler,
    is_unwanted: impl Fn() -> bool,
) -> Result<(), Failure> {
    let store = &spooler.store;
    let earlier = job.follows.and_then(|id| spooler.job(id).ok());
    let earlier =
        earlier.filter(|earlier| earlier.prepared.is_some_and(|prepared| prepared.is_passed_on));
    let work = Work::Encode(Encoding {
        title: job.name.clone(),
        is_test_page: job.is_test_page,
        is_alignment_page: job.is_alignment_page,
        most_bytes: spooler.limits.spool_bytes().saturating_sub(job.bytes_on_disk()),
        earlier_part: earlier.map(|earlier| store.path(earlier.id, Part::Stream)),
        may_go_on: job.awaits_more,
    });
    let stamp = printer.stamp(job.form.as_deref());
    let stream = store.new_file()?;
    let task = Task::new(printer, job, work);
    let child = Child::start(&task, &store.path(job.id, Part::Document), stream.reopen()?, store)?;
    let report = child.finish(&is_unwanted)?;
    if is_unwanted() {
        return Ok(());
    }
    let prepared = report.prepared.ok_or(Failure::Machine("it was not measured".into()))?;
    let stored = if spooler.queues().has_room_for_stream(job, prepared.bytes) {
        report.warnings.iter().for_each(|warning| log::warn!("job {}: {warning}", job.id));
        stream.as_file().sync_all()?;
        let progress = Progress::Prepared {
            choices: job.choices(),
            prepared: Prepared { stamp, ..prepared },
            warnings: report.warnings,
            first_line: report
                .first_lines
                .first()
                .filter(|line| !line.is_empty())
                .unwrap_or(&report.printed_line)
                .clone(),
        };
        let keep = |id| {
            if report.first_lines.iter().any(|line| !line.is_empty()) {
                store.write(
                    &store.path(id, Part::Lines),
                    report.first_lines.join("\n").as_bytes(),
                )?;
            }
            store.keep(stream, &store.path(id, Part::Stream))
        };
        spooler.change_with(job.id, progress, keep)
    } else {
        spooler.change(job.id, Progress::LacksRoom(prepared.bytes))
    };
    match stored {
        Err(Refused::Disk(error)) => Err(error.into()),
        _ => Ok(()),
    }
}
