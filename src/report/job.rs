//! What preparing a job has found out. Nothing works these facts out again.

use super::finding::Findings;
use crate::printer::{Length, TimeSpent};
use serde::{Deserialize, Serialize};
use std::ops::Range;

/// Each form's own facts wait in a file, as a `FormReport`.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Report {
    /// The options in force, as `NAME=VALUE`.
    pub settings: Vec<String>,
    pub findings: Findings,
    /// The forms that it fills, blank ones included.
    pub pages: u64,
    pub bytes: u64,
    /// Modelled.
    pub seconds: f64,
    pub time_spent: TimeSpent,
    /// The first that has a letter or a digit.
    pub first_line: String,
    /// Whether it is another program's commands, which a later part may go on with.
    pub is_passed_on: bool,
    /// Whether it ends in mid-form or inside a command, where no other job may follow.
    pub is_unfinished: bool,
}

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct FormReport {
    /// Its part of the stream.
    pub bytes: Range<u64>,
    /// What it says, a row to a line.
    pub text: String,
    /// Modelled.
    pub seconds: f64,
    /// Those of its graphics, and an estimate for its characters.
    pub dots: u64,
    /// How far right its ink reaches. `None` if it is blank.
    pub ink_width: Option<Length>,
}

impl FormReport {
    /// The first that has a letter or a digit.
    pub fn first_line(&self) -> &str {
        self.text.lines().find(|line| line.contains(char::is_alphanumeric)).unwrap_or_default()
    }
}
