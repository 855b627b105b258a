//! A queue in front of a printer of the server.
//!
//! Its filter gives the backend each document as it came, with a ticket. The backend hands that to the
//! server, and lasts as long as the server's job.

mod backend;
mod filter;

pub use backend::follow_jobs;
pub use filter::pass_on;

use crate::devices::JoinedDevice;

/// That of the queue whose job this is.
pub fn device() -> Option<JoinedDevice> {
    JoinedDevice::parse(&std::env::var("DEVICE_URI").ok()?)
}
