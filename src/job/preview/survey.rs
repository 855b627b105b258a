//! Runs a stream to learn which printer it is for, how many forms it fills and what is wrong in it.

use super::script::{Script, script};
use crate::error::{Error, Result, reading};
use crate::job::spool::Spool;
use crate::language::foreign_language;
use crate::machine::{Machine, Panel, Sheet, Summary, Warning, detect};
use crate::printer::{Features, Head, Language, Length, Model, permissive_model};
use crate::settings::PreviewSettings;
use crate::sys::is_cancelled;
use std::io::{Cursor, Read, Seek};
use std::ops::Range;
use std::rc::Rc;

pub const NARROW_CARRIAGE: Length = Length::inches(8);
/// Another language shows itself long before this, and so do lines with no ends.
const START_BYTES: u64 = 64 * 1024;
/// So many of its commands settle it even where our own parser found nothing wrong.
const SURE_SIGNS: usize = 3;
/// Noise has a few of any language's commands, among every kind of fault.
const FAULTS_PER_SIGN: usize = 6;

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

impl Survey {
    fn travel(&self) -> Length {
        self.ink_width.max(self.summary.furthest)
    }

    /// Lines that overrun even a wide carriage leave the wrapping to the printer, so they show
    /// nothing of its width.
    fn overruns(&self) -> bool {
        self.summary.wrapped_lines > 0
            && self.travel() > self.model.carriage - Length::fraction(1, 2)
    }
}

pub fn run(
    source: &mut (impl Read + Seek),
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

fn measure(
    source: &mut (impl Read + Seek),
    model: Model,
    panel: Panel,
    most_forms: u64,
) -> Result<Survey> {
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
    let mut start = Vec::new();
    source
        .rewind()
        .and_then(|()| source.take(START_BYTES).read_to_end(&mut start))
        .map_err(reading)?;
    let mut survey = on_best_model(source, &start, settings, most_forms)?;
    let faults = survey.summary.warnings.len();
    if let Some((language, signs)) = foreign_language(&start, &survey.model)
        && (faults > 0 || signs >= SURE_SIGNS)
        && faults <= signs * FAULTS_PER_SIGN
    {
        let message = format!(
            "the stream looks like {language}, which pinfeed does not read; set the program that made it to Epson ESC/P or IBM Proprinter"
        );
        survey.summary.warnings = vec![Warning { offset: 0, message, count: 1 }];
    }
    Ok(survey)
}

/// Measures again if the first run shows that the printer had another script.
fn measure_in_its_script(
    source: &mut Spool,
    model: Model,
    panel: Panel,
    settings: &PreviewSettings,
    most_forms: u64,
) -> Result<Survey> {
    let survey = measure(source, model, panel.clone(), most_forms)?;
    if model.double_byte.is_some() || !model.rules().has_double_byte_fonts {
        return Ok(survey);
    }
    match script(&survey.summary.sample, survey.summary.warnings.len(), panel.code_page.is_none()) {
        Some(Script::DoubleByte(set))
            if settings.model.is_none_or(|given| given.may_have_double_byte()) =>
        {
            log::warn!(
                "the stream has double-byte text, which is read as {}; if characters are wrong, set DoubleByte or CodePage",
                set.name()
            );
            let model = settings.model.unwrap_or_else(|| with_24_pins(&model));
            measure(source, Model { double_byte: Some(set), ..model }, panel, most_forms)
        }
        Some(Script::Thai(page)) => {
            log::warn!("the stream's text is read as Thai; if characters are wrong, set CodePage");
            let panel = Panel { code_page: Some(Rc::new(page.upper_half())), ..panel };
            measure(source, model, panel, most_forms)
        }
        _ => Ok(survey),
    }
}

fn with_24_pins(detected: &Model) -> Model {
    let model = permissive_model(Language::Epson, Head::TwentyFour, detected.has(Features::ESCP2));
    Model { carriage: detected.carriage, ..model }
}

fn on_best_model(
    source: &mut Spool,
    start: &[u8],
    settings: &PreviewSettings,
    most_forms: u64,
) -> Result<Survey> {
    let mut panel = settings.panel.clone();
    if let Some(model) = settings.model {
        return measure_in_its_script(source, model, panel, settings, most_forms);
    }
    let mut wide = detect(source, &mut panel).map_err(reading)?;
    if settings.double_byte.is_some() {
        wide = Model { double_byte: settings.double_byte, ..with_24_pins(&wide) };
    }
    let narrow = |wide| Model { carriage: NARROW_CARRIAGE, ..wide };
    // This spares a long stream one whole run.
    let overruns_at_once = start.len() as u64 == START_BYTES
        && measure(&mut Cursor::new(start), wide, panel.clone(), most_forms)
            .is_ok_and(|start| start.overruns());
    let first = if overruns_at_once { narrow(wide) } else { wide };
    let mut survey = measure_in_its_script(source, first, panel, settings, most_forms)?;
    let paper_is_narrow =
        settings.paper_is_known && settings.paper.width <= narrow(wide).widest_paper();
    let leaves_paper = paper_is_narrow && survey.ink_width > settings.paper.reach(&survey.model);
    if !overruns_at_once
        && (survey.travel() <= NARROW_CARRIAGE || survey.overruns() || leaves_paper)
    {
        survey = measure(source, narrow(survey.model), survey.panel, most_forms)?;
    }
    log::info!(
        "reading the stream as {}; choose another printer with --model",
        describe(&survey.model)
    );
    Ok(survey)
}

pub fn describe(model: &Model) -> String {
    format!(
        "{}-pin {} with a carriage of {}",
        model.head.pins(),
        model.language_name(),
        model.carriage
    )
}
