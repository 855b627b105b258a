//! A printer's stream into preview files. The stream is run once to measure it, once to draw it.

use super::Spool;
use crate::error::{Error, Result, reading};
use crate::machine::{Machine, Panel, Sheet, Summary, detect};
use crate::printer::{Length, Model, Paper};
use crate::render::{Finished, Geometry, Renderer, Stationery};
use crate::settings::PreviewSettings;
use crate::sys::is_cancelled;
use std::io::Seek;
use std::ops::Range;

pub const MOST_PAGES: u64 = 20_000;
const NARROW_CARRIAGE: Length = Length::inches(8);
const WIDE_FORM: Length = Length::fraction(119, 8);
const TRACTOR_STRIP: Length = Length::fraction(1, 2);

/// Where preview files go.
pub trait Destination {
    /// Called once, before anything is drawn.
    fn expect(&mut self, pages: u64) -> Result<()>;
    /// `number` is given if there is a file for each of several pages.
    fn deliver(&mut self, file: Finished, number: Option<u64>) -> Result<()>;
    fn page_done(&mut self) {}
}

/// What one run of a stream shows.
pub struct Survey {
    pub model: Model,
    pub panel: Panel,
    pub forms: u64,
    /// From the first form with ink to the last.
    pub inked: Range<u64>,
    pub ink_width: Length,
    pub summary: Summary,
}

fn run(
    source: &mut Spool,
    model: &Model,
    panel: &Panel,
    mut take: impl FnMut(Sheet) -> Result<()>,
) -> Result<Summary> {
    source.rewind().map_err(reading)?;
    let mut machine = Machine::new(model, panel);
    let mut reader = machine.reader(source);
    while let Some(next) = reader.read().map_err(reading)? {
        if is_cancelled() {
            return Err(Error::Cancelled);
        }
        machine
            .run(&next.command, next.offset, next.bytes)
            .map_err(|error| Error::Document(error.to_string()))?;
        machine.take_sheets().into_iter().try_for_each(&mut take)?;
    }
    let (sheets, summary) = machine.finish();
    sheets.into_iter().try_for_each(take).map(|()| summary)
}

fn measure(source: &mut Spool, model: Model, panel: Panel, most_forms: u64) -> Result<Survey> {
    let (mut forms, mut inked, mut ink_width) = (0, None::<Range<u64>>, Length::ZERO);
    let summary = run(source, &model, &panel, |sheet| {
        forms += 1;
        if sheet.has_ink() {
            inked = Some(inked.as_ref().map_or(forms - 1, |inked| inked.start)..forms);
            ink_width = ink_width.max(sheet.ink_width());
        }
        if forms > most_forms {
            return Err(Error::Document(format!(
                "the stream fills more than the limit of {most_forms} forms; split it into parts"
            )));
        }
        Ok(())
    })?;
    Ok(Survey { model, panel, forms, inked: inked.unwrap_or_default(), ink_width, summary })
}

/// Runs the stream on the model given, or on the one that it was written for.
pub fn survey(source: &mut Spool, settings: &PreviewSettings, most_forms: u64) -> Result<Survey> {
    let mut panel = settings.panel.clone();
    if let Some(model) = settings.model {
        return measure(source, model, panel, most_forms);
    }
    let wide = detect(source, &mut panel).map_err(reading)?;
    let narrow = Model { carriage: NARROW_CARRIAGE, ..wide };
    let mut survey = measure(source, wide, panel.clone(), most_forms)?;
    // Lines that overrun even a wide carriage leave the wrapping to the printer, so they show
    // nothing of its width.
    let overruns = survey.summary.wrapped_lines > 0
        && survey.ink_width > wide.carriage - Length::fraction(1, 2);
    let paper_is_narrow = settings.paper_is_known && settings.paper.width <= narrow.widest_paper();
    if survey.ink_width <= NARROW_CARRIAGE
        || overruns
        || (paper_is_narrow && survey.ink_width > settings.paper.reach(&wide))
    {
        survey = measure(source, narrow, panel, most_forms)?;
    }
    log::info!(
        "reading the stream as {}; choose another printer with --model",
        describe(&survey.model)
    );
    Ok(survey)
}

pub fn describe(model: &Model) -> String {
    format!("{}-pin {} with a carriage of {}", model.head.pins(), model.language(), model.carriage)
}

/// Paper wide enough for all the ink.
fn geometry(survey: &Survey, settings: &PreviewSettings) -> Geometry {
    let (model, mut paper) = (&survey.model, settings.paper);
    let holds_ink = |paper: &Paper| paper.side_margin(model) + survey.ink_width <= paper.width;
    if !holds_ink(&paper) {
        if settings.paper_is_known {
            log::warn!(
                "the print is {} wide and runs off the paper; the preview's page is widened to show it",
                survey.ink_width
            );
        }
        paper.width =
            if model.carriage > NARROW_CARRIAGE { WIDE_FORM } else { Paper::default().width };
    }
    let (mut width, mut left) = (paper.width, paper.side_margin(model));
    if settings.look.stationery != Stationery::Plain && left < TRACTOR_STRIP {
        (width, left) = (width + TRACTOR_STRIP * 2, left + TRACTOR_STRIP);
    }
    Geometry { head: model.head, width, left, top: paper.top_margin() }
}

pub fn preview(
    source: &mut Spool,
    settings: &PreviewSettings,
    destination: &mut dyn Destination,
) -> Result<()> {
    let survey = survey(source, settings, MOST_PAGES)?;
    survey.summary.warnings.iter().for_each(|warning| log::warn!("{warning}"));
    let shown = if settings.keep_blank_forms { 0..survey.forms } else { survey.inked.clone() };
    let pages = shown.end - shown.start;
    destination.expect(pages.max(1))?;
    let mut renderer = Renderer::new(&settings.look, geometry(&survey, settings))?;
    let mut draw = |sheet: &Sheet, number: u64| {
        if let Some(file) = renderer.page(sheet)? {
            destination.deliver(file, (pages > 1).then_some(number))?;
        }
        destination.page_done();
        Ok(())
    };
    let mut form = 0;
    run(source, &survey.model, &survey.panel, |sheet| {
        form += 1;
        if shown.contains(&(form - 1)) { draw(&sheet, form - shown.start) } else { Ok(()) }
    })?;
    if pages == 0 {
        log::warn!("the stream prints nothing; the preview is one blank form");
        draw(&Sheet { length: settings.paper.length, ..Sheet::default() }, 1)?;
    }
    renderer.finish()?.map_or(Ok(()), |file| destination.deliver(file, None))
}
