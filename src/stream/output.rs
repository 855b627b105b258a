//! Sends pages through the planner to the printer, and stops when the job is cancelled.

use crate::page::Page;
use crate::plan::{Planner, Preferences, Probe};
use crate::printer::Model;
use crate::report::{Context, Error, Result, SENDING};
use crate::sys::is_cancelled;
use std::io::Write;

/// Where a job's stream goes.
pub struct Outlet<'a> {
    pub out: &'a mut dyn Write,
    /// Told the number of each form once it has been sent, and its first line if that is known.
    pub on_form: &'a dyn Fn(u64, &str),
}

pub struct Output<'a> {
    planner: Planner,
    printer: Outlet<'a>,
    forms: u64,
}

impl<'a> Output<'a> {
    pub fn new(model: &Model, preferences: &Preferences, printer: Outlet<'a>) -> Self {
        Self { planner: Planner::new(model, preferences), printer, forms: 0 }
    }

    pub fn forms_sent(&self) -> u64 {
        self.forms
    }

    pub fn print(&mut self, page: &Page, probes: &[Probe]) -> Result<()> {
        if is_cancelled() {
            return Err(Error::Cancelled);
        }
        self.planner.page(page, probes, self.printer.out, &is_cancelled).doing(SENDING)?;
        self.forms += 1;
        (self.printer.on_form)(self.forms, &page.first_line);
        Ok(())
    }

    pub fn finish(self) -> Result<()> {
        self.planner.finish(self.printer.out).doing(SENDING)
    }
}

/// What became of a document.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Encoded {
    Pages,
    /// It was the printer's own commands.
    PassedOn,
}
