//! The state folder. A file there is whole and on the disk, or absent.

use super::disk::Disk;
use crate::files::replace;
use crate::report::{Context, Error, Result};
use crate::serve::lifecycle::{Job, Ledger};
use crate::serve::print_log::{LogFiles, LogRow, PageFacts, facts_of_pages};
use std::fs::{self, DirBuilder, File};
use std::io::{self, Write};
use std::ops::Range;
use std::os::unix::fs::DirBuilderExt;
use std::path::{Path, PathBuf};
use std::time::Duration;
use tempfile::NamedTempFile;

const VERSION: u32 = 1;
const LEDGER: &str = "server.json";
const KEYS: &str = "keys";
const LOG: &str = "log";
/// Far longer than any client goes on trying.
const KEYS_STAY: Duration = Duration::from_secs(90 * 24 * 60 * 60);
const UNFINISHED: &str = ".part-";

/// The files of one job.
#[derive(Clone, Copy)]
pub enum JobFile {
    Record,
    Document,
    Stream,
    /// Where the stream can be stopped, and what each of its forms says.
    Index,
    /// What 0.3 has in its place: the first line of each page.
    Lines,
}

pub struct Store {
    root: PathBuf,
    _lock: File,
}

impl Store {
    pub fn open(root: &Path) -> Result<Self> {
        let open = || {
            for folder in ["spool", "tmp", "samples"] {
                DirBuilder::new().recursive(true).mode(0o700).create(root.join(folder))?;
            }
            Ok((root.canonicalize()?, File::create(root.join("lock"))?))
        };
        let (root, lock) = open().doing(format!(
            "use the state folder {} (see `state` in the settings file)",
            root.display()
        ))?;
        if lock.try_lock().is_err() {
            return Err(Error::Usage(format!(
                "another server is using {}; stop it, or set another `state`",
                root.display()
            )));
        }
        Ok(Self { root, _lock: lock })
    }

    pub fn at(&self, name: &str) -> PathBuf {
        self.root.join(name)
    }

    /// The next start removes it.
    pub fn waiting_upload(&self, key: uuid::Uuid) -> PathBuf {
        self.at("spool").join(format!("{UNFINISHED}{key}"))
    }

    pub fn path(&self, id: u32, part: JobFile) -> PathBuf {
        self.at(&format!(
            "spool/{id}.{}",
            ["json", "document", "prn", "index", "lines"][part as usize]
        ))
    }

    pub fn new_file(&self) -> io::Result<NamedTempFile> {
        tempfile::Builder::new().prefix(UNFINISHED).tempfile_in(self.at("spool"))
    }

    pub fn write(&self, path: &Path, bytes: &[u8]) -> io::Result<()> {
        let mut file = self.new_file()?;
        file.write_all(bytes)?;
        replace(path, file)
    }

    /// Nothing, if the file is missing.
    pub fn size(&self, id: u32, part: JobFile) -> u64 {
        self.path(id, part).metadata().map_or(0, |file| file.len())
    }

    /// Whether a job's files have the sizes that its record gives.
    pub fn is_whole(&self, job: &Job) -> bool {
        match job.prepared {
            Some(prepared) => self.size(job.id, JobFile::Stream) == prepared.bytes,
            None => Some(self.size(job.id, JobFile::Document)) == job.document_bytes,
        }
    }

    pub fn link(&self, from: u32, to: u32, part: JobFile) -> io::Result<()> {
        fs::hard_link(self.path(from, part), self.path(to, part))
    }

    pub fn remove_old_keys(&self) {
        for entry in self.at(KEYS).read_dir().into_iter().flatten().flatten() {
            let changed = entry.metadata().and_then(|file| file.modified());
            if changed.is_ok_and(|time| time.elapsed().is_ok_and(|age| age > KEYS_STAY)) {
                let _ = fs::remove_file(entry.path());
            }
        }
    }

    /// `None` if it is damaged. The file is then kept under another name.
    pub fn ledger(&self) -> Result<Option<Ledger>> {
        let path = self.at(LEDGER);
        let bytes = match fs::read(&path) {
            Err(error) if error.kind() == io::ErrorKind::NotFound => {
                return Ok(Some(Ledger::default()));
            }
            read => read.doing(format!("read {}", path.display()))?,
        };
        let fields: serde_json::Value = serde_json::from_slice(&bytes).unwrap_or_default();
        if let Some(version) =
            fields["version"].as_u64().filter(|&version| version > VERSION.into())
        {
            return Err(Error::Usage(format!(
                "the spool in {} has version {version}, and this pinfeed reads {VERSION}; upgrade pinfeed",
                self.root.display()
            )));
        }
        let ledger = serde_json::from_value(fields).ok();
        if ledger.is_none() {
            log::warn!(
                "{} is damaged, so every printer is paused; check their paper, and resume them",
                path.display()
            );
            let _ = fs::hard_link(&path, path.with_extension("damaged"));
        }
        Ok(ledger)
    }

    /// Each job's id and record. Files that were never finished are removed.
    pub fn records(&self) -> Result<Vec<(u32, Vec<u8>)>> {
        let mut records = Vec::new();
        for entry in fs::read_dir(self.at("spool")).doing("read the spool")?.flatten() {
            let path = entry.path();
            let name = entry.file_name().to_string_lossy().into_owned();
            let id = name.split('.').next().and_then(|id| id.parse::<u32>().ok());
            let is_orphan = id.is_some_and(|id| !self.path(id, JobFile::Record).exists());
            if name.starts_with(UNFINISHED) || is_orphan {
                let _ = fs::remove_file(&path);
            }
            if let Some(id) = id.filter(|&id| path == self.path(id, JobFile::Record)) {
                records.push((id, fs::read(&path).unwrap_or_default()));
            }
        }
        Ok(records)
    }
}

impl Disk for Store {
    fn save_job(&self, job: &Job) -> io::Result<()> {
        self.write(&self.path(job.id, JobFile::Record), &serde_json::to_vec(job)?)
    }

    fn save_ledger(&self, ledger: &Ledger) -> io::Result<()> {
        let ledger = Ledger { version: VERSION, ..ledger.clone() };
        self.write(&self.at(LEDGER), &serde_json::to_vec(&ledger)?)
    }

    fn save_retired(&self, key: &str, job: &Job) -> io::Result<()> {
        fs::create_dir_all(self.at(KEYS))?;
        self.write(&self.at(KEYS).join(key), &serde_json::to_vec(job)?)
    }

    fn retired(&self, key: &str) -> Option<Job> {
        let record = fs::read(self.at(KEYS).join(key)).ok()?;
        Some(serde_json::from_slice(&record).unwrap_or_default())
    }

    fn append_to_log(&self, row: &LogRow) -> io::Result<()> {
        LogFiles(self.at(LOG)).append(row)
    }

    fn read_log(&self, times: Range<u64>, take: &mut dyn FnMut(LogRow) -> bool) -> io::Result<()> {
        LogFiles(self.at(LOG)).read(times, take)
    }

    fn facts_of_pages(&self, job: &Job, pattern: Option<&str>) -> Vec<PageFacts> {
        let index = File::open(self.path(job.id, JobFile::Index));
        index.and_then(|index| facts_of_pages(index, pattern)).unwrap_or_default()
    }

    fn remove_job(&self, id: u32) {
        for part in
            [JobFile::Record, JobFile::Document, JobFile::Stream, JobFile::Index, JobFile::Lines]
        {
            let _ = fs::remove_file(self.path(id, part));
        }
    }
}

pub struct ReceivedDocument {
    pub file: NamedTempFile,
    pub bytes: u64,
}
