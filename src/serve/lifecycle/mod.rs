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
mod conditions;
mod event;
mod explaining;
mod history;
mod history_entry;
mod job;
mod ledger;
mod paper;
mod queues;
mod refused;
mod removal;
mod requests;
mod room;
mod status;
mod work;

pub use change::{Change, Write};
pub use conditions::{Content, Hold, LeftPrinter};
pub use event::Event;
pub use explaining::Audience;
pub use history::with_history;
pub use history_entry::{Happening, HistoryEntry, Witness};
pub use job::{Choices, Job, NO_NAME, Original, Prepared, RAW_NAME, State, Stopping};
pub use ledger::Ledger;
pub use paper::{Loaded, keep_with_devices, load};
pub use queues::{Medium, Queues, Totals, Traits};
pub use refused::Refused;
pub use removal::{forget_printer, set_aside};
pub use requests::{
    Request, admit, answer_to_retry, pause, reprint, resume, resume_as_seen, set_up,
};
pub use room::{check_room, tidy};
pub use status::{Activity, Status};
pub use work::{Outcome, WorkerNews, after_restart};
