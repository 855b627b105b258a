//! Passes on a stream that holds printer commands.

use super::converter::Converter;
use crate::files::Spool;
use crate::fonts::ScriptGlyphs;
use crate::input::{Conversion, Stream};
use crate::language::{Action, Command, CommandReader, Parser, Setting, UpperCodes};
use crate::output::Recorder;
use crate::plan::{EndOfJob, set_form};
use crate::printer::{Length, Repertoire};
use crate::report::{Finding, Result, Stop, reading};
use crate::settings::{PrintSettings, table};
use std::io::Seek;

/// How a stream is to be sent. Without a `conversion`, every copy is the input byte for byte.
#[derive(Clone, Copy)]
pub struct Passing<'a> {
    pub settings: &'a PrintSettings,
    pub conversion: Option<&'a Conversion>,
    pub copies: u32,
    /// So many bytes at the start have been converted before.
    pub untouched_bytes: u64,
    /// To be set after each reset.
    pub form_length: Option<Length>,
    pub paper_path: Option<u8>,
    /// Whether a copy that stops in mid-form is fed to the next top of form.
    pub finishes_form: bool,
    pub feed_after: Length,
}

impl<'a> Passing<'a> {
    /// With nothing added.
    pub fn once(settings: &'a PrintSettings) -> Self {
        Self {
            settings,
            conversion: None,
            copies: 1,
            untouched_bytes: 0,
            form_length: None,
            paper_path: None,
            finishes_form: false,
            feed_after: Length::ZERO,
        }
    }

    /// With the job's copies, paper path and ending.
    pub fn as_job(settings: &'a PrintSettings) -> Self {
        let preferences = &settings.preferences;
        let copies = settings.order.copies.unwrap_or(1);
        // Otherwise the next copy, or the next job on that stationery, would begin in mid-form.
        let needs_top_of_form = (copies > 1 || settings.options.form().is_some())
            && !preferences.runs_on()
            && !settings.sends_regardless()
            && !settings.may_go_on;
        Self {
            copies,
            paper_path: preferences.paper_path,
            finishes_form: preferences.end_of_job == EndOfJob::FormFeed || needs_top_of_form,
            feed_after: preferences.roll.unwrap_or_default(),
            ..Self::once(settings)
        }
    }

    /// Converts the stream's text. A job that names its form wants a form feed to feed that, and not
    /// the panel's.
    pub fn adapting(self, conversion: Option<&'a Conversion>, sets_form_length: bool) -> Self {
        let PrintSettings { options, target, .. } = self.settings;
        let is_named = options.is_chosen(&table::PAGE_SIZE) || options.form().is_some();
        let has_forms = !target.runs_on && target.paper.sheet_margins.is_none();
        let needs_length =
            is_named && has_forms && !self.settings.sends_regardless() && !sets_form_length;
        Self { conversion, form_length: needs_length.then_some(target.paper.length), ..self }
    }

    pub fn send_adapted(self, stream: &'a mut Stream, recorder: &mut Recorder) -> Result<()> {
        self.adapting(stream.conversion.as_ref(), stream.sets_form_length)
            .send(&mut stream.bytes, recorder)
    }

    pub fn send(&self, source: &mut Spool, recorder: &mut Recorder) -> Result<()> {
        let model = &self.settings.target.model;
        let repertoire = Repertoire::new(model, &self.settings.preferences.code_pages);
        let forms = self.settings.text.forms.unwrap_or_default();
        let script_glyphs = ScriptGlyphs::new(model.head, forms).in_one_band();
        let mut converter = self.conversion.map(|how| {
            Converter::new(model, &repertoire, &script_glyphs, &how.encoding, how.has_returns)
        });
        recorder.passes_on();
        if let Some(path) = self.paper_path {
            recorder.add_commands(&[Command::Set(Setting::SheetFeeder, path)])?;
        }
        let mut is_whole = true;
        for copy in 0..self.copies {
            is_whole = self.send_copy(source, converter.as_mut(), recorder)?;
            // Inside a command, the printer would take anything more for its data.
            if self.finishes_form && is_whole {
                recorder.add_commands(&recorder.printer().form_feed())?;
            }
            if copy == 0 && self.copies > 1 {
                recorder.expect_copies(self.copies)?;
            }
        }
        if let Some(converter) = &mut converter {
            recorder.add_commands(&converter.give_back())?;
        }
        if is_whole {
            recorder.add_commands(&recorder.printer().feeds(self.feed_after))?;
        }
        Ok(())
    }

    /// Says whether it ends between commands.
    fn send_copy(
        &self,
        source: &mut Spool,
        mut converter: Option<&mut Converter>,
        recorder: &mut Recorder,
    ) -> Result<bool> {
        source.rewind().map_err(reading)?;
        let upper_codes =
            if converter.is_some() { UpperCodes::Utf8 } else { UpperCodes::AsCommanded };
        let mut reader = CommandReader::new(source, Parser::new(recorder.model(), upper_codes));
        let mut is_reset = true;
        let mut is_whole = true;
        while let Some(next) = reader.read().map_err(reading)? {
            if next.command == Command::Truncated {
                is_whole = false;
                let page = recorder.page();
                recorder.note(
                    self.ends_inside_command(next.offset).map(|finding| finding.on_page(page)),
                );
            }
            let resets = next.command == Command::Do(Action::Reset);
            if std::mem::replace(&mut is_reset, resets) && !resets {
                self.set_form_length(recorder)?;
            }
            let is_new = next.offset + next.bytes.len() as u64 > self.untouched_bytes;
            if is_new && let Some(converter) = &mut converter {
                let (added, is_replaced) =
                    converter.convert(&next.command, recorder.printer().style());
                let page = recorder.page();
                recorder.note(converter.take_finding().map(|finding| finding.on_page(page)));
                recorder.add_commands(&added)?;
                if is_replaced {
                    continue;
                }
            }
            recorder.add(&next.command, next.bytes)?;
        }
        if is_reset {
            self.set_form_length(recorder)?;
        }
        Ok(is_whole)
    }

    fn set_form_length(&self, recorder: &mut Recorder) -> Result<()> {
        let Some(length) = self.form_length else { return Ok(()) };
        recorder.add_commands(&set_form(recorder.model(), length))
    }

    fn ends_inside_command(&self, offset: u64) -> Option<Finding> {
        let cause = "the stream ends inside a command, so the printer would swallow the start of the next job";
        let finding = Finding::stop(Stop::Damaged, cause, "have its program write it again")
            .such_as(format!("byte {offset}"));
        match self.settings {
            settings if settings.may_go_on => None,
            settings if settings.sends_regardless() => Some(finding.into_note()),
            _ => Some(finding),
        }
    }
}
