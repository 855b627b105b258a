//! What the spooler needs of a disk. The simulation has one in memory.

use crate::serve::lifecycle::{Job, Ledger};
use crate::serve::print_log::{LogRow, PageFacts};
use std::io;
use std::ops::Range;

/// Each write is whole and lasting, or has not happened.
pub trait Disk {
    fn save_job(&self, job: &Job) -> io::Result<()>;
    fn save_ledger(&self, ledger: &Ledger) -> io::Result<()>;
    fn remove_job(&self, id: u32);
    /// Remembers a job by its key after the job has gone.
    fn save_retired(&self, key: &str, job: &Job) -> io::Result<()>;
    fn retired(&self, key: &str) -> Option<Job>;
    fn append_to_log(&self, row: &LogRow) -> io::Result<()>;
    /// From the oldest row on, for as long as `take` wants more.
    fn read_log(&self, times: Range<u64>, take: &mut dyn FnMut(LogRow) -> bool) -> io::Result<()>;
    /// There are none if the job has no index.
    fn facts_of_pages(&self, job: &Job, pattern: Option<&str>) -> Vec<PageFacts>;
}
