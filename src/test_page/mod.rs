//! The test page.
//!
//! Takes a printer's settings, and gives a stream. Each thing that pinfeed assumes of the printer
//! is a numbered sample, beside what it should look like and the option to set if it does not.

mod commands;
mod head;
mod position;
mod receipt;
mod sheets;

use crate::output::Recorder;
use crate::page::Page;
use crate::plan::{Planner, Preferences, Probe};
use crate::printer::{DoubleByte, Model, Quirks};
use crate::report::{Context, Error, Result, SENDING};
use crate::settings::PrintSettings;
use sheets::Sheets;

pub fn record(settings: &PrintSettings, recorder: &mut Recorder) -> Result<()> {
    let model = &settings.target.model;
    if model.rules().is_for_receipts {
        let pages = [(receipt::page(settings), Vec::new())];
        return plan(Planner::new(model, &settings.preferences), &pages, recorder);
    }
    // The page must be right on a printer that lacks what it tries, so it leans on none of it.
    let preferences = Preferences {
        plain: true,
        typeface: None,
        code_pages: Vec::new(),
        ..settings.preferences.clone()
    };
    let mut sheets = Sheets::new(model, &settings.target.paper).ok_or_else(|| {
        Error::Usage("the test page needs 3.5 by 1 in to print on; choose a larger PageSize".into())
    })?;
    position::top(&mut sheets);
    head::pins(&mut sheets);
    head::graphics(&mut sheets);
    commands::type_styles(&mut sheets);
    commands::moves(&mut sheets);
    commands::feeds(&mut sheets, !preferences.runs_on());
    commands::double_byte(&mut sheets);
    commands::code_pages(&mut sheets, &settings.preferences.code_pages);
    position::foot(&mut sheets);
    // On a unit with no double-byte mode to leave, that costs one stray dot.
    let may_pair = model.suffers(Quirks::MAY_PAIR_BYTES).then(DoubleByte::default);
    let model = &Model { double_byte: model.double_byte.or(may_pair), ..*model };
    plan(Planner::new(model, &preferences), &sheets.finish(), recorder)
}

fn plan(mut planner: Planner, pages: &[(Page, Vec<Probe>)], recorder: &mut Recorder) -> Result<()> {
    let mut bytes = Vec::new();
    for (page, probes) in pages {
        planner.page(page, probes, &mut bytes).doing(SENDING)?;
    }
    planner.finish(&mut bytes).doing(SENDING)?;
    recorder.add_bytes(&bytes)
}
