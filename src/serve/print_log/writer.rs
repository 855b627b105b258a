//! Gets each entry of each job's history into the log once, through crashes and a full disk.

use super::row::LogRow;
use crate::serve::lifecycle::{Job, Queues, Totals};
use crate::serve::spool::Disk;
use std::collections::{BTreeMap, HashMap, VecDeque};
use std::io;

#[derive(Default)]
pub struct LogWriter {
    /// Their jobs' records have them, and must stay until the log does.
    unwritten: VecDeque<LogRow>,
}

impl LogWriter {
    /// Reads the log, for its totals and for the rows that a crash has kept from it.
    pub fn open(disk: &impl Disk, queues: &mut Queues) -> Self {
        let mut written: HashMap<(String, u32), usize> =
            queues.jobs().map(|job| ((job.uuid.clone(), job.id), 0)).collect();
        let mut totals = BTreeMap::new();
        let read = disk.read_log(0..u64::MAX, &mut |row| {
            count(&row, &mut totals);
            written.entry((row.uuid, row.job)).and_modify(|entries| *entries = row.entry + 1);
            true
        });
        if let Err(error) = read {
            log::warn!("the print log cannot be read ({error}), and may get some rows twice");
        }
        let mut writer = Self::default();
        for job in queues.jobs() {
            let pattern = queues.number_pattern_of(&job.printer);
            for row in writer.take_in(disk, job, written[&(job.uuid.clone(), job.id)], pattern) {
                count(&row, &mut totals);
            }
        }
        queues.totals = totals;
        let _ = writer.flush(disk);
        writer
    }

    /// Takes the entries of a job's history after the first `known`, and gives their rows.
    pub fn take_in(
        &mut self,
        disk: &impl Disk,
        job: &Job,
        known: usize,
        pattern: Option<&str>,
    ) -> Vec<LogRow> {
        let new = job.history.get(known..).unwrap_or_default();
        let has_pages = new.iter().any(|entry| entry.pages.is_some() || entry.taken.is_some());
        let facts = if has_pages { disk.facts_of_pages(job, pattern) } else { Vec::new() };
        let rows: Vec<LogRow> = (known..)
            .zip(new)
            .map(|(place, entry)| LogRow::new(job, place, entry, &facts))
            .collect();
        self.unwritten.extend(rows.iter().cloned());
        rows
    }

    pub fn flush(&mut self, disk: &impl Disk) -> io::Result<()> {
        while let Some(row) = self.unwritten.front() {
            disk.append_to_log(row)?;
            self.unwritten.pop_front();
        }
        Ok(())
    }
}

pub fn count(row: &LogRow, totals: &mut BTreeMap<String, Totals>) {
    let own = totals.entry(row.printer.clone()).or_default();
    own.pages = own.pages.saturating_add(row.pages_taken);
    own.dots = own.dots.saturating_add(row.dots);
}
