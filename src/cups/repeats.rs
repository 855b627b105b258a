//! Remembers which jobs have begun on a named form, since CUPS starts a job again from its first page.
//!
//! The notes are in CUPS's cache, which filters may write, and which outlives the scheduler.

use super::invocation::Invocation;
use crate::report::{Context, Finding, Report, Result, Stop};
use crate::settings::PrintSettings;
use crate::settings::table::PAGE_RANGES;
use serde::{Deserialize, Serialize};
use std::fs;
use std::io::{self, Write};
use std::path::PathBuf;
use std::time::Duration;

/// Far longer than a job waits for a person.
const NOTES_STAY: Duration = Duration::from_secs(90 * 24 * 60 * 60);

#[derive(Default, Serialize, Deserialize)]
#[serde(default)]
struct Note {
    /// As the job had them then.
    page_ranges: Option<String>,
}

pub struct FilterRun {
    path: PathBuf,
    job_id: u64,
    page_ranges: Option<String>,
    /// The note of an earlier start.
    earlier: Option<Vec<u8>>,
}

impl FilterRun {
    /// `None` unless the job is on a named form, and a scheduler has started it.
    pub fn of(job: &Invocation, settings: &PrintSettings, report: &Report) -> Option<Self> {
        settings.options.form()?;
        let uuid = job.uuid()?;
        // A job may have several documents, and only the first filter is told which this is.
        let file = job.file.as_ref().and_then(|path| path.file_name());
        let document = file.map_or(report.bytes.to_string(), |name| name.to_string_lossy().into());
        let name = format!("{uuid}-{document}").replace(|c: char| !c.is_ascii_alphanumeric(), "-");
        let cache =
            std::env::var_os("CUPS_CACHEDIR").map_or_else(std::env::temp_dir, PathBuf::from);
        let path = cache.join("pinfeed-begun").join(name);
        let page_ranges = settings.options.spelling(&PAGE_RANGES).map(String::from);
        Some(Self { earlier: fs::read(&path).ok(), path, job_id: job.job_id, page_ranges })
    }

    /// A person who has given it other pages since has chosen where it goes on.
    pub fn finding(&self) -> Option<Finding> {
        let note: Note = serde_json::from_slice(self.earlier.as_ref()?).unwrap_or_default();
        let id = self.job_id;
        let cause = "CUPS has started the job again, and its forms would print twice";
        let cure = format!(
            "see which page comes next, set the top of form, and with that page for N run: lp -i {id} -P N- && lp -i {id} -H restart"
        );
        (note.page_ranges == self.page_ranges).then(|| Finding::stop(Stop::Repeat, cause, cure))
    }

    /// The disk must say so before a byte is sent.
    pub fn begin(&self) -> Result<()> {
        let note = Note { page_ranges: self.page_ranges.clone() };
        let stored =
            serde_json::to_vec(&note).map_err(io::Error::other).and_then(|note| self.store(&note));
        stored.doing(format!("note in {} that the job has begun", self.path.display()))
    }

    /// For a job of which the printer took nothing.
    pub fn take_back(&self) {
        let _ = match &self.earlier {
            Some(note) => self.store(note),
            None => fs::remove_file(&self.path),
        };
    }

    fn store(&self, note: &[u8]) -> io::Result<()> {
        let folder = self.path.parent().ok_or(io::ErrorKind::NotFound)?;
        fs::create_dir_all(folder)?;
        for entry in folder.read_dir()?.flatten() {
            let written = entry.metadata().and_then(|file| file.modified());
            if written.is_ok_and(|time| time.elapsed().is_ok_and(|age| age > NOTES_STAY)) {
                let _ = fs::remove_file(entry.path());
            }
        }
        let mut file = fs::File::create(&self.path)?;
        file.write_all(note)?;
        file.sync_all()?;
        fs::File::open(folder)?.sync_all()
    }
}
