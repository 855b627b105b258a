//! What pinfeed has to say.
//!
//! Takes errors, which stop a job, and warnings, which do not. Gives them to whoever ran the
//! program, in that reader's form. No text from a user can begin a line of its own.

mod error;
pub mod logging;
mod warning;

pub use error::{Context, Error, Result, SENDING, SPOOLING, reading};
pub use warning::{Advice, Warning, warn};
