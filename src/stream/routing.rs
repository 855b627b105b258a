//! Decides whether a stream passes, is translated or is planned anew, and sends it that way.

use super::passing::Passing;
use super::selection::{no_pages_to_choose, selected_pages};
use super::{foreign, optimiser};
use crate::input::Stream;
use crate::machine::Origin;
use crate::output::Recorder;
use crate::printer::{Language, Model};
use crate::report::{Finding, Result, Stop};
use crate::settings::{Kinds, PrintSettings, Translate, table};

enum Route {
    /// With what speaks against it.
    Pass(Option<Finding>),
    Translate(Origin),
    /// It is in the printer's own language.
    Optimise,
}

pub fn record(mut stream: Stream, settings: &PrintSettings, recorder: &mut Recorder) -> Result<()> {
    let model = &settings.target.model;
    let origin = match route(&stream, settings) {
        Route::Translate(origin) => origin,
        Route::Optimise => {
            stream.check_sense(model)?;
            recorder.note(std::mem::take(&mut stream.findings));
            return optimiser::record(&mut stream, settings, recorder);
        }
        Route::Pass(doubt) => {
            stream.check_sense(model)?;
            recorder.note(doubt);
            return pass(stream, settings, recorder);
        }
    };
    let is_own = origin == Origin::Surely(model.language) && !stream.is_for_thermal;
    let survey = foreign::examine(&mut stream.bytes, origin, is_own.then_some(*model), settings)?;
    foreign::translate(&mut stream.bytes, &survey, settings, recorder)
}

fn route(stream: &Stream, settings: &PrintSettings) -> Route {
    let model = &settings.target.model;
    if settings.sends_regardless() {
        return Route::Pass(None);
    }
    let is_always = settings.options.value(&table::TRANSLATE) == Translate::Always;
    let origin = stream.origin;
    let (language, is_sure) = match origin {
        Origin::Surely(language) => (language, true),
        Origin::Perhaps(language) | Origin::Escapes(language) => (language, false),
        Origin::WithPcl => return Route::Translate(origin),
        Origin::Unknown if !settings.moves.is_empty() => (model.language, true),
        Origin::Unread(_) | Origin::Unknown => return Route::Pass(origin.finding()),
    };
    if language != model.language || stream.is_for_thermal {
        return if is_sure || is_always {
            Route::Translate(Origin::Surely(language))
        } else {
            Route::Pass(Some(seems_foreign(language, model)))
        };
    }
    if !settings.moves.is_empty() {
        return Route::Translate(Origin::Surely(language));
    }
    // It has no way to borrow a table for one character and give it back.
    if model.rules().is_for_receipts && stream.conversion.is_some() {
        return Route::Translate(Origin::Surely(language));
    }
    // Where paper runs on, only a translation has pages.
    let needs_pages = settings.preferences.runs_on() && !settings.order.is_as_written();
    if is_always || needs_pages { Route::Optimise } else { Route::Pass(None) }
}

fn pass(mut stream: Stream, settings: &PrintSettings, recorder: &mut Recorder) -> Result<()> {
    recorder.note(std::mem::take(&mut stream.findings));
    recorder.note(settings.options.findings(Kinds::PREPARED));
    if settings.target.paper.has_offsets() && !settings.sends_regardless() {
        let cause = "the stream is sent as it is, so no offset or alignment moves it";
        recorder.note([Finding::note(cause, "to move it, set Translate=Always")]);
    }
    if settings.target.model.rules().is_for_receipts {
        stream.conversion = None;
    }
    if settings.order.is_as_written() {
        return Passing::as_job(settings).send_adapted(&mut stream, recorder);
    }
    if settings.preferences.runs_on() {
        recorder.note([no_pages_to_choose()]);
        return Passing::as_job(settings).send_adapted(&mut stream, recorder);
    }
    let mut whole = recorder.scratch()?;
    Passing::once(settings).send_adapted(&mut stream, &mut whole)?;
    let mut chosen = selected_pages(whole.finish()?, &settings.order, recorder)?;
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
