//! What the log says of each change to a job.
//!
//! A page is `Printed` once for each time that it went to the printer and was not given up. Those that a
//! cut leaves in doubt wait until a person has said where to go on.

use super::conditions::{Hold, LeftPrinter};
use super::history_entry::{Happening, HistoryEntry, Witness};
use super::job::{Job, State};
use std::ops::RangeInclusive;

fn span(after: u64, last: u64) -> Option<RangeInclusive<u64>> {
    (after < last).then(|| after + 1..=last)
}

impl Job {
    pub fn has_printed_whole(&self) -> bool {
        let printed = self.history.iter().filter(|entry| entry.event == Happening::Printed);
        let first = printed.filter_map(|entry| Some(*entry.pages.as_ref()?.start())).min();
        let has_skipped = self.history.iter().any(|entry| entry.event == Happening::Skipped);
        first == Some(1) && !has_skipped && self.logged_pages >= self.pages()
    }
}

/// A job whose history is being written.
struct Writer {
    job: Job,
    now: u64,
}

impl Writer {
    fn add(&mut self, event: Happening, pages: Option<RangeInclusive<u64>>, detail: &str) {
        let entry = HistoryEntry {
            time: self.now,
            event,
            pages,
            detail: detail.into(),
            ..HistoryEntry::default()
        };
        self.job.history.push(entry);
    }

    fn printed_up_to(&mut self, last: u64, confirmed: Option<Witness>) {
        let Some(pages) = span(self.job.logged_pages, last) else { return };
        let entry = HistoryEntry {
            time: self.now,
            event: Happening::Printed,
            pages: Some(pages),
            confirmed,
            ..HistoryEntry::default()
        };
        self.job.history.push(entry);
        self.job.logged_pages = last;
    }

    fn arrives(&mut self) {
        self.job.logged_pages = self.job.pages_sent;
        if self.job.copy_of.is_some() {
            let pages = self.job.prepared.and(span(self.job.pages_sent, self.job.final_page()));
            self.add(Happening::Reprint, pages, "");
        } else {
            self.add(Happening::Received, None, "");
        }
    }

    fn begins(&mut self) {
        let allowed = [&self.job.stops[..], &self.job.allowed].concat();
        if !allowed.is_empty() {
            self.add(Happening::Forced, None, &allowed.join(". "));
        }
    }

    fn leaves_device(&mut self) {
        let Job { pages_sent, doubtful_pages, skipped_pages, is_confirmed, .. } = self.job;
        let is_cut = self.job.is_interrupted || self.job.state == State::Held;
        let sure = if is_cut { pages_sent.saturating_sub(doubtful_pages) } else { pages_sent };
        self.printed_up_to(sure, is_confirmed.then_some(Witness::Printer));
        if is_cut {
            let cause = match &self.job.left_printer {
                LeftPrinter::Stopped(cause) => cause.clone(),
                _ => self.job.message.clone(),
            };
            self.add(
                Happening::Cut,
                span(sure, self.job.next_page().min(self.job.final_page())),
                &cause,
            );
        }
        if self.job.is_finished() {
            self.ends();
        }
        if let Some(last) = self.job.history.last_mut() {
            last.taken = span(skipped_pages, pages_sent);
        }
    }

    /// A person has said which page is the first that is not on the paper.
    fn goes_on(&mut self, cut_page: u64) {
        let Job { pages_sent, logged_pages, .. } = self.job;
        self.printed_up_to(pages_sent.min(cut_page), Some(Witness::Person));
        self.skips(cut_page);
        if let Some(again) = span(pages_sent, logged_pages) {
            self.add(Happening::Reprint, Some(again), "");
        }
        self.add(Happening::Resumed, span(pages_sent, self.job.final_page()), "");
    }

    /// For a job that is released from a later page than it has come to.
    fn skips(&mut self, after: u64) {
        if let Some(pages) = span(after, self.job.pages_sent) {
            self.add(Happening::Skipped, Some(pages), "");
        }
    }

    fn ends(&mut self) {
        self.printed_up_to(self.job.pages_sent, None);
        let unsent = self.job.prepared.and(span(self.job.pages_sent, self.job.final_page()));
        let message = self.job.message.clone();
        match self.job.state {
            State::Cancelled => self.add(Happening::Cancelled, unsent, &message),
            State::Aborted => self.add(Happening::Aborted, unsent, &message),
            _ => self.add(Happening::Completed, None, &message),
        }
    }
}

/// The `new` record of a job, with what has happened since the `old` added to its history.
pub fn with_history(old: Option<&Job>, mut new: Job, now: u64) -> Job {
    // A draft is only a preview.
    let old = old.filter(|old| old.state != State::Draft);
    let Some(old) = old else {
        let is_asked_for = new.state != State::Draft && !new.is_finished();
        let mut writer = Writer { job: new, now };
        if is_asked_for {
            writer.arrives();
        }
        return writer.job;
    };
    new.history = old.history.clone();
    // A record of 0.3 has no history, and its earlier pages are from before the log.
    new.logged_pages = if old.history.is_empty() { old.pages_sent } else { old.logged_pages };
    let state = new.state;
    let is_newly_stopped =
        state == State::Held && new.hold == Hold::ForStops && old.hold != Hold::ForStops;
    let mut writer = Writer { job: new, now };
    if old.history.is_empty() && !old.is_finished() {
        writer.add(Happening::Received, None, "before the log began");
    }
    match (old.state, state) {
        (was, is) if was == is => {}
        (State::Printing, _) => writer.leaves_device(),
        (_, State::Printing) if old.started.is_none() => writer.begins(),
        (_, State::Cancelled | State::Aborted) => writer.ends(),
        (State::Held, State::Pending) => {
            if old.is_interrupted {
                writer.goes_on(old.next_page());
            } else {
                writer.skips(old.pages_sent);
            }
            writer.job.logged_pages = writer.job.pages_sent;
        }
        _ => {}
    }
    if is_newly_stopped {
        writer.add(Happening::Stopped, None, &writer.job.stops.join(". "));
    }
    writer.job
}
