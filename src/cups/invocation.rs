//! What CUPS tells a filter or a backend about a job.

use super::option_string::split_options;
use super::ppd_reader::{NOMINAL_RESOLUTION, Ppd};
use crate::report::logging;
use crate::report::{Context, Error, Result};
use crate::settings::table::{CONTROL_CODES, SYSLOG};
use crate::settings::{ControlCodes, Options, Purpose, name_and_value};
use crate::sys;
use std::ffi::OsString;
use std::fs::File;
use std::path::PathBuf;
use std::process::{Command, Stdio};

pub const LONGEST_OPTIONS: usize = 64 * 1024;

pub struct Invocation {
    pub job_id: u64,
    pub user: OsString,
    pub title: String,
    pub copies: u32,
    /// The options as CUPS spelt them.
    pub option_string: OsString,
    /// Given only to the first program of a job.
    pub file: Option<PathBuf>,
}

impl Invocation {
    /// Takes the arguments by position, since a title may look like a flag.
    pub fn new(arguments: &[OsString]) -> Result<Self> {
        let usage = || {
            Error::Usage("expected the arguments: job-id user title copies options [file]".into())
        };
        let [job_id, user, title, copies, options, file @ ..] = arguments else {
            return Err(usage());
        };
        if options.len() > LONGEST_OPTIONS {
            return Err(Error::Document(format!(
                "the job's options are longer than the limit of {LONGEST_OPTIONS} bytes; send fewer"
            )));
        }
        let copies = if file.len() <= 1 { copies.to_string_lossy().parse().ok() } else { None };
        Ok(Self {
            job_id: job_id.to_string_lossy().parse().map_err(|_| usage())?,
            user: user.clone(),
            title: title.to_string_lossy().into_owned(),
            copies: copies.ok_or_else(usage)?,
            option_string: options.clone(),
            file: file.first().map(PathBuf::from),
        })
    }

    pub fn ppd() -> Result<Ppd> {
        let path = std::env::var_os("PPD").ok_or_else(|| {
            Error::Usage("PPD is not set; it must name the queue's PPD file".into())
        })?;
        Ppd::of_queue(path.as_ref())
    }

    /// As `NAME=VALUE`, those that are not ours too.
    pub fn items(&self) -> Vec<String> {
        split_options(&self.option_string.to_string_lossy())
    }

    /// The same each time that CUPS starts the job.
    pub fn uuid(&self) -> Option<String> {
        self.items().iter().find_map(|item| item.strip_prefix("job-uuid=").map(String::from))
    }

    pub fn items_for_us(&self) -> Vec<String> {
        let mut items = self.items();
        // Dialogs repeat the resolution that the PPD must state to CUPS, which is no choice.
        items.retain(|item| {
            let (name, value) = name_and_value(item);
            !(name.eq_ignore_ascii_case("Resolution")
                && value.eq_ignore_ascii_case(NOMINAL_RESOLUTION))
        });
        items
    }

    /// The job's options over the queue's defaults.
    pub fn options(&self, purpose: Purpose, ppd: Option<&Ppd>) -> Options {
        let (stored, own) = part_from_stored_defaults(purpose, self.items_for_us());
        let in_ppd = ppd.map_or(&[][..], |ppd| &ppd.defaults);
        let mut options = Options::lenient(purpose, &[in_ppd, &stored], &own);
        // A queue for untrusted documents would be no use if they could opt out.
        if options.queues_value(&CONTROL_CODES) == Some(ControlCodes::Text) {
            options.remove_the_jobs(&CONTROL_CODES);
        }
        if options.value(&SYSLOG) {
            logging::copy_to_syslog(None);
        }
        options
    }

    /// For the queue that the job is in. One for previews is aligned as the queue that it shows.
    pub fn align(options: &mut Options) -> Result<()> {
        let Ok(queue) = std::env::var("PRINTER") else { return Ok(()) };
        let is_preview = std::env::var("DEVICE_URI").is_ok_and(|uri| uri.starts_with("pinfeed:"));
        match queue.strip_suffix("-preview") {
            Some(printer) if is_preview => options.align_for(printer),
            _ => options.align_for(&queue),
        }
    }

    pub fn open(&self) -> Result<File> {
        self.file
            .as_ref()
            .map_or_else(|| sys::unbuffered(std::io::stdin()), File::open)
            .doing("open the job's file")
    }
}

/// A queue's `NAME-default`s arrive among the job's options, and only the scheduler knows which
/// they are. It is asked if any option is away from its usual value.
fn part_from_stored_defaults(purpose: Purpose, items: Vec<String>) -> (Vec<String>, Vec<String>) {
    let meaning = |item| {
        let (name, value) = name_and_value(item);
        purpose.find(name).map(|(option, name)| (option, name, value))
    };
    let is_usual = |item| {
        meaning(item)
            .is_none_or(|(option, _, value)| option.mean_the_same(value, option.about().default))
    };
    let stored = if items.iter().all(|item| is_usual(item)) {
        Vec::new()
    } else {
        stored_defaults().unwrap_or_default()
    };
    let is_stored = |item: &String| {
        let (name, value) = name_and_value(item);
        stored.iter().filter_map(|default| meaning(default)).any(
            |(option, stored_name, stored_value)| {
                stored_name.eq_ignore_ascii_case(name) && option.mean_the_same(value, stored_value)
            },
        )
    };
    items.iter().cloned().partition(is_stored)
}

fn stored_defaults() -> Option<Vec<String>> {
    // The scheduler sets both. Run by hand, there is no queue to ask about.
    let (queue, _) = std::env::var_os("PRINTER").zip(std::env::var_os("CUPS_SERVER"))?;
    let mut listing = Command::new("lpoptions");
    let output = listing.arg("-p").arg(queue).stdin(Stdio::null()).output().ok()?;
    Some(split_options(&String::from_utf8_lossy(&output.stdout)))
}
