//! Prints a PDF: asks the worker for each form, and Ghostscript for the pages that it cannot read.

use super::worker::{Source, TypesetForm, Worker};
use crate::files::spool;
use crate::layout::typeset::Typeset;
use crate::page::Tail;
use crate::read::pdf::Unreadable;
use crate::report::{Context, Error, Result, SPOOLING, reading, warn};
use crate::settings::PrintSettings;
use crate::stream::collate::Collator;
use crate::worker::ghostscript;
use std::fs::File;
use std::io::{self, Read};
use std::ops::Range;
use std::os::unix::fs::FileExt;

const LARGEST_PDF: u64 = 256 << 20;
pub const MOST_PAGES: usize = 20_000;
/// Readers look this far back for the mark that ends a PDF.
const LONGEST_TAIL: u64 = 2048;
const WORKER_FAILED: &str = "it is damaged, or past the limits of time and memory";

fn check_size(bytes: u64) -> Result<()> {
    if bytes > LARGEST_PDF {
        return Err(Error::Document(format!(
            "the file is larger than the limit of {} MB for a PDF or a picture; send it in parts",
            LARGEST_PDF >> 20
        )));
    }
    Ok(())
}

pub fn read_whole(source: &mut dyn Read) -> Result<Vec<u8>> {
    let mut file = Vec::new();
    source.take(LARGEST_PDF + 1).read_to_end(&mut file).map_err(reading)?;
    check_size(file.len() as u64)?;
    Ok(file)
}

fn spool_to_file(source: &mut dyn Read) -> Result<File> {
    let file = spool(&mut source.take(LARGEST_PDF + 1))?.into_file().doing(SPOOLING)?;
    check_size(file.metadata().map_err(reading)?.len())?;
    Ok(file)
}

fn is_cut_short(pdf: &File) -> io::Result<bool> {
    let size = pdf.metadata()?.len();
    let mut tail = vec![0; size.min(LONGEST_TAIL) as usize];
    pdf.read_exact_at(&mut tail, size - size.min(LONGEST_TAIL))?;
    Ok(!tail.windows(5).any(|mark| mark == b"%%EOF"))
}

/// A PDF with a worker reading it.
struct OpenPdf<'a> {
    file: File,
    settings: &'a PrintSettings,
    imposed: bool,
    worker: Worker,
    pages: usize,
}

impl<'a> OpenPdf<'a> {
    /// `Err(file)` if it is damaged.
    fn open(file: File, settings: &'a PrintSettings, imposed: bool) -> Result<Result<Self, File>> {
        match Worker::start(&file, settings, imposed).doing("start the PDF reader")? {
            (worker, Ok(pages)) if pages <= MOST_PAGES => Ok(Ok(Self { file, settings, imposed, worker, pages })),
            (_, Ok(pages)) => Err(Error::Document(format!(
                "the PDF has {pages} pages, past the limit of {MOST_PAGES}; send it in parts"
            ))),
            (_, Err(Unreadable::NeedsPassword)) => Err(Error::Document(
                "the PDF is encrypted and needs a password; print it from a viewer, or save it without one".into(),
            )),
            (_, Err(Unreadable::Damaged)) => Ok(Err(file)),
        }
    }

    fn open_or_redraw(file: File, settings: &'a PrintSettings, imposed: bool) -> Result<Self> {
        let damaged = match Self::open(file, settings, imposed)? {
            Ok(pdf) => return Ok(pdf),
            Err(file) => file,
        };
        let redrawn =
            ghostscript::redraw(&damaged, None)?.map(|file| Self::open(file, settings, imposed));
        let pdf = redrawn.transpose()?.and_then(Result::ok).ok_or_else(|| {
            Error::Document(
                "the PDF is damaged and no page can be read; save or download it again".into(),
            )
        })?;
        warn("the PDF could not be read directly", "Ghostscript draws it as graphics instead");
        Ok(pdf)
    }

    fn ask(&mut self, sources: &[Source]) -> Result<Option<TypesetForm>> {
        let form = self.worker.form(sources);
        if form.is_none() {
            self.worker = Worker::start(&self.file, self.settings, self.imposed)
                .doing("start the PDF reader")?
                .0;
        }
        Ok(form)
    }

    /// The form that holds the pages at `indices`, after so many `empty` places.
    fn form(&mut self, empty: usize, indices: Range<usize>) -> Result<TypesetForm> {
        let nothing = std::iter::repeat_with(|| Source::Nothing).take(empty);
        let mut sources: Vec<Source> = nothing.chain(indices.clone().map(Source::Own)).collect();
        let first_try = self.ask(&sources)?;
        let failed = || vec![Some(WORKER_FAILED.into()); sources.len()];
        let doubts = first_try.as_ref().map_or_else(failed, |form| form.doubts.clone());
        let mut reasons = Vec::new();
        for (index, (source, doubt)) in indices.zip(sources.iter_mut().zip(doubts).skip(empty)) {
            let Some(doubt) = doubt else { continue };
            let redrawn = ghostscript::redraw(&self.file, Some(index + 1))?;
            reasons.push((format!("page {}: {doubt}", index + 1), redrawn.is_some()));
            if let Some(mut file) = redrawn {
                let mut bytes = Vec::new();
                file.read_to_end(&mut bytes).doing("read a temporary file")?;
                *source = Source::Redrawn(bytes);
            }
        }
        let second_try =
            if reasons.iter().any(|reason| reason.1) { self.ask(&sources)? } else { None };
        for (reason, redrawn) in &reasons {
            if *redrawn && second_try.is_some() {
                warn(reason.to_string(), "Ghostscript draws it as graphics instead");
            } else if second_try.is_some() || first_try.is_some() {
                warn(
                    format!("{reason}, so something may be missing"),
                    "installing Ghostscript may help",
                );
            }
        }
        second_try.or(first_try).ok_or_else(|| {
            let reason = reasons.first().map_or(WORKER_FAILED, |reason| &reason.0);
            Error::Document(format!(
                "{reason}, and Ghostscript cannot draw it either; save the PDF again"
            ))
        })
    }
}

pub fn pages(
    source: &mut dyn Read,
    settings: &PrintSettings,
    imposed: bool,
    collator: &mut Collator,
) -> Result<()> {
    let file = spool_to_file(source)?;
    let cut_short = is_cut_short(&file).map_err(reading)?;
    let mut pdf = OpenPdf::open_or_redraw(file, settings, imposed)?;
    if cut_short {
        warn(
            "the PDF is cut short, so pages or parts of them may be missing",
            "save or download it again",
        );
    }
    let per_form = if imposed { 1 } else { settings.imposition.pages_per_form.max(1) };
    let used = settings.imposition.labels.filter(|_| !imposed).map_or(0, |labels| labels.used);
    let places = used + pdf.pages;
    collator.expect(places.div_ceil(per_form) as u64)?;
    for (number, first) in (1..).zip((0..places).step_by(per_form)) {
        if collator.skips_next() {
            continue;
        }
        let mut form = pdf.form(
            used.saturating_sub(first),
            first.saturating_sub(used)..places.min(first + per_form) - used,
        )?;
        loop {
            let Typeset { page, warnings } = form.typeset;
            warnings.into_iter().for_each(|warning| warning.on_page(number as u64).tell());
            let continues = page.tail == Tail::Continues;
            collator.add(page, 1)?;
            if !continues {
                break;
            }
            form = pdf.ask(&[])?.ok_or_else(|| {
                Error::Document(format!("page {number}: {WORKER_FAILED}; save the PDF again"))
            })?;
        }
    }
    Ok(())
}
