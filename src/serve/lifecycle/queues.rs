//! All jobs, and each printer's share of them. No question here needs a pass over every job.

use super::change::Write;
use super::conditions::LeftPrinter;
use super::job::{Job, State};
use super::ledger::Ledger;
use crate::report::Progress;
use crate::serve::device::Trouble;
use crate::serve::limits::Limits;
use std::collections::{BTreeMap, BTreeSet};

/// A job whose form could not be used is tried again after this.
const HINDERED_SECONDS: u64 = 2;

/// What a printer has taken, since its log began.
#[derive(Clone, Copy, Default)]
pub struct Totals {
    pub pages: u64,
    pub dots: u64,
}

/// What a printer's jobs end up on.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Medium {
    /// Forms, which must stay in register.
    #[default]
    Forms,
    /// An office printer's sheets.
    Sheets,
    Files,
}

/// What the rules need of a printer's settings.
#[derive(Default)]
pub struct Traits {
    pub medium: Medium,
    pub archives: bool,
    pub usual_form: Option<String>,
    /// Its device's own address or path. A printer that has been removed has none.
    pub device: Option<String>,
    /// What a document's number looks like.
    pub number_pattern: Option<String>,
}

/// One printer's jobs. Those in order have their rank before their id.
#[derive(Default)]
struct Queue {
    traits: Traits,
    /// The addresses and paths that its device has.
    places: Vec<String>,
    trouble: Option<Trouble>,
    /// By form: why its jobs cannot be prepared, and when that was last found.
    hindrances: BTreeMap<Option<String>, (String, u64)>,
    /// Why nothing can be filed.
    archive_fault: Option<String>,
    last_begun: Option<u32>,
    waiting: BTreeSet<(u8, u32)>,
    unprepared: BTreeSet<(u8, u32)>,
    printing: BTreeSet<u32>,
    /// Those that have stopped the printer, or keep it.
    blocking: BTreeSet<u32>,
    queued: BTreeSet<u32>,
}

pub struct Queues {
    pub limits: Limits,
    jobs: BTreeMap<u32, Job>,
    ledger: Ledger,
    by_printer: BTreeMap<String, Queue>,
    /// By their keys, and by what marks them as unacknowledged.
    by_key: BTreeMap<String, u32>,
    unfinished: BTreeSet<u32>,
    /// Wide enough for any sizes that a damaged record claims.
    unfinished_bytes: u128,
    finished_bytes: u128,
    /// What Identify-Printer asked a printer to show, and when.
    pub notices: BTreeMap<String, (String, u64)>,
    pub totals: BTreeMap<String, Totals>,
    /// Why the last write failed, if it did.
    pub disk_fault: Option<String>,
    /// When any job or printer last changed.
    pub changed: u64,
    pub is_stopping: bool,
    /// In seconds since 1970, as it was last noted.
    pub clock: u64,
}

fn mark<T: Ord>(set: &mut BTreeSet<T>, item: T, is_in: bool) {
    if is_in {
        set.insert(item);
    } else {
        set.remove(&item);
    }
}

impl Queues {
    pub fn new(limits: Limits, ledger: Ledger, jobs: impl IntoIterator<Item = Job>) -> Self {
        let mut queues = Self {
            limits,
            jobs: BTreeMap::new(),
            ledger,
            by_printer: BTreeMap::new(),
            by_key: BTreeMap::new(),
            unfinished: BTreeSet::new(),
            unfinished_bytes: 0,
            finished_bytes: 0,
            notices: BTreeMap::new(),
            totals: BTreeMap::new(),
            disk_fault: None,
            changed: 0,
            is_stopping: false,
            clock: 0,
        };
        for job in jobs {
            queues.apply(job.into());
        }
        queues
    }

    /// Takes in a write that has been stored.
    pub fn apply(&mut self, write: Write) {
        match write {
            Write::Ledger(ledger) => self.ledger = ledger,
            Write::Forget(id) => self.remove(id),
            Write::Job(job) => {
                self.remove(job.id);
                self.count(&job, true);
                self.ledger.last_job = self.ledger.last_job.max(job.id);
                if job.state == State::Printing {
                    let names = self.names_sharing(&job.printer);
                    for name in names.iter() {
                        self.queue_mut(name).last_begun = Some(job.id);
                    }
                }
                self.jobs.insert(job.id, *job);
            }
        }
    }

    fn remove(&mut self, id: u32) {
        if let Some(old) = self.jobs.remove(&id) {
            self.count(&old, false);
        }
    }

    fn count(&mut self, job: &Job, is_there: bool) {
        let Job { id, state, .. } = *job;
        let total =
            if job.is_finished() { &mut self.finished_bytes } else { &mut self.unfinished_bytes };
        let bytes = u128::from(job.bytes_on_disk());
        *total = if is_there { *total + bytes } else { *total - bytes };
        for key in job.key.iter().chain(&job.unacknowledged) {
            // The key of a job that failed may have passed to a later one.
            let known = self.by_key.get(key).copied();
            if is_there && known <= Some(id) {
                self.by_key.insert(key.clone(), id);
            } else if known == Some(id) {
                self.by_key.remove(key);
            }
        }
        let is_open = is_there && !job.is_finished();
        mark(&mut self.unfinished, id, is_open);
        let queue = self.queue_mut(&job.printer);
        // Someone is looking at a draft, and a part is needed for the one after it.
        let urgency = match state {
            State::Draft => 0,
            State::Held if !job.awaits_more => 2,
            _ => 1,
        };
        mark(&mut queue.unprepared, (urgency, id), is_there && job.needs_stream() && !job.is_stuck);
        mark(
            &mut queue.waiting,
            (u8::from(!job.is_interrupted), id),
            is_open && state == State::Pending,
        );
        mark(&mut queue.printing, id, is_open && state == State::Printing);
        mark(&mut queue.queued, id, is_open && state != State::Draft);
        mark(&mut queue.blocking, id, is_there && job.left_printer != LeftPrinter::Free);
    }

    fn queue_mut(&mut self, printer: &str) -> &mut Queue {
        self.by_printer.entry(printer.into()).or_default()
    }

    /// The queues whose jobs go to this printer's device, its own among them.
    fn sharing<'a>(&'a self, printer: &'a str) -> impl Iterator<Item = (&'a String, &'a Queue)> {
        let places = self.by_printer.get(printer).map_or(&[][..], |own| &own.places);
        self.by_printer.iter().filter(move |(name, queue)| {
            *name == printer || queue.places.iter().any(|place| places.contains(place))
        })
    }

    pub fn job(&self, id: u32) -> Option<&Job> {
        self.jobs.get(&id)
    }

    /// From the oldest on.
    pub fn jobs(&self) -> impl DoubleEndedIterator<Item = &Job> {
        self.jobs.values()
    }

    pub fn ledger(&self) -> &Ledger {
        &self.ledger
    }

    pub fn unfinished_jobs(&self) -> usize {
        self.unfinished.len()
    }

    pub fn unfinished_bytes(&self) -> u128 {
        self.unfinished_bytes
    }

    pub fn finished_bytes(&self) -> u128 {
        self.finished_bytes
    }

    pub fn queued_on(&self, printer: &str) -> usize {
        self.by_printer.get(printer).map_or(0, |queue| queue.queued.len())
    }

    pub fn medium_of(&self, printer: &str) -> Medium {
        self.by_printer.get(printer).map(|queue| queue.traits.medium).unwrap_or_default()
    }

    pub fn job_with_key(&self, key: &str) -> Option<&Job> {
        self.job(*self.by_key.get(key)?)
    }

    pub fn must_be_filed(&self, job: &Job) -> bool {
        let archives = self.by_printer.get(&job.printer).is_some_and(|queue| queue.traits.archives);
        archives && !job.is_filed && !job.content.is_own_page()
    }

    pub fn trouble_of<'a>(&'a self, printer: &'a str) -> Option<&'a Trouble> {
        self.sharing(printer).find_map(|(_, queue)| queue.trouble.as_ref())
    }

    pub fn hindrance_of(&self, printer: &str, form: &Option<String>) -> Option<&str> {
        Some(&self.by_printer.get(printer)?.hindrances.get(form)?.0)
    }

    /// What is wrong with its forms, its alignments or its archive.
    pub(super) fn fault_in_set_up(&self, printer: &str) -> Option<&str> {
        let queue = self.by_printer.get(printer)?;
        let hindrance = queue.hindrances.values().next().map(|own| &own.0);
        queue.archive_fault.as_ref().or(hindrance).map(String::as_str)
    }

    pub fn has_archive_fault(&self, printer: &str) -> bool {
        self.by_printer.get(printer).is_some_and(|queue| queue.archive_fault.is_some())
    }

    pub(super) fn last_begun_on(&self, printer: &str) -> Option<u32> {
        self.by_printer.get(printer)?.last_begun
    }

    /// The job that has this printer's device.
    pub fn printing_on<'a>(&'a self, printer: &'a str) -> Option<&'a Job> {
        self.sharing(printer).find_map(|(_, queue)| self.job(*queue.printing.first()?))
    }

    /// The jobs that have stopped this printer's device, or keep it.
    pub fn blocking<'a>(&'a self, printer: &'a str) -> impl Iterator<Item = &'a Job> {
        self.sharing(printer).flat_map(|(_, queue)| &queue.blocking).filter_map(|&id| self.job(id))
    }

    /// The printers that have this one's device, itself among them.
    pub(super) fn names_sharing(&self, printer: &str) -> Vec<String> {
        let others = self.sharing(printer).map(|own| own.0.clone()).filter(|name| name != printer);
        others.chain([printer.into()]).collect()
    }

    pub(super) fn device_of(&self, printer: &str) -> Option<&str> {
        self.by_printer.get(printer)?.traits.device.as_deref()
    }

    /// All that its device goes by, for any of its printers.
    pub(super) fn places_of<'a>(&'a self, printer: &'a str) -> impl Iterator<Item = &'a String> {
        self.sharing(printer).flat_map(|(_, queue)| &queue.places)
    }

    pub(super) fn usual_forms_on<'a>(
        &'a self,
        printer: &'a str,
    ) -> impl Iterator<Item = &'a Option<String>> {
        let present = self.sharing(printer).filter(|(_, queue)| queue.traits.device.is_some());
        present.map(|(_, queue)| &queue.traits.usual_form)
    }

    pub fn number_pattern_of(&self, printer: &str) -> Option<&str> {
        self.by_printer.get(printer)?.traits.number_pattern.as_deref()
    }

    /// Those that have been asked for and have not ended, from the oldest on.
    pub fn queued_jobs<'a>(&'a self, printer: &str) -> impl Iterator<Item = &'a Job> + use<'a> {
        let queued = self.by_printer.get(printer).into_iter().flat_map(|queue| &queue.queued);
        queued.filter_map(|&id| self.job(id))
    }

    /// The first of its jobs that waits for another form.
    pub fn wanting_form(&self, printer: &str) -> Option<&Job> {
        let loaded = self.loaded_on(printer);
        let mut waiting =
            self.by_printer.get(printer)?.waiting.iter().filter_map(|&(_, id)| self.job(id));
        waiting.find(|job| !loaded.suits(job))
    }

    pub fn part_before(&self, job: &Job) -> Option<&Job> {
        self.job(job.follows.filter(|&earlier| earlier < job.id)?)
    }

    /// Its own jobs that wait for nothing but their turn. A part waits for those before it too.
    pub fn waiting_on<'a>(&'a self, printer: &str) -> impl Iterator<Item = &'a Job> + use<'a> {
        let waiting = self.by_printer.get(printer).into_iter().flat_map(|queue| &queue.waiting);
        let loaded = self.loaded_on(printer);
        let is_due = |job: &&Job| {
            let earlier_parts =
                std::iter::successors(self.part_before(job), |part| self.part_before(part));
            earlier_parts.take_while(|part| part.state != State::Completed).all(Job::is_finished)
        };
        waiting
            .filter_map(|&(_, id)| self.job(id))
            .filter(is_due)
            .filter(move |job| loaded.suits(job))
            .filter(|job| self.hindrance_of(&job.printer, &job.form).is_none())
    }

    /// The job that this printer's device is to get next, of any of its printers.
    pub fn next_on_device<'a>(&'a self, printer: &'a str) -> Option<&'a Job> {
        let may_pass = |job: &&Job| {
            self.blocking(printer)
                .all(|other| !other.stops_printer() && job.follows == Some(other.id))
        };
        if self.blocking(printer).any(|job| job.stops_printer()) {
            return None;
        }
        let running = self.sharing(printer).filter(|(name, _)| !self.ledger.paused.contains(*name));
        let firsts = running.filter_map(|(name, _)| self.waiting_on(name).find(may_pass));
        firsts.min_by_key(|job| (!job.is_interrupted, job.id))
    }

    /// Jobs print in the order they came in, so one that is still being encoded is waited for.
    pub fn next_to_print<'a>(&'a self, printer: &'a str) -> Option<&'a Job> {
        let is_free = self.printing_on(printer).is_none();
        self.next_on_device(printer)
            .filter(|job| is_free && job.printer == printer && job.prepared.is_some())
            .filter(|job| job.is_attended(self.clock))
    }

    pub fn next_to_prepare(&self, printer: &str) -> Option<&Job> {
        let queue = self.by_printer.get(printer)?;
        let mut unprepared = queue.unprepared.iter().filter_map(|&(_, id)| self.job(id));
        let is_due = |job: &&Job| {
            let hindered = queue.hindrances.get(&job.form);
            hindered.is_none_or(|(_, found)| found.abs_diff(self.clock) >= HINDERED_SECONDS)
                && !self.part_before(job).is_some_and(Job::needs_stream)
        };
        unprepared.find(is_due).filter(|job| self.has_room_for_stream(job, job.needs_bytes))
    }

    /// A stream that is needed now always has room, or nothing would ever leave the spool.
    pub fn has_room_for_stream(&self, job: &Job, bytes: u64) -> bool {
        let is_first =
            || self.waiting_on(&job.printer).next().is_some_and(|first| first.id == job.id);
        let is_part = job.awaits_more || job.follows.is_some();
        self.unfinished_bytes + u128::from(bytes) <= self.limits.spool_bytes().into()
            || job.state == State::Draft
            || is_part
            || is_first()
    }

    // What follows is never stored.

    pub fn note_traits(&mut self, printer: &str, traits: Traits) {
        let queue = self.queue_mut(printer);
        if let Some(device) =
            traits.device.as_ref().filter(|&new| queue.places.first() != Some(new))
        {
            queue.places = vec![device.clone()];
        }
        queue.traits = traits;
    }

    /// A place stays while the printer is away from it, so that a name that fails to resolve does
    /// not free a device that has been stopped.
    pub fn note_places(&mut self, printer: &str, places: Vec<String>) {
        let known = &mut self.queue_mut(printer).places;
        if places.len() > 1 || known.is_empty() {
            *known = places;
        }
    }

    /// Says whether that is news.
    pub fn note_trouble(&mut self, printer: &str, trouble: Option<Trouble>) -> bool {
        let known = &mut self.queue_mut(printer).trouble;
        let is_news = *known != trouble;
        *known = trouble;
        is_news
    }

    /// Says whether that is news.
    pub fn note_hindrance(
        &mut self,
        printer: &str,
        form: &Option<String>,
        why: Option<String>,
    ) -> bool {
        let is_news = self.hindrance_of(printer, form) != why.as_deref();
        let now = self.clock;
        let known = &mut self.queue_mut(printer).hindrances;
        match why {
            Some(why) => known.insert(form.clone(), (why, now)),
            None => known.remove(form),
        };
        is_news
    }

    /// Its usual form and those that have been hindered, if no job is there to try them with.
    pub fn untried_forms(&self, printer: &str) -> Vec<Option<String>> {
        let Some(queue) = self.by_printer.get(printer) else { return Vec::new() };
        let mut forms = BTreeSet::from_iter(queue.hindrances.keys());
        forms.insert(&queue.traits.usual_form);
        for job in queue.unprepared.iter().filter_map(|&(_, id)| self.job(id)) {
            forms.remove(&job.form);
        }
        forms.into_iter().cloned().collect()
    }

    pub fn note_archive_fault(&mut self, printer: &str, why: Option<String>) {
        self.queue_mut(printer).archive_fault = why;
    }

    pub fn note_heard(&mut self, id: u32, now: u64) {
        self.clock = now;
        self.jobs.entry(id).and_modify(|job| job.heard_from = now);
    }

    pub fn note_preparing(&mut self, id: u32, progress: Option<Progress>) {
        self.jobs.entry(id).and_modify(|job| job.preparing = progress);
    }

    pub fn note_bytes_sent(&mut self, id: u32, bytes: u64) {
        self.jobs.entry(id).and_modify(|job| job.bytes_sent = bytes);
    }
}
