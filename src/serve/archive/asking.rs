//! What the page and the API both ask of the archive.

use super::index::{FoundFile, Search};
use super::printing_times::printing_times;
use super::record::{ArchiveRecord, open_filed};
use super::shelf::Shelf;
use super::words::excerpt;
use crate::serve::clock::between_days;
use crate::serve::config::Printer;
use crate::serve::lifecycle::{Job, Original, Refused};
use crate::serve::server::Server;
use crate::serve::spool::{Arrival, Packing};
use crate::settings::forms::Form;
use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, utf8_percent_encode};
use serde::Deserialize;
use std::io::Read;
use std::path::PathBuf;
use std::time::UNIX_EPOCH;

pub const RESULTS_TO_A_PAGE: usize = 50;
/// Further back than this, a search must be narrowed.
const MOST_PAGES: usize = 200;
const NO_SUCH_FILE: Refused = Refused::NoSuchFile;
/// A copy has just the pages that were printed, each once.
const AS_FILED: [&str; 4] = ["page-ranges=1-", "page-set=all", "copies=1", "outputorder=normal"];

#[derive(Clone, Default, Deserialize)]
#[serde(default)]
pub struct ArchiveQuery {
    pub q: String,
    pub printer: String,
    /// Days, as 2031-03-09.
    pub date: String,
    pub from: String,
    pub to: String,
    pub page: Option<usize>,
}

pub struct ArchivedDocument {
    pub found: FoundFile,
    /// When it went to the printer.
    pub printed: Option<u64>,
    /// A word that matches, between those round it.
    pub excerpt: Option<[String; 3]>,
}

/// What the form's digest must be, for a PDF's own pages to print as they did.
fn first_form_digest(record: &ArchiveRecord, form: &str) -> Option<u32> {
    if record.form_digest != 0 {
        return Some(record.form_digest);
    }
    let saved = Form::named(form).ok()?.saved()?.duration_since(UNIX_EPOCH).ok()?;
    (saved.as_secs() > record.printed).then_some(0)
}

impl ArchiveQuery {
    pub fn page(&self) -> usize {
        self.page.unwrap_or(1).clamp(1, MOST_PAGES)
    }

    /// There is one more than a page holds, if there are more.
    pub fn answer(&self, server: &Server) -> Result<Vec<ArchivedDocument>, Refused> {
        let [from, to] =
            [&self.from, &self.to].map(|own| if own.is_empty() { &self.date } else { own });
        let first = (self.page() - 1) * RESULTS_TO_A_PAGE;
        let search = Search {
            words: self.q.clone(),
            printer: self.printer.clone(),
            printed: between_days(from, to)?,
            wanted: first..first + RESULTS_TO_A_PAGE + 1,
        };
        let all = server.index.search(&search).map_err(|error| {
            log::warn!("the archive's index cannot be read ({error})");
            Refused::NotPossible(
                "the archive's index is being made again; search again in a moment",
            )
        })?;
        let times = printing_times(&all, &server.spooler.store)?;
        let answer = |(found, printed): (FoundFile, Option<u64>)| {
            let record = ArchiveRecord::of_file(&found.folder.join(&found.name)).ok().flatten();
            let excerpt = record.and_then(|(record, _)| excerpt(&record.text, &self.q));
            ArchivedDocument { found, printed, excerpt }
        };
        Ok(all.into_iter().zip(times).map(answer).collect())
    }
}

impl FoundFile {
    /// `PRINTER/NAME`, as part of a URL. It stays the same if the index is made again.
    pub fn address(&self, server: &Server) -> String {
        const ESCAPED: &AsciiSet =
            &NON_ALPHANUMERIC.remove(b'-').remove(b'_').remove(b'.').remove(b'~');
        let has_it = |printer: &&Printer| {
            Shelf::searched_of(printer, &server.spooler.store)
                .is_some_and(|shelf| shelf.folder == self.folder)
        };
        let keeper = server
            .config
            .printer(&self.printer)
            .filter(has_it)
            .or_else(|| server.config.printers.iter().find(has_it));
        format!(
            "{}/{}",
            keeper.map_or("-", |printer| &printer.name),
            utf8_percent_encode(&self.name, ESCAPED)
        )
    }
}

/// A PDF that a printer has filed.
pub struct Filed {
    pub shelf: Shelf,
    pub path: PathBuf,
}

impl Filed {
    pub fn named(server: &Server, printer: &str, name: &str) -> Result<Self, Refused> {
        let printer = server.config.printer(printer).ok_or(NO_SUCH_FILE)?;
        let shelf = Shelf::searched_of(printer, &server.spooler.store).ok_or(NO_SUCH_FILE)?;
        let path = shelf.path_of(name).filter(|path| open_filed(path).is_ok());
        Ok(Self { path: path.ok_or(NO_SUCH_FILE)?, shelf })
    }

    /// Prints it with the options that it had. `job` says who asks, and for which printer.
    pub fn reprint(&self, server: &Server, job: Job) -> Result<Job, Refused> {
        let printer = server
            .config
            .printer(&job.printer)
            .ok_or(Refused::Unreadable("there is no such printer"))?;
        let (record, stream) = ArchiveRecord::of_file(&self.path)?.unzip();
        let record = record.unwrap_or_default();
        let stream =
            if record.stream_bytes > 0 && record.model == printer.model.id { stream } else { None };
        let mut options = [&record.options[..], &AS_FILED.map(String::from)].concat();
        let form = if printer.takes(&options) { printer.form_of(&options).ok() } else { None };
        let form = form.ok_or(Refused::NotPossible("the printer no longer takes the form or the options that it was printed with; open its PDF, and print that"))?;
        let set_again = if stream.is_none() { form.as_deref() } else { None };
        let first_form_digest = set_again.and_then(|form| first_form_digest(&record, form));
        let (mut source, packing): (Box<dyn Read>, _) = match stream {
            Some(stream) => {
                options.push("ControlCodes=Printer".into());
                (Box::new(stream), Packing::Gzip)
            }
            None => (Box::new(open_filed(&self.path)?), Packing::None),
        };
        let mut arrival = Arrival::new(server.spooler.clone(), packing)?;
        let mut piece = Vec::new();
        while source.by_ref().take(1 << 16).read_to_end(&mut piece)? > 0 {
            arrival.add(&std::mem::take(&mut piece))?;
        }
        let name = self.path.file_stem().unwrap_or_default().to_string_lossy().into_owned();
        let job = Job {
            name: record.number.unwrap_or(name),
            copy_of: Some(Original { job: record.job, part: Some(record.part) }),
            options,
            form,
            first_form_digest,
            is_filed: Shelf::archive_of(printer).as_ref() == Some(&self.shelf),
            ..job
        };
        server.spooler.admit_with(job, arrival.finish()?)
    }
}
