//! The log on the disk: a file for each month, with a line of JSON for each row.

use super::row::LogRow;
use crate::serve::clock;
use std::fs::{DirBuilder, File};
use std::io::{self, BufRead, BufReader, Write};
use std::ops::Range;
use std::os::unix::fs::{DirBuilderExt, FileExt};
use std::path::PathBuf;

const ENDING: &str = "jsonl";
/// A change of the time zone can put a row in the neighbouring month.
const ZONE_SECONDS: u64 = 2 * 24 * 60 * 60;

pub struct LogFiles(pub PathBuf);

fn month(time: u64) -> String {
    clock::day(time)[.."2031-03".len()].into()
}

impl LogFiles {
    pub fn append(&self, row: &LogRow) -> io::Result<()> {
        let path = self.0.join(month(row.time)).with_extension(ENDING);
        let is_new = !path.exists();
        DirBuilder::new().recursive(true).mode(0o700).create(&self.0)?;
        let mut file = File::options().read(true).append(true).create(true).open(path)?;
        let mut last = [b'\n'];
        if let Some(end) = file.metadata()?.len().checked_sub(1) {
            file.read_exact_at(&mut last, end)?;
        }
        // A full disk or a power cut may have left half a line.
        let start: &[u8] = if last == [b'\n'] { b"" } else { b"\n" };
        file.write_all(&[start, &serde_json::to_vec(row)?, b"\n"].concat())?;
        file.sync_data()?;
        if is_new {
            File::open(&self.0)?.sync_all()?;
        }
        Ok(())
    }

    /// From the oldest on, for as long as `take` wants more.
    pub fn read(&self, times: Range<u64>, take: &mut dyn FnMut(LogRow) -> bool) -> io::Result<()> {
        let months = month(times.start.saturating_sub(ZONE_SECONDS))
            ..=month(times.end.saturating_add(ZONE_SECONDS));
        let entries = match self.0.read_dir() {
            Err(error) if error.kind() == io::ErrorKind::NotFound => return Ok(()),
            entries => entries?,
        };
        let mut paths: Vec<PathBuf> = entries.flatten().map(|entry| entry.path()).collect();
        paths.retain(|path| {
            let own = path.file_stem().unwrap_or_default().to_string_lossy().into_owned();
            path.extension().is_some_and(|ending| ending == ENDING) && months.contains(&own)
        });
        paths.sort();
        let mut last = None;
        for path in paths {
            for line in BufReader::new(File::open(path)?).split(b'\n') {
                let Ok(row) = serde_json::from_slice::<LogRow>(&line?) else { continue };
                // A write that is reported to have failed may have reached the disk, and is made again.
                let own = Some((row.uuid.clone(), row.job, row.entry));
                if std::mem::replace(&mut last, own.clone()) != own
                    && times.contains(&row.time)
                    && !take(row)
                {
                    return Ok(());
                }
            }
        }
        Ok(())
    }
}
