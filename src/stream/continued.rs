//! A prepared stream that comes in parts. Each later part begins with what puts a printer where the
//! one before left it, so that it can be counted, previewed and sent again like any job.

use super::chunks::is_setting;
use super::follower::Shadow;
use super::output::Outlet;
use super::passing;
use crate::files::{Spool, sniff, spool};
use crate::input::kind::{self, Contents};
use crate::language::{Action, Command, UpperCodes};
use crate::plan::Preferences;
use crate::report::{Context, Result, SPOOLING, reading};
use crate::settings::{ControlCodes, PrintSettings};
use std::io::{Read, Seek, Write};

/// Of more settings than this, the first half and the last are carried over.
const MOST_SETTINGS: usize = 1000;
const RESET: &[u8] = b"\x1b@";

/// Where a stream leaves the printer.
pub struct Remainder {
    /// The settings of its earlier forms, and then all of the form that it ends on.
    bytes: Vec<u8>,
    /// Whether it ends in mid-form or inside a command, where no other job may follow.
    pub is_unfinished: bool,
    is_inside_command: bool,
}

impl Remainder {
    pub fn of(stream: &mut dyn Read, settings: &PrintSettings) -> Result<Self> {
        // Where paper runs on, the next part goes below whatever was printed last.
        let has_forms = !settings.preferences.runs_on();
        let mut shadow = Shadow::new(settings, UpperCodes::AsCommanded);
        let mut reader = shadow.reader(stream);
        let mut in_force: Vec<Vec<u8>> = Vec::new();
        let mut bytes = Vec::new();
        let mut is_inside_command = false;
        while let Some(next) = reader.read().map_err(reading)? {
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
            bytes.extend(next.bytes);
            let ends_form = shadow.follow(&next.command, next.bytes);
            if has_forms && (ends_form || (is_reset && shadow.is_at_top_of_form())) {
                bytes = [in_force.concat(), shadow.bytes_of(&shadow.feeds(shadow.position()))?]
                    .concat();
            }
        }
        Ok(Self {
            bytes: if has_forms { bytes } else { in_force.concat() },
            is_unfinished: is_inside_command || (has_forms && !shadow.is_at_top_of_form()),
            is_inside_command,
        })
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
        Ok(self.is_inside_command || !(begins_anew || kind::is_document(&start)))
    }

    /// Writes the remainder, and then the part as it would have been sent without the pause.
    pub fn send_with(
        &self,
        part: &mut Spool,
        settings: &PrintSettings,
        printer: Outlet,
    ) -> Result<()> {
        let contents = if self.is_inside_command
            || settings.target.model.rules().is_for_receipts
            || settings.control_codes != ControlCodes::Auto
        {
            Contents::Prepared(None)
        } else {
            // The reset marks it as prepared, even if it holds no command of its own.
            let mut marked = spool(&mut RESET.chain(&mut *part))?;
            let model = &settings.target.model;
            let named = settings.text.encoding.as_ref();
            match kind::controls(&mut marked, RESET, named)? {
                Some(controls) => kind::contents(&mut marked, RESET, &controls, model, named)?,
                None => Contents::Text,
            }
        };
        let conversion = match contents {
            Contents::Prepared(conversion) => conversion,
            Contents::Text => None,
        };
        part.rewind().map_err(reading)?;
        let mut whole = Spool::empty();
        whole
            .write_all(&self.bytes)
            .and_then(|()| std::io::copy(part, &mut whole))
            .doing(SPOOLING)?;
        let preferences = Preferences { paper_path: None, ..settings.preferences.clone() };
        let sending = passing::Sending {
            settings,
            preferences: &preferences,
            conversion: conversion.as_ref(),
            copies: 1,
            untouched_bytes: self.length(),
            form_length: None,
        };
        sending.send(&mut whole, printer)
    }
}
