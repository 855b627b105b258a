//! One thing that has happened to a job, as its record stores it.

use serde::{Deserialize, Serialize};
use std::ops::RangeInclusive;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Happening {
    #[default]
    Received,
    Reprint,
    Stopped,
    Forced,
    Printed,
    Cut,
    Skipped,
    Resumed,
    Completed,
    Cancelled,
    Aborted,
}

/// Who has said that pages are on the paper.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Witness {
    Printer,
    Person,
}

/// Later releases read it, so a field may be added but never renamed.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[serde(default)]
pub struct HistoryEntry {
    /// In seconds since 1970.
    pub time: u64,
    pub event: Happening,
    pub pages: Option<RangeInclusive<u64>>,
    pub confirmed: Option<Witness>,
    pub detail: String,
    /// If it ends a turn at the device: the pages that this took, for the counters.
    pub taken: Option<RangeInclusive<u64>>,
}
