//! Keeps the jobs that the server has accepted: no change shows before it is on the disk.
//!
//! Takes documents as they arrive and records from `lifecycle`, and gives the queues as they stand.

mod arrival;
mod disk;
mod key;
mod opening;
mod spooler;
mod store;

pub use arrival::{Arrival, Packing};
pub use disk::Disk;
pub use key::key_of;
pub use spooler::Spooler;
pub use store::{JobFile, ReceivedDocument, Store};
