//! A prepared stream that comes in parts. Each later part begins with what puts a printer where the
//! one before left it, so that it can be counted, previewed and sent again like any job.

use super::passing::Passing;
use super::shifting::shifted_after;
use crate::files::{Spool, spool};
use crate::input::{Stream, is_document, sniff};
use crate::language::{Action, Command, CommandReader, Parser, UpperCodes};
use crate::output::{Index, Recorder, is_setting};
use crate::report::{Result, reading};
use crate::settings::{ControlCodes, PrintSettings};
use std::io::{self, Read, Seek};

/// Of more settings than this, the first half and the last are carried over.
const MOST_SETTINGS: usize = 1000;
const RESET: &[u8] = b"\x1b@";

/// Where a stream leaves the printer.
pub struct ContinuedStream {
    /// The settings of its earlier forms, and then all of the form that it ends on.
    bytes: Vec<u8>,
    /// Whether it ends in mid-form or inside a command, where no other job may follow.
    is_unfinished: bool,
    is_inside_command: bool,
}

impl ContinuedStream {
    /// Of a recorded stream, whose report says whether it `is_unfinished`.
    pub fn of<R: Read + Seek>(
        mut stream: R,
        index: R,
        is_unfinished: bool,
        settings: &PrintSettings,
    ) -> io::Result<Self> {
        let (form_start, feeds) = Index::open(index)?.last_page_end()?;
        stream.rewind()?;
        let parser = Parser::new(&settings.target.model, UpperCodes::AsCommanded);
        let mut reader = CommandReader::new(stream, parser);
        let mut in_force: Vec<Vec<u8>> = Vec::new();
        let mut bytes = Vec::new();
        let mut is_inside_command = false;
        let mut is_form_clean = feeds.is_empty();
        while let Some(next) = reader.read()? {
            is_inside_command = next.command == Command::Truncated;
            let is_reset = next.command == Command::Do(Action::Reset);
            if is_reset {
                in_force.clear();
            }
            if is_setting(&next.command) {
                in_force.push(next.bytes.to_vec());
            }
            if in_force.len() > MOST_SETTINGS {
                in_force.remove(MOST_SETTINGS / 2);
            }
            if next.offset + next.bytes.len() as u64 == form_start {
                bytes = [in_force.concat(), feeds.clone()].concat();
            } else if next.offset >= form_start {
                is_form_clean &= !next.command.marks_or_feeds();
                if is_reset && is_form_clean {
                    bytes.clear();
                }
                bytes.extend(next.bytes);
            }
        }
        // Where paper runs on, the next part goes below whatever was printed last.
        if settings.preferences.runs_on() {
            bytes = in_force.concat();
        }
        Ok(Self { bytes, is_unfinished, is_inside_command })
    }

    pub fn length(&self) -> u64 {
        self.bytes.len() as u64
    }

    /// Whether what came next belongs to the stream, and is no document of its own.
    pub fn is_continued_by(&self, part: &mut Spool) -> Result<bool> {
        let start = sniff(part)?;
        // Text with bare line feeds was not made for a printer, and here it has no setting to lose.
        let is_bare = |byte: &u8| !byte.is_ascii_control() || b"\n\t\x0c".contains(byte);
        let is_plain_text =
            self.bytes == RESET && start.contains(&b'\n') && start.iter().all(is_bare);
        let begins_anew = !self.is_unfinished && (is_plain_text || start.starts_with(RESET));
        part.rewind().map_err(reading)?;
        Ok(self.is_inside_command || !(begins_anew || is_document(&start)))
    }

    /// Records the remainder, and then the part as it would have been sent without the pause.
    pub fn record_with(
        &self,
        mut part: Spool,
        settings: &PrintSettings,
        recorder: &mut Recorder,
    ) -> Result<()> {
        let is_untouchable = self.is_inside_command
            || settings.target.model.rules().is_for_receipts
            || settings.control_codes != ControlCodes::Auto;
        let mut conversion = None;
        if !is_untouchable {
            let stream = Stream::in_own_language(part, &settings.hints())?;
            recorder.note(stream.findings);
            conversion = stream.conversion;
            part = stream.bytes;
        }
        part.rewind().map_err(reading)?;
        let mut whole = spool(&mut self.bytes.chain(part))?;
        if settings.target.paper.has_offsets()
            && !settings.sends_regardless()
            && !settings.preferences.runs_on()
        {
            whole = shifted_after(&mut whole, self.length(), settings)?;
        }
        let passing = Passing {
            conversion: conversion.as_ref(),
            copies: 1,
            untouched_bytes: self.length(),
            paper_path: None,
            ..Passing::as_job(settings)
        };
        passing.send(&mut whole, recorder)
    }
}
