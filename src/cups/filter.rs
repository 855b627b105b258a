//! The two filters: documents into a printer's stream, and a captured stream into PDF.

use super::document::{FilterDocument, read_commands};
use super::invocation::Invocation;
use super::{joined, sending};
use crate::files::spool;
use crate::output::{Recording, Workspace};
use crate::printer::CodePage;
use crate::report::logging::{self, LogReader};
use crate::report::{Context, Error, Finding, Result, now_and_then};
use crate::settings::table::{self, COPIES, PANEL_CODE_PAGE};
use crate::settings::{ControlCodes, Options, PreviewSettings, PrintSettings, Purpose};
use crate::sys::{self, Interruptible};
use crate::{job, test_page};
use std::ffi::OsString;
use std::io::{self, Read};

fn run(arguments: &[OsString], work: impl FnOnce(&Invocation) -> Result<()>) -> u8 {
    logging::start(LogReader::Cups);
    sys::catch_cancel();
    match Invocation::new(arguments).and_then(|job| work(&job)) {
        Ok(()) => 0,
        // The filter before us is cancelled too, so input that breaks off is no fault.
        Err(_) if sys::is_cancelled() => 0,
        Err(error) => {
            // A backend that has gone has its own reason, which ours would replace in the job's status.
            log::log!(
                if error.is_closed_pipe() { log::Level::Debug } else { log::Level::Error },
                "{error}"
            );
            1
        }
    }
}

/// Returns the exit code.
pub fn filter(arguments: &[OsString]) -> u8 {
    run(arguments, |job| {
        let ppd = Invocation::ppd()?;
        if joined::device().is_some() {
            return joined::pass_on(job, FilterDocument::of(job, &ppd)?, &ppd);
        }
        let mut options = job.options(Purpose::Print, Some(&ppd));
        options.remove(&COPIES);
        if job.copies > 1 {
            options.override_with(Options::strict(
                Purpose::Print,
                [format!("copies={}", job.copies)],
            )?);
        }
        options.hold_to_queues_paper();
        Invocation::align(&mut options)?;
        let mut settings = PrintSettings::new(&ppd.model, options, &job.title)?;
        sending::keep_job_alive();
        let progress = now_and_then(|progress| log::info!("{progress}"));
        let recording = prepare(
            FilterDocument::of(job, &ppd)?,
            &mut settings,
            Workspace::temporary(&progress),
        )?;
        sending::send(job, recording, &settings)
    })
}

fn prepare(
    mut document: FilterDocument,
    settings: &mut PrintSettings,
    workspace: Workspace,
) -> Result<Recording> {
    if document.is_commands {
        return obey_commands(&mut document.bytes, settings, workspace);
    }
    if document.is_raw && settings.control_codes == ControlCodes::Auto {
        settings.control_codes = ControlCodes::Printer;
    }
    settings.is_declared_pdf = document.is_declared_pdf;
    settings.is_imposed = document.is_imposed;
    job::prepare(&mut document.bytes, settings, workspace)
}

fn obey_commands(
    source: &mut dyn Read,
    settings: &PrintSettings,
    workspace: Workspace,
) -> Result<Recording> {
    let (wants_test_page, other) = read_commands(source)?;
    job::prepare_with(settings, workspace, |recorder| {
        if let Some(command) = other {
            let cause = format!("the command '{command}' is not supported");
            recorder.note([Finding::note(cause, "only PrintSelfTestPage is")]);
        }
        if wants_test_page { test_page::record(settings, recorder) } else { Ok(()) }
    })
}

/// A job's preview options, less those that would read the server's files or change the format.
pub fn harmless(mut options: Options) -> Result<Options> {
    if options.spelling(&table::BACKGROUND).is_some() {
        log::warn!(
            "Background is ignored, since a job cannot name the server's files; save the picture with `pinfeed form add`, and give Form"
        );
    }
    options.remove(&table::BACKGROUND);
    options.remove(&table::FORMAT);
    options.remove(&table::PNG_RESOLUTION);
    match options.spelling(&PANEL_CODE_PAGE) {
        Some(name) if CodePage::named(name).is_none() => {
            Err(Error::Document(format!("CodePage cannot be '{name}'; give a name such as 850")))
        }
        _ => Ok(options),
    }
}

/// Returns the exit code. The queue is another maker's, so its PPD and its trays say nothing
/// about the stream.
pub fn to_pdf(arguments: &[OsString]) -> u8 {
    run(arguments, |job| {
        let mut options = harmless(job.options(Purpose::Preview, None))?;
        options.remove(&table::INPUT_SLOT);
        options.remove(&table::EMULATION);
        let lasers = if options.value(&table::FORM).is_none() {
            options.given(&table::PAGE_SIZE)
        } else {
            None
        };
        options.remove(&table::PAGE_SIZE);
        let sheet = lasers.map(|size| (size.width, size.length));
        let settings = PreviewSettings { sheet, ..PreviewSettings::new(None, options)? };
        let mut stream = spool(&mut Interruptible(job.open()?))?;
        let out = sys::unbuffered(io::stdout()).doing("write the PDF")?;
        for finding in job::preview(&mut stream, &settings, &mut job::OneFile(out))? {
            log::warn!("{finding}");
        }
        Ok(())
    })
}
