//! What CUPS tells a filter or a backend about a job.

use super::option_string::split_options;
use super::ppd_reader::Ppd;
use crate::error::{Context, Error, Result};
use crate::logging;
use crate::settings::{Options, Purpose, page_size};
use crate::sys;
use std::ffi::OsString;
use std::fs::File;
use std::path::PathBuf;

pub const LONGEST_OPTIONS: usize = 64 * 1024;

pub struct Invocation {
    pub job_id: u64,
    pub user: OsString,
    pub title: String,
    pub copies: u32,
    items: Vec<String>,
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
        Ok(Self {
            job_id: job_id.to_string_lossy().parse().map_err(|_| usage())?,
            user: user.clone(),
            title: title.to_string_lossy().into_owned(),
            copies: copies
                .to_string_lossy()
                .parse()
                .ok()
                .filter(|_| file.len() <= 1)
                .ok_or_else(usage)?,
            items: split_options(&options.to_string_lossy()),
            file: file.first().map(PathBuf::from),
        })
    }

    pub fn ppd() -> Result<Ppd> {
        let path = std::env::var_os("PPD").ok_or_else(|| {
            Error::Usage("PPD is not set; it must name the queue's PPD file".into())
        })?;
        Ppd::read(path.as_ref())
    }

    /// The job's options over the queue's defaults.
    pub fn options(&self, purpose: Purpose, defaults: &[String]) -> Options {
        let (mut options, mut own) =
            (Options::lenient(purpose, defaults), Options::lenient(purpose, &self.items));
        // `media` may name only a tray, and then the queue's size holds.
        if let Some(size) = own
            .get("media")
            .and_then(|media| media.split(',').find(|name| page_size(name).is_some()))
        {
            options.set("PageSize", size);
        }
        own.remove("media");
        // A queue for untrusted documents would be no use if they could opt out.
        if options.get("ControlCodes").is_some_and(|codes| codes.eq_ignore_ascii_case("Text")) {
            own.remove("ControlCodes");
        }
        options.override_with(&own);
        if matches!(options.flag("Syslog"), Ok(Some(true))) {
            logging::copy_to_syslog(None);
        }
        options
    }

    pub fn open(&self) -> Result<File> {
        self.file
            .as_ref()
            .map_or_else(|| sys::unbuffered(std::io::stdin()), File::open)
            .doing("open the job's file")
    }
}
