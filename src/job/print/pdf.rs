//! Prints a PDF: asks its workers for the forms in turn, and Ghostscript for the pages that it cannot read.

use super::page_steps::{PageSource, TypesetForm};
use super::page_worker::{FileKind, PageCount, PageSetter, SetterReply, SetterRequest};
use crate::layout::typeset::Typeset;
use crate::output::Collator;
use crate::page::Tail;
use crate::read::pdf::{SAVE_AGAIN, Unreadable, has_another_after_it, is_cut_short};
use crate::report::{Context, Error, Finding, Result, Stop, reading};
use crate::settings::PrintSettings;
use crate::sys::is_cancelled;
use crate::worker::{Failure, Worker, ghostscript};
use std::fs::File;
use std::io::{self, Read, Seek};
use std::ops::Range;

const MOST_PAGES: usize = 20_000;
/// A worker takes a moment to start, and must make its own glyphs.
const LEAST_FORMS_FOR_A_WORKER: usize = 8;
const MOST_WORKERS: usize = 8;
/// Each worker holds the whole PDF.
const MOST_BYTES_HELD: u64 = 128 << 20;
const STARTING: &str = "start the PDF reader";
const WORKER_FAILED: &str = "it is damaged, or past the limits of time and memory";

/// The pages of one form, after so many `empty` places.
struct FormPages {
    number: u64,
    empty: usize,
    indices: Range<usize>,
}

impl FormPages {
    fn sources(&self) -> Vec<PageSource> {
        let mut sources = vec![PageSource::Nothing; self.empty];
        sources.extend(self.indices.clone().map(PageSource::Own));
        sources
    }
}

/// A PDF with a worker reading it.
struct OpenPdf<'a> {
    file: File,
    settings: &'a PrintSettings,
    worker: Worker<PageSetter>,
    pages: usize,
}

/// `is_whole` is `None` if Ghostscript has drawn nothing.
fn after_redrawing(doubt: String, is_whole: Option<bool>) -> Finding {
    let cure = match is_whole {
        Some(true) => return Finding::note(doubt, "Ghostscript draws it as graphics instead"),
        Some(false) => SAVE_AGAIN,
        None => "save the PDF again, or install Ghostscript",
    };
    Finding::stop(Stop::Damaged, format!("{doubt}, so something may be missing"), cure)
}

/// A worker that dies on opening the file counts as damage.
fn start_worker(
    mut pdf: &File,
    settings: &PrintSettings,
) -> Result<(Worker<PageSetter>, PageCount)> {
    pdf.rewind().map_err(reading)?;
    let mut worker = Worker::start(&[pdf], None).doing(STARTING)?;
    let count = match worker.ask(&SetterRequest::open(FileKind::Pdf, settings)) {
        Ok(SetterReply::Opened(count)) => count,
        Err(Failure::Cancelled) => return Err(Error::Cancelled),
        Err(Failure::SetUp(fault)) => return Err(Error::SetUp(fault)),
        Err(Failure::Usage(fault)) => return Err(io::Error::other(fault)).doing(STARTING),
        _ => Err(Unreadable::Damaged),
    };
    Ok((worker, count))
}

impl<'a> OpenPdf<'a> {
    /// `Err(file)` if it is damaged.
    fn open(file: File, settings: &'a PrintSettings) -> Result<Result<Self, File>> {
        match start_worker(&file, settings)? {
            (worker, Ok(pages)) if pages <= MOST_PAGES => Ok(Ok(Self { file, settings, worker, pages })),
            (_, Ok(pages)) => Err(Error::Document(format!(
                "the PDF has {pages} pages, past the limit of {MOST_PAGES}; send it in parts"
            ))),
            (_, Err(Unreadable::NeedsPassword)) => Err(Error::Document(
                "the PDF is encrypted and needs a password; print it from a viewer, or save it without one".into(),
            )),
            (_, Err(Unreadable::Damaged)) => Ok(Err(file)),
        }
    }

    fn open_or_redraw(
        file: File,
        settings: &'a PrintSettings,
        collator: &mut Collator,
    ) -> Result<Self> {
        let damaged = match Self::open(file, settings)? {
            Ok(pdf) => return Ok(pdf),
            Err(file) => file,
        };
        if let Some(redrawn) = ghostscript::redraw(&damaged, None)?
            && let Ok(pdf) = Self::open(redrawn.pdf, settings)?
        {
            collator.note([after_redrawing(
                "the PDF could not be read directly".into(),
                Some(redrawn.is_whole),
            )]);
            return Ok(pdf);
        }
        Err(Error::Document(
            "the PDF is damaged and no page can be read; save or download it again".into(),
        ))
    }

    /// Itself, and as many more as are worth starting for so many forms.
    fn for_each_processor(self, forms: usize) -> Result<Vec<Self>> {
        let processors = std::thread::available_parallelism().map_or(1, usize::from);
        let held = MOST_BYTES_HELD / self.file.metadata().map_err(reading)?.len().max(1);
        let wanted = processors.min(MOST_WORKERS).min(forms / LEAST_FORMS_FOR_A_WORKER);
        let mut all = Vec::new();
        for _ in 1..wanted.min(held as usize) {
            all.extend(Self::open(self.file.try_clone().map_err(reading)?, self.settings)?);
        }
        all.push(self);
        Ok(all)
    }

    fn begin(&mut self, form: &FormPages) {
        self.worker.send(&SetterRequest::Form(form.sources()));
    }

    fn ask(&mut self, sources: &[PageSource]) -> Result<Option<TypesetForm>> {
        self.worker.send(&SetterRequest::Form(sources.into()));
        self.receive()
    }

    /// `None` if the worker failed, which is then replaced.
    fn receive(&mut self) -> Result<Option<TypesetForm>> {
        match self.worker.receive(&is_cancelled) {
            Ok(SetterReply::Form(Some(form))) => return Ok(Some(*form)),
            Err(Failure::Cancelled) => return Err(Error::Cancelled),
            _ => self.worker = start_worker(&self.file, self.settings)?.0,
        }
        Ok(None)
    }

    /// The form that it has begun.
    fn finish(&mut self, form: &FormPages) -> Result<Typeset> {
        let FormPages { empty, ref indices, .. } = *form;
        let mut sources = form.sources();
        let first_try = self.receive()?;
        let doubts = match &first_try {
            Some(form) => form.doubts.clone(),
            None => vec![Some(WORKER_FAILED.into()); sources.len()],
        };
        let mut reasons = Vec::new();
        for (index, (source, doubt)) in
            indices.clone().zip(sources.iter_mut().zip(doubts).skip(empty))
        {
            let Some(doubt) = doubt else { continue };
            let redrawn = ghostscript::redraw(&self.file, Some(index + 1))?;
            reasons.push((doubt, redrawn.as_ref().map(|redrawn| redrawn.is_whole)));
            if let Some(mut redrawn) = redrawn {
                let mut bytes = Vec::new();
                redrawn.pdf.read_to_end(&mut bytes).doing("read a temporary file")?;
                *source = PageSource::Redrawn(bytes);
            }
        }
        let is_any_redrawn = reasons.iter().any(|reason| reason.1.is_some());
        let second_try = if is_any_redrawn { self.ask(&sources)? } else { None };
        let is_mended = second_try.is_some();
        let Some(TypesetForm { mut typeset, .. }) = second_try.or(first_try) else {
            return Err(Error::Document(format!(
                "page {}: {WORKER_FAILED}, and Ghostscript cannot draw it either; save the PDF again",
                indices.start + 1
            )));
        };
        let doubts = reasons.into_iter().map(|(doubt, is_whole)| {
            after_redrawing(doubt, if is_mended { is_whole } else { None })
        });
        typeset.findings.splice(..0, doubts);
        Ok(typeset)
    }

    /// More of a page that is longer than any form.
    fn next_slice(&mut self, number: u64) -> Result<Typeset> {
        let failed =
            || Error::Document(format!("page {number}: {WORKER_FAILED}; save the PDF again"));
        self.ask(&[])?.map(|form| form.typeset).ok_or_else(failed)
    }
}

pub fn pages(file: File, settings: &PrintSettings, collator: &mut Collator) -> Result<()> {
    if is_cut_short(&file).map_err(reading)? {
        let cause = "the PDF is cut short, so pages or parts of them may be missing";
        collator.note([Finding::stop(Stop::Damaged, cause, SAVE_AGAIN)]);
    }
    if has_another_after_it(&file).map_err(reading)? {
        let cause = "the file is several PDFs end to end, of which only one would print";
        collator.note([Finding::stop(Stop::Damaged, cause, "send each by itself")]);
    }
    let pdf = OpenPdf::open_or_redraw(file, settings, collator)?;
    let imposition = settings.own_imposition();
    let per_form = imposition.pages_per_form.max(1);
    let used = imposition.labels.map_or(0, |labels| labels.used);
    let places = used + pdf.pages;
    let forms = places.div_ceil(per_form) as u64;
    collator.expect(forms)?;
    let pages_of = |(number, first): (u64, usize)| FormPages {
        number,
        empty: used.saturating_sub(first),
        indices: first.saturating_sub(used)..places.min(first + per_form) - used,
    };
    let all = (1..).zip((0..places).step_by(per_form)).map(pages_of);
    let wanted: Vec<FormPages> = all.filter(|form| collator.wants(form.number)).collect();
    let mut pdfs = pdf.for_each_processor(wanted.len())?;
    let workers = pdfs.len();
    for (pdf, form) in pdfs.iter_mut().zip(&wanted) {
        pdf.begin(form);
    }
    for (at, form) in wanted.iter().enumerate() {
        collator.skip_to(form.number);
        let pdf = &mut pdfs[at % workers];
        let mut slice = pdf.finish(form)?;
        while slice.page.tail == Tail::Continues {
            collator.add(slice.page, slice.findings, 1)?;
            slice = pdf.next_slice(form.number)?;
        }
        if let Some(next) = wanted.get(at + workers) {
            pdf.begin(next);
        }
        collator.add(slice.page, slice.findings, 1)?;
    }
    collator.skip_to(forms + 1);
    Ok(())
}
