//! The `[limits]` of the settings file.

use serde::Deserialize;
use std::time::Duration;

#[derive(Clone, Copy, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Limits {
    /// Of one document, as it is sent and once it is unpacked.
    pub document_megabytes: u32,
    pub spool_megabytes: u32,
    /// That are not yet finished.
    pub jobs: u32,
    /// How long a finished job can be reprinted.
    pub keep_hours: u32,
    pub connections: u32,
    /// A connection, or a job that waits for its document, is given up after this.
    pub idle_seconds: u32,
    /// A job on a raw port ends after this.
    pub raw_idle_seconds: u32,
    /// A device that takes nothing for this long is in trouble. `None` is worked out for each job.
    pub stall_seconds: Option<u32>,
    /// From one address in five minutes.
    pub password_attempts: u32,
}

impl Default for Limits {
    fn default() -> Self {
        Self {
            document_megabytes: 256,
            spool_megabytes: 2048,
            jobs: 2000,
            keep_hours: 7 * 24,
            connections: 128,
            idle_seconds: 60,
            raw_idle_seconds: 10,
            stall_seconds: None,
            password_attempts: 5,
        }
    }
}

impl Limits {
    /// In megabytes.
    pub fn largest_document(&self) -> u32 {
        self.document_megabytes.min(self.spool_megabytes)
    }

    pub fn document_bytes(&self) -> u64 {
        u64::from(self.largest_document()) << 20
    }

    pub fn spool_bytes(&self) -> u64 {
        u64::from(self.spool_megabytes) << 20
    }

    pub fn idle(&self) -> Duration {
        Duration::from_secs(self.idle_seconds.into())
    }

    /// Emulators hold their connection open between jobs.
    pub fn longest_raw_silence(&self) -> Duration {
        self.idle() * 60
    }
}
