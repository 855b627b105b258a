//! Sends one device its jobs in turn, and waits whenever it has trouble.

use super::filing;
use crate::serve::child::{Child, Failure};
use crate::serve::config::Printer;
use crate::serve::device::{Address, Link, Port, Trouble};
use crate::serve::spool::{Board, Job, Part, Queues, Refused, State, now};
use crate::serve::task::{Task, Work};
use crate::sys;
use std::io::{self, Read};
use std::time::{Duration, Instant};

const RETRY: Duration = Duration::from_millis(500);
/// A device that takes nothing for this long is shown as in trouble.
const STALLED: Duration = Duration::from_secs(4);
/// A cancelled job's last bytes are offered for this long, in case the printer is only slow.
const LAST_BYTES_PATIENCE: Duration = Duration::from_secs(10);
const SAVED_EVERY: Duration = Duration::from_secs(1);

pub fn run(printers: &[&Printer], queues: &Queues) {
    let mut was_special = false;
    while let Some(job) = queues.wait_for(|board| next(board, printers)) {
        let Some(printer) = printers.iter().find(|printer| printer.name == job.printer) else {
            continue;
        };
        let turn = Turn { printers, printer, queues, job };
        let outcome = match &printer.device {
            Address::Port { port, reads_status } => {
                let Some(link) = turn.connect(port, *reads_status, &mut was_special) else {
                    continue;
                };
                turn.send(link).map(|()| String::new())
            }
            Address::Virtual { .. } if !turn.begin() => continue,
            Address::Virtual { options, .. } => {
                filing::file(printer, &turn.job, options, &queues.store, || turn.is_unwanted())
                    .map(|name| format!("Filed as {name}"))
            }
        };
        turn.end(outcome);
    }
}

/// Jobs print in the order they came in, so one that is still being encoded is waited for.
fn next<'a>(board: &'a Board, printers: &[&Printer]) -> Option<&'a Job> {
    let may_print = |job: &&Job| {
        job.state == State::Pending
            && printers.iter().any(|printer| printer.name == job.printer)
            && !board.ledger.paused.contains(&job.printer)
    };
    board.jobs.values().find(may_print).filter(|job| job.prepared.is_some())
}

/// One job's turn at the device.
struct Turn<'a> {
    printers: &'a [&'a Printer],
    printer: &'a Printer,
    queues: &'a Queues,
    job: Job,
}

impl Turn<'_> {
    fn show(&self, trouble: Option<Trouble>) {
        if self.queues.board().troubles.get(&self.printer.name) == trouble.as_ref() {
            return;
        }
        trouble
            .iter()
            .for_each(|trouble| log::warn!("{}: {}", self.printer.name, trouble.in_words()));
        self.queues.note(|board| {
            for name in self.printers.iter().map(|printer| &printer.name) {
                match &trouble {
                    Some(trouble) => board.troubles.insert(name.clone(), trouble.clone()),
                    None => board.troubles.remove(name),
                };
            }
        });
    }

    /// Waits until the device is ready, and begins. `None` if by then this job is not the next.
    fn connect(&self, port: &Port, reads_status: bool, was_special: &mut bool) -> Option<Link> {
        let is_next = |board: &Board| {
            !board.is_stopping
                && next(board, self.printers).is_some_and(|job| job.id == self.job.id)
        };
        let ready =
            std::iter::repeat(()).take_while(|()| is_next(&self.queues.board())).find_map(|()| {
                let link = Link::open(port, reads_status, was_special);
                let trouble = link.as_ref().map_or_else(
                    |error| Some(Trouble::Unreachable(error.to_string())),
                    Link::trouble,
                );
                let ready = link.ok().filter(|_| trouble.is_none());
                self.show(trouble);
                if ready.is_none() {
                    std::thread::sleep(RETRY);
                }
                ready
            });
        self.show(None);
        ready.filter(|_| self.begin())
    }

    /// The disk must say that the job has begun before a byte is sent, or a crash would repeat it.
    fn begin(&self) -> bool {
        let begun = self.queues.update(self.job.id, |job| {
            (job.state == State::Pending).then_some(()).ok_or(Refused::NoSuchJob)?;
            (job.state, job.started, job.bytes_sent) = (State::Printing, Some(now()), 0);
            Ok(())
        });
        if let Err(error @ Refused::Disk(_)) = &begun {
            let _ = self.queues.update(self.job.id, |job| {
                (job.state, job.message) = (State::Held, error.to_string());
                Ok(())
            });
        }
        begun.is_ok()
    }

    fn is_unwanted(&self) -> bool {
        let board = self.queues.board();
        board.is_stopping || board.jobs.get(&self.job.id).is_none_or(|job| job.is_cancelling)
    }

    fn send(&self, mut link: Link) -> Result<(), Failure> {
        let (store, (mut stream, theirs)) = (&self.queues.store, io::pipe()?);
        sys::shrink_pipe(&stream);
        let task = Task::new(
            self.printer,
            &self.job,
            Work::Send { first_page: self.job.skipped_pages + 1 },
        );
        let mut child = Child::start(&task, &store.path(self.job.id, Part::Stream), theirs, store)?;
        let (mut lot, mut saved) = ([0; 1024], Instant::now());
        // A child that has filled the pipe with reports would write no more of the stream.
        rustix::fs::fcntl_setfl(&stream, rustix::fs::OFlags::NONBLOCK).map_err(io::Error::from)?;
        loop {
            let length = match stream.read(&mut lot) {
                Ok(0) => break,
                Err(error) if error.kind() == io::ErrorKind::WouldBlock => 0,
                read => read?,
            };
            let mut rest = &lot[..length];
            self.persist(&mut link, &child, |link| {
                rest = &rest[if rest.is_empty() { 0 } else { link.offer(rest)? }..];
                Ok(rest.len() as u64)
            })?;
            child.listen(Duration::from_millis(u64::from(length == 0)));
            self.count(length, child.report.page, &mut saved);
        }
        self.persist(&mut link, &child, |link| {
            link.unsent().inspect(|&left| std::thread::sleep(Duration::from_millis(left.min(5))))
        })?;
        child.finish(|| false)?;
        Ok(link.close()?)
    }

    /// Repeats `step` until it says that no bytes are left, showing any trouble meanwhile.
    fn persist(
        &self,
        link: &mut Link,
        child: &Child,
        mut step: impl FnMut(&mut Link) -> io::Result<u64>,
    ) -> io::Result<()> {
        let (mut least, mut progress) = (u64::MAX, Instant::now());
        loop {
            if self.is_unwanted() {
                child.cancel();
                if progress.elapsed() > LAST_BYTES_PATIENCE {
                    return Err(io::ErrorKind::TimedOut.into());
                }
            }
            let left = step(link)?;
            if left < least {
                (least, progress) = (left, Instant::now());
            }
            let waited = progress.elapsed();
            let own = (waited > RETRY).then(|| link.trouble()).flatten();
            if left == 0 || waited > RETRY {
                self.show(own.or((waited > STALLED).then_some(Trouble::Stalled)));
            }
            if left == 0 {
                return Ok(());
            }
        }
    }

    fn count(&self, bytes: usize, page: u64, saved: &mut Instant) {
        if let Some(job) = self.queues.board().jobs.get_mut(&self.job.id) {
            (job.bytes_sent, job.pages_sent) =
                (job.bytes_sent + bytes as u64, job.pages_sent.max(page));
        }
        if saved.elapsed() > SAVED_EVERY {
            let _ = self.queues.update(self.job.id, |_| Ok(()));
            *saved = Instant::now();
        }
    }

    fn end(&self, outcome: Result<String, Failure>) {
        self.show(None);
        let is_stopping = self.queues.board().is_stopping;
        let _ = self.queues.update(self.job.id, |job| {
            match outcome {
                Err(Failure::Machine(_)) if job.is_cancelling => job.finish(State::Cancelled, "The printer did not take the job's end. Switch it off and on, and set the top of form."),
                _ if job.is_cancelling => job.finish(State::Cancelled, ""),
                Ok(message) => {
                    job.pages_sent = job.prepared.map_or(0, |prepared| prepared.pages);
                    job.finish(State::Completed, &message);
                }
                Err(_) if is_stopping => job.interrupt("The server stopped"),
                Err(Failure::Machine(why)) => job.interrupt(&format!("The device failed ({why})")),
                Err(Failure::Document(why)) => job.finish(State::Aborted, &why),
            }
            log::info!("job {} is {:?}. {}", job.id, job.state, job.message);
            Ok(())
        });
    }
}
