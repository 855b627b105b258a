//! What every part of the server shares. It asks the rules, stores what they give, and wakes the
//! workers.

use super::arrival::Document;
use super::store::{Part, Store};
use crate::serve::config::{Limits, Printer};
use crate::serve::device::Trouble;
use crate::serve::life::{self, Change, Event, Job, Ledger, Queues, Refused, State, Write};
use std::io;
use std::sync::atomic::AtomicU64;
use std::sync::{Condvar, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, SystemTime, UNIX_EPOCH};

/// In seconds since 1970.
pub fn now() -> u64 {
    SystemTime::now().duration_since(UNIX_EPOCH).map_or(0, |time| time.as_secs())
}

/// Each write is whole and lasting, or has not happened.
pub trait Disk {
    fn save_job(&self, job: &Job) -> io::Result<()>;
    fn save_ledger(&self, ledger: &Ledger) -> io::Result<()>;
    fn remove_job(&self, id: u32);
    /// Remembers a job by its key after the job has gone.
    fn save_retired(&self, key: &str, job: &Job) -> io::Result<()>;
    fn retired(&self, key: &str) -> Option<Job>;
}

pub struct Spooler<D = Store> {
    pub store: D,
    pub limits: Limits,
    queues: Mutex<Queues>,
    changes: Condvar,
    /// Held from a rule's question to its last write. Readers do not wait for it.
    writing: Mutex<()>,
    /// The bytes of documents that are still arriving.
    pub(super) arriving: AtomicU64,
}

impl<D: Disk> Spooler<D> {
    /// `queues` are as they were stored, and know which printers are virtual.
    pub fn start(store: D, mut queues: Queues) -> Self {
        let jobs: Vec<Job> =
            queues.jobs().map(|job| life::after_restart(job.clone(), &queues, now())).collect();
        for job in jobs {
            log_state(queues.job(job.id), &job);
            queues.apply(job.into());
        }
        queues.changed = now();
        Self {
            store,
            limits: queues.limits,
            queues: Mutex::new(queues),
            changes: Condvar::new(),
            writing: Mutex::new(()),
            arriving: AtomicU64::new(0),
        }
    }

    pub fn queues(&self) -> MutexGuard<'_, Queues> {
        self.queues.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub fn job(&self, id: u32) -> Result<Job, Refused> {
        self.queues().job(id).cloned().ok_or(Refused::NoSuchJob)
    }

    pub fn job_with_key(&self, key: &str) -> Option<Job> {
        let kept = self.queues().job_with_key(key).cloned();
        kept.or_else(|| self.store.retired(key))
    }

    /// Changes what need not outlast the server.
    pub fn note<T>(&self, change: impl FnOnce(&mut Queues) -> T) -> T {
        let mut queues = self.queues();
        queues.changed = now();
        self.changes.notify_all();
        change(&mut queues)
    }

    pub fn show_trouble(&self, printer: &str, trouble: Option<Trouble>) {
        if self.queues().note_trouble(printer, trouble.clone()) {
            self.note(|_| ());
            if let Some(trouble) = trouble {
                log::warn!("{printer}: {}", trouble.in_words());
            }
        }
    }

    /// Waits until `pick` finds a job; `None` once the server is stopping.
    pub fn wait_for(&self, pick: impl Fn(&Queues) -> Option<Job>) -> Option<Job> {
        let mut queues = self.queues();
        while !queues.is_stopping {
            if let Some(job) = pick(&queues) {
                return Some(job);
            }
            queues = self.changes.wait(queues).unwrap_or_else(PoisonError::into_inner);
        }
        None
    }

    /// Says whether the server goes on, after waiting so long if it does.
    pub fn pause(&self, time: Duration) -> bool {
        let waited =
            self.changes.wait_timeout_while(self.queues(), time, |queues| !queues.is_stopping);
        !waited.unwrap_or_else(PoisonError::into_inner).0.is_stopping
    }

    /// Once this returns, the job survives a crash. `attach` puts its files in place. If its key
    /// has come before, this gives that job, and admits nothing.
    pub fn admit(
        &self,
        job: Job,
        attach: impl FnOnce(u32) -> io::Result<()>,
    ) -> Result<Job, Refused> {
        let job = Job { uuid: uuid::Uuid::new_v4().to_string(), ..job };
        let mut first = None;
        let rule = |queues: &Queues| {
            first = job.key.as_ref().and_then(|key| {
                queues.job_with_key(key).cloned().or_else(|| self.store.retired(key))
            });
            if first.is_some() { Ok(Change::default()) } else { life::admit(job, queues, now()) }
        };
        self.commit(rule, attach)?.or(first).ok_or(Refused::NoSuchJob)
    }

    pub fn change(&self, id: u32, event: impl Event) -> Result<Job, Refused> {
        self.change_with(id, event, |_| Ok(()))
    }

    /// `attach` puts the job's files in place, if the rules agree.
    pub fn change_with(
        &self,
        id: u32,
        event: impl Event,
        attach: impl FnOnce(u32) -> io::Result<()>,
    ) -> Result<Job, Refused> {
        let rule = |queues: &Queues| {
            let job = queues.job(id).ok_or(Refused::NoSuchJob)?;
            event.change(job.clone(), queues, now())
        };
        self.commit(rule, attach)?.ok_or(Refused::NoSuchJob)
    }

    pub fn set_paused(&self, printer: &str, is_paused: bool) -> Result<(), Refused> {
        let rule = if is_paused { life::pause } else { life::resume };
        self.commit(|queues| Ok(rule(printer, queues)), |_| Ok(())).map(drop)
    }

    pub fn set_loaded(&self, printer: &str, form: Option<String>) -> Result<(), Refused> {
        self.commit(|queues| life::load(printer, form, queues), |_| Ok(())).map(drop)
    }

    /// For a printer that is new, or whose settings may have changed.
    pub fn take_in(&self, printer: &Printer, encodes_as_before: bool) -> Result<(), Refused> {
        self.note(|queues| queues.note_traits(&printer.name, printer.traits()));
        let uuid = uuid::Uuid::new_v4().to_string();
        self.commit(
            |queues| Ok(life::set_up(&printer.name, uuid, encodes_as_before, queues)),
            |_| Ok(()),
        )
        .map(drop)
    }

    pub fn tidy(&self) {
        let _ = self.commit(|queues| Ok(life::tidy(queues, now())), |_| Ok(()));
        if self.queues().disk_fault.is_some() {
            self.try_disk();
        }
    }

    /// Stores the ledger, which shows whether the disk takes anything.
    pub fn try_disk(&self) {
        let rule = |queues: &Queues| {
            Ok(Change {
                afterwards: vec![Write::Ledger(queues.ledger().clone())],
                ..Change::default()
            })
        };
        let _ = self.commit(rule, |_| Ok(()));
    }

    /// Gives the job that the change is about.
    fn commit(
        &self,
        rule: impl FnOnce(&Queues) -> Result<Change, Refused>,
        attach: impl FnOnce(u32) -> io::Result<()>,
    ) -> Result<Option<Job>, Refused> {
        let _writing = self.writing.lock().unwrap_or_else(PoisonError::into_inner);
        let change = rule(&self.queues())?;
        let job = change.job().cloned();
        let id = job.as_ref().map(|job| job.id);
        let attached = id.map_or(Ok(()), attach);
        let stored = attached
            .and_then(|()| change.needed.into_iter().try_for_each(|write| self.write(write)));
        if let Err(error) = stored {
            if let Some(new) = id.filter(|&id| self.job(id).is_err()) {
                self.store.remove_job(new);
            }
            return Err(error.into());
        }
        change.afterwards.into_iter().for_each(|write| drop(self.write(write)));
        Ok(job)
    }

    fn write(&self, write: Write) -> io::Result<()> {
        let stored = match &write {
            Write::Job(job) => self.store.save_job(job),
            Write::Ledger(ledger) => self.store.save_ledger(ledger),
            Write::Forget(id) => self.forget(*id),
        };
        self.note(|queues| {
            let fault = stored.as_ref().err().map(io::Error::to_string);
            if let Some(fault) = fault.as_ref().filter(|_| queues.disk_fault.is_none()) {
                log::warn!(
                    "the spool cannot be written ({fault}); nothing prints until the disk has room"
                );
            }
            queues.disk_fault = fault;
            stored?;
            if let Write::Job(job) = &write {
                log_state(queues.job(job.id), job);
            }
            queues.apply(write);
            Ok(())
        })
    }

    /// No id may be given twice, so the highest goes into the ledger before its files go.
    fn forget(&self, id: u32) -> io::Result<()> {
        let ledger = self.queues().ledger().clone();
        if id == ledger.last_job {
            self.store.save_ledger(&ledger)?;
        }
        if let Ok(job @ Job { key: Some(key), .. }) = &self.job(id) {
            self.store.save_retired(key, job)?;
        }
        self.store.remove_job(id);
        Ok(())
    }
}

fn log_state(old: Option<&Job>, job: &Job) {
    let Job { id, printer, name, user, state, message, .. } = job;
    match old.map(|old| old.state) {
        None => log::info!("job {id} for {printer}: '{name}' from {user}"),
        Some(old) if old == *state => {}
        _ if matches!(state, State::Held | State::Aborted) && !message.is_empty() => {
            log::warn!("job {id} is {state:?}. {message}");
        }
        _ if job.is_finished() => log::info!("job {id} is {state:?}. {message}"),
        _ => {}
    }
    if job.stops_printer.is_some() && old.is_none_or(|old| old.stops_printer.is_none()) {
        log::warn!("{printer} is stopped until its top of form is set and it is resumed");
    }
}

impl Spooler {
    pub fn admit_with(&self, job: Job, document: Document) -> Result<Job, Refused> {
        let job = Job { document_bytes: Some(document.bytes), ..job };
        self.admit(job, |id| self.store.keep(document.file, &self.store.path(id, Part::Document)))
    }

    /// A new job that sends the very bytes of an old one's pages, which count from 1.
    pub fn reprint(
        &self,
        id: u32,
        first_page: u64,
        last_page: Option<u64>,
        key: Option<String>,
    ) -> Result<Job, Refused> {
        let job = Job { key, ..life::reprint(self.job(id)?, first_page, last_page)? };
        let parts = [Some(Part::Document), job.prepared.map(|_| Part::Stream)];
        self.admit(job, |new| {
            // Not every job has these.
            for part in [Part::Index, Part::Lines] {
                let _ = self.store.link(id, new, part);
            }
            parts.into_iter().flatten().try_for_each(|part| self.store.link(id, new, part))
        })
    }
}
