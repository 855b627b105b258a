//! Decides whether a stream passes or is translated, and sends it that way.

use super::foreign::{self, Author, examine, findings_of};
use super::optimiser::{optimise, record_on_roll};
use super::page_lines::with_form_feeds;
use super::passing::Passing;
use super::selection::{no_pages_to_choose, selected_pages};
use super::shifting::shifted;
use super::suiting::if_unsuited;
use super::survey::Survey;
use super::translate::Adjustments;
use crate::input::{Stream, first_commands};
use crate::machine::{Origin, Panel, printer_for};
use crate::output::Recorder;
use crate::printer::{Head, Language, Model};
use crate::report::{Finding, Result, Stop, reading};
use crate::settings::{Kinds, PrintSettings, Translate, table};

enum StreamRoute {
    /// In the printer's own commands, with what speaks against it.
    Pass(Option<Finding>),
    /// With what it does on its author's printer.
    Translate(Box<Survey>),
}

pub fn record(mut stream: Stream, settings: &PrintSettings, recorder: &mut Recorder) -> Result<()> {
    if settings.sends_regardless() {
        recorder.note(not_done_regardless(settings));
    } else if let Some(lines) = settings.text.page_lines {
        let start = first_commands(&mut stream.bytes)?;
        let reader = printer_for(stream.origin, &mut stream.bytes, &start, &mut Panel::default());
        stream.bytes = with_form_feeds(&mut stream.bytes, &reader.map_err(reading)?, lines)?;
    }
    match route(&mut stream, settings)? {
        StreamRoute::Translate(survey) => {
            foreign::translate(&mut stream.bytes, *survey, settings, recorder)
        }
        StreamRoute::Pass(doubt) => {
            stream.check_sense(&settings.target.model)?;
            recorder.note(doubt);
            pass(stream, settings, recorder)
        }
    }
}

/// A job that asks both to be changed and to be sent as it is.
fn not_done_regardless(settings: &PrintSettings) -> Option<Finding> {
    let options = &settings.options;
    let is_moved = options.is_chosen(&table::OFFSET_X) || options.is_chosen(&table::OFFSET_Y);
    let cause = "the offsets and PageLines cannot be honoured for a stream that is sent as it is";
    let is_asked =
        (is_moved && settings.target.paper.has_offsets()) || options.is_chosen(&table::PAGE_LINES);
    is_asked.then(|| Finding::stop(Stop::Options, cause, "leave them out, or set Translate=Auto"))
}

fn is_always(settings: &PrintSettings) -> bool {
    settings.options.value(&table::TRANSLATE) == Translate::Always
}

fn route(stream: &mut Stream, settings: &PrintSettings) -> Result<StreamRoute> {
    let model = &settings.target.model;
    if settings.sends_regardless() {
        return Ok(StreamRoute::Pass(None));
    }
    let origin = stream.origin;
    let author = match origin {
        Origin::Unread(_) | Origin::Unknown => return Ok(StreamRoute::Pass(origin.finding())),
        Origin::WithPcl => Author::Other(origin, Head::Nine),
        Origin::Surely(language) | Origin::Perhaps(language) | Origin::Escapes(language)
            if language != model.language || stream.is_for_thermal =>
        {
            if origin != Origin::Surely(language) && !is_always(settings) {
                return Ok(StreamRoute::Pass(Some(seems_foreign(language, model))));
            }
            Author::Other(Origin::Surely(language), Head::Nine)
        }
        _ => {
            stream.check_sense(model)?;
            if let Some(survey) = if_unsuited(stream, settings)? {
                return Ok(StreamRoute::Translate(Box::new(survey)));
            }
            if !needs_pages(stream, settings) {
                return Ok(StreamRoute::Pass(None));
            }
            Author::Own
        }
    };
    Ok(StreamRoute::Translate(Box::new(examine(&mut stream.bytes, author, settings)?)))
}

/// Whether the job asks for what no change of its commands can do.
fn needs_pages(stream: &Stream, settings: &PrintSettings) -> bool {
    // A receipt printer has no way to borrow a table for one character and give it back.
    (settings.target.model.rules().is_for_receipts && stream.conversion.is_some())
        || (settings.preferences.runs_on() && settings.target.paper.has_offsets())
        || !settings.moves.is_empty()
}

fn pass(mut stream: Stream, settings: &PrintSettings, recorder: &mut Recorder) -> Result<()> {
    recorder.note(std::mem::take(&mut stream.findings));
    let may_change = !settings.sends_regardless();
    let optimises = may_change && is_always(settings);
    let shifts = may_change && settings.target.paper.has_offsets();
    let selects = !settings.order.is_as_written();
    if settings.target.model.rules().is_for_receipts {
        stream.conversion = None;
    }
    if settings.preferences.runs_on() && (optimises || (selects && may_change)) {
        return record_on_roll(&mut stream, settings, recorder);
    }
    let options = &settings.options;
    recorder.note(if optimises {
        options.findings_when_translated()
    } else {
        options.findings(Kinds::PREPARED)
    });
    if settings.preferences.runs_on() || !(optimises || shifts || selects) {
        recorder.note(selects.then(no_pages_to_choose));
        return Passing::as_job(settings).send_adapted(&mut stream, recorder);
    }
    let mut whole = recorder.scratch()?;
    Passing::once(settings).send_adapted(&mut stream, &mut whole)?;
    let mut whole = whole.finish()?;
    if optimises || shifts {
        let mut bytes = whole.stream;
        let mut changes = Adjustments::new();
        if optimises {
            bytes = optimise(bytes, settings)?;
        }
        if shifts {
            let Some(moved) = shifted(&mut bytes, settings, &mut changes)? else {
                let survey = examine(&mut stream.bytes, Author::Own, settings)?;
                return foreign::translate(&mut stream.bytes, survey, settings, recorder);
            };
            bytes = moved;
        }
        let mut changed = recorder.scratch()?;
        changed.note(whole.report.findings);
        changed.note(findings_of(&changes, settings));
        Passing::once(settings).send(&mut bytes, &mut changed)?;
        whole = changed.finish()?;
    }
    let mut chosen = selected_pages(whole, &settings.order, recorder)?;
    Passing::as_job(settings).send(&mut chosen, recorder)
}

fn seems_foreign(language: Language, model: &Model) -> Finding {
    let kind = if language == model.language { " for a thermal printer" } else { "" };
    let cause = format!(
        "the stream may be {}{kind}, which the {} would misread",
        language.rules().name,
        model.name
    );
    Finding::stop(
        Stop::Language,
        cause,
        "if it is, set Translate=Always; if not, set Translate=Never",
    )
}
