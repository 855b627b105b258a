//! Puts a finished temporary file in the place of another.

use std::fs::File;
use std::io;
use std::path::Path;
use tempfile::NamedTempFile;

/// Where a file's replacement is to be made, since a file cannot be renamed across file systems.
pub fn folder_of(path: &Path) -> &Path {
    match path.parent() {
        Some(folder) if !folder.as_os_str().is_empty() => folder,
        _ => Path::new("."),
    }
}

/// A crash leaves the old file or the new.
pub fn replace(path: &Path, new: NamedTempFile) -> io::Result<()> {
    new.as_file().sync_all()?;
    new.persist(path)?;
    File::open(folder_of(path))?.sync_all()
}
