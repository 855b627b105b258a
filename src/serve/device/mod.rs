//! Where a printer's bytes go.

mod address;
mod link;
mod serial;
mod trouble;
mod wire;

pub use address::{Address, Connection, Port};
pub use link::Link;
pub use trouble::Trouble;
pub use wire::{Buffers, Closing, Wire};
