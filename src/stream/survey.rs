//! Runs a stream to learn which printer it is for, how many forms it fills and what is wrong in it.

use crate::files::Spool;
use crate::input::first_commands;
use crate::language::Stock;
use crate::machine::{
    Complaint, Harm, Machine, Origin, Panel, START_BYTES, Sheet, Summary, printer_for, recognise,
};
use crate::output::Index;
use crate::printer::{
    DoubleByte, Features, Head, Language, Length, Model, Paper, permissive_model,
};
use crate::report::{Error, Finding, FormReport, Result, Stop, reading};
use crate::settings::PreviewSettings;
use crate::sys::is_cancelled;
use std::io::{Cursor, Read, Seek};
use std::ops::Range;

pub const NARROW_CARRIAGE: Length = Length::inches(8);
/// The head of a thermal printer for rolls narrower than this has fewer dots.
const WIDE_THERMAL_ROLL: Length = Length::from_millimetres(70.0);
const NARROW_THERMAL_DOTS: i32 = 384;

/// What is known of a stream's printer before it is run.
#[derive(Clone)]
pub struct Assumed {
    pub model: Option<Model>,
    pub origin: Option<Origin>,
    pub double_byte: Option<DoubleByte>,
    pub panel: Panel,
    pub paper: Option<Paper>,
    /// Its head, unless the stream shows that it has more pins.
    pub least_head: Head,
}

impl From<&PreviewSettings> for Assumed {
    fn from(settings: &PreviewSettings) -> Self {
        let mut panel = settings.panel.clone();
        if settings.paper.width < WIDE_THERMAL_ROLL {
            panel.thermal.dots = NARROW_THERMAL_DOTS;
        }
        Self {
            model: settings
                .model
                .filter(|model| settings.language.is_none_or(|named| named == model.language)),
            origin: settings.language.map(Origin::Surely),
            double_byte: settings.double_byte,
            panel,
            paper: settings.paper_is_known.then_some(settings.paper),
            least_head: Head::Nine,
        }
    }
}

/// What must be known of a stream before it is drawn.
pub struct Measures {
    pub model: Model,
    pub panel: Panel,
    pub forms: u64,
    /// From the first form with ink to the last.
    pub inked: Range<u64>,
    pub ink_width: Length,
    /// The paper that the stream names.
    pub stock: Option<Stock>,
}

impl Measures {
    fn new(model: Model, panel: Panel) -> Self {
        Self { model, panel, forms: 0, inked: 0..0, ink_width: Length::ZERO, stock: None }
    }

    /// Of a recorded stream, which has been measured already.
    pub fn of_forms(model: &Model, panel: &Panel, forms: &[FormReport]) -> Self {
        let mut measures = Self::new(*model, panel.clone());
        for form in forms {
            measures.add_form(form.ink_width);
        }
        measures
    }

    pub fn of_index(model: &Model, panel: &Panel, index: Index<impl Read + Seek>) -> Result<Self> {
        let mut measures = Self::new(*model, panel.clone());
        for form in index.forms() {
            measures.add_form(form.map_err(reading)?.ink_width);
        }
        Ok(measures)
    }

    fn add_form(&mut self, ink_width: Option<Length>) {
        self.forms += 1;
        if let Some(width) = ink_width {
            let first = if self.inked.is_empty() { self.forms - 1 } else { self.inked.start };
            self.inked = first..self.forms;
            self.ink_width = self.ink_width.max(width);
        }
    }
}

/// What one run of a stream shows.
pub struct Survey {
    pub measures: Measures,
    pub summary: Summary,
    /// What was run in the stream's place, if its text had to be written anew.
    pub in_utf8: Option<Spool>,
}

impl Survey {
    /// The stream is shown as it is, so nothing stops.
    pub fn notes_for_preview(&self) -> Vec<Finding> {
        let complaints =
            self.summary.warnings.iter().map(|complaint| Finding::note(complaint.to_string(), ""));
        complaints.chain(self.unnamed_page("CodePage, DoubleByte or InputEncoding")).collect()
    }

    /// How often the paper would lack something.
    pub fn losses(&self) -> u64 {
        let losses =
            self.summary.warnings.iter().filter(|complaint| complaint.harm == Harm::LostPrint);
        losses.map(|complaint| complaint.count).sum()
    }

    pub fn has(&self, harm: Harm) -> bool {
        self.summary.warnings.iter().any(|complaint| complaint.harm == harm)
    }

    pub fn findings_of_translation(&self) -> Vec<Finding> {
        let finding = |complaint: &Complaint| {
            let cause = complaint.to_string();
            match complaint.harm {
                Harm::None | Harm::Lacking | Harm::LackingDots => Finding::note(cause, ""),
                Harm::LostPrint => Finding::stop(
                    Stop::Language,
                    cause,
                    "have its program send text, PDF or this printer's own commands",
                ),
                Harm::Truncated => {
                    Finding::stop(Stop::Damaged, cause, "have its program write it again")
                }
            }
        };
        self.summary
            .warnings
            .iter()
            .map(finding)
            .chain(self.unnamed_page("InputEncoding"))
            .collect()
    }

    fn unnamed_page(&self, option: &str) -> Option<Finding> {
        let Measures { model, panel, .. } = &self.measures;
        let is_named = panel.code_page.is_some() || panel.is_utf8 || model.double_byte.is_some();
        let cause =
            "the stream names no code page, and prints in 437, as on a printer from the factory";
        let cure = format!("if its own printer is set otherwise, give {option}");
        (self.summary.counts_on_panel && !is_named).then(|| Finding::note(cause, cure))
    }

    fn travel(&self) -> Length {
        if self.summary.is_justified {
            self.summary.furthest
        } else {
            self.measures.ink_width.max(self.summary.furthest)
        }
    }

    /// Lines that overrun even a wide carriage leave the wrapping to the printer, so they show
    /// nothing of its width.
    fn overruns(&self) -> bool {
        self.summary.wrapped_lines > 0
            && self.travel() > self.measures.model.carriage - Length::fraction(1, 2)
    }
}

pub fn run(
    source: &mut (impl Read + Seek),
    model: &Model,
    panel: &Panel,
    mut take: impl FnMut(Sheet) -> Result<()>,
) -> Result<Summary> {
    source.rewind().map_err(reading)?;
    let mut hand_on = |sheets: Vec<Sheet>| {
        for sheet in sheets {
            for _ in 0..sheet.further_copies {
                take(sheet.clone())?;
            }
            take(sheet)?;
        }
        Ok(())
    };
    let mut machine = Machine::new(model, panel);
    let mut reader = machine.reader(source);
    while let Some(next) = reader.read().map_err(reading)? {
        if is_cancelled() {
            return Err(Error::Cancelled);
        }
        machine
            .run(&next.command, next.offset, next.bytes)
            .map_err(|error| Error::Document(error.to_string()))?;
        hand_on(machine.take_sheets())?;
    }
    let (sheets, summary) = machine.finish();
    hand_on(sheets).map(|()| summary)
}

fn measure(
    source: &mut (impl Read + Seek),
    model: Model,
    panel: Panel,
    most_forms: u64,
) -> Result<Survey> {
    let mut measures = Measures::new(model, panel.clone());
    let summary = run(source, &model, &panel, |sheet| {
        measures.add_form(sheet.has_ink().then(|| sheet.ink_width()));
        if measures.forms > most_forms {
            return Err(Error::Document(format!(
                "the stream fills more than the limit of {most_forms} forms; split it into parts"
            )));
        }
        Ok(())
    })?;
    Ok(Survey { measures: Measures { stock: summary.stock, ..measures }, summary, in_utf8: None })
}

/// Runs the stream on the model given, or on the one that it was written for.
pub fn survey(source: &mut Spool, assumed: &Assumed, most_forms: u64) -> Result<Survey> {
    let start = first_commands(source)?;
    let origin = assumed.origin.unwrap_or_else(|| recognise(&start));
    let mut survey = match assumed.model {
        Some(model) => measure(source, model, assumed.panel.clone(), most_forms)?,
        None => on_best_model(source, &start, origin, assumed, most_forms)?,
    };
    let warning = |message| Complaint { offset: 0, message, count: 1, harm: Harm::None };
    if let Some(message) = misreading(origin, &survey) {
        survey.summary.warnings = vec![warning(message)];
    } else if survey.measures.panel.skips_pcl {
        let message = "commands for a PCL printer stand among the others, and are passed over";
        survey.summary.warnings.insert(0, warning(message.into()));
    }
    Ok(survey)
}

/// Says why, if the stream was run on a printer of another language.
fn misreading(origin: Origin, survey: &Survey) -> Option<String> {
    let language = match origin {
        Origin::Surely(language) | Origin::Perhaps(language) => language,
        Origin::WithPcl if !survey.measures.panel.skips_pcl => Language::Pcl,
        Origin::Unknown if survey.summary.warnings.is_empty() => return None,
        _ => return origin.finding().map(|warning| warning.to_string()),
    };
    (language != survey.measures.model.language).then(|| {
        format!(
            "the stream looks like {}, and is shown as a printer of {} would print it; to read it as that, set InputLanguage",
            language.rules().name,
            survey.measures.model.language_name()
        )
    })
}

fn with_24_pins(detected: &Model) -> Model {
    let model = permissive_model(Language::Epson, Head::TwentyFour, detected.has(Features::ESCP2));
    Model { carriage: detected.carriage, ..model }
}

fn on_best_model(
    source: &mut Spool,
    start: &[u8],
    origin: Origin,
    assumed: &Assumed,
    most_forms: u64,
) -> Result<Survey> {
    let mut panel = assumed.panel.clone();
    let mut wide = printer_for(origin, source, start, &mut panel).map_err(reading)?;
    if wide.rules().is_for_receipts {
        return measure(source, wide, Panel { is_roll: true, ..panel }, most_forms);
    }
    if wide.rules().names_its_paper {
        return measure(source, wide, Panel { is_roll: false, ..panel }, most_forms);
    }
    if assumed.double_byte.is_some() && wide.rules().has_double_byte_fonts {
        wide = Model { double_byte: assumed.double_byte, ..with_24_pins(&wide) };
    }
    if wide.head == Head::Nine
        && assumed.least_head == Head::TwentyFour
        && wide.language != Language::Microline
    {
        wide = permissive_model(wide.language, Head::TwentyFour, false);
    }
    let narrow = |wide| Model { carriage: NARROW_CARRIAGE, ..wide };
    // This spares a long stream one whole run.
    let overruns_at_once = start.len() as u64 == START_BYTES
        && measure(&mut Cursor::new(start), wide, panel.clone(), most_forms)
            .is_ok_and(|start| start.overruns());
    let first = if overruns_at_once { narrow(wide) } else { wide };
    let mut survey = measure(source, first, panel, most_forms)?;
    let narrow_paper = assumed.paper.filter(|paper| paper.width <= narrow(wide).widest_paper());
    let leaves_paper = narrow_paper
        .is_some_and(|paper| survey.measures.ink_width > paper.reach(&survey.measures.model));
    if !overruns_at_once
        && (survey.travel() <= NARROW_CARRIAGE || survey.overruns() || leaves_paper)
    {
        survey = measure(source, narrow(survey.measures.model), survey.measures.panel, most_forms)?;
    }
    Ok(survey)
}

pub fn describe(model: &Model) -> String {
    if model.rules().names_its_paper {
        return model.language_name().into();
    }
    if model.rules().is_for_receipts {
        let kind = if model.rolls.is_empty() { "a thermal" } else { "an impact" };
        return format!("{} for {kind} receipt printer", model.language_name());
    }
    format!(
        "{}-pin {} with a carriage of {}",
        model.head.pins(),
        model.language_name(),
        model.carriage
    )
}
