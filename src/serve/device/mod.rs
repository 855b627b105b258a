//! Where a printer's bytes go.

mod address;
mod link;
mod serial;
mod trouble;
mod usb;

pub use address::{Address, Port};
pub use link::Link;
pub use trouble::Trouble;
