//! What a rule wants stored.

use super::job::Job;
use super::ledger::Ledger;

pub enum Write {
    Job(Box<Job>),
    Ledger(Ledger),
    /// Removes a job and its files.
    Forget(u32),
}

/// The writes are made in order, and a crash after any of them leaves a safe state.
#[derive(Default)]
pub struct Change {
    /// The change has failed unless all of these are stored.
    pub needed: Vec<Write>,
    /// Tidying, which may be left undone.
    pub afterwards: Vec<Write>,
}

impl From<Job> for Write {
    fn from(job: Job) -> Self {
        Self::Job(Box::new(job))
    }
}

impl Change {
    pub fn of(job: Job) -> Self {
        Self { needed: vec![job.into()], afterwards: Vec::new() }
    }

    /// The job that it is about.
    pub fn job(&self) -> Option<&Job> {
        match self.needed.first()? {
            Write::Job(job) => Some(job),
            _ => None,
        }
    }
}
