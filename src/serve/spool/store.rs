//! The state folder. A file there is whole and on the disk, or absent.

use super::job::Job;
use crate::error::{Context, Error, Result};
use serde::{Deserialize, Serialize};
use std::collections::{BTreeMap, BTreeSet};
use std::fs::{self, DirBuilder, File};
use std::io::{self, Write};
use std::os::unix::fs::DirBuilderExt;
use std::path::{Path, PathBuf};
use tempfile::NamedTempFile;

const VERSION: u32 = 1;
const LEDGER: &str = "server.json";
const UNFINISHED: &str = ".part-";

/// What the server keeps for ever.
#[derive(Clone, Default, Serialize, Deserialize)]
#[serde(default)]
pub struct Ledger {
    version: u32,
    /// At least that of every job whose files have gone.
    pub last_job: u32,
    pub uuids: BTreeMap<String, String>,
    pub paused: BTreeSet<String>,
}

/// The files of one job.
#[derive(Clone, Copy)]
pub enum Part {
    Record,
    Document,
    Stream,
}

pub struct Store {
    root: PathBuf,
    _lock: File,
}

impl Store {
    pub fn open(root: &Path) -> Result<Self> {
        let open = || {
            for folder in ["spool", "tmp"] {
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

    pub fn path(&self, id: u32, part: Part) -> PathBuf {
        self.at(&format!("spool/{id}.{}", ["json", "document", "prn"][part as usize]))
    }

    pub fn new_file(&self) -> io::Result<NamedTempFile> {
        tempfile::Builder::new().prefix(UNFINISHED).tempfile_in(self.at("spool"))
    }

    pub fn keep(&self, file: NamedTempFile, path: &Path) -> io::Result<()> {
        file.as_file().sync_all()?;
        file.persist(path).map_err(|refused| refused.error)?;
        path.parent().map_or(Ok(()), |folder| File::open(folder)?.sync_all())
    }

    pub fn write(&self, path: &Path, bytes: &[u8]) -> io::Result<()> {
        let mut file = self.new_file()?;
        file.write_all(bytes)?;
        self.keep(file, path)
    }

    pub fn save(&self, job: &Job) -> io::Result<()> {
        self.write(&self.path(job.id, Part::Record), &serde_json::to_vec(job)?)
    }

    pub fn save_ledger(&self, ledger: &Ledger) -> io::Result<()> {
        self.write(
            &self.at(LEDGER),
            &serde_json::to_vec(&Ledger { version: VERSION, ..ledger.clone() })?,
        )
    }

    pub fn remove(&self, id: u32) {
        [Part::Record, Part::Document, Part::Stream]
            .into_iter()
            .for_each(|part| drop(fs::remove_file(self.path(id, part))));
    }

    pub fn ledger(&self) -> Result<Ledger> {
        let path = self.at(LEDGER);
        let ledger: Ledger = match fs::read(&path) {
            Err(error) if error.kind() == io::ErrorKind::NotFound => Ledger::default(),
            read => read
                .and_then(|bytes| Ok(serde_json::from_slice(&bytes)?))
                .doing(format!("read {}", path.display()))?,
        };
        if ledger.version > VERSION {
            return Err(Error::Usage(format!(
                "the spool in {} has version {}, and this pinfeed reads {VERSION}; upgrade pinfeed",
                self.root.display(),
                ledger.version
            )));
        }
        Ok(ledger)
    }

    /// Every job, and the highest id that a file has. Files that were never finished are removed.
    pub fn jobs(&self) -> Result<(BTreeMap<u32, Job>, u32)> {
        let (mut jobs, mut highest) = (BTreeMap::new(), 0);
        for path in fs::read_dir(self.at("spool"))
            .doing("read the spool")?
            .flatten()
            .map(|entry| entry.path())
        {
            let name = path.file_name().unwrap_or_default().to_string_lossy();
            let id = name.split('.').next().and_then(|id| id.parse::<u32>().ok());
            if name.starts_with(UNFINISHED)
                || id.is_some_and(|id| !self.path(id, Part::Record).exists())
            {
                let _ = fs::remove_file(&path);
            }
            let Some(id) = id.filter(|&id| path == self.path(id, Part::Record)) else { continue };
            highest = highest.max(id);
            match fs::read(&path).and_then(|bytes| Ok(serde_json::from_slice(&bytes)?)) {
                Ok(job) => drop(jobs.insert(id, Job { id, ..job })),
                Err(error) => log::warn!(
                    "job {id} cannot be read ({error}); its files stay in {}",
                    self.at("spool").display()
                ),
            }
        }
        Ok((jobs, highest))
    }
}
