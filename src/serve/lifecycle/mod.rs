//! The life of jobs and printers, as a state machine with no I/O.
//!
//! Each rule takes the `Queues` and something that happened, and gives the records to store, or a
//! refusal. States change nowhere else, and only once their record is stored. A job's record also
//! says whether it has stopped its printer, so that no crash can part the two.
//!
//! The promise: no form is printed twice, skipped or printed out of register unless a person chose
//! that, a job is completed only when the printer has it all, and none prints before its copy is
//! filed.

mod change;
mod explaining;
mod history;
mod job;
mod paper;
mod queues;
mod refused;
mod removal;
mod requests;
mod room;
mod status;
mod work;

pub use change::{Change, Write};
pub use explaining::Reader;
pub use history::{Entry, Happening, Witness, with_history};
pub use job::{Choices, Job, NO_NAME, Original, Prepared, RAW_NAME, State, Stopping};
pub use paper::{Loaded, keep_with_devices, load};
pub use queues::{Ledger, Medium, Queues, Totals, Traits};
pub use refused::Refused;
pub use removal::{forget_printer, set_aside};
pub use requests::{
    Request, admit, answer_to_retry, pause, reprint, resume, resume_as_seen, set_up,
    without_overrides,
};
pub use room::{check_room, tidy};
pub use status::{Activity, Status};
pub use work::{Outcome, Progress, after_restart};

/// What can happen to a job that exists.
pub trait Event {
    /// `now` is in seconds since 1970.
    fn change(self, job: Job, queues: &Queues, now: u64) -> Result<Change, Refused>;
}
