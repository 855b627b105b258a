//! Decides whether a prepared stream is translated, and what to say if it seems foreign and is not.

use crate::machine::{Origin, is_for_thermal, recognise, stumbles};
use crate::printer::{Head, Language, Model, permissive_model};
use crate::report::Warning;
use crate::settings::{PrintSettings, Translate, table};

/// So many kinds of command that a printer lacks settle that the stream is not for it.
const SURE_STUMBLES: usize = 2;

#[derive(Debug, PartialEq, Eq)]
pub enum Route {
    Send {
        warning: Option<Warning>,
    },
    Translate(Origin),
    /// It is in the printer's own language.
    Optimise,
}

pub fn route(start: &[u8], settings: &PrintSettings) -> Route {
    let model = &settings.target.model;
    let wanted = settings.options.value(&table::TRANSLATE);
    let origin = match settings.options.value(&table::INPUT_LANGUAGE) {
        Some(language) => Origin::Surely(language),
        None => for_this_printer(recognise(start), start, model),
    };
    let (language, is_sure) = match origin {
        Origin::Surely(language) => (language, true),
        Origin::Perhaps(language) | Origin::Escapes(language) => (language, false),
        Origin::WithPcl if wanted != Translate::Never => return Route::Translate(origin),
        Origin::WithPcl => (Language::Pcl, true),
        Origin::Unread(_) | Origin::Unknown => return Route::Send { warning: origin.warning() },
    };
    let is_own = language == model.language && !is_for_thermal(start, model);
    let is_emulated = model.emulations.contains(&language);
    match wanted {
        Translate::Always if is_own => Route::Optimise,
        _ if is_own => Route::Send { warning: None },
        Translate::Always => Route::Translate(Origin::Surely(language)),
        Translate::Auto if is_sure && !is_emulated => Route::Translate(origin),
        _ => Route::Send { warning: Some(warning(language, model)) },
    }
}

/// Epson's language and IBM's share much, and both share some with the rest. What a printer can
/// read is taken for its own.
fn for_this_printer(origin: Origin, start: &[u8], model: &Model) -> Origin {
    let own = Origin::Surely(model.language);
    let here = || stumbles(start, model);
    // Stray codes trouble every printer alike, and tell nothing.
    let beyond = |language| {
        let there = [Head::Nine, Head::TwentyFour]
            .map(|head| stumbles(start, &permissive_model(language, head, false)));
        here().saturating_sub(there[0].min(there[1]))
    };
    match origin {
        Origin::Escapes(language) if language == model.language => own,
        Origin::Escapes(Language::Epson) if beyond(Language::Epson) == 0 => own,
        Origin::Unknown if here() == 0 => own,
        Origin::Escapes(language) if beyond(language) >= SURE_STUMBLES => Origin::Surely(language),
        other => other,
    }
}

fn warning(language: Language, model: &Model) -> Warning {
    let kind = if language == model.language { " for a thermal printer" } else { "" };
    let panel = match model.emulations.contains(&language) {
        true => ", unless the printer's panel is set to that",
        false => "",
    };
    let cause = format!(
        "the stream looks like {}{kind}, and is sent to the {} as it is",
        language.rules().name,
        model.name
    );
    Warning::new(cause, format!("set Translate=Always{panel}"))
}
