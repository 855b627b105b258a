//! What the server keeps for ever, apart from its jobs.

use serde::{Deserialize, Serialize};
use std::collections::{BTreeMap, BTreeSet};
use std::path::PathBuf;

/// What the ledger has for a device.
#[derive(Clone, Default, Serialize, Deserialize)]
#[serde(default)]
pub struct DevicePaper {
    /// `None` is other paper than a named form.
    pub form: Option<String>,
    /// Higher for what was said later. 0 was not said, but was the device's only usual form.
    pub said: u64,
}

#[derive(Clone, Default, Serialize, Deserialize)]
#[serde(default)]
pub struct Ledger {
    pub version: u32,
    /// At least that of every job whose files have gone.
    pub last_job: u32,
    pub uuids: BTreeMap<String, String>,
    pub paused: BTreeSet<String>,
    /// The paths of `file:` devices that have been pipes or ports, and so are not to be made.
    #[serde(skip_serializing_if = "BTreeSet::is_empty")]
    pub pipes: BTreeSet<PathBuf>,
    /// What each device has, by its own address or path.
    pub papers: BTreeMap<String, DevicePaper>,
    /// The same by printers, in a spool of 0.3, until it has been moved there.
    #[serde(skip_serializing_if = "BTreeMap::is_empty")]
    pub loaded: BTreeMap<String, Option<String>>,
}
