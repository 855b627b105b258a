//! The virtual printer, which files a PDF of each job.

use crate::cups::{file_title, keep_beside_others};
use crate::serve::child::{Child, Failure};
use crate::serve::config::Printer;
use crate::serve::device::Address;
use crate::serve::life::{Job, Outcome, Stopping};
use crate::serve::spool::{Part, Spooler, Store};
use crate::serve::task::{Task, View, Work};
use std::path::PathBuf;

/// `None` for a real printer.
pub fn pdf_folder(printer: &Printer, store: &Store) -> Option<PathBuf> {
    let Address::Virtual { folder, .. } = &printer.device else { return None };
    Some(folder.clone().unwrap_or_else(|| store.at("pdf").join(&printer.name)))
}

pub fn file(printer: &Printer, job: &Job, options: &[String], spooler: &Spooler) -> Outcome {
    let is_cancelled =
        || spooler.job(job.id).is_ok_and(|job| job.stopping == Some(Stopping::Cancel));
    let is_stopping = || spooler.queues().is_stopping;
    match draw(printer, job, options, &spooler.store, || is_cancelled() || is_stopping()) {
        Ok(name) => Outcome::Whole { message: format!("Filed as {name}"), warning: None },
        Err(_) if is_cancelled() => Outcome::Unsent("Nothing was filed".into()),
        Err(_) if is_stopping() => Outcome::Unsent("The server stopped".into()),
        Err(Failure::Document(why)) if spooler.store.is_whole(job) => Outcome::Unprintable(why),
        Err(failure) => Outcome::Unsent(format!("Filing failed ({})", failure.into_cause())),
    }
}

/// Gives the file's name.
fn draw(
    printer: &Printer,
    job: &Job,
    options: &[String],
    store: &Store,
    unwanted: impl Fn() -> bool,
) -> Result<String, Failure> {
    let folder = pdf_folder(printer, store).unwrap_or_default();
    std::fs::create_dir_all(&folder)?;
    let pdf = tempfile::Builder::new().prefix(".pinfeed-").tempfile_in(&folder)?;
    let task = Task::new(
        printer,
        job,
        Work::Draw { view: View::Pdf(job.extent()), options: options.into() },
    );
    Child::start(&task, &store.path(job.id, Part::Stream), pdf.reopen()?, store)?
        .finish(unwanted)?;
    pdf.as_file().sync_all()?;
    let stem = format!("{}-{}", job.id, file_title(job.name.trim_end_matches(".pdf")));
    let path = keep_beside_others(pdf, &folder, &stem, "pdf")?;
    Ok(path.file_name().unwrap_or_default().to_string_lossy().into_owned())
}
