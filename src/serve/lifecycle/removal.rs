//! The rules for a printer that the settings no longer have. Another may take its name.

use super::change::{Change, Write};
use super::conditions::LeftPrinter;
use super::job::{Job, State};
use super::queues::Queues;

/// Nothing of it prints on its successor unless a person says so, and nothing is lost.
pub fn set_aside(printer: &str, queues: &Queues) -> Change {
    let held = |job: &Job| {
        let message = "Its printer was taken out of the settings. Once that is back, release it.";
        Job { state: State::Held, message: message.into(), ..job.clone() }.into()
    };
    let waiting = queues.queued_jobs(printer).filter(|job| job.state == State::Pending);
    let mut needed: Vec<Write> = waiting.map(held).collect();
    let mut ledger = queues.ledger().clone();
    needed.extend(ledger.paused.remove(printer).then_some(Write::Ledger(ledger)));
    Change { needed, ..Change::default() }
}

/// Its jobs stay, under a name that no printer can have.
pub fn forget_printer(printer: &str, queues: &Queues, now: u64) -> Change {
    let mut needed: Vec<Write> = Vec::new();
    for job in queues.jobs().filter(|job| job.printer.eq_ignore_ascii_case(printer)) {
        let mut job = Job {
            printer: format!("{} (removed)", job.printer),

            left_printer: LeftPrinter::Free,
            awaits_more: false,
            ..job.clone()
        };
        if !job.is_finished() {
            job.finish(State::Cancelled, "Its printer was removed.", now);
        }
        needed.push(job.into());
    }
    let mut ledger = queues.ledger().clone();
    ledger.paused.remove(printer);
    ledger.uuids.remove(printer);
    needed.push(Write::Ledger(ledger));
    Change { needed, ..Change::default() }
}
