//! The work that the server leaves to a process of its own, where cancelling and the limits on time
//! and memory touch nothing else. The child reads standard input, writes standard output, and
//! reports on standard error as a CUPS filter does.

use super::config::Printer;
use super::spool::Job;
use crate::error::{Context, Error, Result, SENDING, reading};
use crate::job::{self, Spool};
use crate::logging::{self, Reader};
use crate::settings::table::FORMAT;
use crate::settings::{
    Options, PreviewSettings, PrintSettings, Purpose, model_named, preview_of_print,
};
use crate::sys::{self, Interruptible};
use serde::{Deserialize, Serialize};
use std::fs::File;
use std::io::{self, Write};

/// The hidden subcommand that runs `perform`.
pub const TASK_COMMAND: &str = "serve-task";
/// The exit code that blames the machine, and not the document.
pub const TRY_AGAIN: u8 = 75;
pub const PAGE: &str = "PAGE: ";
pub const MEASURED: &str = "MEASURED: ";
const SECONDS_TO_ENCODE: u32 = 60 * 60;
const SECONDS_TO_DRAW: u32 = 10 * 60;
const MEMORY: u32 = 2000 << 20;

#[derive(Serialize, Deserialize)]
pub enum Work {
    /// The output must be a file, which is then measured.
    Encode {
        title: String,
        is_test_page: bool,
        most_bytes: u64,
    },
    Send {
        first_page: u64,
    },
    /// One page as PNG, or all as PDF.
    Draw {
        page: Option<u64>,
        options: Vec<String>,
    },
}

#[derive(Serialize, Deserialize)]
pub struct Task {
    model: String,
    defaults: Vec<String>,
    options: Vec<String>,
    is_declared_pdf: bool,
    work: Work,
}

impl Task {
    pub fn new(printer: &Printer, job: &Job, work: Work) -> Self {
        Self {
            model: printer.model_name.clone(),
            defaults: printer.options.clone(),
            options: job.options.clone(),
            is_declared_pdf: job.format == "application/pdf",
            work,
        }
    }

    fn run(self) -> Result<()> {
        let (model, options) = (
            model_named(&self.model)?,
            Options::lenient(Purpose::Print, &[&self.defaults], &self.options),
        );
        let as_printed = preview_of_print(Some(&model), &options);
        let input = sys::unbuffered(io::stdin()).map_err(reading)?;
        let mut out = sys::unbuffered(io::stdout()).doing(SENDING)?;
        match self.work {
            Work::Encode { title, is_test_page, most_bytes } => {
                sys::set_deadline(SECONDS_TO_ENCODE);
                let settings = PrintSettings {
                    is_declared_pdf: self.is_declared_pdf,
                    ..PrintSettings::new(&model, options, &title)?
                };
                let mut capped = Capped { file: &out, room: Some(most_bytes) };
                let printer = job::Printer { out: &mut capped, on_form: &|_| {} };
                let encoded = match is_test_page {
                    true => job::test_page(&settings, printer),
                    false => job::encode(&mut Interruptible(input), &settings, false, printer),
                };
                if capped.room.is_none() {
                    return Err(Error::Document(format!(
                        "the job's stream is larger than the spool's limit of {} MB; send it in parts",
                        most_bytes >> 20
                    )));
                }
                encoded?;
                // A stream that is too odd to preview can still be printed.
                let preview = PreviewSettings::new(Some(&model), as_printed)?;
                log::set_max_level(log::LevelFilter::Error);
                let (pages, seconds) =
                    job::pages_and_seconds(&mut Spool::of_file(out), &preview).unwrap_or_default();
                logging::write_line(&format!("{MEASURED}{pages} {seconds}"));
                Ok(())
            }
            Work::Send { first_page } => {
                let on_form = &|form| logging::write_line(&format!("{PAGE}{form}"));
                let settings = PrintSettings::new(&model, options, "")?;
                job::resend(
                    &mut Spool::of_file(input),
                    &settings,
                    first_page,
                    job::Printer { out: &mut out, on_form },
                )
            }
            Work::Draw { page, options } => {
                sys::set_deadline(SECONDS_TO_DRAW);
                let mut look = as_printed;
                look.override_with(Options::strict(Purpose::Preview, options)?);
                look.set(&FORMAT, if page.is_some() { "png" } else { "pdf" });
                let settings = PreviewSettings {
                    only_page: page,
                    ..PreviewSettings::new(Some(&model), look)?
                };
                job::preview(&mut Spool::of_file(input), &settings, &mut job::OneFile(out))
            }
        }
    }
}

/// Takes no more than there is `room` for, which is `None` once it has refused.
struct Capped<'a> {
    file: &'a File,
    room: Option<u64>,
}

impl Write for Capped<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.room = self.room.and_then(|room| room.checked_sub(bytes.len() as u64));
        self.room.ok_or(io::ErrorKind::FileTooLarge)?;
        self.file.write_all(bytes).map(|()| bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

/// The child's side. Returns the exit code.
pub fn perform(task: &str) -> u8 {
    logging::start(Reader::Cups);
    sys::catch_cancel();
    sys::limit_memory(MEMORY);
    let task = serde_json::from_str(task)
        .map_err(|error| Error::Usage(format!("only the server runs this: {error}")));
    let Err(error) = task.and_then(Task::run) else { return 0 };
    log::error!("{error}");
    if matches!(error, Error::System { .. }) { TRY_AGAIN } else { 1 }
}
