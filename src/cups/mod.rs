//! The front door for CUPS: its arguments, environment, PPDs and exit codes stop here.

mod backend;
mod filter;
mod invocation;
mod option_string;
mod pictures;
mod ppd_reader;
mod ppd_writer;
mod private_file;
mod queue;
#[cfg(test)]
mod tests;
mod types;

pub use backend::{backend, preview_uri};
pub use filter::{filter, to_pdf};
#[cfg(any(test, fuzzing))]
pub use option_string::split_options;
#[cfg(any(test, fuzzing))]
pub use ppd_reader::Ppd;
pub use ppd_writer::ppd;
pub use queue::queue_arguments;
