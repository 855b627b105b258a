//! Keeps the jobs that the server has accepted: no change shows before it is on the disk.

mod arrival;
mod opening;
mod spooler;
mod store;

pub use arrival::{Arrival, Document, Packing};
pub use spooler::{Disk, Spooler, now};
pub use store::{Part, Store};
