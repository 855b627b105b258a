//! The jobs that the server has accepted, in memory and on disk.

mod arrival;
mod job;
mod queues;
mod refused;
mod store;

pub use arrival::{Arrival, Packing};
pub use job::{Job, Prepared, State, now};
pub use queues::{Board, Queues};
pub use refused::Refused;
pub use store::{Part, Store};
