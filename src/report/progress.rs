//! How far the preparing of a job has come.

use serde::{Deserialize, Serialize};
use std::cell::Cell;
use std::fmt;
use std::time::{Duration, Instant};

const BETWEEN_REPORTS: Duration = Duration::from_millis(500);

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Progress {
    pub pages_done: u64,
    /// With copies, if that is known.
    pub pages: Option<u64>,
}

impl fmt::Display for Progress {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        write!(out, "Prepared {}", self.pages_done)?;
        if let Some(pages) = self.pages.filter(|&pages| pages >= self.pages_done) {
            write!(out, " of {pages}")?;
        }
        out.write_str(" page(s)")
    }
}

/// Passes progress on no faster than it can be read, and none of a short job.
pub fn now_and_then(show: impl Fn(Progress)) -> impl Fn(Progress) {
    let last = Cell::new(Instant::now());
    move |progress| {
        if last.get().elapsed() >= BETWEEN_REPORTS {
            last.set(Instant::now());
            show(progress);
        }
    }
}
