//! Tells the spooler what has become of a job.

use crate::serve::lifecycle::{Job, Refused, WorkerNews};
use crate::serve::spool::{JobFile, Spooler};
use std::time::Duration;

pub const RETRY: Duration = Duration::from_millis(500);

/// Tries until the disk takes it, or the server stops. The job's record is safe as it stands.
pub fn report(spooler: &Spooler, id: u32, progress: impl Fn() -> WorkerNews) {
    while matches!(spooler.change(id, progress()), Err(Refused::Disk(_)))
        && !spooler.queues().is_stopping
    {
        std::thread::sleep(RETRY);
    }
}

/// Holds a job whose files are not whole, and says whether they are.
pub fn check_files(spooler: &Spooler, job: &Job) -> bool {
    let is_whole = spooler.store.is_whole(job);
    if !is_whole {
        let document_bytes = spooler.store.size(job.id, JobFile::Document);
        report(spooler, job.id, || WorkerNews::Damaged { document_bytes });
    }
    is_whole
}
