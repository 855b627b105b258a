//! Turns documents into streams before their turn comes, so that each has a preview and a time.

use super::reporting::{RETRY, check_files, report};
use crate::files::replace;
use crate::serve::child;
use crate::serve::config::Printer;
use crate::serve::lifecycle::{Job, Prepared, Queues, Refused, WorkerNews};
use crate::serve::server::Server;
use crate::serve::spool::{JobFile, Spooler};
use crate::serve::task::{EarlierPart, EncodeWork, Encoded, Reply, Task, Work};
use crate::worker::Failure;
use std::fs::File;
use std::sync::Arc;

pub fn run(server: &Server, name: &str) {
    let spooler = &server.spooler;
    let pick = |queues: &Queues| {
        if server.has_printer(name) { queues.next_to_prepare(name).cloned() } else { None }
    };
    while !spooler.queues().is_stopping {
        let next = spooler.wait_a_while(RETRY * 2, pick);
        let config = server.renewed().config;
        let Some(printer) = config.printer(name) else { continue };
        let Some(job) = next else {
            look_at_set_up(printer, spooler);
            continue;
        };
        if !check_files(spooler, &job) {
            continue;
        }
        let is_unwanted = || {
            let queues = spooler.queues();
            let is_stale = |now: &Job| !now.needs_stream() || now.choices() != job.choices();
            let has_other_settings = !Arc::ptr_eq(&config, &server.settings.borrow());
            queues.is_stopping || has_other_settings || queues.job(job.id).is_none_or(is_stale)
        };
        let was_disk_full = spooler.queues().disk_fault.is_some();
        let outcome = prepare(printer, &job, spooler, &is_unwanted);
        spooler.note(|queues| queues.note_preparing(job.id, None));
        match outcome {
            Err(Failure::SetUp(why)) => spooler.show_hindrance(name, &job.form, Some(why)),
            Err(_) if is_unwanted() => {}
            Err(failure) if was_disk_full && failure.may_pass() => wait_for_disk(&job, spooler),
            Err(failure) => give_up(&job, failure, spooler),
            Ok(()) => spooler.show_hindrance(name, &job.form, None),
        }
    }
}

/// So that an idle printer does not say that it is ready, with a form that cannot be used.
fn look_at_set_up(printer: &Printer, spooler: &Spooler) {
    let usual = printer.traits().usual_form;
    let forms = spooler.queues().untried_forms(&printer.name);
    for form in forms {
        let fault = if form == usual { printer.fault_in_set_up(form.as_deref()) } else { None };
        spooler.show_hindrance(&printer.name, &form, fault);
    }
}

/// Room may have been made since the job failed for lack of it. Storing its record finds that out.
fn wait_for_disk(job: &Job, spooler: &Spooler) {
    if spooler.change(job.id, WorkerNews::LacksRoom(job.needs_bytes)).is_err() {
        std::thread::sleep(RETRY);
    }
}

fn give_up(job: &Job, failure: Failure, spooler: &Spooler) {
    let may_pass = failure.may_pass();
    let why = failure.into_cause();
    if !may_pass {
        report(spooler, job.id, || WorkerNews::Unprintable {
            choices: job.choices(),
            why: why.clone(),
        });
    } else if spooler.change(job.id, WorkerNews::Stuck(why)).is_err() {
        // While the disk takes nothing, the job stays as it is, and is tried again.
        std::thread::sleep(RETRY);
    }
}

fn earlier_part(
    printer: &Printer,
    job: &Job,
    spooler: &Spooler,
) -> Result<Option<EarlierPart>, Failure> {
    let Some(earlier) = job.follows.and_then(|id| spooler.job(id).ok()) else { return Ok(None) };
    let Some(prepared) = earlier.prepared.filter(|prepared| prepared.is_passed_on) else {
        return Ok(None);
    };
    let [stream, index] = child::stream_and_index(printer, &earlier, &spooler.store)?;
    Ok(Some(EarlierPart { stream, index, is_unfinished: prepared.is_unfinished }))
}

fn prepare(
    printer: &Printer,
    job: &Job,
    spooler: &Spooler,
    is_unwanted: &dyn Fn() -> bool,
) -> Result<(), Failure> {
    if let Some(fault) = printer.fault_in_set_up(job.form.as_deref()) {
        return Err(Failure::SetUp(fault));
    }
    let store = &spooler.store;
    let work = Work::Encode(EncodeWork {
        title: job.name.clone(),
        content: job.content,
        most_bytes: spooler.limits.spool_bytes().saturating_sub(job.bytes_on_disk()),
        earlier_part: earlier_part(printer, job, spooler)?,
        may_go_on: job.awaits_more,
        first_form_digest: job.first_form_digest,
    });
    let stamp = printer.stamp(job.form.as_deref());
    let document = File::open(store.path(job.id, JobFile::Document))?;
    let stream = store.new_file()?;
    let index = store.new_file()?;
    let files = [&document, stream.as_file(), index.as_file()];
    let mut encoded = None;
    child::run(&Task::new(printer, job, work), &files, store, is_unwanted, |reply| match reply {
        Reply::Progress(progress) => {
            spooler.note(|queues| queues.note_preparing(job.id, Some(progress)))
        }
        Reply::Encoded(own) => encoded = Some(*own),
        Reply::Done => {}
    })?;
    if is_unwanted() {
        return Ok(());
    }
    let Encoded { prepared, verdict, first_line } =
        encoded.ok_or(Failure::Machine("it was not measured".into()))?;
    let stored = if spooler.queues().has_room_for_stream(job, prepared.bytes_on_disk()) {
        for note in verdict.stops.iter().skip(1).chain(&verdict.notes) {
            log::warn!("job {}: {note}", job.id);
        }
        // This takes long, and must not keep other changes waiting.
        stream.as_file().sync_all()?;
        index.as_file().sync_all()?;
        let prepared = Prepared { stamp, ..prepared };
        let progress =
            WorkerNews::Prepared { choices: job.choices(), prepared, verdict, first_line };
        spooler.change_with(job.id, progress, |id| {
            replace(&store.path(id, JobFile::Index), index)?;
            replace(&store.path(id, JobFile::Stream), stream)
        })
    } else {
        spooler.change(job.id, WorkerNews::LacksRoom(prepared.bytes_on_disk()))
    };
    match stored {
        Err(Refused::Disk(error)) => Err(error.into()),
        _ => Ok(()),
    }
}
