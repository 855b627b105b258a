//! Sends each kind of input its own way, into one recording.

use super::{pdf, picture, table};
use crate::input::{Input, Text};
use crate::layout::{raster, text};
use crate::output::{Collator, Recorder, Recording, Workspace, check_limit, collate};
use crate::plan::Preferences;
use crate::printer::Repertoire;
use crate::report::{Finding, Result, Stop};
use crate::settings::{Kinds, PageOrder, PrintSettings};
use crate::stream;
use std::fs::File;
use std::io::{BufRead, Read};

/// Prepares text, raster, PDF, a picture or another program's stream, whole. Nothing is sent.
pub fn prepare(
    source: &mut dyn Read,
    settings: &PrintSettings,
    workspace: Workspace,
) -> Result<Recording> {
    let input = Input::of(source, &settings.hints())?;
    prepare_with(settings, workspace, |recorder| match input {
        Input::Raster(mut rows) => record_raster(&mut rows, settings, recorder),
        Input::Pdf(file) => {
            record_scenes(settings, recorder, |collator| pdf::pages(file, settings, collator))
        }
        Input::Picture(file) => record_picture(file, settings, recorder),
        Input::Text(text) => match settings.fields() {
            [] => record_text(text, settings, recorder),
            fields => table::record(text, fields, settings, recorder),
        },
        Input::Stream(stream) => stream::record(stream, settings, recorder),
    })
}

/// For a job that is no document, such as the test page.
pub fn prepare_with(
    settings: &PrintSettings,
    workspace: Workspace,
    record: impl FnOnce(&mut Recorder) -> Result<()>,
) -> Result<Recording> {
    let mut recorder = Recorder::new(settings, workspace)?;
    record(&mut recorder)?;
    let mut recording = recorder.finish()?;
    if recording.report.pages == 0 && !settings.order.ranges.is_empty() && !settings.is_imposed {
        let cause = "the pages that are asked for are not in the document";
        recording.report.findings.add(Finding::stop(Stop::Options, cause, "choose others"));
    }
    Ok(recording)
}

fn record_raster(
    rows: &mut dyn BufRead,
    settings: &PrintSettings,
    recorder: &mut Recorder,
) -> Result<()> {
    let kind = if settings.is_imposed { Kinds::PICTURES } else { Kinds::RASTER };
    recorder.note(settings.options.findings(kind));
    recorder.note(form_needs_a_pdf("a raster", settings));
    let repertoire = Repertoire::new(&settings.target.model, &settings.preferences.code_pages);
    let typesetter = settings.typesetter(&repertoire);
    record_pictures(true, settings, recorder, |collator| {
        let sink = &mut |page, findings, copies| collator.add(page, findings, copies);
        raster::pages(rows, &settings.target, settings.imposition.scaling, &typesetter, sink)
    })
}

fn record_picture(file: File, settings: &PrintSettings, recorder: &mut Recorder) -> Result<()> {
    recorder.note(form_needs_a_pdf("a picture", settings));
    record_scenes(settings, recorder, |collator| picture::pages(&file, settings, collator))
}

fn form_needs_a_pdf(kind: &str, settings: &PrintSettings) -> Option<Finding> {
    let description = &settings.options.form()?.description;
    let cause = if description.blank.is_some() {
        format!(
            "the form's blank cannot be left out of {kind}, and would print over the stationery"
        )
    } else if !description.moves.is_empty() {
        format!("the form's moves cannot be made in {kind}")
    } else {
        return None;
    };
    Some(Finding::stop(Stop::Layout, cause, "send the PDF itself"))
}

fn record_scenes(
    settings: &PrintSettings,
    recorder: &mut Recorder,
    make_pages: impl FnOnce(&mut Collator) -> Result<()>,
) -> Result<()> {
    recorder.note(settings.options.findings(Kinds::PDF));
    let only_dots = !settings.pdf_text.may_use_printer(&settings.picture)
        && settings.imposition.label.is_empty();
    record_pictures(only_dots, settings, recorder, make_pages)
}

fn record_pictures(
    only_dots: bool,
    settings: &PrintSettings,
    recorder: &mut Recorder,
    make_pages: impl FnOnce(&mut Collator) -> Result<()>,
) -> Result<()> {
    if settings.is_imposed && settings.imposition.labels.is_some() {
        let cause = "Labels cannot be honoured for pages that CUPS has laid out";
        recorder.note([Finding::stop(Stop::Options, cause, "send a PDF, or text")]);
    }
    let order = if settings.is_imposed { &PageOrder::default() } else { &settings.order };
    collate(&Preferences { only_dots, ..settings.preferences.clone() }, order, recorder, make_pages)
}

fn record_text(mut text: Text, settings: &PrintSettings, recorder: &mut Recorder) -> Result<()> {
    let PrintSettings { target, preferences, order, .. } = settings;
    recorder.note(settings.options.findings(Kinds::TEXT));
    recorder.note(std::mem::take(&mut text.findings));
    let repertoire = Repertoire::new(&target.model, &preferences.code_pages);
    collate(preferences, order, recorder, |collator| {
        let check = &|pages| check_limit(pages, order).map(drop);
        let sink = &mut |page, findings| collator.add(page, findings, 1);
        let findings = text::pages(text, target, &settings.text, &repertoire, check, sink)?;
        collator.note(findings);
        Ok(())
    })
}
