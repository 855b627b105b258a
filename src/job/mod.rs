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

pub use preview::{Destination, inspect, preview};
pub use print::{Printer, WORKER_COMMAND, encode, serve_pages, test_page};
pub use spool::{Spool, sniff, spool, unpacked};
