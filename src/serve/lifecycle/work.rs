//! The rules for what the workers report.

use super::change::Change;
use super::conditions::{Hold, LeftPrinter};
use super::event::Event;
use super::job::{ATTENDED_SECONDS, Choices, Job, Prepared, State, Stopping};
use super::queues::{Medium, Queues};
use super::refused::Refused;
use super::room;
use crate::report::logging::one_line;
use crate::report::{Finding, Verdict};
use crate::serve::text::without_overrides;

const OUT_OF_DATE: Refused = Refused::NotPossible("the job has changed meanwhile");

pub enum WorkerNews {
    /// It has been encoded with these choices.
    Prepared {
        choices: Choices,
        prepared: Prepared,
        verdict: Verdict,
        first_line: String,
    },
    /// Its stream has so many bytes, for which the spool has no room yet.
    LacksRoom(u64),
    /// The printer, its form or its alignment has changed since it was encoded.
    OutOfLine,
    /// Trying again cannot help.
    Unprintable {
        choices: Choices,
        why: String,
    },
    /// The machine failed to encode it.
    Stuck(String),
    /// One of its files has not the size that was stored. This is what its document has.
    Damaged {
        document_bytes: u64,
    },
    /// Its copy is on the disk.
    Filed,
    /// For a reason of its own.
    NotFiled(String),
    /// The disk must say so before a byte is sent, or a crash would repeat it.
    Begun,
    PageSent {
        page: u64,
        doubtful_pages: u64,
    },
    Ended(Outcome),
}

/// How a job's turn at the device ended.
#[derive(Clone, Debug)]
pub enum Outcome {
    /// The device has it all.
    Whole { message: String, warning: Option<String> },
    /// The printer has said that it has printed it all.
    Confirmed,
    /// It was ended on request, and the printer left ready.
    Stopped { is_in_page: bool },
    /// Nobody knows where the paper is. With the cause, as a sentence's start.
    Cut(String),
    /// Nothing reached the device.
    Unsent(String),
    /// A virtual printer cannot draw it, or an office printer has given it up.
    Unprintable(String),
}

impl Event for WorkerNews {
    fn change(self, mut job: Job, queues: &Queues, now: u64) -> Result<Change, Refused> {
        let is_waiting = matches!(job.state, State::Draft | State::Pending | State::Held);
        let is_unprepared = job.needs_stream();
        let is_printing = job.state == State::Printing;
        let mut afterwards = Vec::new();
        match self {
            Self::Unprintable { .. } | Self::Stuck(_) | Self::Damaged { .. }
                if is_unprepared && !is_waiting =>
            {
                job.awaits_more = false
            }
            Self::Prepared { choices, prepared, verdict, first_line }
                if is_unprepared && choices == job.choices() =>
            {
                afterwards = room::evictions(queues, prepared.bytes_on_disk(), now);
                job.prepared = Some(prepared);
                job.first_line = without_overrides(&one_line(&first_line));
                take_verdict(&mut job, &verdict);
                if is_waiting && job.pages_sent > job.pages() {
                    job.pages_sent = 0;
                    hold(
                        &mut job,
                        "It now has fewer pages than had been sent. Look at it before you release it.",
                    );
                }
            }
            Self::OutOfLine if job.may_be_prepared_again() => job.prepared = None,
            Self::LacksRoom(bytes) if is_unprepared => job.needs_bytes = bytes,
            Self::Unprintable { choices, why } if is_unprepared && choices == job.choices() => {
                job.finish(State::Aborted, &why, now);
            }
            Self::Stuck(why) if is_unprepared => {
                job.is_stuck = true;
                hold(
                    &mut job,
                    &format!(
                        "The server could not prepare it ({why}). Put that right, and release the job."
                    ),
                );
            }
            Self::Damaged { document_bytes } if is_waiting => damage(&mut job, document_bytes),
            Self::Filed => job.is_filed = true,
            Self::NotFiled(why) if job.state == State::Pending => hold(
                &mut job,
                &format!(
                    "Its copy could not be filed ({why}), so it has not been printed. Put that right, and release the job."
                ),
            ),
            Self::Begun
                if !queues.must_be_filed(&job)
                    && queues.next_to_print(&job.printer).is_some_and(|next| next.id == job.id) =>
            {
                return Ok(begin(job, queues, now));
            }
            Self::PageSent { page, doubtful_pages } if is_printing => {
                job.pages_sent = page.min(job.final_page());
                job.doubtful_pages = doubtful_pages;
            }
            Self::Ended(outcome) if is_printing => end(&mut job, outcome, queues, now),
            _ => return Err(OUT_OF_DATE),
        }
        Ok(Change { afterwards, ..Change::of(job) })
    }
}

fn take_verdict(job: &mut Job, verdict: &Verdict) {
    let in_words = |findings: &[Finding]| -> Vec<String> {
        findings.iter().map(|finding| without_overrides(&one_line(&finding.to_string()))).collect()
    };
    job.stops = in_words(&verdict.stops);
    job.warnings = [job.stops.clone(), in_words(&verdict.notes)].concat();
    let allowed: Vec<Finding> =
        verdict.notes.iter().filter(|note| note.stop.is_some()).cloned().collect();
    job.allowed = in_words(&allowed);
    job.needs_force = verdict.needed;
    job.stopped_page = verdict.stops.iter().filter_map(Finding::first_page).min();
    match job.state {
        State::Pending if job.is_stopped() => job.hold_for_stops(),
        State::Held
            if job.is_stopped() && (job.hold == Hold::ForStops || job.message.is_empty()) =>
        {
            job.message = job.stop_message()
        }
        // Its sender may have sent it again meanwhile.
        State::Held if job.hold == Hold::ForStops => {
            job.message = "What stopped it has been put right. Release it.".into()
        }
        _ => {}
    }
}

fn hold(job: &mut Job, message: &str) {
    job.state = State::Held;
    job.message = message.into();
}

fn damage(job: &mut Job, document_bytes: u64) {
    let stored = job.document_bytes.replace(document_bytes).unwrap_or(0);
    let message = if stored == document_bytes {
        "Its stream in the spool is damaged. Release the job to have it made again.".into()
    } else {
        format!(
            "Its document in the spool is damaged: it has {document_bytes} of {stored} bytes. Cancel the job and send it again, or release it to print what is left."
        )
    };
    job.prepared = None;
    job.is_stuck = true;
    hold(job, &message);
}

fn begin(mut job: Job, queues: &Queues, now: u64) -> Change {
    let earlier = queues.part_before(&job);
    let is_as_left = |earlier: &Job| {
        let is_at_top = earlier.state == State::Completed
            && earlier.stopping.is_none()
            && earlier.prepared.is_some_and(|prepared| !prepared.is_unfinished);
        earlier.left_printer == LeftPrinter::InMidForm
            || (is_at_top && queues.last_begun_on(&job.printer) == Some(earlier.id))
    };
    job.joins_on = !job.is_interrupted && job.pages_sent == 0 && earlier.is_some_and(is_as_left);
    job.state = State::Printing;
    job.started = Some(now);
    job.skipped_pages = job.pages_sent;
    job.doubtful_pages = 0;
    job.bytes_sent = 0;
    let kept = earlier.filter(|earlier| earlier.left_printer == LeftPrinter::InMidForm);
    let afterwards =
        kept.map(|earlier| Job { left_printer: LeftPrinter::Free, ..earlier.clone() }.into());
    Change { afterwards: afterwards.into_iter().collect(), ..Change::of(job) }
}

/// Where it stopped, to end a sentence.
pub(super) fn place(job: &Job, is_in_page: bool) -> String {
    if is_in_page && job.pages_sent < job.final_page() {
        format!("in page {}", job.next_page())
    } else if job.pages_sent == 0 {
        "before its first page".into()
    } else {
        format!("after page {}", job.pages_sent)
    }
}

fn doubt(job: &Job) -> String {
    match job.doubtful_pages {
        0 => String::new(),
        1 => " 1 earlier page may still have been in buffers.".into(),
        pages => format!(" Up to {pages} earlier pages may still have been in buffers."),
    }
}

fn end(job: &mut Job, outcome: Outcome, queues: &Queues, now: u64) {
    let is_cancelled = job.stopping == Some(Stopping::Cancel);
    let medium = queues.medium_of(&job.printer);
    let has_paper = medium == Medium::Forms;
    // A part that joins on has the paper in mid-form before it has sent a byte.
    let is_untouched = !has_paper || (matches!(outcome, Outcome::Unsent(_)) && !job.joins_on);
    match outcome {
        Outcome::Whole { message, warning } => complete(job, &message, warning, has_paper, now),
        Outcome::Confirmed => {
            job.is_confirmed = true;
            complete(job, "", None, has_paper, now);
        }
        Outcome::Unprintable(why) => job.finish(State::Aborted, &why, now),
        Outcome::Stopped { is_in_page } if is_cancelled => {
            job.finish(State::Cancelled, &format!("It stopped {}.", place(job, is_in_page)), now);
        }
        Outcome::Stopped { is_in_page } => {
            let cause =
                if job.stopping.is_some() { "It was stopped" } else { "The server stopped" };
            interrupt(job, &format!("{cause} {}.", place(job, is_in_page)), now);
        }
        Outcome::Cut(cause) if medium == Medium::Sheets && is_cancelled => {
            job.finish(
                State::Cancelled,
                &format!("{cause}. Some of it may have been printed."),
                now,
            );
        }
        Outcome::Cut(cause) if medium == Medium::Sheets => {
            job.stopping = None;
            hold(job, &format!("{cause}. See what the printer has printed before you release it."));
        }
        Outcome::Cut(_) | Outcome::Unsent(_) if is_cancelled && is_untouched => {
            job.finish(State::Cancelled, &format!("It stopped {}.", place(job, false)), now);
        }
        Outcome::Cut(cause) | Outcome::Unsent(cause)
            if !is_untouched || (has_paper && job.stopping.is_some()) =>
        {
            interrupt(job, &format!("{cause} {}.", place(job, true)), now);
        }
        Outcome::Cut(cause) | Outcome::Unsent(cause) => {
            job.stopping = None;
            hold(job, &format!("{cause} before it was printed. Release the job to try again."));
        }
    }
}

fn complete(job: &mut Job, message: &str, warning: Option<String>, has_paper: bool, now: u64) {
    job.pages_sent = job.prepared.map_or(0, |prepared| prepared.pages).min(job.final_page());
    job.warnings.extend(warning);
    job.is_interrupted = false;
    let is_unfinished = job.prepared.is_some_and(|prepared| prepared.is_unfinished);
    if has_paper && job.awaits_more && is_unfinished {
        job.left_printer = LeftPrinter::InMidForm;
    }
    match job.stopping {
        Some(Stopping::Cancel) => {
            job.finish(State::Cancelled, "The printer had all of it already.", now)
        }
        Some(Stopping::AtFormEnd | Stopping::AtOnce) if has_paper => {
            job.left_printer = LeftPrinter::Stopped("It was stopped after its last page.".into());
            job.finish(
                State::Completed,
                "The printer had all of it already. Print any spoilt pages again.",
                now,
            );
        }
        _ => job.finish(State::Completed, message, now),
    }
}

/// Forms are numbered, and only a person can see what reached the paper.
fn interrupt(job: &mut Job, cause: &str, now: u64) {
    job.left_printer = LeftPrinter::Stopped(cause.into());
    job.is_interrupted = true;
    if job.stopping.take() == Some(Stopping::Cancel) {
        return job.finish(State::Cancelled, &format!("{cause}{}", doubt(job)), now);
    }
    hold(job, &format!("{cause}{}", doubt(job)));
}

/// What a stored job is once the server has started. This need not be stored, and so holds on a
/// full disk too.
pub fn after_restart(mut job: Job, queues: &Queues, now: u64) -> Job {
    job.heard_from = if job.is_from_cups { now.saturating_sub(ATTENDED_SECONDS + 1) } else { now };
    // Nobody may come back to a preview, and real jobs must not wait for it.
    job.is_stuck = job.state == State::Draft;
    if job.state == State::Printing {
        end(&mut job, Outcome::Cut("The server stopped".into()), queues, now);
    } else if !job.is_finished() && !job.is_tied() {
        // The printer's settings may have changed.
        job.prepared = None;
    }
    job
}
