//! Processes that do not outlive the job, and the one way to start this program again.

use crate::sys;
use std::os::unix::process::CommandExt;
use std::process::{Child, Command};

/// Of processor time, so that a busy machine prints the same as an idle one.
const SECONDS_PER_PAGE: u32 = 8;
/// By the clock, for a worker that waits on something for ever.
const BACKSTOP_SECONDS: u32 = 30 * 60;
const WORKER_MEMORY: u32 = 900 << 20;

/// Ends the process when it is dropped.
pub struct OwnedChild(pub Child);

impl Drop for OwnedChild {
    fn drop(&mut self) {
        let _ = self.0.kill();
        let _ = self.0.wait();
    }
}

/// The running program itself, even if an upgrade has replaced its file.
pub fn own_program(subcommand: &str) -> Command {
    let mut command = Command::new("/proc/self/exe");
    command.arg0("pinfeed").arg(subcommand);
    command
}

/// For a worker, before it reads anything.
pub fn limit_memory() {
    sys::limit_memory(WORKER_MEMORY);
}

/// Ends a worker that takes too long over so many pages. Waiting for the printer does not count.
pub fn within_deadline<T>(pages: u32, work: impl FnOnce() -> T) -> T {
    sys::limit_processor_time(SECONDS_PER_PAGE * pages);
    sys::set_deadline(BACKSTOP_SECONDS);
    let result = work();
    sys::limit_processor_time(0);
    sys::set_deadline(0);
    result
}
