//! Sends pages through the planner to the printer, and stops when the job is cancelled.

use super::Printer;
use crate::error::{Context, Error, Result, SENDING};
use crate::page::Page;
use crate::plan::{Planner, Probe};
use crate::settings::PrintSettings;
use crate::sys::is_cancelled;
use std::io::{BufWriter, Write};

pub struct Output<'a> {
    planner: Planner,
    /// Small, since whatever it holds at a cancel is still printed.
    out: BufWriter<&'a mut dyn Write>,
    on_form: &'a dyn Fn(u64),
    pub forms: u64,
}

impl<'a> Output<'a> {
    pub fn new(settings: &PrintSettings, printer: Printer<'a>) -> Self {
        let planner = Planner::new(&settings.target.model, &settings.preferences);
        Self { planner, out: BufWriter::new(printer.out), on_form: printer.on_form, forms: 0 }
    }

    pub fn print(&mut self, page: &Page, probes: &[Probe]) -> Result<()> {
        if is_cancelled() {
            return Err(Error::Cancelled);
        }
        self.planner
            .page(page, probes, &mut self.out, &is_cancelled)
            .and_then(|()| self.out.flush())
            .doing(SENDING)?;
        self.forms += 1;
        (self.on_form)(self.forms);
        Ok(())
    }

    pub fn finish(mut self) -> Result<()> {
        self.planner.finish(&mut self.out).and_then(|()| self.out.flush()).doing(SENDING)
    }
}
