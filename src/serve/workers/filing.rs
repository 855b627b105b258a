//! The virtual printer, which files a PDF of each job.

use crate::cups::{file_title, keep_beside_others};
use crate::serve::child::{Child, Failure};
use crate::serve::config::Printer;
use crate::serve::device::Address;
use crate::serve::spool::{Job, Part, Store};
use crate::serve::task::{Task, Work};
use std::path::PathBuf;

/// `None` for a real printer.
pub fn pdf_folder(printer: &Printer, store: &Store) -> Option<PathBuf> {
    let Address::Virtual { folder, .. } = &printer.device else { return None };
    Some(folder.clone().unwrap_or_else(|| store.at("pdf").join(&printer.name)))
}

/// Gives the file's name.
pub fn file(
    printer: &Printer,
    job: &Job,
    options: &[String],
    store: &Store,
    unwanted: impl Fn() -> bool,
) -> Result<String, Failure> {
    let folder = pdf_folder(printer, store).unwrap_or_default();
    std::fs::create_dir_all(&folder)?;
    let pdf = tempfile::Builder::new().prefix(".pinfeed-").tempfile_in(&folder)?;
    let task = Task::new(printer, job, Work::Draw { page: None, options: options.into() });
    Child::start(&task, &store.path(job.id, Part::Stream), pdf.reopen()?, store)?
        .finish(unwanted)?;
    pdf.as_file().sync_all()?;
    let stem = format!("{}-{}", job.id, file_title(job.name.trim_end_matches(".pdf")));
    let path = keep_beside_others(pdf, &folder, &stem, "pdf")?;
    Ok(path.file_name().unwrap_or_default().to_string_lossy().into_owned())
}
