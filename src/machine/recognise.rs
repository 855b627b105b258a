//! Tells which language a stream is in, from its start.
//!
//! Another language must give itself away by commands that Epson's and IBM's cannot have, and its
//! own reader must then get through the stream. What is in doubt stays Epson's or IBM's.

use super::{Panel, detect};
use crate::language::{
    Command, Parser, Reading, Suspect, UpperCodes, is_for_impact, needs_thermal, suspects,
};
use crate::printer::{Head, Language, Model, permissive_model, thermal_model};
use crate::report::{Finding, Stop};
use std::collections::HashSet;
use std::io::{self, Cursor, Read, Seek};

/// A proof, or two kinds of hint.
const ENOUGH_TELLS: usize = 2;
/// A language's own streams have fewer faults than one in so many commands.
const COMMANDS_PER_FAULT: usize = 12;
/// An unknown language has at least so many kinds of fault, in a quarter of its commands.
const FEWEST_KINDS_IF_UNKNOWN: usize = 3;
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
    /// Bytes at the end that are no whole command.
    left_over: usize,
    /// The first two bytes of faulty commands, and stray control codes.
    kinds: HashSet<Vec<u8>>,
}

impl Trial {
    fn of(start: &[u8], model: &Model, skips_pcl: bool) -> Self {
        let reading = Reading { skips_pcl, ..Reading::of(model, UpperCodes::AsCommanded) };
        let mut trial = Self { left_over: start.len(), ..Self::default() };
        for (command, bytes) in Parser::reading(model.language, reading).commands(start) {
            match &command {
                Command::Unknown | Command::BadValue => trial.fault(&bytes[..bytes.len().min(2)]),
                Command::Text(codes) => {
                    let strays = codes.iter().filter(|&&code| code < b' ' && code != 0x1A);
                    strays.take(4).for_each(|&code| trial.fault(&[code]));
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

    fn is_clean(&self) -> bool {
        self.faults * COMMANDS_PER_FAULT <= self.commands
    }
}

/// How many kinds of command in `start` mean nothing to `model`. Epson's reset does no harm to any.
pub fn stumbles(start: &[u8], model: &Model) -> usize {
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
        Origin::Surely(language @ (Language::Microline | Language::Pcl)) => Ok(reader_of(language)),
        Origin::Surely(language @ (Language::Epson | Language::Ibm)) => {
            detect(source, panel, Some(language))
        }
        _ => detect(source, panel, None),
    }
}

pub fn recognise(start: &[u8]) -> Origin {
    let best = |skips_pcl| {
        let mut panel = Panel { skips_pcl, ..Panel::default() };
        detect(&mut Cursor::new(start), &mut panel, None).unwrap_or(reader_of(Language::Epson))
    };
    let ours = best(false);
    let as_ours = Trial::of(start, &ours, false);
    let mut suspects = suspects(start, &ours);
    suspects.sort_by_key(|&(_, weight)| usize::MAX - weight);
    let mut doubtful = None;
    for (suspect, weight) in suspects {
        let language = match suspect {
            Suspect::Unread(name)
                if weight >= ENOUGH_TELLS
                    && as_ours.kinds.len() < KINDS_IN_NOISE
                    && (as_ours.faults > 0
                        || as_ours.left_over * 2 > start.len()
                        || !start.contains(&0x1B)) =>
            {
                return Origin::Unread(name);
            }
            Suspect::Unread(_) => continue,
            Suspect::Read(language) => language,
        };
        let as_theirs = Trial::of(start, &reader_of(language), false);
        if language == Language::Pcl
            && Trial::of(start, &best(true), true).faults < as_theirs.faults
        {
            return Origin::WithPcl;
        }
        let is_better = as_theirs.faults < as_ours.faults;
        if as_theirs.is_clean() && weight >= ENOUGH_TELLS && (is_better || as_theirs.faults == 0) {
            return Origin::Surely(language);
        }
        if is_better && (as_theirs.is_clean() || as_theirs.faults * 2 < as_ours.faults) {
            doubtful = doubtful.or(Some(Origin::Perhaps(language)));
        }
    }
    let is_unknown =
        as_ours.kinds.len() >= FEWEST_KINDS_IF_UNKNOWN && as_ours.faults * 4 > as_ours.commands;
    doubtful.unwrap_or(if is_unknown { Origin::Unknown } else { Origin::Escapes(ours.language) })
}
