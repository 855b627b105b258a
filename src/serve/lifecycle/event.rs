//! What can happen to a job that exists.

use super::change::Change;
use super::job::Job;
use super::queues::Queues;
use super::refused::Refused;

pub trait Event {
    /// `now` is in seconds since 1970.
    fn change(self, job: Job, queues: &Queues, now: u64) -> Result<Change, Refused>;
}
