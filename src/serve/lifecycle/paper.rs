//! Which form is in a device. It is a fact about the paper, and only a person changes it.

use super::change::{Change, Write};
use super::job::Job;
use super::ledger::DevicePaper;
use super::queues::{Medium, Queues};
use super::refused::Refused;
use std::collections::BTreeSet;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Loaded {
    /// No printer of the device names a form, and nobody has said that it has one.
    Anything,
    /// The device serves several forms, and nobody has said which it has.
    Unknown,
    Form(Option<String>),
}

impl Loaded {
    pub fn suits(&self, job: &Job) -> bool {
        match self {
            Self::Anything => true,
            Self::Unknown => false,
            Self::Form(form) => *form == job.form,
        }
    }

    pub fn name(&self) -> Option<&str> {
        match self {
            Self::Form(form) => form.as_deref(),
            Self::Anything | Self::Unknown => None,
        }
    }

    fn one_of(mut forms: BTreeSet<&Option<String>>) -> Option<Self> {
        let first = forms.pop_first()?;
        Some(if forms.is_empty() { Self::Form(first.clone()) } else { Self::Unknown })
    }
}

impl Queues {
    fn paper_of(&self, printer: &str) -> Option<&DevicePaper> {
        let papers = self.places_of(printer).filter_map(|place| self.ledger().papers.get(place));
        papers.max_by_key(|paper| paper.said)
    }

    /// As a spool of 0.3 has it, by printers.
    fn said_of_printers(&self, printer: &str) -> Option<Loaded> {
        let names = self.names_sharing(printer);
        Loaded::one_of(names.iter().filter_map(|name| self.ledger().loaded.get(name)).collect())
    }

    pub fn loaded_on(&self, printer: &str) -> Loaded {
        if self.medium_of(printer) != Medium::Forms {
            return Loaded::Anything;
        }
        let paper = self.paper_of(printer);
        if let Some(paper) = paper.filter(|paper| paper.said > 0) {
            return Loaded::Form(paper.form.clone());
        }
        if let Some(said) = self.said_of_printers(printer) {
            return said;
        }
        match (Loaded::one_of(self.usual_forms_on(printer).collect()), paper) {
            (Some(Loaded::Unknown), _) => Loaded::Unknown,
            (_, Some(assumed)) => Loaded::Form(assumed.form.clone()),
            (Some(usual @ Loaded::Form(Some(_))), None) => usual,
            _ => Loaded::Anything,
        }
    }

    pub fn has_its_form(&self, job: &Job) -> bool {
        self.loaded_on(&job.printer).suits(job)
    }
}

/// A person says which form is in the printer's device.
pub fn load(printer: &str, form: Option<String>, queues: &Queues) -> Result<Change, Refused> {
    if queues.medium_of(printer) != Medium::Forms {
        return Err(Refused::NotPossible("that printer takes no forms, so it prints any job"));
    }
    if queues.printing_on(printer).is_some() {
        return Err(Refused::NotPossible(
            "a job is printing; change the paper once it has ended, or stop it",
        ));
    }
    let mut ledger = queues.ledger().clone();
    let said = ledger.papers.values().map(|paper| paper.said).max().unwrap_or(0) + 1;
    for name in queues.names_sharing(printer) {
        ledger.loaded.remove(&name);
        if let Some(device) = queues.device_of(&name) {
            ledger.papers.insert(device.into(), DevicePaper { form: form.clone(), said });
        }
    }
    Ok(Change { needed: vec![Write::Ledger(ledger)], ..Change::default() })
}

/// Stores what is loaded with each device that has no record of it, so that no change of the settings
/// can change it.
pub fn keep_with_devices<'a>(printers: impl Iterator<Item = &'a str>, queues: &Queues) -> Change {
    let mut ledger = queues.ledger().clone();
    let mut is_changed = false;
    for printer in printers {
        let (Loaded::Form(form), Some(device)) =
            (queues.loaded_on(printer), queues.device_of(printer))
        else {
            continue;
        };
        let was_said = ledger.loaded.remove(printer).is_some();
        let said = queues.paper_of(printer).map_or(0, |paper| paper.said).max(was_said.into());
        if was_said || !ledger.papers.contains_key(device) {
            ledger.papers.insert(device.into(), DevicePaper { form, said });
            is_changed = true;
        }
    }
    Change {
        needed: Vec::from_iter(is_changed.then_some(Write::Ledger(ledger))),
        ..Change::default()
    }
}
