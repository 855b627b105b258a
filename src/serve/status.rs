//! A printer's state, as IPP and the web page both show it.

use super::config::Printer;
use super::spool::{Board, State};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Activity {
    Idle = 3,
    Printing = 4,
    Stopped = 5,
}

pub struct Status {
    pub activity: Activity,
    pub is_paused: bool,
    /// IPP's keywords.
    pub reasons: Vec<&'static str>,
    pub message: String,
    pub queued: usize,
}

impl Status {
    pub fn of(printer: &Printer, board: &Board) -> Self {
        let own = || {
            board.jobs.values().filter(|job| {
                job.printer == printer.name && !job.is_finished() && job.state != State::Draft
            })
        };
        let has = |state: State| own().any(|job| job.state == state);
        let (is_paused, trouble) =
            (board.ledger.paused.contains(&printer.name), board.troubles.get(&printer.name));
        let (activity, message) = match trouble {
            Some(trouble) => (Activity::Stopped, trouble.in_words()),
            None if is_paused && has(State::Printing) => {
                (Activity::Printing, "Pausing after this job".into())
            }
            None if is_paused => (Activity::Stopped, "Paused".into()),
            None if has(State::Printing) || has(State::Pending) => {
                (Activity::Printing, "Printing".into())
            }
            None => (Activity::Idle, "Ready".into()),
        };
        let pause =
            is_paused.then_some(if has(State::Printing) { "moving-to-paused" } else { "paused" });
        let reasons =
            trouble.iter().flat_map(|trouble| trouble.keywords()).copied().chain(pause).collect();
        Self { activity, is_paused, reasons, message, queued: own().count() }
    }
}
