//! A second process of our own that reads a PDF, under limits of time and memory, so that no file
//! can hang or crash the job.

use crate::files::stored::{load, store};
use crate::forms::blank_of;
use crate::layout::impose::{Imposed, Imposition, Scaling, impose};
use crate::layout::preprinted::layout_changed;
use crate::layout::typeset::Typeset;
use crate::printer::Repertoire;
use crate::read::pdf::{Document, Reading, Unreadable};
use crate::report::Warning;
use crate::settings::PrintSettings;
use crate::sys::{self, Interruptible};
use crate::worker::child::{OwnedChild, limit_memory, own_program, within_deadline};
use serde::{Deserialize, Serialize};
use std::fs::File;
use std::io::{self, BufReader, Read, Seek};
use std::os::fd::OwnedFd;
use std::os::unix::net::UnixStream;
use std::process::Stdio;

/// The hidden subcommand that runs `serve_pages`.
pub const WORKER_COMMAND: &str = "pdf-worker";

pub type PageCount = Result<usize, Unreadable>;

/// Where a page is to be read from.
#[derive(Serialize, Deserialize)]
pub enum Source {
    /// The job's PDF, at this index.
    Own(usize),
    /// The first page of this PDF.
    Redrawn(Vec<u8>),
    /// A label that is used already.
    Nothing,
}

#[derive(Serialize, Deserialize)]
pub struct TypesetForm {
    pub typeset: Typeset,
    /// For each source, why something of it may be missing.
    pub doubts: Vec<Option<String>>,
}

/// The worker's side. Standard input is the PDF; standard output is a socket, on which it gives any
/// fault of the form's blank and the page count, and then answers each list of sources with a form.
/// An empty list asks for the next slice of a long one.
pub fn serve_pages(settings: &PrintSettings) -> io::Result<()> {
    limit_memory();
    let mut socket = sys::unbuffered(io::stdout())?;
    let mut bytes = Vec::new();
    sys::unbuffered(io::stdin())?.read_to_end(&mut bytes)?;
    let blank = within_deadline(2, || settings.options.form().map(blank_of).transpose());
    store(&blank.as_ref().err().map(ToString::to_string), &mut socket)?;
    let Ok(blank) = blank else { return Ok(()) };
    let blank = blank.filter(|blank| !blank.pages.is_empty());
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
    let repertoire = Repertoire::new(&settings.target.model, &settings.preferences.code_pages);
    let typesetter = settings.typesetter(&repertoire);
    let mut reader = document.reader();
    let mut rest: Option<Imposed> = None;
    while let Ok(sources) = load::<Vec<Source>>(&mut socket) {
        let form = within_deadline(sources.len().max(1) as u32, || {
            let read = |source| {
                let (mut reading, warning) = match source {
                    Source::Own(index) => {
                        let mut reading = reader.read(index)?;
                        let warning = blank
                            .as_ref()
                            .and_then(|blank| blank.leave_out(&mut reading.scene, index == 0));
                        (reading, warning)
                    }
                    Source::Redrawn(bytes) => {
                        let warning = blank.as_ref().map(|_| layout_changed("the form's blank cannot be left out of a page that is drawn as graphics"));
                        (Document::open(bytes).ok()?.reader().read(0)?, warning)
                    }
                    Source::Nothing => (Reading::default(), None),
                };
                reading.warnings.extend(warning);
                Some(reading)
            };
            let readings: Vec<Reading> = sources.into_iter().map(read).collect::<Option<_>>()?;
            let doubts = readings.iter().map(|reading| reading.doubt.clone()).collect();
            let losses: Vec<Warning> =
                readings.iter().flat_map(|reading| reading.warnings.clone()).collect();
            let mut scenes: Vec<_> = readings.into_iter().map(|reading| reading.scene).collect();
            scenes.iter_mut().for_each(|scene| typesetter.choose_tints(scene));
            if !scenes.is_empty() {
                rest = Some(impose(scenes, imposition, &settings.target));
            }
            let mut slice = rest.as_mut()?.take_slice().or_else(|| rest.take())?;
            slice.warnings.extend(losses);
            Some(TypesetForm { typeset: typesetter.set(slice), doubts })
        });
        store(&form, &mut socket)?;
    }
    Ok(())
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
        let process = own_program(WORKER_COMMAND)
            .args([settings.target.model.id, "--"])
            .args(settings.options.items())
            .stdin(pdf.try_clone()?)
            .stdout(OwnedFd::from(theirs))
            .stderr(Stdio::null())
            .spawn()?;
        let mut worker =
            Self { _process: OwnedChild(process), socket: BufReader::new(Interruptible(ours)) };
        if let Ok(Some(fault)) = load::<Option<String>>(&mut worker.socket) {
            return Err(io::Error::other(fault));
        }
        let count = load(&mut worker.socket).unwrap_or(Err(Unreadable::Damaged));
        // If it has gone, the first request will show it.
        let _ = store(&imposed, &mut worker.socket.get_mut().0);
        Ok((worker, count))
    }

    /// `None` if it failed, after which it is of no more use.
    pub fn form(&mut self, sources: &[Source]) -> Option<TypesetForm> {
        store(&sources, &mut self.socket.get_mut().0).ok()?;
        load(&mut self.socket).ok()?
    }
}
