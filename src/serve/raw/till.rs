//! Follows what a till sends to a receipt printer's raw port: its questions, and where its receipts end.

use crate::input::is_document;
use crate::language::{Action, Command, Measured, Parser, UpperCodes};
use crate::printer::Model;
use crate::serve::device::Trouble;
use std::collections::BTreeMap;

/// A command that is longer is no till's, and what follows is not looked at.
const LONGEST_COMMAND: usize = 4 << 20;
const LONGEST_SETTING: usize = 5;
/// The bits that every answer to `DLE EOT` has.
const ALL_IS_WELL: u8 = 0x12;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TillQuestion {
    /// `DLE EOT`
    Status(u8),
    /// `GS r`
    Sensor(u8),
}

#[derive(Debug, PartialEq, Eq)]
pub enum Heard {
    Bytes(Vec<u8>),
    Question(TillQuestion),
    EndOfJob,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Ending {
    Cut,
    /// A receipt may go on after it.
    Drawer,
}

pub struct Till {
    /// `None` once the bytes have turned out to be something else.
    parser: Option<Parser>,
    /// The start of a command, and how much of it has been handed on.
    unread: Vec<u8>,
    handed_on: usize,
    /// The last of each kind since a reset, by its first two bytes. A library sends them only once.
    settings: BTreeMap<Vec<u8>, Vec<u8>>,
    /// What is to begin the next job. It is no job until something prints.
    waiting: Vec<u8>,
    has_spoken: bool,
    has_begun: bool,
    ending: Option<Ending>,
}

impl TillQuestion {
    /// `is_stopped` is whether a job would wait now, for any reason.
    pub fn answer(self, trouble: Option<&Trouble>, is_stopped: bool) -> u8 {
        match (self, trouble) {
            (Self::Status(1), _) if is_stopped => ALL_IS_WELL | 0x08,
            (Self::Status(2), Some(Trouble::CoverOpen)) => ALL_IS_WELL | 0x04,
            (Self::Status(2), Some(Trouble::PaperOut)) => ALL_IS_WELL | 0x20,
            (Self::Status(2), Some(Trouble::Jam | Trouble::Fault)) => ALL_IS_WELL | 0x40,
            (Self::Status(3), Some(Trouble::Jam | Trouble::Fault)) => ALL_IS_WELL | 0x04,
            (Self::Status(4), Some(Trouble::PaperOut)) => ALL_IS_WELL | 0x60,
            (Self::Status(_), _) => ALL_IS_WELL,
            (Self::Sensor(1 | b'1'), Some(Trouble::PaperOut)) => 0x0C,
            (Self::Sensor(_), _) => 0,
        }
    }
}

fn ending_in(command: &Command) -> Option<Ending> {
    match command {
        Command::Measured(Measured::Cut) => Some(Ending::Cut),
        Command::Measured(Measured::Drawer(_)) => Some(Ending::Drawer),
        Command::Several(steps) => steps.iter().find_map(ending_in),
        _ => None,
    }
}

impl Till {
    pub fn new(model: &Model) -> Self {
        Self {
            parser: Some(Parser::new(model, UpperCodes::AsCommanded)),
            unread: Vec::new(),
            handed_on: 0,
            settings: BTreeMap::new(),
            waiting: Vec::new(),
            has_spoken: false,
            has_begun: false,
            ending: None,
        }
    }

    /// Whether the job in hand is whole, unless more of it follows at once.
    pub fn may_have_ended(&self) -> bool {
        self.ending.is_some()
    }

    pub fn has_spoken(&self) -> bool {
        self.has_spoken
    }

    pub fn end_job(&mut self) {
        self.ending = None;
        self.has_begun = false;
        self.waiting = self.settings.values().flatten().copied().collect();
    }

    pub fn hear(&mut self, bytes: &[u8]) -> Vec<Heard> {
        self.has_spoken = true;
        let mut heard = Vec::new();
        let mut unread = std::mem::take(&mut self.unread);
        unread.extend(bytes);
        if unread.len() > LONGEST_COMMAND || (!self.has_begun && is_document(&unread)) {
            self.parser = None;
        }
        let mut rest = &unread[..];
        while let Some((command, length)) =
            self.parser.as_mut().and_then(|parser| parser.parse(rest, false))
        {
            let own = &rest[..length];
            rest = &rest[length..];
            self.take(&command, own, &mut heard);
            self.handed_on = 0;
        }
        // It may be the start of a question or a setting, which is no job.
        let is_short_command =
            rest.len() < LONGEST_SETTING && rest.first().is_none_or(|&first| first < b' ');
        if self.parser.is_none() || !is_short_command {
            self.print(rest, None, &mut heard);
            self.handed_on = rest.len();
        }
        if self.parser.is_some() {
            self.unread = rest.into();
        } else {
            self.handed_on = 0;
        }
        heard
    }

    /// What was held back when the connection closed.
    pub fn rest(&self) -> &[u8] {
        if self.has_begun { &self.unread[self.handed_on..] } else { &[] }
    }

    fn take(&mut self, command: &Command, bytes: &[u8], heard: &mut Vec<Heard>) {
        match *bytes {
            [0x10, 0x04, number] => {
                return heard.push(Heard::Question(TillQuestion::Status(number)));
            }
            [0x1D, b'r', number] => {
                return heard.push(Heard::Question(TillQuestion::Sensor(number)));
            }
            _ => {}
        }
        if command.marks_or_feeds() || bytes.len() > LONGEST_SETTING || self.handed_on > 0 {
            return self.print(bytes, ending_in(command), heard);
        }
        self.part_after_cut(heard);
        let is_reset = *command == Command::Do(Action::Reset);
        if is_reset {
            self.settings.clear();
            self.waiting.clear();
        }
        if bytes.len() > 2 && !matches!(bytes[1], b'$' | b'\\') {
            self.settings.insert(bytes[..2].into(), bytes.into());
        }
        if self.has_begun || self.waiting.len() > LONGEST_COMMAND {
            self.print(bytes, self.ending, heard);
        } else {
            self.waiting.extend(bytes);
        }
    }

    fn part_after_cut(&mut self, heard: &mut Vec<Heard>) {
        if self.ending == Some(Ending::Cut) {
            heard.push(Heard::EndOfJob);
            self.end_job();
        }
    }

    fn print(&mut self, bytes: &[u8], ending: Option<Ending>, heard: &mut Vec<Heard>) {
        if ending.is_none() {
            self.part_after_cut(heard);
        }
        if self.ending != Some(Ending::Cut) {
            self.ending = ending;
        }
        self.has_begun = true;
        let own = [&std::mem::take(&mut self.waiting)[..], &bytes[self.handed_on..]].concat();
        match heard.last_mut() {
            Some(Heard::Bytes(earlier)) => earlier.extend(own),
            _ => heard.push(Heard::Bytes(own)),
        }
    }
}
