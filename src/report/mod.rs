//! What pinfeed has to say.
//!
//! Takes errors, and the findings that a job's steps return. Gives the verdict on them, and lines
//! for whoever ran the program, in that reader's form. No text from a user can begin a line of its
//! own.

mod error;
mod finding;
mod job;
pub mod logging;
mod progress;
mod verdict;

pub use error::{Context, Error, Result, SENDING, SPOOLING, reading};
pub use finding::{Finding, Findings, Stop, quoted};
pub use job::{FormReport, Report};
pub use progress::{Progress, now_and_then};
pub use verdict::{Force, Verdict, headline};
