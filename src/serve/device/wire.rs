//! An open device, as the sender of a job sees it.

use super::trouble::Trouble;
use std::io;

/// What lies between the server and the paper, in bytes.
#[derive(Clone, Copy)]
pub struct Buffers {
    /// A healthy device may use up so much before it shows that it has taken any.
    pub step: u64,
    /// So much that it has taken may not be printed yet.
    pub depth: u64,
}

/// What a device has done since it was told that nothing more follows.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Closing {
    Silent,
    Spoke,
    Closed,
    /// The printer has said that it has printed everything.
    Confirmed,
    /// It has said that it is in trouble, and has not printed everything.
    InTrouble,
    /// It broke the connection off, which confirms nothing.
    Reset,
    /// It has said that it does not take the job, or has gone before the job was whole.
    Refused,
}

/// Nothing here waits for long, so that a job can always be cancelled.
pub trait Wire {
    fn buffers(&self) -> Buffers;
    /// Gives the number of bytes taken, which may be none. After an error, some may be lost.
    fn offer(&mut self, bytes: &[u8]) -> io::Result<usize>;
    /// The bytes that have not yet left this machine.
    fn unsent(&mut self) -> io::Result<u64>;
    /// What the device itself reports.
    fn trouble(&mut self) -> Option<Trouble>;
    /// What it means if it takes nothing, and reports nothing.
    fn stall(&self) -> Trouble {
        Trouble::Stalled
    }
    /// For when nothing is unsent. It is repeated until the device has closed.
    fn close(&mut self) -> Closing;
}
