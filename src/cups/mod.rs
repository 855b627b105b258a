//! The front door for CUPS: its arguments, environment, PPDs and exit codes stop here.

mod backend;
mod filter;
mod invocation;
mod option_string;
mod ppd_options;
mod ppd_reader;
mod ppd_writer;
mod private_file;
#[cfg(test)]
mod tests;

pub use backend::{backend, preview_uri};
pub use filter::{filter, to_pdf};
#[cfg(any(test, fuzzing))]
pub use option_string::split_options;
pub use ppd_options::ppd_options;
#[cfg(any(test, fuzzing))]
pub use ppd_reader::Ppd;
pub use ppd_writer::ppd;
