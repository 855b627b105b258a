//! Plans a stream anew in its own language.
//!
//! The stream is parted wherever it leaves the paper at a top of form. A part is replaced only if a
//! virtual printer finds the same ink in the same places, in no more time. The others pass as they
//! are, after the settings that they count on.

use super::foreign::{self, Author};
use super::passing::Passing;
use super::selection::no_pages_to_choose;
use super::survey::run;
use super::text_reading::as_code_page;
use super::translate::{Adjustments, Fingerprint, Translator, thin_out};
use crate::files::Spool;
use crate::input::Stream;
use crate::language::{Action, Command, Setting};
use crate::machine::{Machine, Panel, Sheet};
use crate::output::{MOST_FORMS, Recorder, is_setting, too_many};
use crate::plan::{Direction, Planner, Preferences};
use crate::printer::{Length, Model, Paper, Repertoire, UpperHalf};
use crate::report::{Context, Error, Result, SPOOLING, reading};
use crate::settings::{Kinds, PrintSettings, table};
use crate::sys::is_cancelled;
use std::io::{Seek, Write};
use std::rc::Rc;

/// A part of more forms is not held in memory, and passes as it is.
const MOST_FORMS_IN_PART: usize = 32;
/// Seconds that are only rounding.
const SAME_TIME: f64 = 1e-6;

/// What some bytes do on the printer.
#[derive(Default)]
struct Effect {
    ink: Vec<Fingerprint>,
    /// As sent, and if every stroke could run either way.
    seconds: (f64, f64),
    complaints: u64,
}

#[derive(Default)]
struct Section {
    bytes: Vec<u8>,
    sheets: Vec<Sheet>,
    outcome: Effect,
    /// The commands before it that are still in force.
    settings: Vec<u8>,
    /// It does something that leaves no ink, such as to ring the bell or to choose a bin.
    has_side_effect: bool,
}

struct Optimiser<'a> {
    settings: &'a PrintSettings,
    panel: Panel,
    out: Spool,
    /// Until the stream chooses a national set, the panel's must stay.
    has_national_set: bool,
    /// Whether the printer is set as the stream would have left it.
    is_in_step: bool,
}

/// Such paper has no tops of form to part the stream at, so it is all or nothing.
pub fn record_on_roll(
    stream: &mut Stream,
    settings: &PrintSettings,
    recorder: &mut Recorder,
) -> Result<()> {
    let order = &settings.order;
    let survey = foreign::examine(&mut stream.bytes, Author::Own, settings)?;
    if survey.summary.warnings.is_empty() {
        let as_it_is = survey.summary.seconds * f64::from(order.copies.unwrap_or(1));
        let mut planned = recorder.scratch()?;
        foreign::translate(&mut stream.bytes, survey, settings, &mut planned)?;
        let mut planned = planned.finish()?;
        if !order.is_as_written() || planned.report.seconds <= as_it_is + SAME_TIME {
            recorder.note(planned.report.findings);
            return Passing::once(settings).send(&mut planned.stream, recorder);
        }
    }
    log::info!("the stream is sent as it is, since planning it anew would lose time or marks");
    recorder.note(settings.options.findings(Kinds::PREPARED));
    if !order.is_as_written() {
        recorder.note([no_pages_to_choose()]);
    }
    Passing::as_job(settings).send_adapted(stream, recorder)
}

/// As far as it is known.
pub fn own_panel(settings: &PrintSettings) -> Panel {
    let named = as_code_page(settings.options.value(&table::INPUT_ENCODING).as_ref());
    Panel {
        code_page: Some(named.unwrap_or_else(unknown_page)),
        form_length: settings.target.paper.length,
        ..Panel::default()
    }
}

pub fn own_translator<'a>(
    model: &'a Model,
    paper: Paper,
    repertoire: &'a Repertoire,
    settings: &PrintSettings,
) -> Translator<'a> {
    Translator {
        from: model.head,
        is_own: true,
        model,
        // The stream knows its paper, so only the carriage limits it.
        paper: Paper { width: model.widest_paper(), ..paper },
        repertoire,
        picture: settings.picture,
        letter_quality: false,
    }
}

/// It is not moved by the offsets.
pub fn optimise(mut source: Spool, settings: &PrintSettings) -> Result<Spool> {
    let mut optimiser = Optimiser {
        settings,
        panel: own_panel(settings),
        out: Spool::empty(),
        has_national_set: false,
        is_in_step: true,
    };
    // Each part was timed by itself, but the head also travels between them.
    let is_sound = optimiser.run(&mut source)? && optimiser.is_no_slower_than(&mut source)?;
    Ok(if is_sound { optimiser.out } else { source })
}

/// What the panel's code page prints cannot be known, so no font can stand for its characters.
fn unknown_page() -> Rc<UpperHalf> {
    let private =
        |at: usize| char::from_u32(0xF700 + at as u32).unwrap_or(char::REPLACEMENT_CHARACTER);
    Rc::new(std::array::from_fn(private))
}

impl Optimiser<'_> {
    fn model(&self) -> &Model {
        &self.settings.target.model
    }

    /// Says whether every part could be sent rightly, one way or the other.
    fn run(&mut self, source: &mut Spool) -> Result<bool> {
        source.rewind().map_err(reading)?;
        let mut machine = Machine::new(self.model(), &self.panel);
        let mut reader = machine.reader(source);
        let mut part = Section::default();
        let mut in_force = Vec::new();
        let mut before = Effect::default();
        let mut forms = 0;
        while let Some(next) = reader.read().map_err(reading)? {
            if is_cancelled() {
                return Err(Error::Cancelled);
            }
            if machine.run(&next.command, next.offset, next.bytes).is_err() {
                return Ok(false);
            }
            if next.command == Command::Do(Action::Reset) && part.bytes.is_empty() {
                part.settings.clear();
            }
            self.note(&next.command, next.bytes, &mut part, &mut in_force);
            let sheets = machine.take_sheets();
            forms += sheets.len() as u64;
            if forms > MOST_FORMS {
                return Err(too_many());
            }
            let is_whole = !sheets.is_empty() && machine.at_top_of_form();
            part.outcome.ink.extend(sheets.iter().map(Fingerprint::of));
            part.sheets.extend(sheets);
            part.sheets.truncate(MOST_FORMS_IN_PART);
            if !is_whole {
                continue;
            }
            let seconds = machine.seconds();
            let complaints = machine.complaints();
            part.outcome.seconds = (seconds.0 - before.seconds.0, seconds.1 - before.seconds.1);
            part.outcome.complaints = complaints - before.complaints;
            before = Effect { seconds, complaints, ..before };
            let following = Section { settings: in_force.clone(), ..Section::default() };
            if !self.send(std::mem::replace(&mut part, following))? {
                return Ok(false);
            }
        }
        // The last part leaves the paper where the stream wants it, so it is never planned anew.
        part.outcome.ink.extend(machine.finish().0.iter().map(Fingerprint::of));
        if part.bytes.is_empty() { Ok(true) } else { self.pass(&part) }
    }

    fn is_no_slower_than(&mut self, source: &mut Spool) -> Result<bool> {
        let model = *self.model();
        let theirs = run(source, &model, &self.panel, |_| Ok(()))?;
        let ours = run(&mut self.out, &model, &self.panel, |_| Ok(()))?;
        Ok(ours.seconds <= theirs.seconds + SAME_TIME
            && ours.both_ways_seconds <= theirs.both_ways_seconds + SAME_TIME)
    }

    fn note(
        &mut self,
        command: &Command,
        bytes: &[u8],
        part: &mut Section,
        in_force: &mut Vec<u8>,
    ) {
        part.bytes.extend(bytes);
        match command {
            Command::Do(Action::Reset) => *in_force = bytes.to_vec(),
            Command::Do(Action::Bell)
            | Command::Set(Setting::SheetFeeder, _)
            | Command::Emulation(_) => part.has_side_effect = true,
            Command::MoveTo(_)
            | Command::MoveBy(_)
            | Command::Do(Action::Tab | Action::Backspace | Action::Null) => {}
            _ if is_setting(command) => in_force.extend(bytes),
            _ => {}
        }
        self.has_national_set |= matches!(command, Command::Set(Setting::NationalSet, _));
    }

    fn send(&mut self, part: Section) -> Result<bool> {
        let may_plan = part.sheets.iter().all(|sheet| !sheet.is_stub)
            && part.outcome.complaints == 0
            && !part.has_side_effect
            && part.sheets.len() == part.outcome.ink.len();
        let plan = if may_plan { self.plan(&part) } else { None };
        let is_as_good = |plan: &Vec<u8>| {
            let ours = self.outcome(plan);
            let theirs = &part.outcome;
            let is_as_fast = ours.seconds.0 <= theirs.seconds.0 + SAME_TIME
                && ours.seconds.1 <= theirs.seconds.1 + SAME_TIME;
            let gains =
                ours.seconds.0 < theirs.seconds.0 - SAME_TIME || plan.len() < part.bytes.len();
            ours.ink == theirs.ink && ours.complaints == 0 && is_as_fast && gains
        };
        let Some(plan) = plan.filter(is_as_good) else { return self.pass(&part) };
        self.is_in_step = false;
        self.out.write_all(&plan).map(|()| true).doing(SPOOLING)
    }

    /// Says whether it prints as it did in its own stream.
    fn pass(&mut self, part: &Section) -> Result<bool> {
        if std::mem::replace(&mut self.is_in_step, true) {
            return self.out.write_all(&part.bytes).map(|()| true).doing(SPOOLING);
        }
        let whole = [&part.settings[..], &part.bytes].concat();
        self.out.write_all(&whole).doing(SPOOLING)?;
        Ok(self.outcome(&whole).ink == part.outcome.ink)
    }

    /// A stream of its own, which begins and ends with the printer reset.
    fn plan(&self, part: &Section) -> Option<Vec<u8>> {
        let national_sets = if self.has_national_set { self.model().national_sets } else { 0 };
        let model = Model { national_sets, ..*self.model() };
        let first = part.sheets.iter().find_map(|sheet| sheet.characters.first());
        let (one_way, both_ways) = part.outcome.seconds;
        let usual = &self.settings.preferences;
        let preferences = Preferences {
            typeface: first.and_then(|mark| mark.face.typeface),
            only_dots: first.is_none(),
            direction: if one_way > both_ways + SAME_TIME {
                usual.direction
            } else {
                Direction::BothWays
            },
            paper_path: None,
            ..usual.clone()
        };
        let paper =
            Paper { offset_x: Length::ZERO, offset_y: Length::ZERO, ..self.settings.target.paper };
        let repertoire = Repertoire::new(&model, &preferences.code_pages);
        let translator = Translator {
            letter_quality: preferences.typeface.is_some(),
            ..own_translator(&model, paper, &repertoire, self.settings)
        };
        let mut planner = Planner::new(&model, &preferences);
        let mut stream = Vec::new();
        for sheet in &part.sheets {
            let mut own = sheet.clone();
            thin_out(&mut own).ok()?;
            for page in translator.pages(own, sheet.length, sheet.length, &mut Adjustments::new()) {
                planner.page(&page, &[], &mut stream).ok()?;
            }
        }
        planner.finish(&mut stream).ok().map(|()| stream)
    }

    fn outcome(&self, stream: &[u8]) -> Effect {
        let mut machine = Machine::new(self.model(), &self.panel);
        let mut reader = machine.reader(stream);
        let mut ink = Vec::new();
        while let Ok(Some(next)) = reader.read()
            && machine.run(&next.command, next.offset, next.bytes).is_ok()
        {
            ink.extend(machine.take_sheets().iter().map(Fingerprint::of));
        }
        let seconds = machine.seconds();
        let complaints = machine.complaints();
        ink.extend(machine.finish().0.iter().map(Fingerprint::of));
        Effect { ink, seconds, complaints }
    }
}
