//! Tells which language a stream is in, from its start.
//!
//! Another language must show a command that Epson's and IBM's would not have, and its own reader
//! must then explain the stream better than theirs. What is in doubt stays Epson's or IBM's.

use super::{Panel, detect};
use crate::language::{
    Action, Command, Parser, ParserSettings, Suspect, UpperCodes, is_for_impact, needs_thermal,
    suspects,
};
use crate::printer::{Head, Language, Model, permissive_model, thermal_model};
use crate::report::{Finding, Stop};
use std::collections::HashSet;
use std::io::{self, Cursor, Read, Seek};

/// Another language shows itself long before this, and so do lines with no ends.
pub const START_BYTES: u64 = 64 * 1024;
/// A reader with none explains a stream better than one with so many.
const SURE_FAULTS: usize = 2;
/// A proof, or two kinds of hint.
const ENOUGH_TELLS: usize = 2;
/// A language's own streams have fewer faults than one in so many commands.
const COMMANDS_PER_FAULT: usize = 12;
/// An unknown language has at least so many kinds of fault, in a quarter of its commands.
const FEWEST_KINDS_IF_UNKNOWN: usize = 3;
/// In the finest steps that any printer moves by.
const LONGEST_MOVE: i32 = 22 * 360;
/// Noise has more kinds of fault than this, and among them a few of any language's commands.
const KINDS_IN_NOISE: usize = 40;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Origin {
    /// Epson's or IBM's, whichever fits better.
    Escapes(Language),
    Surely(Language),
    Perhaps(Language),
    /// Epson's or IBM's, with commands for a PCL printer among them.
    WithPcl,
    Unread(&'static str),
    Unknown,
}

impl Origin {
    /// What to say of a stream that none of the readers is for.
    pub fn finding(self) -> Option<Finding> {
        let what = match self {
            Self::Unread(name) => format!("looks like {name}, which pinfeed does not read"),
            Self::Unknown => "is in no language that pinfeed knows".into(),
            _ => return None,
        };
        Some(Finding::stop(
            Stop::Language,
            format!("the stream {what}"),
            "set the program that made it to Epson ESC/P, or give InputLanguage",
        ))
    }
}

/// How a reader fares with a stream.
#[derive(Default)]
struct Trial {
    commands: usize,
    faults: usize,
    bytes: usize,
    /// Bytes at the end that are no whole command.
    left_over: usize,
    /// The first two bytes of faulty commands, and stray control codes.
    kinds: HashSet<Vec<u8>>,
}

impl Trial {
    fn of(start: &[u8], model: &Model, skips_pcl: bool) -> Self {
        let reading =
            ParserSettings { skips_pcl, ..ParserSettings::of(model, UpperCodes::AsCommanded) };
        let mut trial = Self { bytes: start.len(), left_over: start.len(), ..Self::default() };
        for (command, bytes) in Parser::reading(model.language, reading).commands(start) {
            match &command {
                Command::Unknown | Command::BadValue => trial.fault(&bytes[..bytes.len().min(2)]),
                // IBM's reader takes another language's letter for half of a move of several feet.
                Command::MoveBy(steps) if steps.abs() > LONGEST_MOVE => trial.fault(&bytes[..2]),
                Command::Text(codes) => {
                    let strays = codes.iter().filter(|&&code| code < b' ' && code != 0x1A);
                    for &code in strays.take(4) {
                        trial.fault(&[code]);
                    }
                }
                _ => {}
            }
            trial.left_over -= bytes.len();
            trial.commands += usize::from(!matches!(command, Command::Text(_)));
        }
        trial
    }

    fn fault(&mut self, kind: &[u8]) {
        self.faults += 1;
        self.kinds.insert(kind.to_vec());
    }

    /// One command that swallows most of a stream explains none of it.
    fn is_swallowed(&self) -> bool {
        self.left_over * 2 > self.bytes && (self.bytes as u64) < START_BYTES
    }

    fn unexplained(&self) -> usize {
        self.faults + usize::from(self.is_swallowed()) * SURE_FAULTS
    }

    fn is_clean(&self) -> bool {
        self.faults * COMMANDS_PER_FAULT <= self.commands
    }
}

/// How many kinds of command in `start` mean nothing to `model`. Epson's reset does no harm to any.
pub fn unknown_commands(start: &[u8], model: &Model) -> usize {
    Trial::of(start, model, false).kinds.iter().filter(|kind| **kind != b"\x1b@").count()
}

/// Whether `model` is a receipt printer that lacks a command of `start` which thermal ones have.
pub fn is_for_thermal(start: &[u8], model: &Model) -> bool {
    model.rules().is_for_receipts
        && Parser::new(model, UpperCodes::AsCommanded)
            .commands(start)
            .any(|(command, _)| needs_thermal(&command))
}

fn reader_of(language: Language) -> Model {
    match language {
        Language::EscPos => thermal_model(Panel::default().thermal.width()),
        _ => permissive_model(language, Head::Nine, false),
    }
}

/// Such a host counts on its spooler, or the printer's panel, to return the carriage.
fn has_unix_line_ends(start: &[u8], model: &Model) -> bool {
    let mut bare = 0;
    let mut with_return = 0;
    let mut has_returned = true;
    for (command, _) in Parser::new(model, UpperCodes::AsCommanded).commands(start) {
        match command {
            Command::Do(Action::CarriageReturn) => {
                with_return += usize::from(!std::mem::replace(&mut has_returned, true));
            }
            Command::Do(Action::LineFeed) => bare += usize::from(!has_returned),
            Command::Text(_) => has_returned = false,
            _ => {}
        }
    }
    bare > 2 * with_return
}

/// A printer of the stream's own kind. Sets the switches that the stream implies.
pub fn printer_for(
    origin: Origin,
    source: &mut (impl Read + Seek),
    start: &[u8],
    panel: &mut Panel,
) -> io::Result<Model> {
    panel.skips_pcl = origin == Origin::WithPcl;
    match origin {
        Origin::Surely(Language::EscPos) => {
            let impact = permissive_model(Language::EscPos, Head::Receipt, false);
            let mut commands = Parser::new(&impact, UpperCodes::AsCommanded).commands(start);
            let is_impact =
                commands.any(|(_, bytes)| is_for_impact(bytes)) && !is_for_thermal(start, &impact);
            Ok(if is_impact { impact } else { thermal_model(panel.thermal.width()) })
        }
        Origin::Surely(language @ (Language::Microline | Language::Pcl)) => {
            let model = reader_of(language);
            panel.auto_return |= has_unix_line_ends(start, &model);
            Ok(model)
        }
        Origin::Surely(language @ (Language::Epson | Language::Ibm)) => {
            detect(source, panel, Some(language))
        }
        _ => detect(source, panel, None),
    }
}

pub fn recognise(start: &[u8]) -> Origin {
    let best = |skips_pcl, only| {
        let mut panel = Panel { skips_pcl, ..Panel::default() };
        detect(&mut Cursor::new(start), &mut panel, only).unwrap_or(reader_of(Language::Epson))
    };
    let mut ours = best(false, None);
    let mut as_ours = Trial::of(start, &ours, false);
    if as_ours.is_swallowed() {
        let other = if ours.language == Language::Ibm { Language::Epson } else { Language::Ibm };
        let other = best(false, Some(other));
        let as_other = Trial::of(start, &other, false);
        if as_other.unexplained() < as_ours.unexplained() {
            ours = other;
            as_ours = as_other;
        }
    }
    let mut doubtful = None;
    for (suspect, weight) in suspects(start, &ours, as_ours.unexplained() > 0) {
        let language = match suspect {
            Suspect::Read(language) => language,
            Suspect::Unread(name) => {
                let is_unexplained = as_ours.faults > 0 || !start.contains(&0x1B);
                let is_shown = as_ours.is_swallowed() || (weight >= ENOUGH_TELLS && is_unexplained);
                if is_shown && as_ours.kinds.len() < KINDS_IN_NOISE {
                    return Origin::Unread(name);
                }
                continue;
            }
        };
        let as_theirs = Trial::of(start, &reader_of(language), false);
        if language == Language::Pcl
            && Trial::of(start, &best(true, None), true).faults < as_theirs.faults
        {
            return Origin::WithPcl;
        }
        let [theirs, own] = [&as_theirs, &as_ours].map(Trial::unexplained);
        let is_told =
            as_theirs.is_clean() && weight >= ENOUGH_TELLS && (theirs < own || theirs == 0);
        if is_told || (theirs == 0 && own >= SURE_FAULTS) {
            return Origin::Surely(language);
        }
        if theirs < own && (as_theirs.is_clean() || theirs * 2 < own) {
            doubtful = doubtful.or(Some(Origin::Perhaps(language)));
        }
    }
    let is_unknown =
        as_ours.kinds.len() >= FEWEST_KINDS_IF_UNKNOWN && as_ours.faults * 4 > as_ours.commands;
    doubtful.unwrap_or(if is_unknown { Origin::Unknown } else { Origin::Escapes(ours.language) })
}
