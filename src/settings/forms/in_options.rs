//! How a named form, and a printer's alignment to it, become options.

use super::{Alignment, Form};
use crate::layout::impose::Scaling;
use crate::report::{Finding, Result};
use crate::settings::options::Options;
use crate::settings::purpose::Purpose;
use crate::settings::table::{FORM, OFFSET_X, OFFSET_Y, PAGE_SIZE, SCALING};

impl Options {
    /// The form that they name, once settings have been made from them.
    pub fn form(&self) -> Option<&Form> {
        self.form.as_ref()
    }

    /// Takes in the size and the defaults of the form that they name.
    pub(in crate::settings) fn take_in_form(&mut self, purpose: Purpose) -> Result<()> {
        if self.form.is_some() {
            return Ok(());
        }
        let Some(name) = self.value(&FORM) else { return Ok(()) };
        let form = Form::named(&name)?;
        let mut defaults = Self::lenient(purpose, &[&form.description.options], &[]);
        if purpose == Purpose::Preview {
            // They make up for the printer, and are in its stream already.
            defaults.remove(&OFFSET_X);
            defaults.remove(&OFFSET_Y);
        }
        let is_other_size = |size: crate::settings::values::PaperSize| {
            Some(size) != PAGE_SIZE.read(&form.description.size)
        };
        if self.is_typed() && self.given(&PAGE_SIZE).is_some_and(is_other_size) {
            self.note(
                &PAGE_SIZE,
                format!("PageSize is ignored, since the form {} has its own", form.name),
            );
        }
        // Dialogs and queues ask for fitting without anyone having chosen it.
        if purpose == Purpose::Print && !self.is_typed() {
            self.remove(&SCALING);
        }
        self.put_under_the_jobs(defaults);
        if purpose == Purpose::Print && self.value(&SCALING) == Scaling::Auto {
            self.put_in_force(&SCALING, "none");
        }
        self.put_in_force(&PAGE_SIZE, &form.description.size);
        if form.description.is_unconfirmed {
            let cause = format!(
                "the text that the form {} has learnt prints, since nobody has confirmed it",
                form.name
            );
            self.add_finding(Finding::note(
                cause,
                format!("check it with `pinfeed form add {}`", form.name),
            ));
        }
        self.form = Some(form);
        Ok(())
    }

    /// Adds what `pinfeed align` has stored for a printer and these options' form.
    pub fn align_for(&mut self, printer: &str) -> Result<()> {
        self.take_in_form(Purpose::Print)?;
        self.alignment = Alignment::of(printer, self.form().map(|form| form.name.as_str()))?;
        for (option, shift) in [(&OFFSET_X, self.alignment.right), (&OFFSET_Y, self.alignment.down)]
        {
            if shift != Default::default() {
                self.add_to_offset(option, shift);
            }
        }
        Ok(())
    }
}
