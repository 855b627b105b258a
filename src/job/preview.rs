//! A printer's stream into preview files. The stream is run once to measure it, once to draw it.

use crate::files::Spool;
use crate::files::pdf::PdfExtras;
use crate::machine::Sheet;
use crate::output::Index;
use crate::printer::{Length, Model};
use crate::render::{Background, Finished, RECEIPT_MARGIN, Renderer, Roll};
use crate::report::{Context, Finding, Findings, Result, reading};
use crate::settings::PreviewSettings;
use crate::stream::{Measures, geometry, run, survey_for};
use std::io::{self, Read, Seek, Write};

const MOST_PAGES: u64 = 20_000;

/// Where preview files go.
pub trait Destination {
    /// Called once, before anything is drawn.
    fn expect(&mut self, pages: u64) -> Result<()>;
    /// `number` is given if there is a file for each of several pages.
    fn deliver(&mut self, file: Finished, number: Option<u64>) -> Result<()>;
    fn page_done(&mut self) {}
    /// What a PDF is to carry besides its pages.
    fn heading(&mut self) -> PdfExtras {
        PdfExtras::default()
    }
}

/// For a preview that is one file.
pub struct OneFile<W>(pub W);

impl<W: Write> Destination for OneFile<W> {
    fn expect(&mut self, _: u64) -> Result<()> {
        Ok(())
    }

    fn deliver(&mut self, mut file: Finished, _: Option<u64>) -> Result<()> {
        io::copy(&mut file, &mut self.0).map(drop).doing("write the preview")
    }
}

pub fn preview(
    source: &mut Spool,
    settings: &PreviewSettings,
    destination: &mut dyn Destination,
) -> Result<Findings> {
    let background = settings.load_background()?;
    let mut survey = survey_for(source, settings, MOST_PAGES)?;
    let mut findings = Findings::from_iter(survey.notes_for_preview());
    let source = survey.in_utf8.as_mut().unwrap_or(source);
    findings.extend(draw(source, &survey.measures, settings, background.as_ref(), destination)?);
    Ok(findings)
}

/// For a job's own stream, whose `index` has its measures.
pub fn draw_recording(
    stream: &mut Spool,
    index: impl Read + Seek,
    model: &Model,
    settings: &PreviewSettings,
    destination: &mut dyn Destination,
) -> Result<Findings> {
    let measures =
        Measures::of_index(model, &settings.panel, Index::open(index).map_err(reading)?)?;
    let background = settings.load_background()?;
    draw(stream, &measures, settings, background.as_ref(), destination)
}

/// For a stream that has been measured.
pub fn draw(
    source: &mut Spool,
    measures: &Measures,
    settings: &PreviewSettings,
    background: Option<&Background>,
    destination: &mut dyn Destination,
) -> Result<Findings> {
    let mut findings = Findings::default();
    let geometry = geometry(source, measures, settings, &mut findings)?;
    let shown = if settings.keep_blank_forms { 0..measures.forms } else { measures.inked.clone() };
    let longest = settings.look.longest_page(geometry.width);
    let mut pages = shown.end - shown.start;
    if measures.panel.is_roll {
        pages = 0;
        each_page_of_roll(source, measures, longest, &mut |_| {
            pages += 1;
            Ok(())
        })?;
    }
    destination.expect(pages.max(1))?;
    let mut renderer = Renderer::new(&settings.look, geometry, background, destination.heading())?;
    let mut number = 0;
    let mut draw_page = |sheet: &Sheet| {
        number += 1;
        if settings.only_page.is_some_and(|only| only != number) {
            return Ok(());
        }
        if let Some(file) = renderer.page(sheet)? {
            destination.deliver(file, (pages > 1).then_some(number))?;
        }
        destination.page_done();
        Ok(())
    };
    if pages == 0 {
        findings.add(Finding::note("the stream prints nothing", "the preview is one blank form"));
        draw_page(&Sheet { length: settings.paper.length, ..Sheet::default() })?;
    } else if measures.panel.is_roll {
        each_page_of_roll(source, measures, longest, &mut draw_page)?;
    } else {
        let mut forms = 0;
        run(source, &measures.model, &measures.panel, |sheet| {
            forms += 1;
            if shown.contains(&(forms - 1)) { draw_page(&sheet) } else { Ok(()) }
        })?;
    }
    findings.extend(renderer.findings());
    if let Some(file) = renderer.finish()? {
        destination.deliver(file, None)?;
    }
    Ok(findings)
}

fn each_page_of_roll(
    source: &mut Spool,
    measures: &Measures,
    longest: Length,
    take: &mut dyn FnMut(&Sheet) -> Result<()>,
) -> Result<()> {
    let Measures { model, panel, .. } = measures;
    let margin = RECEIPT_MARGIN * i32::from(model.rules().is_for_receipts);
    let mut roll = Roll::new(longest - margin * 2, model.head, margin);
    let summary = run(source, model, panel, |form| roll.add(form).iter().try_for_each(&mut *take))?;
    roll.finish(summary.stopped_at).iter().try_for_each(take)
}
