//! How CUPS names devices, which the server does too.

mod uri;
pub mod usb;

pub use uri::{socket_address, with_port, without_password};
