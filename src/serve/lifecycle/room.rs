//! The rules for the spool's size, and for how long jobs stay.

use super::change::{Change, Write};
use super::conditions::{Hold, LeftPrinter};
use super::job::{Job, State, close};
use super::queues::Queues;
use super::refused::Refused;

const MOST_FINISHED: usize = 1000;
/// Until then, later jobs wait for one that CUPS does not ask after.
const DESERTED_SECONDS: u64 = 90;
const DRAFT_SECONDS: u64 = 60 * 60;

/// Whether so many more bytes would fit if every finished job made room.
pub fn check_room(queues: &Queues, bytes: u64) -> Result<(), Refused> {
    if queues.unfinished_bytes() + u128::from(bytes) > queues.limits.spool_bytes().into() {
        return Err(Refused::Full(format!("{} MB", queues.limits.spool_megabytes)));
    }
    Ok(())
}

fn is_past(time: u64, seconds: u64, now: u64) -> bool {
    time.saturating_add(seconds) < now
}

/// A job stays while its printer's state rests on it, or a further part may need it.
fn may_go(job: &Job, queues: &Queues, now: u64) -> bool {
    let longest_pause = queues.limits.longest_raw_silence().as_secs();
    let is_done_with = |time: u64| !job.awaits_more || is_past(time, longest_pause, now);
    job.is_finished()
        && job.left_printer == LeftPrinter::Free
        && job.finished.is_none_or(is_done_with)
}

/// The oldest finished jobs, and no more of them than make room for so many more bytes.
pub fn evictions(queues: &Queues, bytes: u64, now: u64) -> Vec<Write> {
    let used = queues.unfinished_bytes() + queues.finished_bytes() + u128::from(bytes);
    let mut excess = used.saturating_sub(queues.limits.spool_bytes().into());
    let mut oldest = queues.jobs().filter(|job| may_go(job, queues, now));
    let mut writes = Vec::new();
    while excess > 0 {
        let Some(job) = oldest.next() else { break };
        excess = excess.saturating_sub(job.bytes_on_disk().into());
        writes.push(Write::Forget(job.id));
    }
    writes
}

/// Closes jobs whose clients have gone quiet, and forgets those that are past the limits.
pub fn tidy(queues: &Queues, now: u64) -> Change {
    let limits = &queues.limits;
    let kept_seconds = u64::from(limits.keep_hours) * 3600;
    let mut afterwards = evictions(queues, 0, now);
    let mut newer_finished = 0;
    for job in queues.jobs().rev() {
        newer_finished += usize::from(job.is_finished());
        let is_old = newer_finished > MOST_FINISHED
            || job.finished.is_some_and(|time| is_past(time, kept_seconds, now));
        let is_forsaken = job.state == State::Draft && is_past(job.created, DRAFT_SECONDS, now);
        if is_forsaken || (is_old && may_go(job, queues, now)) {
            afterwards.push(Write::Forget(job.id));
        }
        let has_not_begun = job.state == State::Pending && job.started.is_none();
        if job.is_from_cups && has_not_begun && is_past(job.heard_from, DESERTED_SECONDS, now) {
            let message = "CUPS has stopped asking after it. It prints once CUPS starts its job again; if that is cancelled, cancel this too.";
            let held = Job {
                state: State::Held,
                hold: Hold::Deserted,
                message: message.into(),
                ..job.clone()
            };
            afterwards.push(held.into());
        }
        if job.state == State::Incoming && is_past(job.heard_from, limits.idle_seconds.into(), now)
        {
            let mut job = job.clone();
            afterwards.extend(close(&mut job, now).ok().map(|()| job.into()));
        }
    }
    Change { afterwards, ..Change::default() }
}
