//! Files in the preview folder: private, whole or absent, and never in the place of another.

use super::keep_beside_others;
use crate::report::{Context, Result};
use crate::sys;
use byteorder::{LittleEndian, WriteBytesExt};
use std::fs::{File, Permissions};
use std::io::{self, Read};
use std::os::unix::fs::PermissionsExt;
use std::path::PathBuf;

/// Who may read a preview besides the administrator.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Readers {
    Owner,
    All,
}

/// One job's files. They are removed again unless the job gets as far as `keep`.
pub struct Folder {
    path: PathBuf,
    readers: Readers,
    owner: Option<u32>,
    files: Vec<PathBuf>,
}

impl Folder {
    pub fn new(path: PathBuf, readers: Readers, user: &[u8]) -> Self {
        Self {
            path,
            readers,
            owner: sys::account(user).map(|account| account.user),
            files: Vec::new(),
        }
    }

    pub fn add(&mut self, stem: &str, extension: &str, contents: &mut impl Read) -> Result<()> {
        let path = self.create(stem, extension, contents);
        self.files.push(path.doing(format!(
            "write a preview in {} (it must exist, have room, and be writable by user lp)",
            self.path.display()
        ))?);
        Ok(())
    }

    pub fn keep(&mut self) {
        if let Some(first) = self.files.first() {
            log::info!("the preview is {}", first.display());
        }
        self.files.clear();
    }

    fn create(&self, stem: &str, extension: &str, contents: &mut impl Read) -> io::Result<PathBuf> {
        let mut file =
            tempfile::Builder::new().prefix(".pinfeed-").suffix(".part").tempfile_in(&self.path)?;
        io::copy(contents, &mut file)?;
        self.grant_reading(file.as_file())?;
        file.as_file().sync_all()?;
        keep_beside_others(file, &self.path, stem, extension, |_| false)
    }

    /// The backend runs as `lp` and cannot give a file away, so it adds the owner to the file's
    /// access control list.
    fn grant_reading(&self, file: &File) -> io::Result<()> {
        match (self.readers, self.owner) {
            (Readers::All, _) => file.set_permissions(Permissions::from_mode(0o644))?,
            (Readers::Owner, Some(owner)) => {
                if let Err(error) = rustix::fs::fsetxattr(
                    file,
                    c"system.posix_acl_access",
                    &access_list(owner)?,
                    rustix::fs::XattrFlags::empty(),
                )
                .map_err(io::Error::from)
                {
                    log::warn!(
                        "only the administrator can read this preview, since the folder has no access control lists ({error})"
                    );
                }
            }
            (Readers::Owner, None) => log::warn!(
                "only the administrator can read this preview, since its user has no account here"
            ),
        }
        Ok(())
    }
}

impl Drop for Folder {
    fn drop(&mut self) {
        for path in &self.files {
            let _ = std::fs::remove_file(path);
        }
    }
}

/// Linux's stored form of `u::rw-,u:READER:r--,g::---,m::r--,o::---`.
fn access_list(reader: u32) -> io::Result<Vec<u8>> {
    const VERSION: u32 = 2;
    const NOBODY: u32 = u32::MAX;
    let mut list = Vec::new();
    list.write_u32::<LittleEndian>(VERSION)?;
    for (tag, permissions, id) in [
        (0x01, 6, NOBODY),
        (0x02, 4, reader),
        (0x04, 0, NOBODY),
        (0x10, 4, NOBODY),
        (0x20, 0, NOBODY),
    ] {
        list.write_u16::<LittleEndian>(tag)?;
        list.write_u16::<LittleEndian>(permissions)?;
        list.write_u32::<LittleEndian>(id)?;
    }
    Ok(list)
}
