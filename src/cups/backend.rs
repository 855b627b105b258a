//! The `pinfeed:` backend: a virtual printer that files a preview of the bytes it is sent, or the way to the server.

use super::filter::harmless;
use super::invocation::Invocation;
use super::joined;
use crate::devices::PreviewDevice;
use crate::files::{Folder, Spool, file_title, spool};
use crate::job::{self, Destination};
use crate::render::{Finished, Format};
use crate::report::logging::{self, LogReader};
use crate::report::{Error, Result, reading};
use crate::settings::{PreviewSettings, Purpose, preview_of_print, table};
use crate::sys;

use std::ffi::OsString;
use std::io::{self, Read, Seek, Write};
use std::os::unix::ffi::OsStrExt;
use std::path::Path;

pub const OK: u8 = 0;
const FAILED: u8 = 1;
/// Keeps the job, and goes on with the others.
pub const HOLD: u8 = 3;
/// Disables the queue and keeps the job.
const STOP: u8 = 4;
pub const CANCEL: u8 = 5;
const DISCOVERY: &str =
    r#"file pinfeed:/var/spool/pinfeed "Unknown" "pinfeed preview (virtual dot-matrix printer)""#;

struct Filing {
    folder: Folder,
    stem: String,
    format: Format,
}

impl Destination for Filing {
    fn expect(&mut self, pages: u64) -> Result<()> {
        // Unlike a count of pages, a total is not added to the filter's.
        logging::write_line(&format!("PAGE: total {pages}"));
        Ok(())
    }

    fn deliver(&mut self, mut file: Finished, number: Option<u64>) -> Result<()> {
        let stem = number.map_or(self.stem.clone(), |number| format!("{}-{number}", self.stem));
        self.folder.add(&stem, self.format.extension(), &mut file)
    }
}

/// Returns the exit code.
pub fn backend(arguments: &[OsString]) -> u8 {
    if arguments.is_empty() {
        return writeln!(io::stdout(), "{DISCOVERY}").map_or(FAILED, |()| OK);
    }
    logging::start(LogReader::Cups);
    sys::catch_cancel();
    if let (Some(device), Ok(job)) = (joined::device(), Invocation::new(arguments)) {
        return joined::follow_jobs(&job, device);
    }
    let outcome = match Invocation::new(arguments) {
        Err(error @ Error::Usage(_)) => Err((FAILED, error)),
        job => job.and_then(|job| file_preview(&job)).map_err(|error| {
            (if matches!(error, Error::Document(_)) { CANCEL } else { STOP }, error)
        }),
    };
    match outcome {
        Err((code, error)) if !sys::is_cancelled() => {
            log::error!("{error}");
            code
        }
        _ => OK,
    }
}

fn file_preview(job: &Invocation) -> Result<()> {
    let device = PreviewDevice::parse(&std::env::var("DEVICE_URI").unwrap_or_default())?;
    let settings = settings(job, &device)?;
    let folder = Folder::new(device.folder, device.readers, job.user.as_bytes());
    let mut stream = receive(job)?;
    if sys::is_cancelled() || stream.seek(io::SeekFrom::End(0)).map_err(reading)? == 0 {
        return Ok(());
    }
    let stem = format!("{}-{}", job.job_id, file_title(&job.title));
    let mut filing = Filing { folder, stem, format: settings.look.format };
    for finding in job::preview(&mut stream, &settings, &mut filing)? {
        log::warn!("{finding}");
    }
    filing.folder.keep();
    Ok(())
}

/// A fault in the queue's own settings stops the queue; one in the job's only ends the job.
fn settings(job: &Invocation, device: &PreviewDevice) -> Result<PreviewSettings> {
    // A raw queue has no PPD, and then the stream must tell.
    let has_ppd = std::env::var_os("PPD").is_some_and(|path| Path::new(&path).exists());
    let ppd = has_ppd.then(Invocation::ppd).transpose()?;
    let model = ppd.as_ref().map(|ppd| &ppd.model);
    PreviewSettings::new(model, device.options.clone())?;

    let mut printed = job.options(Purpose::Print, ppd.as_ref());
    printed.hold_to_queues_paper();
    Invocation::align(&mut printed).map_err(|error| Error::Document(error.to_string()))?;
    let mut options = preview_of_print(model, &printed);
    let mut own = harmless(job.options(Purpose::Preview, ppd.as_ref()))?;
    // The size that was printed on holds.
    own.remove(&table::PAGE_SIZE);
    options.override_with(own);
    if ppd.is_some() {
        // The filter has seen to that.
        options.remove(&table::INPUT_LANGUAGE);
    }
    options.override_with(device.options.clone());
    PreviewSettings::new(model, options).map_err(|error| Error::Document(error.to_string()))
}

/// Reads on after a cancel, so that the filter can finish. Raw jobs are ours to copy.
fn receive(job: &Invocation) -> Result<Spool> {
    let copies = if job.file.is_some() { job.copies } else { 1 };
    spool(&mut Repeated { file: job.open()?, again: copies.saturating_sub(1), is_empty: true })
}

struct Repeated {
    file: std::fs::File,
    again: u32,
    is_empty: bool,
}

impl Read for Repeated {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let length = self.file.read(buffer)?;
        self.is_empty &= length == 0;
        if length > 0 || self.again == 0 || self.is_empty || sys::is_cancelled() {
            return Ok(length);
        }
        self.again -= 1;
        self.file.rewind()?;
        self.file.read(buffer)
    }
}
