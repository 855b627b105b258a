//! Saves and removes forms. A form in the folder is whole, or absent.

use super::folder::{as_toml, fault_in_name, find, folder, make_folder, write_readable};
use super::form::{
    BLANK_MARKS, BLANK_PDF, BLANK_PICTURE, DESCRIPTION, Description, Form, SAME_PICTURE, SCANS,
};
use crate::report::{Context, Error, Result};
use rustix::fs::{CWD, RenameFlags, renameat_with};
use std::fs::{self, File, Permissions};
use std::io;
use std::os::unix::fs::PermissionsExt;

pub(super) fn changing() -> String {
    format!("change {} (run this as root, or set PINFEED_FORMS)", folder().display())
}

/// Replaces any form of that name. `files` are its others, each with its name.
pub fn save(name: &str, description: &Description, files: &[(&str, Vec<u8>)]) -> Result<()> {
    fault_in_name(name).map_or(Ok(()), |fault| Err(Error::Usage(fault)))?;
    let write = || {
        let path = make_folder()?.join(find(name).unwrap_or(name.into()));
        let new = tempfile::Builder::new().prefix(".new-").tempdir_in(folder())?;
        for (name, bytes) in files.iter().chain([&(DESCRIPTION, as_toml(description)?)]) {
            write_readable(&File::create(new.path().join(name))?, bytes)?;
        }
        // Whoever may change the folder of forms may remove this one.
        // The service may not set the set-group-ID bit.
        let mode = folder().metadata()?.permissions().mode() & 0o777;
        fs::set_permissions(&new, Permissions::from_mode(mode | 0o755))?;
        let flags = if path.exists() { RenameFlags::EXCHANGE } else { RenameFlags::empty() };
        Ok(renameat_with(CWD, new.path(), CWD, &path, flags)?)
    };
    write().doing(changing())
}

/// Keeps its other files.
pub fn save_description(form: &Form) -> Result<()> {
    form.description.checked_size().map_err(Error::Usage)?;
    let mut files = Vec::new();
    for name in [BLANK_PDF, BLANK_MARKS, BLANK_PICTURE, SAME_PICTURE].into_iter().chain(SCANS) {
        match fs::read(form.path(name)) {
            Err(error) if error.kind() == io::ErrorKind::NotFound => {}
            bytes => {
                files.push((name, bytes.doing(format!("read {}", form.path(name).display()))?))
            }
        }
    }
    save(&form.name, &form.description, &files)
}

pub fn remove(name: &str) -> Result<()> {
    let name = find(name)?;
    fs::remove_dir_all(folder().join(&name)).doing(changing())?;
    super::alignment::forget(&name)
}
