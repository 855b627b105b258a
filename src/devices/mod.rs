//! How CUPS names devices, which the server does too.
//!
//! Takes URIs and what the kernel lists, and gives addresses and names. It opens no connection.

mod joined;
mod preview;
mod uri;
pub mod usb;

pub use joined::{JoinedDevice, Stage, Standing, Ticket};
pub use preview::{PreviewDevice, preview_uri};
pub use uri::{socket_address, with_port, without_password};
