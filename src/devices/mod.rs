//! How CUPS names devices, which the server does too.

mod preview;
mod uri;
pub mod usb;

pub use preview::{PreviewDevice, preview_uri};
pub use uri::{socket_address, with_port, without_password};
