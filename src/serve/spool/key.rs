//! What tells that a job has come before.

use ring::digest::{Context, SHA256};

/// The same for the same parts, and fit to name a file.
pub fn key_of(parts: &[&[u8]]) -> String {
    let mut digest = Context::new(&SHA256);
    for part in parts {
        digest.update(&(part.len() as u64).to_le_bytes());
        digest.update(part);
    }
    digest.finish().as_ref().iter().map(|byte| format!("{byte:02x}")).collect()
}
