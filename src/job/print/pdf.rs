//! Prints a PDF: asks the worker for each form, and Ghostscript for the pages that it cannot read.

use super::pdf_worker::{PageCount, PdfSetter, Reply, Request, Source, TypesetForm};
use crate::layout::typeset::Typeset;
use crate::output::Collator;
use crate::page::Tail;
use crate::read::pdf::{SAVE_AGAIN, Unreadable, has_another_after_it, is_cut_short};
use crate::report::{Context, Error, Finding, Result, Stop, reading};
use crate::settings::PrintSettings;
use crate::worker::{Failure, Worker, ghostscript};
use std::fs::File;
use std::io::{self, Read, Seek};
use std::ops::Range;

const MOST_PAGES: usize = 20_000;
const STARTING: &str = "start the PDF reader";
const WORKER_FAILED: &str = "it is damaged, or past the limits of time and memory";

/// A PDF with a worker reading it.
struct OpenPdf<'a> {
    file: File,
    settings: &'a PrintSettings,
    worker: Worker<PdfSetter>,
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
) -> Result<(Worker<PdfSetter>, PageCount)> {
    pdf.rewind().map_err(reading)?;
    let mut worker = Worker::start(&[pdf], None).doing(STARTING)?;
    let count = match worker.ask(&Request::open(settings)) {
        Ok(Reply::Opened(count)) => count,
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

    /// `None` if the worker failed, which is then replaced.
    fn ask(&mut self, sources: &[Source]) -> Result<Option<TypesetForm>> {
        match self.worker.ask(&Request::Form(sources.into())) {
            Ok(Reply::Form(Some(form))) => return Ok(Some(*form)),
            Err(Failure::Cancelled) => return Err(Error::Cancelled),
            _ => self.worker = start_worker(&self.file, self.settings)?.0,
        }
        Ok(None)
    }

    /// The form that holds the pages at `indices`, after so many `empty` places.
    fn form(&mut self, empty: usize, indices: Range<usize>) -> Result<Typeset> {
        let mut sources = vec![Source::Nothing; empty];
        sources.extend(indices.clone().map(Source::Own));
        let first_try = self.ask(&sources)?;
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
                *source = Source::Redrawn(bytes);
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
        let doubts = reasons
            .into_iter()
            .map(|(doubt, is_whole)| after_redrawing(doubt, is_whole.filter(|_| is_mended)));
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
    let mut pdf = OpenPdf::open_or_redraw(file, settings, collator)?;
    let imposition = settings.own_imposition();
    let per_form = imposition.pages_per_form.max(1);
    let used = imposition.labels.map_or(0, |labels| labels.used);
    let places = used + pdf.pages;
    collator.expect(places.div_ceil(per_form) as u64)?;
    for (number, first) in (1..).zip((0..places).step_by(per_form)) {
        if collator.skips_next() {
            continue;
        }
        let indices = first.saturating_sub(used)..places.min(first + per_form) - used;
        let mut form = pdf.form(used.saturating_sub(first), indices)?;
        while form.page.tail == Tail::Continues {
            collator.add(form.page, form.findings, 1)?;
            form = pdf.next_slice(number)?;
        }
        collator.add(form.page, form.findings, 1)?;
    }
    Ok(())
}
