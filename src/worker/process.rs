//! A process that does not outlive its owner.

use std::process::Child;

/// Ends the process when it is dropped.
pub struct OwnedChild(pub Child);

impl Drop for OwnedChild {
    fn drop(&mut self) {
        let _ = self.0.kill();
        let _ = self.0.wait();
    }
}
