//! What every part of the server shares. It asks the rules, stores what they give, and wakes the
//! workers.

use super::disk::Disk;
use super::store::{JobFile, ReceivedDocument, Store};
use crate::files::replace;
use crate::serve::clock::now;
use crate::serve::config::Printer;
use crate::serve::device::Trouble;
use crate::serve::lifecycle::{self, Change, Event, Job, Queues, Refused, State, Write};
use crate::serve::limits::Limits;
use crate::serve::print_log::{LogRow, LogWriter, count};
use std::io;
use std::path::Path;
use std::sync::atomic::AtomicU64;
use std::sync::{Condvar, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

pub struct Spooler<D = Store> {
    pub store: D,
    pub limits: Limits,
    queues: Mutex<Queues>,
    changes: Condvar,
    /// Held from a rule's question to its last write. Readers do not wait for it.
    writing: Mutex<LogWriter>,
    /// The bytes of documents that are still arriving.
    pub(super) arriving: AtomicU64,
}

impl<D: Disk> Spooler<D> {
    /// `queues` are as they were stored, and know which printers are virtual.
    pub fn start(store: D, mut queues: Queues) -> Self {
        let restarted = |old: &Job| {
            let new = lifecycle::after_restart(old.clone(), &queues, now());
            if new.state == old.state {
                new
            } else {
                lifecycle::with_history(Some(old), new, now())
            }
        };
        let jobs: Vec<Job> = queues.jobs().map(restarted).collect();
        for job in jobs {
            log_state(queues.job(job.id), &job);
            queues.apply(job.into());
        }
        queues.changed = now();
        queues.clock = now();
        let log = LogWriter::open(&store, &mut queues);
        Self {
            store,
            limits: queues.limits,
            queues: Mutex::new(queues),
            changes: Condvar::new(),
            writing: Mutex::new(log),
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

    /// Waits until `pick` finds a job; `None` once so long has passed, or the server is stopping.
    pub fn wait_a_while(
        &self,
        time: Duration,
        pick: impl Fn(&Queues) -> Option<Job>,
    ) -> Option<Job> {
        let goes_on = |queues: &mut Queues| !queues.is_stopping && pick(queues).is_none();
        let waited = self.changes.wait_timeout_while(self.queues(), time, goes_on);
        let queues = waited.unwrap_or_else(PoisonError::into_inner).0;
        if queues.is_stopping { None } else { pick(&queues) }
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
            let known = job.key.as_ref().and_then(|key| {
                queues.job_with_key(key).cloned().or_else(|| self.store.retired(key))
            });
            if let Some(known) = known {
                first = lifecycle::answer_to_retry(known, &job)?;
            }
            if first.is_some() {
                Ok(Change::default())
            } else {
                lifecycle::admit(job, queues, now())
            }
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
        let rule = if is_paused { lifecycle::pause } else { lifecycle::resume };
        self.commit(|queues| Ok(rule(printer, queues)), |_| Ok(())).map(drop)
    }

    /// For a button on a page that showed this `Status::stop_mark`.
    pub fn resume_as_seen(&self, printer: &str, seen: &str) -> Result<(), Refused> {
        self.commit(|queues| lifecycle::resume_as_seen(printer, seen, queues), |_| Ok(())).map(drop)
    }

    pub fn set_aside_all_but(&self, printers: &[Printer]) {
        let mut gone: Vec<String> = self.queues().ledger().uuids.keys().cloned().collect();
        gone.retain(|name| !printers.iter().any(|printer| printer.name == *name));
        for name in gone {
            let _ = self.commit(|queues| Ok(lifecycle::set_aside(&name, queues)), |_| Ok(()));
        }
    }

    pub fn forget_printer(&self, name: &str) -> Result<(), Refused> {
        self.commit(|queues| Ok(lifecycle::forget_printer(name, queues, now())), |_| Ok(()))
            .map(drop)
    }

    /// Says whether a device's path is a pipe or a port, or was when it was last there.
    pub fn is_pipe(&self, path: &Path) -> bool {
        let was = self.queues().ledger().pipes.contains(path);
        let if_absent = was || path.starts_with("/dev") || path.is_symlink();
        let is = path.metadata().map_or(if_absent, |file| !file.is_file());
        if is != was {
            let rule = |queues: &Queues| {
                let mut ledger = queues.ledger().clone();
                ledger.pipes.retain(|own| own != path);
                ledger.pipes.extend(is.then(|| path.to_owned()));
                Ok(Change { needed: vec![Write::Ledger(ledger)], ..Change::default() })
            };
            let _ = self.commit(rule, |_| Ok(()));
        }
        is
    }

    pub fn show_hindrance(&self, printer: &str, form: &Option<String>, why: Option<String>) {
        if self.queues().note_hindrance(printer, form, why.clone()) {
            self.note(|_| ());
            if let Some(why) = why {
                log::warn!("{printer}: jobs wait, since {why}");
            }
        }
    }

    pub fn set_loaded(&self, printer: &str, form: Option<String>) -> Result<(), Refused> {
        self.commit(|queues| lifecycle::load(printer, form, queues), |_| Ok(())).map(drop)
    }

    /// For a printer that is new, or whose settings may have changed.
    pub fn take_in(&self, printer: &Printer, encodes_as_before: bool) -> Result<(), Refused> {
        let uuid = uuid::Uuid::new_v4().to_string();
        self.commit(
            |queues| Ok(lifecycle::set_up(&printer.name, uuid, encodes_as_before, queues)),
            |_| Ok(()),
        )
        .map(drop)
    }

    /// For when it is known which printers share a device.
    pub fn keep_papers(&self, printers: &[Printer]) {
        let names = || printers.iter().map(|printer| printer.name.as_str());
        let _ = self.commit(|queues| Ok(lifecycle::keep_with_devices(names(), queues)), |_| Ok(()));
    }

    pub fn tidy(&self) {
        self.queues().clock = now();
        let _ = self.commit(|queues| Ok(lifecycle::tidy(queues, now())), |_| Ok(()));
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
        let mut log = self.writing.lock().unwrap_or_else(PoisonError::into_inner);
        let change = rule(&self.queues())?;
        let job = change.job().cloned();
        let id = job.as_ref().map(|job| job.id);
        let attached = id.map_or(Ok(()), attach);
        let stored = attached.and_then(|()| {
            change.needed.into_iter().try_for_each(|write| self.write(write, &mut log))
        });
        if let Err(error) = stored {
            if let Some(new) = id.filter(|&id| self.job(id).is_err()) {
                self.store.remove_job(new);
            }
            return Err(error.into());
        }
        for write in change.afterwards {
            let _ = self.write(write, &mut log);
        }
        let _ = log.flush(&self.store);
        Ok(job)
    }

    fn write(&self, mut write: Write, log: &mut LogWriter) -> io::Result<()> {
        let mut rows = Vec::new();
        let stored = match &mut write {
            Write::Job(job) => self.save(job, log).map(|own| rows = own),
            Write::Ledger(ledger) => self.store.save_ledger(ledger),
            Write::Forget(id) => log.flush(&self.store).and_then(|()| self.forget(*id)),
        };
        self.note(|queues| {
            let fault = stored.as_ref().err().map(io::Error::to_string);
            if let Some(fault) = fault.as_ref()
                && queues.disk_fault.is_none()
            {
                log::warn!(
                    "the spool cannot be written ({fault}); nothing prints until the disk has room"
                );
            }
            queues.disk_fault = fault;
            stored?;
            if let Write::Job(job) = &write {
                log_state(queues.job(job.id), job);
            }
            for row in &rows {
                count(row, &mut queues.totals);
            }
            queues.apply(write);
            Ok(())
        })
    }

    /// Stores a job with what has happened to it, and then logs that. Gives the new rows.
    fn save(&self, job: &mut Job, log: &mut LogWriter) -> io::Result<Vec<LogRow>> {
        let queues = self.queues();
        let old = queues.job(job.id);
        let known = old.map_or(0, |old| old.history.len());
        let pattern = queues.number_pattern_of(&job.printer).map(String::from);
        *job = lifecycle::with_history(old, std::mem::take(job), now());
        drop(queues);
        // No page is sent while the log cannot be written.
        if job.state == State::Printing {
            log.flush(&self.store)?;
        }
        self.store.save_job(job)?;
        let rows = log.take_in(&self.store, job, known, pattern.as_deref());
        let _ = log.flush(&self.store);
        Ok(rows)
    }

    /// No id may be given twice, so the highest goes into the ledger before its files go.
    fn forget(&self, id: u32) -> io::Result<()> {
        let ledger = self.queues().ledger().clone();
        if id == ledger.last_job {
            self.store.save_ledger(&ledger)?;
        }
        if let Ok(job @ Job { key: Some(key), .. }) = &self.job(id)
            && self.store.retired(key).is_none_or(|other| other.id <= id)
        {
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
    if job.stops_printer() && old.is_none_or(|old| !old.stops_printer()) {
        log::warn!("{printer} is stopped until its top of form is set and it is resumed");
    }
}

impl Spooler {
    pub fn admit_with(&self, job: Job, document: ReceivedDocument) -> Result<Job, Refused> {
        let job = Job { document_bytes: Some(document.bytes), ..job };
        self.admit(job, |id| replace(&self.store.path(id, JobFile::Document), document.file))
    }

    /// A new job that sends the very bytes of an old one's pages, which count from 1.
    pub fn reprint(
        &self,
        id: u32,
        first_page: u64,
        last_page: Option<u64>,
        key: Option<String>,
    ) -> Result<Job, Refused> {
        let job = Job { key, ..lifecycle::reprint(self.job(id)?, first_page, last_page)? };
        let parts = [Some(JobFile::Document), job.prepared.map(|_| JobFile::Stream)];
        self.admit(job, |new| {
            // Not every job has these.
            for part in [JobFile::Index, JobFile::Lines] {
                let _ = self.store.link(id, new, part);
            }
            parts.into_iter().flatten().try_for_each(|part| self.store.link(id, new, part))
        })
    }
}
