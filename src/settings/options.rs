//! The options of one job: its own, over the defaults of its queue.

use super::forms::{Alignment, Form};
use super::purpose::{Purpose, name_and_value};
use super::slips::{slip_of_the_hand, unknown_option};
use super::spec::{AnySpec, Kinds, Spec};
use super::table::KnownOption;
use crate::printer::Length;
use crate::report::{Error, Finding, Result, Stop};

/// What dialogs send to mean "whatever the queue has".
const UNSET: [&str; 4] = ["", "default", "unknown", "auto"];

#[derive(Clone)]
struct Given {
    option: KnownOption,
    name: &'static str,
    value: String,
    is_the_jobs: bool,
}

impl Given {
    fn new(purpose: Purpose, item: &str, is_the_jobs: bool) -> Option<Self> {
        let (name, value) = name_and_value(item);
        let (option, name) = purpose.find(name)?;
        Some(Self { option, name, value: value.to_owned(), is_the_jobs })
    }

    fn is(&self, option: &dyn AnySpec) -> bool {
        self.option.about().name() == option.about().name()
    }

    fn is_implied(&self) -> bool {
        self.option.about().implied_by.contains(&self.name)
    }

    /// Where CUPS passes one option under several names, the highest wins. A dialog's untouched
    /// `Auto` says least. Stored defaults go by an option's own name and never by a PPD's.
    fn rank(&self) -> (bool, bool, bool, bool) {
        let about = self.option.about();
        let is_auto =
            self.option.canonical(&self.value).is_some_and(|v| v.eq_ignore_ascii_case("auto"));
        (
            !is_auto,
            !self.is_implied(),
            about.dialog_name() == Some(self.name),
            about.name() != self.name,
        )
    }
}

#[derive(Clone, Default)]
pub struct Options {
    /// The last of an option wins.
    given: Vec<Given>,
    /// Under CUPS a wrong value is a stop; on the command line it is an error.
    is_lenient: bool,
    /// Each with the kinds of document that it matters to.
    notes: Vec<(Kinds, Finding)>,
    /// Once its options have been taken in.
    pub(super) form: Option<Form>,
    /// What has been added to the offsets for one printer.
    pub alignment: Alignment,
    /// They are for a preview of what a job prints, which has been placed already.
    pub(super) is_as_printed: bool,
    /// That preview is to be within what a laser printer reaches.
    pub is_for_laser: bool,
}

impl Options {
    /// As a person gives them: an unknown name or value is an error.
    pub fn strict(
        purpose: Purpose,
        items: impl IntoIterator<Item = impl AsRef<str>>,
    ) -> Result<Self> {
        let mut options = Self::default();
        for item in items {
            let unknown = || {
                let name = item.as_ref().split('=').next().unwrap_or_default();
                match purpose {
                    Purpose::Print if Purpose::Preview.find(name).is_some() => Error::Usage(
                        format!("{name} is only for previews; give it to `pinfeed preview`"),
                    ),
                    Purpose::Preview if Purpose::Print.find(name).is_some() => Error::Usage(
                        format!("{name} is only for printing; give it to `pinfeed encode` or `lp`"),
                    ),
                    _ => unknown_option(name, purpose.options()),
                }
            };
            options.add(Given::new(purpose, item.as_ref(), true).ok_or_else(unknown)?)?;
        }
        options.given.sort_by_key(|given| !given.is_implied());
        Ok(options)
    }

    /// From CUPS, which passes many names and values that are not for us. Each layer of defaults
    /// overrides the one before, and the job's own options override them all.
    pub fn lenient(purpose: Purpose, defaults: &[&[String]], own: &[String]) -> Self {
        let mut options = Self { is_lenient: true, ..Self::default() };
        let layers = defaults.iter().map(|&layer| (layer, false)).chain([(own, true)]);
        for (items, is_the_jobs) in layers {
            let mut layer: Vec<Given> =
                items.iter().filter_map(|item| Given::new(purpose, item, is_the_jobs)).collect();
            layer.sort_by_key(Given::rank);
            // A lenient set notes what it cannot take.
            for given in layer {
                let _ = options.add(given);
            }
        }
        if purpose == Purpose::Print {
            options.notes.extend(
                own.iter().filter_map(|item| Some((Kinds::all(), slip_of_the_hand(item)?))),
            );
        }
        options
    }

    fn add(&mut self, given: Given) -> Result<()> {
        if given.option.canonical(&given.value).is_some() {
            self.given.push(given);
            return Ok(());
        }
        // `media` may name only a tray or a type, and then the queue's size holds.
        let says_nothing = UNSET.contains(&given.value.to_lowercase().as_str())
            || (given.is_implied() && !given.value.contains(|c: char| c.is_ascii_digit()));
        if self.is_lenient && says_nothing {
            return Ok(());
        }
        let name = given.name;
        let value = &given.value;
        let expected = given.option.expected();
        self.refuse(&given, format!("{name} cannot be '{value}'; give {expected}"))
    }

    fn refuse(&mut self, given: &Given, complaint: String) -> Result<()> {
        if !self.is_lenient {
            return Err(Error::Usage(complaint));
        }
        if given.option.about().is_a_wish {
            self.note(given.option, complaint);
            return Ok(());
        }
        // A queue's wrong default must not stop the documents that it has no effect on.
        let kinds = if given.is_the_jobs { Kinds::all() } else { given.option.about().applies };
        self.notes.push((kinds, Finding::stop(Stop::Options, complaint, "")));
        Ok(())
    }

    /// Notes this, once it is known that the document is of a kind that `option` applies to.
    pub fn note(&mut self, option: &dyn AnySpec, warning: String) {
        self.notes.push((option.about().applies, Finding::note(warning, "")));
    }

    /// Whatever the document is.
    pub(super) fn add_finding(&mut self, finding: Finding) {
        self.notes.push((Kinds::all(), finding));
    }

    /// The job's own value, under just this name.
    pub(super) fn jobs_own(&self, name: &str) -> Option<&str> {
        self.given
            .iter()
            .rfind(|given| given.is_the_jobs && given.name == name)
            .map(|given| given.value.as_str())
    }

    pub fn set(&mut self, option: KnownOption, value: &str) {
        let name = option.about().name();
        self.given.push(Given { option, name, value: value.into(), is_the_jobs: true });
    }

    /// As `set`, for what the job did not ask for.
    pub(super) fn put_in_force(&mut self, option: KnownOption, value: &str) {
        self.remove(option);
        self.given.push(Given {
            option,
            name: option.about().name(),
            value: value.into(),
            is_the_jobs: false,
        });
    }

    /// It stays the job's own, or not.
    pub(super) fn add_to_offset(&mut self, option: &'static Spec<Length>, shift: Length) {
        let sum = (self.value(option) + shift).in_points().to_string();
        if self.is_chosen(option) {
            self.set(option, &sum)
        } else {
            self.put_in_force(option, &sum)
        }
    }

    /// For a default that one model has.
    pub(super) fn put_under_all(&mut self, option: KnownOption, value: &str) {
        let name = option.about().name();
        self.given.insert(0, Given { option, name, value: value.into(), is_the_jobs: false });
    }

    /// Whether the job has chosen a value itself. A dialog only repeats the queue's.
    pub fn is_chosen<T: Clone + PartialEq>(&self, option: &Spec<T>) -> bool {
        let last = self.given.iter().rfind(|given| given.is(option));
        last.is_some_and(|last| last.is_the_jobs)
            && (self.is_typed() || self.given(option) != self.queues_value(option))
    }

    pub fn remove(&mut self, option: &dyn AnySpec) {
        self.given.retain(|given| !given.is(option));
    }

    /// Leaves the queue's default in force.
    pub fn remove_the_jobs(&mut self, option: &dyn AnySpec) {
        self.given.retain(|given| !(given.is(option) && given.is_the_jobs));
    }

    /// Puts a form's defaults over the queue's, and under the job's own. A dialog repeats the queue's
    /// defaults as the job's, which is no choice.
    pub(super) fn put_under_the_jobs(&mut self, defaults: Self) {
        let repeats_queue = |given: &Given| {
            let queues =
                self.given.iter().rfind(|other| other.is(given.option) && !other.is_the_jobs);
            queues.is_some_and(|queues| given.option.mean_the_same(&given.value, &queues.value))
                && self.is_lenient
        };
        let (own, mut all): (Vec<Given>, Vec<Given>) = self
            .given
            .iter()
            .cloned()
            .partition(|given| given.is_the_jobs && !repeats_queue(given));
        all.extend(defaults.given.into_iter().map(|given| Given { is_the_jobs: false, ..given }));
        all.extend(own);
        self.given = all;
    }

    /// Whether a person typed them, and so meant each.
    pub(super) fn is_typed(&self) -> bool {
        !self.is_lenient
    }

    /// Puts `other`'s values over these.
    pub fn override_with(&mut self, other: Self) {
        self.given.extend(other.given);
        self.notes.extend(other.notes);
    }

    /// The value as it was spelt.
    pub fn spelling(&self, option: &dyn AnySpec) -> Option<&str> {
        self.given.iter().rfind(|given| given.is(option)).map(|given| given.value.as_str())
    }

    pub fn given<T: Clone + PartialEq>(&self, option: &Spec<T>) -> Option<T> {
        option.read(self.spelling(option)?)
    }

    pub fn value<T: Clone + PartialEq + Default>(&self, option: &Spec<T>) -> T {
        self.given(option).or_else(|| option.read(option.about.default)).unwrap_or_default()
    }

    /// The queue's value, whatever the job says.
    pub fn queues_value<T: Clone + PartialEq>(&self, option: &Spec<T>) -> Option<T> {
        option.read(&self.given.iter().rfind(|given| given.is(option) && !given.is_the_jobs)?.value)
    }

    /// Refuses each value of `option` that `complaint` finds fault with, until one passes.
    pub fn check<T: Clone + PartialEq>(
        &mut self,
        option: &Spec<T>,
        complaint: impl Fn(&T) -> Option<String>,
    ) -> Result<()> {
        while let Some(complaint) = self.given(option).as_ref().and_then(&complaint) {
            let Some(at) = self.given.iter().rposition(|given| given.is(option)) else { break };
            let given = self.given.remove(at);
            self.refuse(&given, complaint)?;
        }
        Ok(())
    }

    /// Each option that is set, with its value.
    pub fn settings(&self) -> impl Iterator<Item = (KnownOption, &str)> {
        let is_last = |&(at, given): &(usize, &Given)| {
            !self.given[at + 1..].iter().any(|later| later.is(given.option))
        };
        self.given
            .iter()
            .enumerate()
            .filter(is_last)
            .map(|(_, given)| (given.option, given.value.as_str()))
    }

    /// The same as `NAME=VALUE`.
    pub fn items(&self) -> impl Iterator<Item = String> {
        self.settings().map(|(option, value)| format!("{}={value}", option.about().name()))
    }

    /// The job's own options that change a default and have no effect on `kind`.
    fn idle(&self, kind: Kinds) -> Vec<&Given> {
        let changes_default = |given: &Given| {
            let queues =
                self.given.iter().rfind(|other| other.is(given.option) && !other.is_the_jobs);
            let is_same = |default: &str| given.option.mean_the_same(&given.value, default);
            !is_same(given.option.about().default)
                && !queues.is_some_and(|queues| is_same(&queues.value))
        };
        let is_idle = |given: &&Given| {
            given.is_the_jobs
                && !given.option.about().applies.intersects(kind)
                && changes_default(given)
        };
        self.given.iter().filter(is_idle).collect()
    }

    /// What is wrong with the values, whatever the document.
    pub fn complaints(&self) -> impl Iterator<Item = &str> {
        self.notes.iter().map(|note| note.1.cause.as_str())
    }

    /// Whatever was asked for a document of `kind` and will not be done.
    pub fn findings(&self, kind: Kinds) -> Vec<Finding> {
        self.findings_for(kind, &kind.in_words())
    }

    /// A translated stream is placed and printed as a raster's pages are.
    pub fn findings_when_translated(&self) -> Vec<Finding> {
        self.findings_for(Kinds::PREPARED | Kinds::RASTER, "a translated stream")
    }

    fn findings_for(&self, kind: Kinds, in_words: &str) -> Vec<Finding> {
        let relevant = self.notes.iter().filter(|(kinds, _)| kinds.intersects(kind));
        let mut findings: Vec<Finding> = relevant.map(|note| note.1.clone()).collect();
        for given in self.idle(kind) {
            let cause = format!("{} cannot be honoured for {in_words}", given.name);
            let about = given.option.about();
            findings.push(if about.matters {
                Finding::stop(
                    Stop::Options,
                    cause,
                    format!(
                        "leave it out; it is for {}",
                        (about.applies - Kinds::PREVIEW).in_words()
                    ),
                )
            } else {
                Finding::note(
                    cause + " and is ignored",
                    "`pinfeed options` says what each applies to",
                )
            });
        }
        findings
    }
}
