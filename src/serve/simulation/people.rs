//! Clients who send runs, and people who meddle with them and look after the printer.

use super::documents::{Run, stream};
use super::world::{PRINTERS, World};
use crate::serve::lifecycle::{Job, Request, State, Status, reprint};

const MOST_RUNS: usize = 12;
const MOST_PAGES: usize = 6;

/// A whole job from the API, with its key, or from LPD.
pub struct Retry {
    job: Job,
    run: usize,
    document: Vec<u8>,
}

impl World {
    fn jobs(&self) -> Vec<Job> {
        self.spooler.queues().jobs().cloned().collect()
    }

    pub fn client_sends(&mut self) {
        if self.dice.one_in(2) || self.runs.len() >= MOST_RUNS {
            return self.senders_go_on();
        }
        let document = self.runs.len();
        let pages = 1 + self.dice.below(MOST_PAGES) as u64;
        let is_raw = self.dice.one_in(3);
        let unsent = stream(document, pages, is_raw, &self.dice);
        let length = if is_raw { 2 + self.dice.below(unsent.len() - 1) } else { unsent.len() };
        self.runs.push(Run {
            document,
            pages: 1..=pages,
            unsent,
            pages_ended: 0,
            last_part: None,
            may_lack_pages: false,
        });
        if is_raw || self.dice.one_in(3) {
            return self.send_part(document, length);
        }
        let mark = Some(document.to_string());
        let job = if self.dice.one_in(2) {
            Job { key: mark, ..Job::default() }
        } else {
            Job { unacknowledged: mark, ..Job::default() }
        };
        let job = Job {
            printer: PRINTERS[document % PRINTERS.len()].into(),
            document_bytes: Some(length as u64),
            form: self.paper.form_of(document),
            ..job
        };
        let retry =
            Retry { job, run: document, document: std::mem::take(&mut self.runs[document].unsent) };
        self.send_until_answered(retry);
    }

    pub fn senders_try_again(&mut self) {
        if let Some(retry) = self.unanswered.pop() {
            self.send_until_answered(retry);
        }
    }

    /// The answer may be lost although the job is stored.
    fn send_until_answered(&mut self, retry: Retry) {
        let job = self.admit(retry.job.clone(), (retry.run, 0), retry.document.clone(), None);
        match job.filter(|_| !self.dice.one_in(3)) {
            Some(job) if job.unacknowledged.is_some() => {
                drop(self.spooler.change(job.id, Request::Acknowledged))
            }
            Some(_) => {}
            None => self.unanswered.push(retry),
        }
    }

    /// A raw sender that has paused, at any byte, sends more.
    pub fn senders_go_on(&mut self) {
        if let Some(run) = self.runs.iter().position(|run| !run.unsent.is_empty()) {
            let left = self.runs[run].unsent.len();
            self.send_part(run, if self.dice.one_in(2) { left } else { 1 + self.dice.below(left) });
        }
    }

    fn send_part(&mut self, number: usize, length: usize) {
        let run = &mut self.runs[number];
        let part: Vec<u8> = run.unsent.drain(..length).collect();
        let job = Job {
            printer: PRINTERS[number % PRINTERS.len()].into(),
            document_bytes: Some(length as u64),
            form: self.paper.form_of(number),
            follows: run.last_part,
            awaits_more: !run.unsent.is_empty(),
            ..Job::default()
        };
        let pages_before = run.pages_ended;
        run.pages_ended += part.iter().filter(|&&byte| byte == 0x0C).count() as u64;
        let admitted = self.admit(job, (number, pages_before), part, None);
        self.note_answer(number, admitted);
    }

    fn admit(
        &mut self,
        job: Job,
        place: (usize, u64),
        document: Vec<u8>,
        stream: Option<Vec<u8>>,
    ) -> Option<Job> {
        let platter = &self.platter;
        let attach = |id| {
            self.parts.insert(id, place);
            platter.write(|| {
                platter.documents.borrow_mut().insert(id, document);
                platter.streams.borrow_mut().extend(stream.map(|stream| (id, stream)));
            })
        };
        self.spooler.admit(job, attach).ok()
    }

    fn note_answer(&mut self, run: usize, admitted: Option<Job>) {
        let run = &mut self.runs[run];
        run.last_part = admitted.map(|job| job.id);
        if run.last_part.is_none() {
            run.unsent.clear();
            run.may_lack_pages = true;
        }
    }

    pub fn person_meddles(&mut self) {
        let jobs = self.jobs();
        let printing =
            jobs.iter().find(|job| job.state == State::Printing).filter(|_| self.dice.one_in(2));
        let Some(job) = printing.cloned().or(self.dice.pick(&jobs)) else { return };
        match self.dice.below(8) {
            0 => self.cancel(job.id),
            1 => drop(self.spooler.change(job.id, Request::StopHere)),
            2 if job.state != State::Held && self.spooler.change(job.id, Request::Hold).is_ok() => {
                self.kept_back.insert(job.id);
            }
            3 => drop(self.spooler.set_paused(&job.printer, true)),
            4 => self.print_again(job),
            5 => self.press_on_the_wrong_page(&job),
            _ => self.person_lets_all_go(),
        }
    }

    /// Another job's page, or one that was left open through a further jam. Nobody has seen to the paper.
    fn press_on_the_wrong_page(&self, job: &Job) {
        let go_on = Request::GoOn(Some(1));
        let outcome = match job.cuts().checked_sub(1) {
            Some(earlier) => self.spooler.change(job.id, Request::AsSeen(earlier, go_on.into())),
            None => self.spooler.change(job.id, go_on),
        };
        assert!(outcome.is_err(), "seed {}: job {} goes on unasked", self.seed, job.id);
        let is_stopped = self
            .spooler
            .queues()
            .blocking(&job.printer)
            .next()
            .is_some_and(|own| own.stops_printer());
        assert!(!is_stopped || self.spooler.resume_as_seen(&job.printer, "").is_err());
    }

    fn cancel(&mut self, id: u32) {
        if self.spooler.job(id).is_ok_and(|job| job.is_finished()) {
            return;
        }
        self.runs[self.parts[&id].0].may_lack_pages = true;
        self.cancelled.insert(id);
        if self.spooler.change(id, Request::Cancel).is_ok() {
            self.kept_back.insert(id);
        }
    }

    fn print_again(&mut self, old: Job) {
        if old.follows.is_some()
            || old.awaits_more
            || old.prepared.is_none()
            || self.runs.len() >= MOST_RUNS
        {
            return;
        }
        let id = old.id;
        let first = 1 + self.dice.below(old.pages() as usize) as u64;
        let last = first + self.dice.below((old.pages() - first + 1) as usize) as u64;
        let Ok(job) = reprint(old, first, Some(last)) else { return };
        let document = self.runs[self.parts[&id].0].document;
        self.runs.push(Run {
            document,
            pages: first..=last,
            unsent: Vec::new(),
            pages_ended: 0,
            last_part: None,
            may_lack_pages: false,
        });
        let stream = self.platter.streams.borrow()[&id].clone();
        let new = self.spooler.queues().ledger().last_job + 1;
        let admitted = self.admit(job, (self.runs.len() - 1, 0), stream.clone(), Some(stream));
        if self.platter.has_record(new) {
            self.reprints.insert(new, id);
        }
        self.note_answer(self.runs.len() - 1, admitted);
    }

    fn is_stopped(&self) -> bool {
        PRINTERS
            .iter()
            .any(|printer| Status::of(printer, &self.spooler.queues()).stopped_by.is_some())
    }

    /// Ends pauses and holds, which needs no look at the paper.
    pub fn person_lets_all_go(&mut self) {
        if self.is_stopped() {
            return;
        }
        for printer in PRINTERS {
            if self.spooler.queues().ledger().paused.contains(printer) {
                let _ = self.spooler.set_paused(printer, false);
            }
        }
        for job in self.jobs().iter().filter(|job| job.state == State::Held) {
            if job.message.contains("the same as job") {
                let _ = self.spooler.change(job.id, Request::Cancel);
            } else {
                self.release(job, Request::Release);
            }
        }
    }

    /// Follows the manual's page on jams.
    pub fn person_recovers(&mut self) {
        let stop = PRINTERS.iter().find_map(|printer| {
            Some((printer, Status::of(printer, &self.spooler.queues()).stopped_by?))
        });
        if !self.is_idle() {
            return;
        }
        let Some((printer, id)) = stop else { return };
        let job = self.spooler.job(id).unwrap();
        if !job.stops_printer() {
            return self.give_up_on_sender(printer, &job);
        }
        self.recoveries += 1;
        self.clear_printer(&job);
        match self.dice.below(5) {
            _ if job.state != State::Held => {}
            0 => self.cancel(id),
            1 => {}
            2 => self.release(&job, Request::Release),
            _ => self.release(&job, Request::GoOn),
        }
        if self.is_stopped() {
            let _ = self.spooler.set_paused(printer, false);
        }
    }

    /// The printer is not stopped, and would go on with a part that came while the paper was being
    /// set. So this is done only when the server can take the resuming at once.
    fn give_up_on_sender(&mut self, printer: &str, job: &Job) {
        let is_still_there = !self.runs[self.parts[&job.id].0].unsent.is_empty();
        if self.platter.is_full.get() || (is_still_there && !self.dice.one_in(20)) {
            return;
        }
        self.clear_printer(job);
        let may_kill = self.platter.may_kill.replace(false);
        self.spooler.set_paused(printer, false).unwrap();
        self.platter.may_kill.set(may_kill);
    }

    /// What the printer has of a held job is printed or lost. Other jobs are let run out first.
    fn clear_printer(&self, job: &Job) {
        let mut printer = self.printer.borrow_mut();
        printer.jam = None;
        let may_be_lost = job.state == State::Held && self.dice.one_in(2);
        while printer
            .buffer
            .front()
            .or(printer.under_way.front())
            .is_some_and(|byte| !may_be_lost || byte.1 != job.id)
        {
            let owner = printer.buffer.front().map(|byte| byte.1);
            let bytes = printer.buffer.iter().take_while(|byte| Some(byte.1) == owner).count();
            printer.work(bytes);
        }
        printer.switch_off_and_set_top_of_form();
    }

    /// From the first form that is not whole, which must be among those that the job names.
    fn release(&mut self, job: &Job, request: fn(Option<u64>) -> Request) {
        let (run, pages_before) = self.parts[&job.id];
        let mut page = job.next_page();
        if job.is_interrupted {
            let last_whole =
                self.printed_of(run).last().map_or(0, |last| last.saturating_sub(pages_before));
            page = (last_whole + 1).max(if job.is_reprint {
                *self.runs[run].pages.start()
            } else {
                1
            });
            let named = job.next_page().saturating_sub(job.doubtful_pages)..=job.next_page() + 1;
            assert!(
                named.contains(&page),
                "seed {}: job {} is at page {page}, and not in {named:?}",
                self.seed,
                job.id
            );
        }
        self.kept_back.remove(&job.id);
        let _ = self
            .spooler
            .change(job.id, request(Some(page).filter(|&page| page != job.next_page())));
    }
}
