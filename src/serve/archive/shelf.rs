//! A folder of filed PDFs.

use super::record::ArchiveRecord;
use crate::files::{file_title, keep_beside_others};
use crate::serve::config::Printer;
use crate::serve::device::Address;
use crate::serve::spool::{Store, key_of};
use std::fs::{self, File, Permissions};
use std::io::{self, Read};
use std::os::unix::fs::{MetadataExt, PermissionsExt, fchown};
use std::path::{Path, PathBuf};
use std::time::Duration;

const USUAL_BYTES: u64 = 64 << 10;
const UNFINISHED: &str = ".pinfeed-";
const LEFT_BEHIND_AFTER: Duration = Duration::from_secs(24 * 60 * 60);

#[derive(Clone, PartialEq)]
pub struct Shelf {
    pub folder: PathBuf,
    /// An archive's files are never deleted, and a group may read them. A virtual printer's are not so.
    pub is_archive: bool,
}

impl Shelf {
    pub fn archive_of(printer: &Printer) -> Option<Self> {
        printer.archive.clone().map(|folder| Self { folder, is_archive: true })
    }

    /// `None` for a real printer.
    pub fn tray_of(printer: &Printer, store: &Store) -> Option<Self> {
        let Address::Virtual { folder, .. } = &printer.device else { return None };
        let folder = folder.clone().unwrap_or_else(|| store.at("pdf").join(&printer.name));
        Some(Self { folder, is_archive: false })
    }

    /// Where its jobs are looked for. Each is to be found once.
    pub fn searched_of(printer: &Printer, store: &Store) -> Option<Self> {
        Self::archive_of(printer).or_else(|| Self::tray_of(printer, store))
    }

    /// `None` for a name that no filed PDF could have.
    pub fn path_of(&self, name: &str) -> Option<PathBuf> {
        let is_filed =
            name.ends_with(".pdf") && !name.starts_with('.') && !name.contains(['/', '\0']);
        is_filed.then(|| self.folder.join(name))
    }

    /// Its PDFs. Files that a crash has left unfinished are removed on the way.
    pub fn names(&self) -> io::Result<impl Iterator<Item = String>> {
        let is_old = |entry: &fs::DirEntry| {
            let changed = entry.metadata().and_then(|file| file.modified());
            changed.is_ok_and(|time| time.elapsed().is_ok_and(|age| age > LEFT_BEHIND_AFTER))
        };
        Ok(self.folder.read_dir()?.flatten().filter_map(move |entry| {
            let name = entry.file_name().into_string().ok()?;
            if name.starts_with(UNFINISHED) && is_old(&entry) {
                let _ = fs::remove_file(entry.path());
            }
            self.path_of(&name).map(|_| name)
        }))
    }

    fn make_folder(&self) -> io::Result<()> {
        if self.folder.exists() {
            return Ok(());
        }
        fs::create_dir_all(&self.folder)?;
        let mode = self.folder.metadata()?.mode();
        let mode = if self.is_archive { mode | 0o750 } else { mode };
        fs::set_permissions(&self.folder, Permissions::from_mode(mode))
    }

    /// An unmounted share leaves an empty folder, and would hide what is filed there once it is back.
    /// So the state folder remembers which folder had the archive's files.
    pub fn check_mounted(&self, store: &Store) -> io::Result<()> {
        let name = key_of(&[self.folder.as_os_str().as_encoded_bytes()]);
        let note = store.at(&format!("archive-{name:.16}"));
        let known = fs::read_to_string(&note).ok();
        let own = self.folder.metadata().ok().zip(rustix::fs::statfs(&self.folder).ok());
        let own = own.map(|(folder, disk)| format!("{} {}", disk.f_type, folder.ino()));
        if !self.is_archive || own == known {
            return Ok(());
        }
        let has_files = self.names().is_ok_and(|mut names| names.next().is_some());
        let own = if has_files { own } else { None };
        match (own, known) {
            (Some(own), _) => store.write(&note, own.as_bytes()),
            (None, None) => Ok(()),
            (None, Some(_)) => Err(io::Error::other(format!(
                "it is not the folder that had the archive's files. Mount that; or, to begin anew, delete {}",
                note.display()
            ))),
        }
    }

    /// Whether it takes a file of a usual size.
    pub fn check_room(&self) -> io::Result<()> {
        self.make_folder()?;
        let mut file = tempfile::Builder::new().prefix(UNFINISHED).tempfile_in(&self.folder)?;
        io::copy(&mut io::repeat(0).take(USUAL_BYTES), &mut file)?;
        file.as_file().sync_all()
    }

    /// Gives its name. A document that is there already, from before a crash, is not filed twice.
    pub fn put(
        &self,
        record: &ArchiveRecord,
        job_name: &str,
        pdf: &mut impl Read,
    ) -> io::Result<String> {
        self.make_folder()?;
        let mut file = tempfile::Builder::new().prefix(UNFINISHED).tempfile_in(&self.folder)?;
        io::copy(pdf, &mut file)?;
        if self.is_archive {
            // This works for a member of the folder's group. Its set-group-ID bit does it for others.
            let _ = fchown(&file, None, Some(self.folder.metadata()?.gid()));
            // Some shares have no modes.
            let _ = file.as_file().set_permissions(Permissions::from_mode(0o640));
        }
        file.as_file().sync_all()?;
        let stem = match &record.number {
            Some(number) => file_title(number),
            None => {
                format!("{}-{}", record.job_id, file_title(job_name.trim_end_matches(".pdf")))
            }
        };
        let is_same = |path: &Path| {
            let there = ArchiveRecord::of_file(path).ok().flatten();
            there.is_some_and(|(there, _)| {
                (&there.job, there.part, &there.text) == (&record.job, record.part, &record.text)
            })
        };
        let path =
            keep_beside_others(file, &self.folder, stem.trim_start_matches('-'), "pdf", is_same)?;
        Ok(path.file_name().unwrap_or_default().to_string_lossy().into_owned())
    }

    /// Makes the names that `put` gave last through a power cut.
    pub fn settle(&self) -> io::Result<()> {
        File::open(&self.folder)?.sync_all()
    }
}
