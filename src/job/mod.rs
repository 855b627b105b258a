//! Whole jobs, from a reader to a writer: what both the command line and CUPS call.

#[cfg(test)]
mod model_tests;
mod preview;
mod print;
#[cfg(test)]
mod roll_tests;
mod spool;
#[cfg(test)]
pub mod testing;

pub use preview::{Destination, OneFile, inspect, pages_and_seconds, preview};
pub use print::{OwnedChild, Printer, WORKER_COMMAND, encode, resend, serve_pages, test_page};
pub use spool::{Spool, is_packed, sniff, spool, unpacked};
