//! Keeps the jobs that the server has accepted: no change shows before it is on the disk.
//!
//! Takes documents as they arrive and records from `lifecycle`, and gives the queues as they stand.

mod arrival;
mod key;
mod opening;
mod spooler;
mod store;

pub use arrival::{Arrival, Document, Packing};
pub use key::key_of;
pub use spooler::{Disk, Spooler, now};
pub use store::{Part, Store};
