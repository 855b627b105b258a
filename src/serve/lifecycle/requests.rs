//! The rules for what clients and people ask.

use super::change::{Change, Write};
use super::conditions::{Hold, LeftPrinter};
use super::event::Event;
use super::job::{Choices, Job, Original, State, Stopping, close};
use super::queues::Queues;
use super::refused::Refused;
use super::room;
use super::status::Status;
use crate::report::Force;
use crate::serve::text::without_overrides;

/// IPP's integers go no higher.
const HIGHEST_ID: u32 = i32::MAX as u32;
const NO_SUCH_PAGE: Refused = Refused::NotPossible("the job has no such page");

const STOPPED_AGAIN: Refused = Refused::NotPossible(
    "the printer has stopped again since that page was drawn, so nothing was done; look at the paper, and open the page again",
);

pub enum Request {
    /// Gives a job that is arriving its document, if one came.
    Attach {
        bytes: Option<u64>,
        format: String,
        is_last: bool,
    },
    /// Its client has sent all that it will.
    Close,
    /// No part follows it.
    EndParts,
    /// Its sender has been told that it was taken.
    Acknowledged,
    /// CUPS asks after it again.
    Attend,
    /// CUPS has been told that it has ended.
    Reported,
    /// For a draft.
    Choose(Choices),
    /// Releases a draft with the choices that were shown beside the button.
    Print(Choices),
    /// Someone is looking at a draft.
    Look,
    Hold,
    /// Holds a job that is printing, at the end of its form.
    StopHere,
    /// The same, wherever the paper is.
    StopNow,
    /// From a page that counts from 1, or else from where it stopped.
    Release(Option<u64>),
    /// Releases a job that was cut, and lifts the stop that it has put on its printer.
    GoOn(Option<u64>),
    Cancel,
    /// A person has seen that these stop it, and asks for the rest all the same.
    Anyway(Force, Box<Self>),
    /// It was asked on a page that was drawn when the job had been cut so often.
    AsSeen(usize, Box<Self>),
}

/// Gives a new job its id, if the spool has room for it.
pub fn admit(mut job: Job, queues: &Queues, now: u64) -> Result<Change, Refused> {
    let most = queues.limits.jobs;
    if queues.unfinished_jobs() >= most as usize {
        return Err(Refused::Full(format!("{most} jobs")));
    }
    if queues.ledger().last_job >= HIGHEST_ID {
        return Err(Refused::NotPossible(
            "every job number has been used; set a new `state` folder",
        ));
    }
    room::check_room(queues, job.bytes_on_disk())?;
    job.id = queues.ledger().last_job + 1;
    job.name = without_overrides(&job.name);
    job.user = without_overrides(&job.user);
    job.created = now;
    job.heard_from = now;
    if let Some(first) = job.unacknowledged.as_ref().and_then(|mark| queues.job_with_key(mark)) {
        job.hold = Hold::Asked;
        job.message = format!(
            "It is the same as job {}, whose sender may not have heard that it was taken. Cancel it, unless both are wanted.",
            first.id
        );
    }
    if job.state == State::Pending && job.hold == Hold::Asked {
        job.state = State::Held;
    }
    // A job that was stopped, cancelled and then printed again.
    if job.state == State::Pending && job.is_stopped() {
        job.hold_for_stops();
    }
    let afterwards = room::evictions(queues, job.bytes_on_disk(), now);
    Ok(Change { afterwards, ..Change::of(job) })
}

/// The job that stands for a `new` one with the same key as the `first`. `None` if that failed
/// before it began, so that the new one is to be admitted.
pub fn answer_to_retry(first: Job, new: &Job) -> Result<Option<Job>, Refused> {
    let Some(request) = &new.request else { return Ok(Some(first)) };
    if first.state == State::Aborted && first.started.is_none() {
        return Ok(None);
    }
    let is_same = match &first.request {
        Some(earlier) => earlier == request,
        // A record of 0.3 has no digest.
        None => first.document_bytes == new.document_bytes,
    };
    match first.state {
        _ if !is_same => Err(Refused::OtherRequest(
            "that Idempotency-Key was used for another document, other options or a reprint; use a new key",
        )),
        State::Cancelled | State::Aborted => Err(Refused::OtherRequest(
            "the job with that Idempotency-Key was ended before it had printed; to print it again, use a new key",
        )),
        _ => Ok(Some(first)),
    }
}

/// A job to admit, which sends some pages of an old one again.
pub fn reprint(old: Job, first_page: u64, last_page: Option<u64>) -> Result<Job, Refused> {
    if !old.can_be_reprinted() {
        return Err(Refused::NotPossible("only a job that has ended can be printed again"));
    }
    let last = last_page.unwrap_or(old.pages());
    if first_page == 0 || first_page.max(last) > old.pages() {
        return Err(NO_SUCH_PAGE);
    }
    if last < first_page {
        return Err(Refused::NotPossible("the last page is before the first; swap them"));
    }
    Ok(Job {
        is_reprint: true,
        copy_of: old.copy_of.clone().or(Some(Original { job: old.uuid.clone(), part: None })),
        content: old.content,
        allowed: old.allowed.clone(),
        skipped_pages: first_page - 1,
        pages_sent: first_page - 1,
        last_page: last_page.filter(|&last| last < old.pages()),
        printer: old.printer,
        name: old.name,
        user: old.user,
        client: old.client,
        account: old.account,
        first_form_digest: old.prepared.map(|own| own.form_digest).filter(|&digest| digest != 0),
        format: old.format,
        options: old.options,
        form: old.form,
        needs_force: old.needs_force,
        stops: old.stops,
        forced: old.forced,
        is_filed: old.is_filed,
        first_line: old.first_line,
        template: old.template,
        document_bytes: old.document_bytes,
        warnings: old.warnings,
        prepared: old.prepared,
        ..Job::default()
    })
}

pub fn pause(printer: &str, queues: &Queues) -> Change {
    let mut ledger = queues.ledger().clone();
    ledger.paused.insert(printer.into());
    Change { needed: vec![Write::Ledger(ledger)], ..Change::default() }
}

/// A printer is new, or has other settings. `uuid` is for a new one.
pub fn set_up(printer: &str, uuid: String, encodes_as_before: bool, queues: &Queues) -> Change {
    let mut ledger = queues.ledger().clone();
    ledger.uuids.entry(printer.into()).or_insert(uuid);
    let is_stale = |job: &&Job| {
        !encodes_as_before && job.printer == printer && !job.is_finished() && !job.is_tied()
    };
    let stale =
        queues.jobs().filter(is_stale).map(|job| Job { prepared: None, ..job.clone() }.into());
    Change {
        needed: [Write::Ledger(ledger)].into_iter().chain(stale).collect(),
        ..Change::default()
    }
}

/// A person says that the paper is at its top of form.
pub fn resume(printer: &str, queues: &Queues) -> Change {
    let mut ledger = queues.ledger().clone();
    let was_paused = ledger.paused.remove(printer);
    let is_stopped = queues.blocking(printer).any(|job| job.stops_printer());
    // The end of a mere pause says nothing of the paper, and a part may be waiting to go on.
    let mut blocking: Vec<&Job> = Vec::new();
    if is_stopped || !was_paused {
        blocking.extend(queues.blocking(printer));
    }
    // The stop is lifted last, so that no part goes on from where the paper no longer is.
    blocking.sort_by_key(|job| job.stops_printer());
    let cleared = |job: &Job| Job { left_printer: LeftPrinter::Free, ..job.clone() }.into();
    let mut needed: Vec<Write> = blocking.into_iter().map(cleared).collect();
    needed.extend(was_paused.then_some(Write::Ledger(ledger)));
    Change { needed, ..Change::default() }
}

/// The same, on a page that showed this `Status::stop_mark`.
pub fn resume_as_seen(printer: &str, seen: &str, queues: &Queues) -> Result<Change, Refused> {
    let mark = Status::of(printer, queues).stop_mark;
    if mark.is_empty() || mark == seen { Ok(resume(printer, queues)) } else { Err(STOPPED_AGAIN) }
}

impl Event for Request {
    fn change(self, mut job: Job, queues: &Queues, now: u64) -> Result<Change, Refused> {
        match self {
            Self::Attach { bytes, format, is_last } => {
                return attach(job, bytes, format, is_last, queues, now);
            }
            Self::GoOn(page) => return go_on(job, page, queues),
            Self::Anyway(force, request) => {
                job.forced = job.forced.and(force);
                // What has been found since the page was shown must still stop it.
                if job.hold == Hold::ForStops {
                    job.hold = Hold::None;
                }
                return request.change(job, queues, now);
            }
            Self::AsSeen(cuts, request) if cuts == job.cuts() => {
                return request.change(job, queues, now);
            }
            Self::AsSeen(..) => return Err(STOPPED_AGAIN),
            Self::Close => close(&mut job, now)?,
            Self::Acknowledged => job.unacknowledged = None,
            Self::Attend if job.hold == Hold::Deserted && job.state == State::Held => {
                job.hold = Hold::None;
                release(&mut job, None)?;
            }
            Self::Attend => {}
            Self::Reported => job.is_reported = job.is_finished(),
            Self::EndParts => {
                job.awaits_more = false;
                if job.left_printer == LeftPrinter::InMidForm {
                    job.left_printer = LeftPrinter::Free;
                }
            }
            Self::Choose(choices) => choose(&mut job, choices)?,
            Self::Print(choices) => {
                choose(&mut job, choices)?;
                release(&mut job, None)?;
            }
            Self::Look => job.is_stuck &= job.state != State::Draft,
            Self::StopHere if job.state == State::Printing => {
                job.stopping.get_or_insert(Stopping::AtFormEnd);
            }
            Self::StopNow if job.state == State::Printing => {
                job.stopping = job.stopping.max(Some(Stopping::AtOnce));
            }
            Self::Hold | Self::StopHere | Self::StopNow => hold(&mut job)?,
            Self::Release(page) => release(&mut job, page)?,
            Self::Cancel => cancel(&mut job, now)?,
        }
        Ok(Change::of(job))
    }
}

fn attach(
    mut job: Job,
    bytes: Option<u64>,
    format: String,
    is_last: bool,
    queues: &Queues,
    now: u64,
) -> Result<Change, Refused> {
    if job.state != State::Incoming || (bytes.is_some() && job.document_bytes.is_some()) {
        return Err(Refused::NotPossible("the job takes no more documents"));
    }
    let added = bytes.unwrap_or(0);
    if bytes.is_some() {
        room::check_room(queues, added)?;
        job.document_bytes = bytes;
        job.format = format;
        job.heard_from = now;
    }
    if is_last {
        close(&mut job, now)?;
    }
    Ok(Change { afterwards: room::evictions(queues, added, now), ..Change::of(job) })
}

fn choose(job: &mut Job, choices: Choices) -> Result<(), Refused> {
    if job.state != State::Draft {
        return Err(Refused::NotPossible(
            "the job is no longer a preview; see what has become of it in the list of jobs",
        ));
    }
    if choices != job.choices() {
        job.printer = choices.printer;
        job.options = choices.options;
        job.form = choices.form;
        job.prepared = None;
        job.warnings.clear();
        job.forced = Force::NONE;
    }
    Ok(())
}

fn hold(job: &mut Job) -> Result<(), Refused> {
    match job.state {
        State::Incoming => job.hold = Hold::Asked,
        State::Pending | State::Held => job.state = State::Held,
        _ => {
            return Err(Refused::NotPossible("only a job that has not begun to print can be held"));
        }
    }
    Ok(())
}

fn release(job: &mut Job, page: Option<u64>) -> Result<(), Refused> {
    match job.state {
        State::Incoming if job.hold == Hold::Asked => job.hold = Hold::None,
        State::Held | State::Draft => {
            let page = page.unwrap_or(job.next_page());
            // A page that was cut may have come out whole, even if it was the last.
            let most = job.final_page().saturating_add(job.is_interrupted.into());
            if page != job.next_page() && !(1..=most).contains(&page) {
                return Err(NO_SUCH_PAGE);
            }
            job.state = State::Pending;
            job.skipped_pages = page - 1;
            job.pages_sent = page - 1;
            job.doubtful_pages = job.doubtful_pages.min(job.pages_sent);
            job.is_stuck = false;
            job.message.clear();
            match std::mem::take(&mut job.hold) {
                Hold::Deserted => job.is_from_cups = false,
                Hold::ForStops => job.forced = job.forced.and(job.needs_force),
                Hold::None | Hold::Asked => {}
            }
            if job.is_stopped() {
                job.hold_for_stops();
            }
        }
        _ => return Err(Refused::NotPossible("the job is not held")),
    }
    Ok(())
}

/// The job is released first, so that nothing can overtake it.
fn go_on(mut job: Job, page: Option<u64>, queues: &Queues) -> Result<Change, Refused> {
    if !job.is_cut() {
        return Err(Refused::NotPossible("only a job that was cut, and is held, can go on"));
    }
    release(&mut job, page)?;
    if !job.stops_printer() {
        return Ok(Change::of(job));
    }
    let mut needed = vec![job.clone().into()];
    for write in resume(&job.printer, queues).needed {
        needed.push(match write {
            Write::Job(own) if own.id == job.id => {
                Job { left_printer: LeftPrinter::Free, ..job.clone() }.into()
            }
            other => other,
        });
    }
    Ok(Change { needed, ..Change::default() })
}

fn cancel(job: &mut Job, now: u64) -> Result<(), Refused> {
    job.is_stuck = false;
    match job.state {
        _ if job.is_finished() => return Err(Refused::NotPossible("the job has ended already")),
        State::Printing => job.stopping = Some(Stopping::Cancel),
        _ if job.is_interrupted => {
            let message = format!("It had stopped {}.", super::work::place(job, true));
            job.finish(State::Cancelled, &message, now);
        }
        _ => job.finish(State::Cancelled, "", now),
    }
    Ok(())
}
