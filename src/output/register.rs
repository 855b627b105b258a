//! Checks that another program's forms are those of the named form that they print on.

use crate::machine::Sheet;
use crate::printer::Length;
use crate::report::{Finding, Stop};
use crate::settings::PrintSettings;

/// Lengths are set in whole lines or feed steps.
const SAME_LENGTH: Length = Length::step(72);

pub struct Register {
    length: Length,
    wrapped_lines: u64,
}

impl Register {
    /// `None` unless there is stationery to spoil.
    pub fn of(settings: &PrintSettings) -> Option<Self> {
        settings.options.form()?;
        let paper = &settings.target.paper;
        let has_forms = !settings.target.runs_on && paper.sheet_margins.is_none();
        (has_forms && !settings.sends_regardless())
            .then_some(Self { length: paper.length, wrapped_lines: 0 })
    }

    /// `wrapped_lines` are those of the stream so far.
    pub fn check(&mut self, sheet: &Sheet, page: u64, wrapped_lines: u64) -> Vec<Finding> {
        let mut findings = Vec::new();
        if !sheet.is_stub && (sheet.length - self.length).abs() > SAME_LENGTH {
            let cause = format!(
                "the stream sets forms of {}, and the form is {} long",
                sheet.length, self.length
            );
            findings.push(
                Finding::stop(Stop::Paper, cause, "check Form, and its program's page length")
                    .on_page(page),
            );
        }
        if std::mem::replace(&mut self.wrapped_lines, wrapped_lines) < wrapped_lines {
            let cause = "a line is too long for the carriage, and would wrap";
            findings.push(
                Finding::stop(
                    Stop::Cut,
                    cause,
                    "shorten it, or have its program choose a higher cpi",
                )
                .on_page(page),
            );
        }
        findings
    }
}
