//! Processes that do not outlive the job, and the one way to start this program again.

use std::os::unix::process::CommandExt;
use std::process::{Child, Command};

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
