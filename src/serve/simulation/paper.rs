//! Which form is really in the device, while people change it and the owner changes the settings.

use super::dice::Dice;
use super::world::{PRINTERS, World};
use crate::serve::lifecycle::{Job, Queues, Traits};

const FORMS: [&str; 2] = ["invoice", "cheque"];

pub struct Paper {
    has_forms: bool,
    /// Each printer's.
    usual: [Option<String>; 2],
    /// What a person has last put in. Until then, only jobs that name no form may print, and only where no
    /// printer names one.
    loaded: Option<String>,
}

impl Paper {
    pub fn new(dice: &Dice) -> Self {
        let has_forms = dice.one_in(2);
        Self { has_forms, usual: FORMS.map(|form| has_forms.then(|| form.into())), loaded: None }
    }

    pub fn form_of(&self, document: usize) -> Option<String> {
        self.has_forms.then(|| FORMS[document / 2 % FORMS.len()].into())
    }

    pub fn note_traits(&self, queues: &mut Queues) {
        for (printer, usual) in PRINTERS.into_iter().zip(&self.usual) {
            let device = Some("device".into());
            let archives = printer == PRINTERS[0];
            queues.note_traits(
                printer,
                Traits { archives, usual_form: usual.clone(), device, ..Traits::default() },
            );
        }
    }

    pub fn check(&self, job: &Job, seed: u64) {
        assert_eq!(job.form, self.loaded, "seed {seed}: job {} prints on other paper", job.id);
    }
}

impl World {
    /// The form that a job waits for, once the printer is at rest. Whoever is refused leaves the paper alone.
    pub fn person_loads_paper(&mut self) {
        let printer = PRINTERS[self.dice.below(PRINTERS.len())];
        let queues = self.spooler.queues();
        let is_at_rest = queues.next_on_device(printer).is_none();
        let wanted =
            queues.wanting_form(printer).filter(|_| is_at_rest).map(|job| job.form.clone());
        drop(queues);
        let Some(form) = wanted else { return };
        let may_kill = self.platter.may_kill.replace(false);
        if self.spooler.set_loaded(printer, form.clone()).is_ok() {
            self.paper.loaded = form;
        }
        self.platter.may_kill.set(may_kill);
    }

    /// Before anyone has said what is loaded, to leave a device one usual form is to say so.
    pub fn owner_changes_usual_form(&mut self) {
        if self.paper.loaded.is_some() {
            self.paper.usual[self.dice.below(PRINTERS.len())] =
                self.dice.pick(&FORMS).map(String::from);
            self.spooler.note(|queues| self.paper.note_traits(queues));
        }
    }
}
