//! When filed documents went to the printer, as the log has it. A job is filed whole before it begins.

use super::index::FoundFile;
use super::record::ArchiveRecord;
use crate::serve::lifecycle::Happening;
use crate::serve::print_log::LogRow;
use crate::serve::spool::Disk;
use std::io;

fn is_printed_by(record: &ArchiveRecord, row: &LogRow) -> bool {
    let original = row.copy_of.as_ref().filter(|original| original.job == record.job);
    if let Some(part) = original.and_then(|original| original.part) {
        return row.event == Happening::Printed && part == record.part;
    }
    if row.uuid != record.job && original.is_none() {
        return false;
    }
    match (row.event, &record.number) {
        (Happening::Printed, Some(number)) => row.numbers.contains(number),
        (Happening::Printed, None) => true,
        // Its number may be one that only the PDF's own text shows.
        (Happening::Completed, _) => original.is_none() && row.is_whole,
        _ => false,
    }
}

/// For each, in seconds since 1970. `None` for one that has not been sent.
pub fn printing_times(all: &[FoundFile], disk: &impl Disk) -> io::Result<Vec<Option<u64>>> {
    let mut times = Vec::new();
    let mut open = Vec::new();
    for (at, found) in all.iter().enumerate() {
        let record = ArchiveRecord::of_file(&found.folder.join(&found.name)).ok().flatten();
        let record = record.map(|(record, _)| record).filter(|record| record.is_logged);
        times.push(record.is_none().then_some(found.printed));
        open.extend(record.map(|record| (at, ArchiveRecord { text: String::new(), ..record })));
    }
    let Some(earliest) = open.iter().map(|(_, record)| record.printed).min() else {
        return Ok(times);
    };
    disk.read_log(earliest..u64::MAX, &mut |row| {
        for (at, _) in open.extract_if(.., |(_, record)| is_printed_by(record, &row)) {
            times[at] = Some(row.time);
        }
        !open.is_empty()
    })?;
    Ok(times)
}
