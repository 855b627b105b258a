//! What every part of the server shares: the jobs and the printers' states, and the changes to them.

use super::job::{Job, State, now};
use super::refused::Refused;
use super::store::{Ledger, Part, Store};
use crate::error::{Context, Result};
use crate::serve::config::{Config, Limits};
use crate::serve::device::Trouble;
use std::collections::{BTreeMap, HashMap};
use std::io;
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Condvar, Mutex, MutexGuard, PoisonError};
use tempfile::NamedTempFile;

const MOST_FINISHED: usize = 1000;
/// IPP's integers go no higher.
const HIGHEST_ID: u32 = i32::MAX as u32;
const DRAFT_SECONDS: u64 = 60 * 60;

#[derive(Default)]
pub struct Board {
    pub jobs: BTreeMap<u32, Job>,
    pub ledger: Ledger,
    /// By printer.
    pub troubles: HashMap<String, Trouble>,
    /// What Identify-Printer asked a printer to show, and when.
    pub notices: HashMap<String, (String, u64)>,
    /// When any job or printer last changed.
    pub changed: u64,
    pub is_stopping: bool,
}

pub struct Queues {
    pub store: Store,
    pub limits: Limits,
    board: Mutex<Board>,
    changes: Condvar,
    /// Held while the disk is written, which the board's readers must not wait for.
    writing: Mutex<()>,
    /// The bytes of documents that are still arriving.
    pub(super) arriving: AtomicU64,
}

impl Queues {
    pub fn open(config: &Config) -> Result<Self> {
        let store = Store::open(&config.state)?;
        let (mut ledger, (mut jobs, highest)) = (store.ledger()?, store.jobs()?);
        ledger.last_job = ledger.last_job.max(highest);
        for printer in &config.printers {
            ledger.uuids.entry(printer.name.clone()).or_insert_with(new_uuid);
        }
        store.save_ledger(&ledger).doing("write to the state folder")?;
        for job in jobs.values_mut().filter(|job| !job.is_finished()) {
            job.heard_from = now();
            if job.state == State::Printing {
                job.interrupt("The server stopped");
                log::warn!("job {} is held: {}", job.id, job.message);
            } else if job.started.is_none() {
                // The printer's settings may have changed.
                job.prepared = None;
            }
            if config.printer(&job.printer).is_none() {
                log::warn!(
                    "job {} waits for the printer {}, which the settings file no longer has",
                    job.id,
                    job.printer
                );
            }
        }
        let board = Mutex::new(Board { jobs, ledger, changed: now(), ..Board::default() });
        let (changes, writing, arriving) = Default::default();
        Ok(Self { store, limits: config.limits, board, changes, writing, arriving })
    }

    pub fn board(&self) -> MutexGuard<'_, Board> {
        self.board.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub fn job(&self, id: u32) -> Result<Job, Refused> {
        self.board().jobs.get(&id).cloned().ok_or(Refused::NoSuchJob)
    }

    /// Changes what need not outlast the server.
    pub fn note<T>(&self, change: impl FnOnce(&mut Board) -> T) -> T {
        let mut board = self.board();
        board.changed = now();
        self.changes.notify_all();
        change(&mut board)
    }

    /// Waits until `pick` finds a job; `None` once the server is stopping.
    pub fn wait_for(&self, pick: impl Fn(&Board) -> Option<&Job>) -> Option<Job> {
        let board = self
            .changes
            .wait_while(self.board(), |board| !board.is_stopping && pick(board).is_none());
        let board = board.unwrap_or_else(PoisonError::into_inner);
        pick(&board).filter(|_| !board.is_stopping).cloned()
    }

    fn exclusively<T>(&self, work: impl FnOnce() -> T) -> T {
        let _writing = self.writing.lock().unwrap_or_else(PoisonError::into_inner);
        work()
    }

    /// The change holds even if the disk is full, which the error then says.
    pub fn update(
        &self,
        id: u32,
        change: impl FnOnce(&mut Job) -> Result<(), Refused>,
    ) -> Result<Job, Refused> {
        let job = self.note(|board| {
            let job = board.jobs.get_mut(&id).ok_or(Refused::NoSuchJob)?;
            change(job).map(|()| job.clone())
        })?;
        // Whoever writes last writes the newest.
        self.exclusively(|| self.job(id).map_or(Ok(()), |newest| self.store.save(&newest)))?;
        Ok(job)
    }

    /// Once this returns, the job survives a crash. `attach` puts its files in place.
    pub fn accept(
        &self,
        mut job: Job,
        attach: impl FnOnce(u32) -> io::Result<()>,
    ) -> Result<Job, Refused> {
        job.id = self.note(|board| {
            if board.jobs.values().filter(|job| !job.is_finished()).count()
                >= self.limits.jobs as usize
            {
                return Err(Refused::Full(format!("{} jobs", self.limits.jobs)));
            }
            if board.ledger.last_job >= HIGHEST_ID {
                return Err(Refused::NotPossible(
                    "every job number has been used; set a new `state` folder",
                ));
            }
            board.ledger.last_job += 1;
            Ok(board.ledger.last_job)
        })?;
        (job.uuid, job.created, job.heard_from) = (new_uuid(), now(), now());
        attach(job.id)
            .and_then(|()| self.store.save(&job))
            .inspect_err(|_| self.store.remove(job.id))?;
        self.note(|board| board.jobs.insert(job.id, job.clone()));
        log::info!("job {} for {}: '{}' from {}", job.id, job.printer, job.name, job.user);
        Ok(job)
    }

    pub fn accept_with(
        &self,
        job: Job,
        (document, bytes): (NamedTempFile, u64),
    ) -> Result<Job, Refused> {
        let attach = |id| self.store.keep(document, &self.store.path(id, Part::Document));
        self.accept(Job { document_bytes: Some(bytes), ..job }, attach)
    }

    /// A new job that sends the very bytes of an old one, from a page that counts from 1.
    pub fn reprint(&self, id: u32, first_page: u64) -> Result<Job, Refused> {
        let old = self.job(id)?;
        if !old.is_finished() || old.document_bytes.is_none() {
            return Err(Refused::NotPossible("only a job that has ended can be printed again"));
        }
        let skipped_pages = old.pages_before(first_page)?;
        let parts = [Some(Part::Document), old.prepared.map(|_| Part::Stream)];
        let (state, message, finished, bytes_sent, is_cancelling, is_stuck) = Default::default();
        let job = Job {
            state,
            message,
            finished,
            bytes_sent,
            is_cancelling,
            is_stuck,
            skipped_pages,
            pages_sent: skipped_pages,
            ..old
        };
        self.accept(job, |new| {
            parts.into_iter().flatten().try_for_each(|part| {
                std::fs::hard_link(self.store.path(id, part), self.store.path(new, part))
            })
        })
    }

    pub fn set_paused(&self, printer: &str, is_paused: bool) -> Result<(), Refused> {
        self.note(|board| match is_paused {
            true => board.ledger.paused.insert(printer.into()),
            false => board.ledger.paused.remove(printer),
        });
        Ok(self.save_ledger()?)
    }

    fn save_ledger(&self) -> io::Result<()> {
        self.exclusively(|| {
            let ledger = self.board().ledger.clone();
            self.store.save_ledger(&ledger)
        })
    }

    /// Forgets finished jobs, oldest first, until what is arriving fits.
    pub(super) fn make_room(&self) -> Result<(), Refused> {
        loop {
            let board = self.board();
            let arriving = self.arriving.load(Ordering::Relaxed);
            let used =
                board.jobs.values().map(Job::bytes_on_disk).fold(arriving, u64::saturating_add);
            if used <= self.limits.spool_bytes() {
                return Ok(());
            }
            let oldest = board.jobs.values().find(|job| job.is_finished()).map(|job| job.id);
            drop(board);
            self.forget(&[oldest
                .ok_or_else(|| Refused::Full(format!("{} MB", self.limits.spool_megabytes)))?]);
        }
    }

    fn forget(&self, ids: &[u32]) {
        // No id may be given twice. On a full disk, removing the files is what makes room for that.
        let is_saved = self.save_ledger().is_ok();
        self.exclusively(|| {
            self.note(|board| board.jobs.retain(|id, _| !ids.contains(id)));
            ids.iter().for_each(|&id| self.store.remove(id));
        });
        if !is_saved {
            let _ = self.save_ledger();
        }
    }

    /// Closes jobs whose clients have gone quiet, and forgets those that are past the limits.
    pub fn tidy(&self) {
        let is_past = |time: u64, seconds: u64| time.saturating_add(seconds) < now();
        let ids = |test: &dyn Fn(&Job) -> bool| -> Vec<u32> {
            self.board().jobs.values().filter(|job| test(job)).map(|job| job.id).collect()
        };
        let is_abandoned = |job: &Job| {
            job.state == State::Incoming && is_past(job.heard_from, self.limits.idle_seconds.into())
        };
        for id in ids(&is_abandoned) {
            let _ = self.update(id, Job::close);
        }
        let kept = u64::from(self.limits.keep_hours) * 3600;
        let mut old = ids(&|job| {
            job.finished.is_some_and(|time| is_past(time, kept))
                || (job.state == State::Draft && is_past(job.created, DRAFT_SECONDS))
        });
        old.extend(ids(&Job::is_finished).into_iter().rev().skip(MOST_FINISHED));
        if !old.is_empty() {
            self.forget(&old);
        }
        let _ = self.make_room();
    }
}

fn new_uuid() -> String {
    uuid::Uuid::new_v4().to_string()
}
