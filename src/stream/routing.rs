//! Decides whether a stream passes, is translated or is planned anew, and sends it that way.

use super::passing::Passing;
use super::{foreign, optimiser};
use crate::input::Stream;
use crate::machine::Origin;
use crate::output::Recorder;
use crate::printer::{Language, Model};
use crate::report::{Finding, Result, Stop};
use crate::settings::{ControlCodes, Kinds, PrintSettings, Translate, table};

#[derive(PartialEq, Eq)]
enum Route {
    /// With what speaks against it.
    Pass(Option<Finding>),
    Translate(Origin),
    /// It is in the printer's own language.
    Optimise,
}

pub fn record(mut stream: Stream, settings: &PrintSettings, recorder: &mut Recorder) -> Result<()> {
    let model = &settings.target.model;
    if settings.control_codes == ControlCodes::Printer {
        recorder.note(settings.options.findings(Kinds::PREPARED));
        return Passing::as_job(settings).send(&mut stream.bytes, recorder);
    }
    let route = route(&stream, settings);
    if let Route::Translate(origin) = route {
        let survey = foreign::examine(&mut stream.bytes, origin, None, settings)?;
        return foreign::translate(&mut stream.bytes, &survey, settings, recorder);
    }
    stream.check_sense(model)?;
    recorder.note(std::mem::take(&mut stream.findings));
    if let Route::Pass(doubt) = &route {
        recorder.note(doubt.clone());
    }
    // It has no way to borrow a table for one character and give it back.
    if model.rules().is_for_receipts && stream.conversion.is_some() {
        if settings.options.value(&table::TRANSLATE) == Translate::Never {
            return Passing::as_job(settings).send(&mut stream.bytes, recorder);
        }
        let own = Origin::Surely(model.language);
        let survey = foreign::examine(&mut stream.bytes, own, Some(*model), settings)?;
        return foreign::translate(&mut stream.bytes, &survey, settings, recorder);
    }
    if route == Route::Optimise {
        return optimiser::record(&mut stream, settings, recorder);
    }
    recorder.note(settings.options.findings(Kinds::PREPARED));
    Passing::as_job(settings).send_adapted(&mut stream, recorder)
}

fn route(stream: &Stream, settings: &PrintSettings) -> Route {
    let model = &settings.target.model;
    let wanted = settings.options.value(&table::TRANSLATE);
    let origin = stream.origin;
    let (language, is_sure) = match origin {
        Origin::Surely(language) => (language, true),
        Origin::Perhaps(language) | Origin::Escapes(language) => (language, false),
        Origin::WithPcl if wanted != Translate::Never => return Route::Translate(origin),
        Origin::WithPcl => (Language::Pcl, true),
        Origin::Unread(_) | Origin::Unknown => return Route::Pass(origin.finding()),
    };
    let is_own = language == model.language && !stream.is_for_thermal;
    let is_emulated = model.emulations.contains(&language);
    match wanted {
        Translate::Always if is_own => Route::Optimise,
        _ if is_own => Route::Pass(None),
        Translate::Always => Route::Translate(Origin::Surely(language)),
        Translate::Auto if is_sure && !is_emulated => Route::Translate(origin),
        _ => Route::Pass(Some(seems_foreign(language, model))),
    }
}

fn seems_foreign(language: Language, model: &Model) -> Finding {
    let kind = if language == model.language { " for a thermal printer" } else { "" };
    let cause = format!(
        "the stream looks like {}{kind}, and is sent to the {} as it is",
        language.rules().name,
        model.name
    );
    Finding::stop(Stop::Language, cause, "set Translate=Always")
}
