//! Prints a stream that was written for another printer, by way of its pages.

use super::survey::{Assumed, Survey, run};
use super::text_reading::survey_with_text;
use super::translate::{Adjustment, Adjustments, Translator};
use crate::files::Spool;
use crate::language::ThermalScale;
use crate::machine::{Colour, Origin, Panel, Sheet};
use crate::output::{Collator, MOST_FORMS, Recorder, collate};
use crate::page::Tail;
use crate::plan::{Drawer, Preferences};
use crate::printer::{Features, Head, Length, Pitch, Repertoire};
use crate::report::{Error, Finding, Result, Stop};
use crate::settings::{PrintSettings, table};
use crate::stream::translate::thin_out;

/// A thermal printer's 48 columns take this at 12 cpi.
const WIDE_RECEIPT: Length = Length::inches(4);

/// Whose stream it is taken to be.
#[derive(Clone, Copy)]
pub enum Author {
    /// This very model, which closes no line up.
    Own,
    /// The printer that reads it best, with no fewer pins than this.
    Other(Origin, Head),
}

/// What the stream does on its author's printer.
pub fn examine(source: &mut Spool, author: Author, settings: &PrintSettings) -> Result<Survey> {
    let model = &settings.target.model;
    let paper = settings.target.paper;
    let room = paper.printable_width(model);
    let pitches = match model.plain_style().pitch {
        Pitch::Pica if room >= WIDE_RECEIPT => [Pitch::Elite, Pitch::Condensed],
        Pitch::Pica => [Pitch::Condensed, model.pitches().last().unwrap_or_default()],
        _ => [Pitch::FontB; 2],
    };
    let (own, origin, least_head) = match author {
        Author::Own => (Some(*model), Origin::Surely(model.language), model.head),
        Author::Other(origin, head) => (None, origin, head),
    };
    let panel = Panel {
        form_length: paper.printable_length(),
        is_roll: settings.preferences.runs_on(),
        thermal: ThermalScale::in_pitches(pitches, model.head),
        room: own.is_none().then_some(room),
        ..Panel::default()
    };
    let assumed = Assumed {
        model: own,
        origin: Some(origin),
        double_byte: settings.options.value(&table::DOUBLE_BYTE),
        panel,
        paper: None,
        least_head,
    };
    survey_with_text(source, assumed, settings.options.value(&table::INPUT_ENCODING), MOST_FORMS)
}

pub fn translate(
    source: &mut Spool,
    mut survey: Survey,
    settings: &PrintSettings,
    recorder: &mut Recorder,
) -> Result<()> {
    let mut in_utf8 = survey.in_utf8.take();
    let source = in_utf8.as_mut().unwrap_or(source);
    let survey = &survey;
    let model = &settings.target.model;
    let theirs = &survey.measures;
    log::info!("translating the stream from {}", theirs.model.language_name());
    recorder.note(settings.options.findings_when_translated());
    recorder.note(survey.findings_of_translation());
    recorder.check_register();
    let repertoire = Repertoire::new(model, &settings.preferences.code_pages);
    let mut pager = Pager {
        translator: Translator {
            from: theirs.model.head,
            is_own: false,
            model,
            paper: settings.target.paper,
            repertoire: &repertoire,
            picture: settings.picture,
            letter_quality: settings.preferences.typeface.is_some(),
        },
        survey,
        settings,
        runs_on: settings.preferences.runs_on(),
        paper_is_known: settings.target.paper_is_known,
        forms: 0,
        has_colour: false,
    };
    let preferences = with_drawer(settings, survey.summary.drawer, recorder);
    collate(&preferences, &settings.order, recorder, |collator| {
        collator.expect(theirs.forms)?;
        run(source, &theirs.model, &theirs.panel, |sheet| pager.add(sheet, collator)).map(drop)
    })?;
    if pager.has_colour && !preferences.has_red {
        let cure = if model.has(Features::RED) {
            "with a two-colour ribbon, set Ribbon=BlackRed"
        } else {
            ""
        };
        recorder.note([Finding::note("the stream's colours print in black", cure)]);
    }
    Ok(())
}

fn with_drawer(
    settings: &PrintSettings,
    connector: Option<u8>,
    recorder: &mut Recorder,
) -> Preferences {
    let model = &settings.target.model;
    let preferences = settings.preferences.clone();
    match connector {
        Some(_) if !model.has(Features::CUTTER_AND_DRAWER) => {
            let cause =
                format!("the stream opens a cash drawer, which the {} cannot do", model.name);
            recorder.note([Finding::note(cause, "")]);
            preferences
        }
        Some(drawer_connector) if preferences.drawer == Drawer::None => {
            Preferences { drawer: Drawer::After, drawer_connector, ..preferences }
        }
        _ => preferences,
    }
}

pub fn findings_of(changes: &Adjustments, settings: &PrintSettings) -> Vec<Finding> {
    let reach = settings.target.paper.reach(&settings.target.model);
    // On stationery, each of these takes print out of its box.
    let misplaced = |cause: String, cure: &str| {
        let finding = Finding::stop(Stop::Cut, cause, cure);
        if settings.options.form().is_some() { finding } else { finding.into_note() }
    };
    let finding = |change: &Adjustment| match change {
        Adjustment::Narrowed => misplaced(
            format!("it is wider than the {reach} that the head reaches, and is narrowed to fit"),
            "check PageSize",
        ),
        Adjustment::CutIntoStrips => misplaced(
            format!(
                "what is too wide for {reach} even in the narrowest type follows on a page of its own"
            ),
            "use wider paper",
        ),
        Adjustment::RunsOntoNextForm => misplaced(
            "it is longer than the form, and goes on to the next one".into(),
            "check PageSize",
        ),
        Adjustment::OffsetCutShort => misplaced(
            "the offsets would take print off the form, and are applied only in part".into(),
            "move the paper instead",
        ),
        Adjustment::NoFontFor(character) => Finding::stop(
            Stop::Characters,
            "some characters cannot be printed",
            "check InputEncoding, or install a font that has them",
        )
        .such_as(format!("U+{:04X}", u32::from(*character))),
    };
    changes.iter().map(finding).collect()
}

/// Gives each of the stream's forms its length and its ending on this printer's paper.
struct Pager<'a> {
    translator: Translator<'a>,
    survey: &'a Survey,
    settings: &'a PrintSettings,
    runs_on: bool,
    paper_is_known: bool,
    forms: u64,
    has_colour: bool,
}

impl Pager<'_> {
    fn add(&mut self, mut sheet: Sheet, collator: &mut Collator) -> Result<()> {
        self.forms += 1;
        self.has_colour |= sheet.colours().any(|colour| colour != Colour::Black);
        let is_receipt = self.survey.measures.model.rules().is_for_receipts;
        if (is_receipt || self.is_last_stub(&sheet)) && !self.runs_on && !sheet.has_ink() {
            return Ok(());
        }
        thin_out(&mut sheet)
            .map_err(|fault| Error::Document(format!("page {}: {fault}", self.forms)))?;
        let (length, depth) = self.length_and_depth(&sheet);
        let tail = self.tail(&sheet);
        let is_cut = sheet.is_cut;
        let of_moves = self.translator.apply_moves(&self.settings.moves, &mut sheet);
        let mut changes = Adjustments::new();
        let mut pages = self.translator.pages(sheet, length, depth, &mut changes);
        if let Some(last) = pages.last_mut() {
            last.tail = tail;
            last.is_cut = is_cut;
        }
        let mut findings = findings_of(&changes, self.settings);
        findings.extend(of_moves);
        for page in pages {
            collator.add(page, std::mem::take(&mut findings), 1)?;
        }
        Ok(())
    }

    /// A stream's own form length holds, as it would on its own printer. A laser's sheet or a
    /// receipt takes one form of this printer's.
    fn length_and_depth(&self, sheet: &Sheet) -> (Length, Length) {
        let paper = &self.translator.paper;
        let is_receipt = self.survey.measures.model.rules().is_for_receipts;
        let is_lasers = self.survey.measures.stock.is_some();
        if self.runs_on {
            let stopped_at =
                if self.is_last() && !is_lasers { self.survey.summary.stopped_at } else { None };
            let fed = stopped_at.map(|y| y.max(sheet.foot(self.translator.from)));
            let length = fed.map_or(sheet.length, |fed| fed.min(sheet.length));
            (length, sheet.length)
        } else if is_receipt || (is_lasers && self.paper_is_known) || paper.sheet_margins.is_some()
        {
            (paper.length, paper.printable_length())
        } else if self.is_last_stub(sheet) {
            (sheet.length.max(paper.length), sheet.length.max(paper.length))
        } else {
            (sheet.length.max(self.translator.model.exact_feed()), sheet.length)
        }
    }

    /// A stream that ends with a reset in mid-form must not leave that as the form's length.
    fn is_last_stub(&self, sheet: &Sheet) -> bool {
        sheet.is_stub && self.is_last()
    }

    fn is_last(&self) -> bool {
        self.forms == self.survey.measures.forms
    }

    fn tail(&self, sheet: &Sheet) -> Tail {
        let is_receipt = self.survey.measures.model.rules().is_for_receipts;
        // A cutter feeds the last line out by itself.
        let has_cutter = self.translator.model.has(Features::CUTTER_AND_DRAWER);
        match () {
            _ if !self.runs_on => Tail::Spare,
            _ if is_receipt && !sheet.is_cut && !self.is_last() => Tail::Continues,
            _ if has_cutter || (self.translator.paper.is_roll && !is_receipt) => Tail::Spare,
            _ => Tail::Kept,
        }
    }
}
