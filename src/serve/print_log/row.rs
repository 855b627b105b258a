//! One row of the log.

use super::numbers::PageFacts;
use crate::serve::clock;
use crate::serve::lifecycle::{Happening, HistoryEntry, Job, Original, Witness};
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};
use std::ops::RangeInclusive;

const VERSION: u32 = 1;

/// As it is stored. Later releases read it, so a field may be added but never renamed.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[serde(default)]
pub struct LogRow {
    pub version: u32,
    /// In seconds since 1970.
    pub time: u64,
    /// Its job's, and its place in that job's history.
    pub uuid: String,
    pub entry: usize,
    pub printer: String,
    pub job: u32,
    pub user: String,
    pub title: String,
    pub form: Option<String>,
    pub event: Happening,
    pub pages: Option<RangeInclusive<u64>>,
    /// Of the documents on those pages, in their order.
    pub numbers: Vec<String>,
    pub confirmed: Option<Witness>,
    pub detail: String,
    pub copy_of: Option<Original>,
    /// Whether its job has printed from its first page to its last.
    pub is_whole: bool,
    /// What the device took in the turn that this row ends.
    pub pages_taken: u64,
    pub dots: u64,
}

fn among<'a>(facts: &'a [PageFacts], pages: &Option<RangeInclusive<u64>>) -> &'a [PageFacts] {
    let Some(pages) = pages else { return &[] };
    let end = facts.len().min(*pages.end() as usize);
    &facts[end.min(pages.start().saturating_sub(1) as usize)..end]
}

impl LogRow {
    pub fn new(job: &Job, place: usize, entry: &HistoryEntry, facts: &[PageFacts]) -> Self {
        let mut numbers: Vec<String> =
            among(facts, &entry.pages).iter().filter_map(|page| page.number.clone()).collect();
        numbers.dedup();
        Self {
            version: VERSION,
            time: entry.time,
            uuid: job.uuid.clone(),
            entry: place,
            printer: job.printer.clone(),
            job: job.id,
            user: job.user.clone(),
            title: job.title().into(),
            form: job.form.clone(),
            event: entry.event,
            pages: entry.pages.clone(),
            numbers,
            confirmed: entry.confirmed,
            detail: entry.detail.clone(),
            copy_of: job.copy_of.clone(),
            is_whole: job.has_printed_whole(),
            pages_taken: entry.taken.clone().map_or(0, |pages| pages.count() as u64),
            dots: among(facts, &entry.taken).iter().map(|page| page.dots).sum(),
        }
    }

    /// As people and programs get it.
    pub fn shown(&self) -> Value {
        json!({
            "time": clock::exact(self.time),
            "printer": self.printer,
            "job": self.job,
            "user": self.user,
            "title": self.title,
            "event": self.event,
            "first_page": self.pages.as_ref().map(RangeInclusive::start),
            "last_page": self.pages.as_ref().map(RangeInclusive::end),
            "first_number": self.numbers.first(),
            "last_number": self.numbers.last(),
            "numbers": self.numbers,
            "confirmed": self.confirmed,
            "form": self.form,
            "detail": self.detail,
        })
    }
}
