//! A second process of our own that reads a PDF, under limits of time and memory, so that no file
//! can hang or crash the job.

use super::child::OwnedChild;
use super::message::{load, store};
use crate::layout::impose::{Imposed, Imposition, Scaling, impose};
use crate::layout::typeset::{Typeset, Typesetter};
use crate::plan::Planner;
use crate::printer::Repertoire;
use crate::read::pdf::{Document, Reading, Unreadable};
use crate::settings::PrintSettings;
use crate::sys::{self, Interruptible};
use serde::{Deserialize, Serialize};
use std::fs::File;
use std::io::{self, BufReader, Read, Seek};
use std::os::fd::OwnedFd;
use std::os::unix::net::UnixStream;
use std::process::{Command, Stdio};

/// The hidden subcommand that runs `serve_pages`.
pub const WORKER_COMMAND: &str = "pdf-worker";
const SECONDS_PER_PAGE: u32 = 8;
const WORKER_MEMORY: u32 = 900 << 20;

pub type PageCount = Result<usize, Unreadable>;

/// Where a page is to be read from.
#[derive(Serialize, Deserialize)]
pub enum Source {
    /// The job's PDF, at this index.
    Own(usize),
    /// The first page of this PDF.
    Redrawn(Vec<u8>),
}

#[derive(Serialize, Deserialize)]
pub struct Form {
    pub typeset: Typeset,
    /// For each source, why something of it may be missing.
    pub doubts: Vec<Option<String>>,
}

/// The worker's side. Standard input is the PDF; standard output is a socket, on which it gives
/// the page count and then answers each list of sources with a form. An empty list asks for
/// the next slice of a long one.
pub fn serve_pages(settings: &PrintSettings) -> io::Result<()> {
    sys::limit_memory(WORKER_MEMORY);
    let (mut bytes, mut socket) = (Vec::new(), sys::unbuffered(io::stdout())?);
    sys::unbuffered(io::stdin())?.read_to_end(&mut bytes)?;
    let document = match within_deadline(1, || Document::open(bytes)) {
        Ok(document) => document,
        Err(problem) => return store(&PageCount::Err(problem), &mut socket),
    };
    store(&PageCount::Ok(document.page_count()), &mut socket)?;
    // A page that an earlier filter has placed is only kept within the head's reach.
    let scaling =
        if settings.imposition.scaling == Scaling::None { Scaling::None } else { Scaling::Auto };
    let imposition = match load(&mut socket)? {
        true => &Imposition { scaling, ..Imposition::default() },
        false => &settings.imposition,
    };
    let model = &settings.target.model;
    let typesetter = Typesetter {
        model,
        picture: settings.picture,
        text: settings.pdf_text,
        tints: settings.tints,
        letter_quality: settings.preferences.typeface.is_some(),
        seconds: &|page| Planner::new(model, &settings.preferences).seconds(page),
        repertoire: &Repertoire::new(model, &settings.preferences.code_pages),
    };
    let mut reader = document.reader();
    let mut rest: Option<Imposed> = None;
    while let Ok(sources) = load::<Vec<Source>>(&mut socket) {
        let form = within_deadline(sources.len().max(1) as u32, || {
            let read = |source| match source {
                Source::Own(index) => reader.read(index),
                Source::Redrawn(bytes) => Document::open(bytes).ok()?.reader().read(0),
            };
            let readings: Vec<Reading> = sources.into_iter().map(read).collect::<Option<_>>()?;
            let (mut scenes, doubts): (Vec<_>, _) =
                readings.into_iter().map(|r| (r.scene, r.doubt)).unzip();
            scenes.iter_mut().for_each(|scene| typesetter.choose_tints(scene));
            if !scenes.is_empty() {
                rest = Some(impose(scenes, imposition, &settings.target));
            }
            let slice = rest.as_mut()?.take_slice().or_else(|| rest.take())?;
            Some(Form { typeset: typesetter.set(slice), doubts })
        });
        store(&form, &mut socket)?;
    }
    Ok(())
}

/// Waiting for the printer does not count against the deadline.
fn within_deadline<T>(pages: u32, work: impl FnOnce() -> T) -> T {
    sys::set_deadline(SECONDS_PER_PAGE * pages);
    let result = work();
    sys::set_deadline(0);
    result
}

/// The job's side.
pub struct Worker {
    _process: OwnedChild,
    socket: BufReader<Interruptible<UnixStream>>,
}

impl Worker {
    /// A worker that dies on opening the file counts as damage.
    pub fn start(
        mut pdf: &File,
        settings: &PrintSettings,
        imposed: bool,
    ) -> io::Result<(Self, PageCount)> {
        pdf.rewind()?;
        let (ours, theirs) = UnixStream::pair()?;
        let process = Command::new(std::env::current_exe()?)
            .args([WORKER_COMMAND, settings.target.model.id, "--"])
            .args(settings.options.items())
            .stdin(pdf.try_clone()?)
            .stdout(OwnedFd::from(theirs))
            .stderr(Stdio::null())
            .spawn()?;
        let mut worker =
            Self { _process: OwnedChild(process), socket: BufReader::new(Interruptible(ours)) };
        let count = load(&mut worker.socket).unwrap_or(Err(Unreadable::Damaged));
        // If it has gone, the first request will show it.
        let _ = store(&imposed, &mut worker.socket.get_mut().0);
        Ok((worker, count))
    }

    /// `None` if it failed, after which it is of no more use.
    pub fn form(&mut self, sources: &[Source]) -> Option<Form> {
        store(&sources, &mut self.socket.get_mut().0).ok()?;
        load(&mut self.socket).ok()?
    }
}
