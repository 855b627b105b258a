//! Files a job's copy: in the archive before it prints, and as all that a virtual printer does.

use super::reporting::RETRY;
use crate::files::stored::load;
use crate::output::WantedPages;
use crate::serve::archive::{ArchiveRecord, Shelf};
use crate::serve::child::{run_to_file, stream_and_index};
use crate::serve::clock::now;
use crate::serve::config::Printer;
use crate::serve::lifecycle::{Job, Outcome, State, Stopping, WorkerNews};
use crate::serve::server::Server;
use crate::serve::spool::JobFile;
use crate::serve::task::{CopyFor, Copying, Task, Work};
use crate::worker::Failure;
use std::fs::File;
use std::io::{self, BufRead, BufReader, Read};

/// What the child writes for this `purpose`. `look` is a preview's options.
pub fn copy(
    server: &Server,
    printer: &Printer,
    job: &Job,
    purpose: CopyFor,
    look: &[String],
    is_unwanted: &dyn Fn() -> bool,
) -> Result<File, Failure> {
    let store = &server.spooler.store;
    let is_for_archive = purpose == CopyFor::Archive;
    // Whoever prints it again need not allow the same a second time.
    let forced = (!job.stops.is_empty()).then(|| format!("Force={}", job.needs_force));
    let record = ArchiveRecord {
        job: job.uuid.clone(),
        job_id: job.id,
        title: job.name.clone(),
        printer: printer.name.clone(),
        model: printer.model.id.into(),
        user: job.user.clone(),
        printed: now(),
        is_logged: true,
        options: job.options_with_form().into_iter().chain(forced).collect(),
        form_digest: job.prepared.map_or(0, |prepared| prepared.form_digest),
        ..ArchiveRecord::default()
    };
    let copying = Copying {
        purpose,
        extent: if is_for_archive { WantedPages::WHOLE } else { job.extent() },
        look: look.into(),
        reads_document: job.follows.is_none() && !job.content.is_own_page(),
        record,
        pattern: if is_for_archive || printer.archive.is_none() {
            printer.index.clone()
        } else {
            None
        },
        most_bytes: server.config.limits.spool_bytes(),
    };
    let [stream, index] = stream_and_index(printer, job, store)?;
    let inputs = [store.path(job.id, JobFile::Document), stream, index];
    let run = |copying| {
        let task = Task::new(printer, job, Work::Copy(Box::new(copying)));
        run_to_file(&task, &inputs, store, is_unwanted)
    };
    match run(copying.clone()) {
        // A PDF that only Ghostscript could read is copied as it printed.
        Err(failure) if !failure.may_pass() && copying.reads_document && !is_unwanted() => {
            run(Copying { reads_document: false, ..copying })
        }
        made => made,
    }
}

/// Gives the files' names.
fn shelve(
    server: &Server,
    job: &Job,
    documents: File,
    shelf: &Shelf,
    is_searched: bool,
) -> io::Result<Vec<String>> {
    let mut documents = BufReader::new(documents);
    let mut names = Vec::new();
    while !documents.fill_buf()?.is_empty() {
        let (record, length): (ArchiveRecord, u64) = load(&mut documents)?;
        let name = shelf.put(&record, &job.name, &mut documents.by_ref().take(length))?;
        names.push(name.clone());
        if is_searched && let Err(error) = server.index.add(&shelf.folder, &[(name, record)]) {
            log::warn!(
                "the archive's index cannot be written ({error}); it catches up when the server is next started"
            );
        }
    }
    if !names.is_empty() {
        shelf.settle()?;
    }
    Ok(names)
}

fn show_fault(server: &Server, printer: &Printer, shelf: &Shelf, error: Option<io::Error>) {
    let folder = shelf.folder.display();
    let why = error.map(|error| format!("their copies cannot be filed in {folder}: {error}"));
    if let Some(why) = why.as_ref()
        && !server.spooler.queues().has_archive_fault(&printer.name)
    {
        log::warn!("{}: jobs wait, since {why}", printer.name);
    }
    server.spooler.note(|queues| queues.note_archive_fault(&printer.name, why));
}

/// After a failure, this tries the folder with less than a whole job.
pub fn can_file(server: &Server, printer: &Printer, job: &Job) -> bool {
    let queues = server.spooler.queues();
    let has_failed = queues.has_archive_fault(&printer.name) && queues.must_be_filed(job);
    drop(queues);
    if !has_failed {
        return true;
    }
    let Some(shelf) = Shelf::archive_of(printer) else { return true };
    shelf.check_mounted(&server.spooler.store).and_then(|()| shelf.check_room()).is_ok()
}

/// `None` if the job no longer waits for it, or must wait for the archive. No other passes it then.
pub fn archive(server: &Server, printer: &Printer, job: &Job) -> Option<WorkerNews> {
    let shelf = Shelf::archive_of(printer)?;
    let store = &server.spooler.store;
    let is_unwanted = || {
        let queues = server.spooler.queues();
        queues.is_stopping || queues.job(job.id).is_none_or(|job| job.state != State::Pending)
    };
    let filed = match copy(server, printer, job, CopyFor::Archive, &[], &is_unwanted) {
        _ if is_unwanted() => return None,
        Err(failure) if !failure.may_pass() => {
            return Some(WorkerNews::NotFiled(failure.into_cause()));
        }
        Err(failure) => Err(io::Error::other(failure.into_cause())),
        Ok(documents) => shelf
            .check_mounted(store)
            .and_then(|()| shelve(server, job, documents, &shelf, true))
            .and_then(|_| shelf.check_mounted(store)),
    };
    let is_filed = filed.is_ok();
    show_fault(server, printer, &shelf, filed.err());
    if !is_filed {
        server.spooler.pause(RETRY * 2);
    }
    is_filed.then_some(WorkerNews::Filed)
}

pub fn print_virtually(server: &Server, printer: &Printer, job: &Job, look: &[String]) -> Outcome {
    let spooler = &server.spooler;
    let is_cancelled =
        || spooler.job(job.id).is_ok_and(|job| job.stopping == Some(Stopping::Cancel));
    let is_stopping = || spooler.queues().is_stopping;
    let file = || -> Result<Vec<String>, Failure> {
        let documents = copy(server, printer, job, CopyFor::VirtualPrinter, look, &|| {
            is_cancelled() || is_stopping()
        })?;
        let Some(tray) = Shelf::tray_of(printer, &spooler.store) else { return Ok(Vec::new()) };
        Ok(shelve(server, job, documents, &tray, printer.archive.is_none())?)
    };
    match file() {
        Ok(names) => {
            let more = if names.len() > 1 {
                format!(", and {} more", names.len() - 1)
            } else {
                String::new()
            };
            Outcome::Whole {
                message: format!("Filed as {}{more}", names.first().map_or("", String::as_str)),
                warning: None,
            }
        }
        Err(_) if is_cancelled() => Outcome::Unsent("Nothing was filed".into()),
        Err(_) if is_stopping() => Outcome::Unsent("The server stopped".into()),
        Err(failure) if !failure.may_pass() && spooler.store.is_whole(job) => {
            Outcome::Unprintable(failure.into_cause())
        }
        Err(failure) => Outcome::Unsent(format!("Filing failed ({})", failure.into_cause())),
    }
}
