//! The front door for CUPS: its arguments, environment, PPDs and exit codes stop here.
//!
//! Takes a filter's or a backend's invocation, and gives CUPS the stream, messages and the exit code.

mod backend;
mod devices;
mod doctor;
mod document;
mod drivers;
mod filter;
mod form_list;
mod invocation;
mod joined;
mod option_string;
mod pictures;
mod ppd_reader;
mod ppd_writer;
mod queue;
mod repeats;
mod scheduler;
mod sending;
#[cfg(test)]
mod tests;
mod types;

pub use backend::backend;
pub use devices::{Attached, attached};
pub use doctor::{Diagnosis, Health, doctor};
pub use drivers::Driver;
pub use filter::{filter, to_pdf};
pub use form_list::{keep_default_forms, offer_forms, users_of_form, with_forms};
#[cfg(any(test, fuzzing))]
pub use option_string::split_options;
#[cfg(any(test, fuzzing))]
pub use ppd_reader::Ppd;
pub use ppd_writer::ppd;
pub use queue::{QueueSettings, installed_ppd, is_running, queue_arguments, queue_settings};
pub use scheduler::cups_command;
