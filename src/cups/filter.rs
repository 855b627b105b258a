//! The two filters: documents into a printer's stream, and a captured stream into PDF.

use super::invocation::Invocation;
use super::{pictures, types};
use crate::job::{self, Outlet};
use crate::printer::CodePage;
use crate::report::logging::{self, Reader};
use crate::report::{Context, Error, Result, SENDING, SPOOLING, reading, warn};
use crate::settings::table::{self, COPIES, PANEL_CODE_PAGE};
use crate::settings::{ControlCodes, Options, PreviewSettings, PrintSettings, Purpose};
use crate::sys::{self, Interruptible};
use std::ffi::OsString;
use std::io::{self, Read, Seek, SeekFrom};

const LONGEST_COMMAND_FILE: u64 = 64 * 1024;

fn run(arguments: &[OsString], work: impl FnOnce(&Invocation) -> Result<()>) -> u8 {
    logging::start(Reader::Cups);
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
        let submitted = std::env::var("CONTENT_TYPE").unwrap_or_default();
        let mut options = job.options(Purpose::Print, Some(&ppd));
        options.remove(&COPIES);
        if job.copies > 1 {
            options.override_with(Options::strict(
                Purpose::Print,
                [format!("copies={}", job.copies)],
            )?);
        }
        Invocation::align(&mut options)?;
        let mut settings = PrintSettings::new(&ppd.model, options, &job.title)?;
        let mut out = sys::unbuffered(io::stdout()).doing(SENDING)?;
        sys::shrink_pipe(&out);
        let printer = Outlet {
            out: &mut out,
            on_form: &|form, _| logging::write_line(&format!("PAGE: {form} 1")),
        };
        let mut source = Interruptible(job.open()?);
        if submitted == types::COMMANDS {
            return obey_commands(&mut source, &settings, printer);
        }
        let start = job::sniff(&mut source)?;
        if settings.control_codes == ControlCodes::Auto
            && types::user_asked_for_raw(&submitted, &start)
        {
            settings.control_codes = ControlCodes::Printer;
        }
        settings.is_declared_pdf = submitted == types::PDF;
        let mut whole = start.as_slice().chain(source);
        if types::DOUBTFUL_PICTURES.contains(&submitted.as_str()) && ppd.types.contains(&submitted)
        {
            return print_doubtful_picture(job, &mut whole, &settings, printer);
        }
        let imposed = job.file.is_none() && types::is_imposed(&submitted, &ppd.types, &start);
        job::encode(&mut whole, &settings, imposed, printer).map(drop)
    })
}

fn print_doubtful_picture(
    job: &Invocation,
    source: &mut dyn Read,
    settings: &PrintSettings,
    printer: Outlet,
) -> Result<()> {
    let mut file = job::spool(&mut job::unpacked(source)?)?.into_file().doing(SPOOLING)?;
    let start = job::sniff(&mut file)?;
    let size = file
        .seek(SeekFrom::End(0))
        .and_then(|size| file.rewind().map(|()| size))
        .map_err(reading)?;
    if pictures::is_picture(&start, size) {
        return job::encode(&mut pictures::convert(job, file)?, settings, true, printer).map(drop);
    }
    job::encode(&mut file, settings, false, printer).map(drop)
}

fn obey_commands(source: &mut impl Read, settings: &PrintSettings, printer: Outlet) -> Result<()> {
    let mut text = Vec::new();
    source.take(LONGEST_COMMAND_FILE).read_to_end(&mut text).map_err(reading)?;
    let text = String::from_utf8_lossy(&text);
    let commands =
        text.lines().map(str::trim).filter(|line| !line.is_empty() && !line.starts_with('#'));
    let (tests, others): (Vec<&str>, _) =
        commands.partition(|line| line.eq_ignore_ascii_case("PrintSelfTestPage"));
    if let Some(command) = others.first() {
        warn(format!("the command '{command}' is not supported"), "only PrintSelfTestPage is");
    }
    if tests.is_empty() { Ok(()) } else { job::test_page(settings, printer) }
}

/// A job's preview options, less those that would read the server's files or change the format.
pub fn harmless(mut options: Options) -> Result<Options> {
    if options.spelling(&table::BACKGROUND).is_some() {
        warn(
            "Background is ignored, since a job cannot name the server's files",
            "save the picture with `pinfeed form add`, and give Form",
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
        let lasers =
            options.given(&table::PAGE_SIZE).filter(|_| options.value(&table::FORM).is_none());
        options.remove(&table::PAGE_SIZE);
        let sheet = lasers.map(|size| (size.width, size.length));
        let settings = PreviewSettings { sheet, ..PreviewSettings::new(None, options)? };
        job::preview(
            &mut job::spool(&mut Interruptible(job.open()?))?,
            &settings,
            &mut job::OneFile(sys::unbuffered(io::stdout()).doing("write the PDF")?),
        )
    })
}
