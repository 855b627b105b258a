//! Where a printer's bytes go.
//!
//! Takes a URI, and gives a link that says how much has arrived and what is wrong, in plain words.

mod address;
mod found;
mod hears_out;
mod link;
mod lpd;
mod lpd_queue;
mod office;
mod opening;
mod pinning;
mod receipt_status;
mod serial;
mod snmp;
mod socket;
mod trouble;
mod wire;

pub use address::{Address, Connection, Port};
pub use found::found_devices;
pub use lpd::LpdWire;
pub use office::{Office, Posting};
pub use opening::{Device, Opened};
pub use trouble::Trouble;
pub use wire::{Buffers, Closing, Wire};
