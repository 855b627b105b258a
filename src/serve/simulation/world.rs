//! The server's workers and its faults, a step at a time, and the judging of the paper.

use super::dice::Dice;
use super::disk::Platter;
use super::documents::{Run, prepare, print_settings, recorded};
use super::paper::Paper;
use super::people::Retry;
use super::printer::{Cable, StandIn};
use crate::files::Spool;
use crate::output::{Chunk, Chunks};
use crate::serve::lifecycle::{Job, Outcome, Refused, State, WorkerNews};
use crate::serve::limits::Limits;
use crate::serve::spool::Spooler;
use crate::serve::workers::{Sending, Step};
use crate::settings::PrintSettings;
use std::cell::RefCell;
use std::collections::{BTreeMap, BTreeSet};
use std::io;
use std::rc::Rc;
use std::time::Duration;

/// Two names for one device. The first has an archive.
pub const PRINTERS: [&str; 2] = ["p", "q"];

/// Reads a stream from a disk that may fail.
struct Reading {
    chunks: Chunks<Spool>,
    dice: Dice,
    platter: Rc<Platter>,
}

impl Iterator for Reading {
    type Item = io::Result<Chunk>;

    fn next(&mut self) -> Option<Self::Item> {
        if self.platter.may_kill.get() && self.dice.one_in(150) {
            return Some(Err(io::Error::other("it cannot be read")));
        }
        self.chunks.next()
    }
}

enum Sender {
    Idle,
    Sending(Job, Box<Sending<Cable, Reading>>),
    Reporting(Job, Outcome),
}

pub struct World {
    pub seed: u64,
    pub dice: Dice,
    pub platter: Rc<Platter>,
    pub spooler: Spooler<Rc<Platter>>,
    pub printer: Rc<RefCell<StandIn>>,
    pub runs: Vec<Run>,
    /// For each job: its run, and the pages of the document that are before its first.
    pub parts: BTreeMap<u32, (usize, u64)>,
    /// The jobs that someone was told would not print.
    pub kept_back: BTreeSet<u32>,
    /// Those that someone has tried to cancel.
    pub cancelled: BTreeSet<u32>,
    /// The job that each is a reprint of.
    pub reprints: BTreeMap<u32, u32>,
    /// What senders have had no answer to, and will send again.
    pub unanswered: Vec<Retry>,
    pub recoveries: u64,
    pub paper: Paper,
    is_form_damaged: bool,
    settings: PrintSettings,
    sender: Sender,
    clock: Duration,
}

fn start(platter: &Rc<Platter>, paper: &Paper) -> Spooler<Rc<Platter>> {
    let mut queues = platter.read_queues(Limits { stall_seconds: Some(20), ..Limits::default() });
    paper.note_traits(&mut queues);
    Spooler::start(platter.clone(), queues)
}

impl Drop for World {
    fn drop(&mut self) {
        if std::thread::panicking() {
            for job in self.spooler.queues().jobs() {
                let Job { id, state, follows, skipped_pages, pages_sent, message, .. } = job;
                let part = self.parts.get(id);
                println!(
                    "{id} {part:?} after {follows:?}: {state:?}, {skipped_pages} to {pages_sent} of {}. {message}",
                    job.pages()
                );
            }
        }
    }
}

impl World {
    pub fn new(seed: u64) -> Self {
        let dice = Dice::new(seed);
        let platter = Platter::new(&dice);
        let paper = Paper::new(&dice);
        Self {
            seed,
            dice,
            spooler: start(&platter, &paper),
            paper,
            platter,
            printer: Rc::new(StandIn::new(seed).into()),
            runs: Vec::new(),
            parts: BTreeMap::new(),
            kept_back: BTreeSet::new(),
            cancelled: BTreeSet::new(),
            reprints: BTreeMap::new(),
            unanswered: Vec::new(),
            recoveries: 0,
            is_form_damaged: false,
            settings: print_settings(),
            sender: Sender::Idle,
            clock: Duration::ZERO,
        }
    }

    pub fn is_idle(&self) -> bool {
        matches!(self.sender, Sender::Idle)
    }

    pub fn stormy_step(&mut self) {
        let is_jammed = self.printer.borrow().jam.is_some();
        match self.dice.below(400) {
            0 => self.platter.is_killed.set(true),
            1 => self.spooler.note(|queues| queues.is_stopping = true),
            2 => self.platter.is_full.set(true),
            3..=4 => self.printer.borrow_mut().jam = Some(self.dice.one_in(2)),
            5 => self.drop_connection(),
            6..=20 => self.platter.is_full.set(false),
            21..=30 if is_jammed => self.printer.borrow_mut().jam = None,
            31..=52 => self.client_sends(),
            53..=60 => self.senders_try_again(),
            61..=80 => self.person_meddles(),
            81..=120 => self.person_recovers(),
            121..=140 => self.person_loads_paper(),
            141..=142 => self.owner_changes_usual_form(),
            143 => self.is_form_damaged = true,
            144..=150 => self.is_form_damaged = false,
            _ => self.work(),
        }
        let has_stopped = self.spooler.queues().is_stopping
            && (self.is_idle()
                || self.platter.is_full.get() && matches!(self.sender, Sender::Reporting(..)));
        if self.platter.is_killed.get() || has_stopped {
            self.restart();
        }
    }

    /// Says whether nothing is left to do.
    pub fn calm_step(&mut self) -> bool {
        self.is_form_damaged = false;
        self.platter.may_kill.set(false);
        self.platter.is_full.set(false);
        self.spooler.note(|queues| queues.is_stopping = false);
        self.printer.borrow_mut().jam = None;
        self.senders_go_on();
        self.senders_try_again();
        self.person_recovers();
        self.person_lets_all_go();
        self.person_loads_paper();
        self.work();
        let is_empty =
            self.printer.borrow().buffer.is_empty() && self.printer.borrow().under_way.is_empty();
        is_empty
            && self.spooler.queues().unfinished_jobs() == 0
            && self.unanswered.is_empty()
            && self.runs.iter().all(|run| run.unsent.is_empty())
    }

    fn drop_connection(&mut self) {
        let mut printer = self.printer.borrow_mut();
        printer.is_dropped = true;
        printer.under_way.clear();
    }

    fn restart(&mut self) {
        if self.dice.one_in(2) {
            self.drop_connection();
        }
        let known: Vec<u32> = self.spooler.queues().jobs().map(|job| job.id).collect();
        self.sender = Sender::Idle;
        // It may be killed again as it brings the log up to date.
        loop {
            self.platter.is_killed.set(false);
            self.spooler = start(&self.platter, &self.paper);
            if !self.platter.is_killed.get() {
                break;
            }
        }
        assert!(
            known.iter().all(|&id| self.spooler.job(id).is_ok()),
            "seed {}: a job is lost",
            self.seed
        );
        for run in self.runs.iter_mut().filter(|run| !run.unsent.is_empty()) {
            run.unsent.clear();
            run.may_lack_pages = true;
        }
    }

    fn work(&mut self) {
        self.clock += Duration::from_secs(1);
        self.spooler.queues().clock += 1;
        self.printer.borrow_mut().work(self.dice.below(600));
        if self.dice.one_in(3) {
            self.encode();
        }
        self.sender = match std::mem::replace(&mut self.sender, Sender::Idle) {
            Sender::Idle => self.begin().unwrap_or(Sender::Idle),
            Sender::Sending(job, mut turn) => match turn.step(&self.spooler, self.clock) {
                Step::Ended(outcome) => Sender::Reporting(job, outcome),
                _ => Sender::Sending(job, turn),
            },
            Sender::Reporting(job, outcome) => self.report(job, outcome),
        };
    }

    fn encode(&self) {
        let printer = PRINTERS[self.dice.below(PRINTERS.len())];
        let next = self.spooler.queues().next_to_prepare(printer).cloned();
        let Some(job) = next else {
            let untried = self.spooler.queues().untried_forms(printer);
            for form in &untried {
                self.spooler.show_hindrance(printer, form, None);
            }
            return;
        };
        let fault = self.is_form_damaged.then(|| "the form is damaged".into());
        self.spooler.show_hindrance(printer, &job.form, fault);
        if self.is_form_damaged {
            return;
        }
        let earlier = job.follows.and_then(|id| self.platter.streams.borrow().get(&id).cloned());
        let (stream, prepared) =
            prepare(&self.platter.documents.borrow()[&job.id], earlier.as_deref(), &self.settings);
        let progress = WorkerNews::Prepared {
            choices: job.choices(),
            prepared,
            verdict: Default::default(),
            first_line: String::new(),
        };
        let keep =
            |id| self.platter.write(|| drop(self.platter.streams.borrow_mut().insert(id, stream)));
        let _ = self.spooler.change_with(job.id, progress, keep);
    }

    fn original_of(&self, id: u32) -> u32 {
        self.reprints.get(&id).map_or(id, |&old| self.original_of(old))
    }

    fn begin(&mut self) -> Option<Sender> {
        let printer = PRINTERS[self.dice.below(PRINTERS.len())];
        let next = self.spooler.queues().next_to_print(printer)?.id;
        if self.spooler.queues().is_stopping {
            return None;
        }
        // A sender that has not seen the need to file is refused.
        if self.spooler.job(next).is_ok_and(|job| self.spooler.queues().must_be_filed(&job))
            && !self.dice.one_in(4)
        {
            let filed = self.platter.write(|| {
                self.platter.archive.borrow_mut().insert(self.original_of(next));
            });
            filed.ok()?;
            let _ = self.spooler.change(next, WorkerNews::Filed);
        }
        let job = self.spooler.change(next, WorkerNews::Begun).ok()?;
        let has_copy = self.platter.archive.borrow().contains(&self.original_of(next));
        assert!(
            has_copy || printer != PRINTERS[0],
            "seed {}: job {next} prints with no copy",
            self.seed
        );
        self.paper.check(&job, self.seed);
        assert!(!self.kept_back.contains(&next), "seed {}: job {next} was not to print", self.seed);
        let recording = recorded(&self.platter.streams.borrow()[&next], &self.settings);
        let chunks = Chunks::new(recording.stream, recording.index, job.extent()).unwrap();
        self.printer.borrow_mut().is_dropped = false;
        self.clock = Duration::ZERO;
        let cable = Cable {
            printer: self.printer.clone(),
            platter: self.platter.clone(),
            dice: self.dice.clone(),
            job: next,
        };
        let reading = Reading { chunks, dice: self.dice.clone(), platter: self.platter.clone() };
        Some(Sender::Sending(
            job.clone(),
            Box::new(Sending::new(job, cable, reading, &self.spooler)),
        ))
    }

    fn report(&self, job: Job, outcome: Outcome) -> Sender {
        self.spooler.show_trouble(&job.printer, None);
        match self.spooler.change(job.id, WorkerNews::Ended(outcome.clone())) {
            Err(Refused::Disk(_)) => return Sender::Reporting(job, outcome),
            Ok(ended) if ended.state == State::Completed => {
                assert!(
                    self.printer.borrow().under_way.is_empty(),
                    "seed {}: completed too soon",
                    self.seed
                );
            }
            ended => drop(ended.unwrap()),
        }
        Sender::Idle
    }

    /// The document's pages that have come out whole for a run, in their order.
    pub fn printed_of(&self, run: usize) -> Vec<u64> {
        let printer = self.printer.borrow();
        let own = printer.forms.iter().filter(|form| self.parts[&form.job].0 == run);
        own.inspect(|form| assert_eq!(form.document, self.runs[run].document))
            .map(|form| form.page)
            .collect()
    }

    /// Gives the number of whole forms.
    pub fn check_paper(&self) -> u64 {
        let seed = self.seed;
        for (number, run) in self.runs.iter().enumerate() {
            let printed = self.printed_of(number);
            let wanted: Vec<u64> = run.pages.clone().collect();
            // A form that a cancel has ended is sent whole with the part that has its rest.
            let is_parted = self.parts.values().filter(|part| part.0 == number).count() > 1;
            let is_right = match (run.may_lack_pages, is_parted) {
                (false, _) => printed == wanted,
                (true, false) => wanted.starts_with(&printed),
                (true, true) => printed.is_sorted(),
            };
            assert!(is_right, "seed {seed}: run {number} has the pages {printed:?} of {wanted:?}");
        }
        let printer = self.printer.borrow();
        for job in &printer.spoilt_by {
            assert!(self.cancelled.contains(job), "seed {seed}: job {job} has spoilt a form");
        }
        printer.forms.len() as u64
    }
}
