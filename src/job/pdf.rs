//! Prints a PDF. A second process of our own reads it, under limits of time and memory, so that
//! no file can hang or crash the job; Ghostscript draws what that process cannot.

use super::collate::{Collator, load, store};
use super::{ghostscript, spool};
use crate::error::{Context, Error, Result, SPOOLING, reading};
use crate::input::pdf::{Converted, Document, Setup, Unreadable};
use crate::input::picture::warn_of_loss;
use crate::printer::Repertoire;
use crate::settings::PrintSettings;
use crate::sys::{self, Interruptible};
use std::fs::File;
use std::io::{self, BufReader, Read, Seek, SeekFrom};
use std::os::unix::fs::FileExt;
use std::process::{Child, ChildStdout, Command, Stdio};

/// The hidden subcommand that runs `serve_pages`.
pub const WORKER_COMMAND: &str = "pdf-worker";
pub const LARGEST_PDF: u64 = 256 << 20;
pub const MOST_PAGES: usize = 20_000;
const SECONDS_PER_PAGE: u32 = 8;
const WORKER_MEMORY: u32 = 900 << 20;

type PageCount = Result<usize, Unreadable>;

/// The worker's side: reads the PDF on standard input, and writes its page count and its pages.
pub fn serve_pages(settings: &PrintSettings, first: usize) -> io::Result<()> {
    sys::limit_memory(WORKER_MEMORY);
    let (mut bytes, mut out) = (Vec::new(), sys::unbuffered(io::stdout())?);
    sys::unbuffered(io::stdin())?.read_to_end(&mut bytes)?;
    let document = within_deadline(|| Document::open(bytes));
    let document = match document {
        Ok(document) => document,
        Err(problem) => return store(&PageCount::Err(problem), &mut out),
    };
    store(&PageCount::Ok(document.page_count()), &mut out)?;
    let setup = Setup {
        target: &settings.target,
        picture: &settings.picture,
        text: settings.pdf_text,
        fit_to_page: settings.fit_to_page,
        letter_quality: settings.preferences.typeface.is_some(),
        repertoire: &Repertoire::new(&settings.target.model, &settings.preferences.code_pages),
    };
    let mut pages = document.pages(first, &setup);
    while let Some(page) = within_deadline(|| pages.next()) {
        store(&page, &mut out)?;
    }
    Ok(())
}

/// Waiting for the printer does not count against the deadline.
fn within_deadline<T>(work: impl FnOnce() -> T) -> T {
    sys::set_deadline(SECONDS_PER_PAGE);
    let result = work();
    sys::set_deadline(0);
    result
}

/// A child process that ends when this is dropped.
pub struct Helper(pub Child);

impl Drop for Helper {
    fn drop(&mut self) {
        let _ = self.0.kill();
        let _ = self.0.wait();
    }
}

struct Worker {
    _process: Helper,
    replies: BufReader<Interruptible<ChildStdout>>,
}

impl Worker {
    /// Starts at page index `first`. A worker that dies on opening the file counts as damage.
    fn start(
        pdf: &mut File,
        settings: &PrintSettings,
        imposed: bool,
        first: usize,
    ) -> io::Result<(Self, PageCount)> {
        pdf.seek(SeekFrom::Start(0))?;
        let mut command = Command::new(std::env::current_exe()?);
        command
            .args([WORKER_COMMAND, settings.target.model.id, &first.to_string(), "--"])
            .args(settings.options.items());
        command.args(imposed.then_some("nofit-to-page"));
        let mut process = Helper(
            command.stdin(pdf.try_clone()?).stdout(Stdio::piped()).stderr(Stdio::null()).spawn()?,
        );
        let mut replies = BufReader::new(Interruptible(
            process.0.stdout.take().ok_or(io::ErrorKind::BrokenPipe)?,
        ));
        let count = load(&mut replies).unwrap_or(Err(Unreadable::Damaged));
        Ok((Self { _process: process, replies }, count))
    }
}

fn spool_to_file(source: &mut dyn Read) -> Result<File> {
    let file = spool(&mut source.take(LARGEST_PDF + 1))?.into_file().doing(SPOOLING)?;
    let size = file.metadata().map_err(reading)?.len();
    if size > LARGEST_PDF {
        return Err(Error::Document(format!(
            "the PDF is larger than the limit of {} MB; send it in parts",
            LARGEST_PDF >> 20
        )));
    }
    Ok(file)
}

fn is_cut_short(pdf: &File) -> io::Result<bool> {
    let size = pdf.metadata()?.len();
    let mut tail = vec![0; size.min(2048) as usize];
    pdf.read_exact_at(&mut tail, size - size.min(2048))?;
    Ok(!tail.windows(5).any(|mark| mark == b"%%EOF"))
}

pub fn pages(
    source: &mut dyn Read,
    settings: &PrintSettings,
    imposed: bool,
    collator: &mut Collator,
) -> Result<()> {
    let mut pdf = spool_to_file(source)?;
    let start = |pdf: &mut File, first| {
        Worker::start(pdf, settings, imposed, first).doing("start the PDF reader")
    };
    let (mut worker, count) = start(&mut pdf, 0)?;
    let cut_short = is_cut_short(&pdf).map_err(reading)?;
    let count = match count {
        Ok(count) if count <= MOST_PAGES => count,
        Ok(count) => {
            return Err(Error::Document(format!(
                "the PDF has {count} pages, past the limit of {MOST_PAGES}; send it in parts"
            )));
        }
        Err(Unreadable::NeedsPassword) => {
            return Err(Error::Document("the PDF is encrypted and needs a password; print it from a viewer, or save it without one".into()));
        }
        Err(Unreadable::Damaged) => {
            let drawn = ghostscript::draw(
                &mut pdf,
                None,
                "the PDF could not be read directly",
                settings,
                collator,
            )?;
            return drawn.then_some(()).ok_or_else(|| {
                Error::Document(
                    "the PDF is damaged and no page can be read; save or download it again".into(),
                )
            });
        }
    };
    if cut_short {
        log::warn!(
            "the PDF is cut short, so pages or parts of them may be missing; save or download it again"
        );
    }
    collator.expect(count as u64)?;
    for number in 1..=count {
        if collator.has_all() {
            break;
        }
        let converted: Option<Converted> = load(&mut worker.replies).ok();
        let doubt = converted
            .as_ref()
            .map_or(Some("it is damaged, or past the limits of time and memory"), |page| {
                page.doubt.as_deref()
            });
        let reason = doubt.map(|doubt| format!("page {number}: {doubt}"));
        let redrawn = reason.as_ref().map_or(Ok(false), |reason| {
            ghostscript::draw(&mut pdf, Some(number), reason, settings, collator)
        })?;
        match (converted, redrawn) {
            (Some(_), true) => {}
            (None, true) => worker = start(&mut pdf, number)?.0,
            (None, false) => {
                let reason = reason.unwrap_or_default();
                return Err(Error::Document(format!(
                    "{reason}, and Ghostscript cannot draw it either; save the PDF again"
                )));
            }
            (Some(Converted { page, lost_ink, .. }), false) => {
                reason.inspect(|reason| {
                    log::warn!(
                        "{reason}, so something may be missing; installing Ghostscript may help"
                    )
                });
                if lost_ink {
                    warn_of_loss(number as u64);
                }
                collator.add(page, 1)?;
            }
        }
    }
    Ok(())
}
