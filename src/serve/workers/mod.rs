//! Two threads for each printer: one encodes its jobs ahead, and one sends them in turn.

mod encoder;
mod filing;
mod patience;
mod sender;
mod turn;

pub use filing::pdf_folder;
#[cfg(test)]
pub use turn::{Lots, Step, Turn};

use super::config::Config;
use super::life::{Job, Progress, Refused};
use super::spool::{Part, Spooler};
use std::thread::Scope;
use std::time::Duration;

const RETRY: Duration = Duration::from_millis(500);

/// They end once the spooler says that the server is stopping.
pub fn start<'a>(scope: &'a Scope<'a, '_>, config: &'a Config, spooler: &'a Spooler) {
    scope.spawn(move || {
        // No printer may begin before it is known which others have its device.
        config.printers.iter().for_each(|printer| sender::locate(printer, spooler));
        for printer in &config.printers {
            scope.spawn(move || encoder::run(printer, spooler));
            scope.spawn(move || sender::run(printer, spooler));
        }
    });
}

/// Tries until the disk takes it, or the server stops. The job's record is safe as it stands.
fn report(spooler: &Spooler, id: u32, progress: impl Fn() -> Progress) {
    while matches!(spooler.change(id, progress()), Err(Refused::Disk(_)))
        && !spooler.queues().is_stopping
    {
        std::thread::sleep(RETRY);
    }
}

/// Holds a job whose files are not whole, and says whether they are.
fn check_files(spooler: &Spooler, job: &Job) -> bool {
    let is_whole = spooler.store.is_whole(job);
    if !is_whole {
        let document_bytes = spooler.store.size(job.id, Part::Document);
        report(spooler, job.id, || Progress::Damaged { document_bytes });
    }
    is_whole
}
