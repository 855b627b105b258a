//! One job's turn at its device, a small step at a time. No byte of a form is sent before the disk
//! says that the device has the form before it.

use super::patience::Patience;
use crate::output::{Chunk, WantedPages};
use crate::serve::device::{Closing, Wire};
use crate::serve::lifecycle::{Job, Outcome, Stopping, WorkerNews};
use crate::serve::spool::{Disk, Spooler};
use std::collections::VecDeque;
use std::io;
use std::time::Duration;

/// A server that is stopping waits this long for the end of the form. Its service allows more.
const LONGEST_STOP: Duration = Duration::from_secs(90);
/// A device that has been silent for this long is asked what is wrong.
const BEFORE_ASKING: Duration = Duration::from_millis(500);
const CANCELLED_IN_TROUBLE: &str = "The printer had trouble, and the job was cancelled";

pub enum Step {
    Going,
    /// Progress cannot be stored, so nothing more is sent for now.
    WaitingForDisk,
    Ended(Outcome),
}

pub struct Sending<W, C> {
    job: Job,
    wire: W,
    chunks: C,
    patience: Patience,
    /// The one in hand, less what has been taken of it. There is none at first.
    chunk: Option<Chunk>,
    /// Whether the chunk in hand ends a page that is not yet stored as sent.
    is_unrecorded: bool,
    /// Set once the job's last bytes are in hand.
    outcome: Option<Outcome>,
    is_closing: bool,
    bytes_taken: u64,
    bytes_delivered: u64,
    /// For each page that may still be in buffers, the bytes taken up to its end.
    page_ends: VecDeque<u64>,
    // Times are from the turn's start.
    last_sign_of_life: Duration,
    cancelled_at: Option<Duration>,
    server_stopped_at: Option<Duration>,
    /// Whether the printer has had trouble since the job was cancelled.
    has_jammed: bool,
}

impl Job {
    /// What is to be sent of a job that has begun.
    pub fn extent(&self) -> WantedPages {
        let carried = self.prepared.map_or(0, |prepared| prepared.carried_bytes);
        WantedPages {
            first_page: self.next_page(),
            last_page: self.last_page,
            known_bytes: if self.joins_on { carried } else { 0 },
        }
    }
}

impl<W: Wire, C: Iterator<Item = io::Result<Chunk>>> Sending<W, C> {
    /// `job` has begun.
    pub fn new<D: Disk>(job: Job, wire: W, chunks: C, spooler: &Spooler<D>) -> Self {
        Self {
            patience: Patience::new(
                job.prepared.unwrap_or_default(),
                wire.buffers(),
                &spooler.limits,
            ),
            job,
            wire,
            chunks,
            chunk: None,
            is_unrecorded: false,
            outcome: None,
            is_closing: false,
            bytes_taken: 0,
            bytes_delivered: 0,
            page_ends: VecDeque::new(),
            last_sign_of_life: Duration::ZERO,
            cancelled_at: None,
            server_stopped_at: None,
            has_jammed: false,
        }
    }

    pub fn step<D: Disk>(&mut self, spooler: &Spooler<D>, now: Duration) -> Step {
        self.hear_orders(spooler, now);
        if self.is_closing {
            return self.close(spooler, now);
        }
        let step = self
            .advance(spooler, now)
            .unwrap_or_else(|error| self.cut(&format!("The device failed ({error})")));
        match step {
            Step::Going => self.watch(spooler, now),
            Step::WaitingForDisk if self.server_stopped_at.is_some() => {
                self.cut("The server stopped")
            }
            other => other,
        }
    }

    fn hear_orders<D: Disk>(&mut self, spooler: &Spooler<D>, now: Duration) {
        let mut queues = spooler.queues();
        queues.note_bytes_sent(self.job.id, self.bytes_taken);
        self.job.stopping = queues.job(self.job.id).and_then(|job| job.stopping);
        if queues.is_stopping {
            self.server_stopped_at.get_or_insert(now);
        }
        if self.job.stopping == Some(Stopping::Cancel) {
            self.cancelled_at.get_or_insert(now);
            self.has_jammed |= queues.trouble_of(&self.job.printer).is_some();
        }
    }

    fn cut(&self, cause: &str) -> Step {
        Step::Ended(if self.bytes_taken == 0 {
            Outcome::Unsent(cause.into())
        } else {
            Outcome::Cut(cause.into())
        })
    }

    fn advance<D: Disk>(&mut self, spooler: &Spooler<D>, now: Duration) -> io::Result<Step> {
        if let Some(chunk) = self.chunk.as_mut().filter(|chunk| !chunk.bytes.is_empty()) {
            let taken = self.wire.offer(&chunk.bytes)?;
            chunk.bytes.drain(..taken);
            self.bytes_taken += taken as u64;
            if taken > 0 {
                self.last_sign_of_life = now;
            } else {
                self.is_all_delivered(now)?;
            }
            return Ok(Step::Going);
        }
        if (self.is_unrecorded || self.outcome.is_some()) && !self.is_all_delivered(now)? {
            return Ok(Step::Going);
        }
        self.last_sign_of_life = now;
        if self.is_unrecorded {
            return Ok(self.record_page(spooler));
        }
        self.is_closing = self.outcome.is_some();
        Ok(if self.is_closing { Step::Going } else { self.take_next_chunk() })
    }

    fn is_all_delivered(&mut self, now: Duration) -> io::Result<bool> {
        let unsent = self.wire.unsent()?;
        let delivered = self.bytes_taken.saturating_sub(unsent);
        if delivered > self.bytes_delivered {
            self.bytes_delivered = delivered;
            self.last_sign_of_life = now;
        }
        Ok(unsent == 0)
    }

    fn record_page<D: Disk>(&mut self, spooler: &Spooler<D>) -> Step {
        let page = self.chunk.as_ref().and_then(|chunk| chunk.ends_page).unwrap_or_default();
        let depth = self.wire.buffers().depth;
        let new_pages = page.saturating_sub(self.job.pages_sent) as usize;
        let mut page_ends = self.page_ends.clone();
        page_ends.extend(std::iter::repeat_n(self.bytes_taken, new_pages));
        page_ends.retain(|end| end + depth > self.bytes_taken);
        let sent = WorkerNews::PageSent { page, doubtful_pages: page_ends.len() as u64 };
        if spooler.change(self.job.id, sent).is_err() {
            return Step::WaitingForDisk;
        }
        self.page_ends = page_ends;
        self.job.pages_sent = page;
        self.is_unrecorded = false;
        Step::Going
    }

    fn take_next_chunk(&mut self) -> Step {
        let is_cancelled = self.cancelled_at.is_some();
        let stops_at_page_end = self.job.stopping.is_some() || self.server_stopped_at.is_some();
        // Once its last page is sent, a job may as well be finished.
        let stops_after = |page: Option<u64>| {
            stops_at_page_end && page.is_some_and(|page| page < self.job.final_page())
        };
        if is_cancelled && self.chunk.is_none() {
            return self.cut("It was cancelled");
        }
        if let Some(chunk) = &mut self.chunk {
            let is_at_top = chunk.ends_page.is_some() && chunk.to_page_end.is_none();
            if is_cancelled || (is_at_top && stops_after(chunk.ends_page)) {
                chunk.bytes = std::mem::take(&mut chunk.ending);
                self.outcome = Some(Outcome::Stopped { is_in_page: !is_at_top });
                return Step::Going;
            }
        }
        let mut chunk = match self.chunks.next().unwrap_or(Err(io::ErrorKind::UnexpectedEof.into()))
        {
            Ok(chunk) => chunk,
            Err(error) => return self.cut(&format!("Sending failed ({error})")),
        };
        if chunk.is_last {
            self.outcome = Some(Outcome::Whole { message: String::new(), warning: None });
        } else if let Some(bytes) = chunk.to_page_end.take_if(|_| stops_after(chunk.ends_page)) {
            chunk.bytes = bytes;
            self.outcome = Some(Outcome::Stopped { is_in_page: false });
        }
        self.is_unrecorded = chunk.ends_page.is_some();
        self.chunk = Some(chunk);
        Step::Going
    }

    /// Shows any trouble, and gives up on a device that will not take the end of a job that is to stop.
    fn watch<D: Disk>(&mut self, spooler: &Spooler<D>, now: Duration) -> Step {
        let silence = now.saturating_sub(self.last_sign_of_life);
        let reported = (silence > BEFORE_ASKING).then(|| self.wire.trouble()).flatten();
        let is_stalled = silence > self.patience.to_take;
        let is_jammed = reported.is_some() || is_stalled;
        let is_cancel_overdue = self.cancelled_at.is_some_and(|time| {
            reported.is_some() || (is_stalled && now - time > self.patience.to_take)
        });
        spooler.show_trouble(&self.job.printer, reported.or(is_stalled.then(|| self.wire.stall())));
        match self.job.stopping {
            _ if is_cancel_overdue => self.cut(CANCELLED_IN_TROUBLE),
            Some(Stopping::AtOnce) => self.cut("It was stopped"),
            Some(Stopping::AtFormEnd) if is_jammed => self.cut("It was stopped"),
            _ if self.is_stop_overdue(now) || (is_jammed && self.server_stopped_at.is_some()) => {
                self.cut("The server stopped")
            }
            _ => Step::Going,
        }
    }

    fn is_stop_overdue(&self, now: Duration) -> bool {
        self.server_stopped_at.is_some_and(|time| now - time > LONGEST_STOP)
    }

    /// A print server closes its end once it has passed everything on, or else never.
    fn close<D: Disk>(&mut self, spooler: &Spooler<D>, now: Duration) -> Step {
        let closing = self.wire.close();
        if matches!(closing, Closing::Spoke | Closing::InTrouble) {
            self.last_sign_of_life = now;
        }
        let trouble = if closing == Closing::InTrouble { self.wire.trouble() } else { None };
        spooler.show_trouble(&self.job.printer, trouble);
        let is_awaited = now - self.last_sign_of_life <= self.patience.to_close;
        match closing {
            _ if self.job.stopping == Some(Stopping::AtOnce) => self.cut("It was stopped"),
            Closing::InTrouble if self.cancelled_at.is_some() => self.cut(CANCELLED_IN_TROUBLE),
            Closing::InTrouble if self.job.stopping.is_some() => self.cut("It was stopped"),
            Closing::InTrouble if self.server_stopped_at.is_some() => {
                self.cut("The server stopped")
            }
            Closing::InTrouble => Step::Going,
            Closing::Silent | Closing::Spoke if is_awaited && self.is_stop_overdue(now) => {
                self.cut("The server stopped")
            }
            Closing::Silent | Closing::Spoke if is_awaited => Step::Going,
            Closing::Refused => self.cut("The print server did not take the job, which ended"),
            Closing::Reset => {
                self.cut("The printer confirmed nothing, and broke the connection off")
            }
            _ => match self.outcome.take() {
                Some(Outcome::Whole { .. }) if closing == Closing::Confirmed => {
                    Step::Ended(Outcome::Confirmed)
                }
                Some(outcome) if !self.has_jammed => Step::Ended(outcome),
                _ => self.cut(CANCELLED_IN_TROUBLE),
            },
        }
    }
}
