//! Names for files, from titles that anyone may have chosen.

use std::io;
use std::path::{Path, PathBuf};
use tempfile::NamedTempFile;

const LONGEST_TITLE_BYTES: usize = 100;

/// A title as part of a file name: it can name no other folder, and holds nothing that a shell or
/// a terminal would act on.
pub fn file_title(title: &str) -> String {
    let is_safe =
        |character: char| character.is_alphanumeric() || matches!(character, '-' | '_' | '.');
    let mut name = title
        .split(|character| !is_safe(character))
        .filter(|part| !part.is_empty())
        .collect::<Vec<_>>()
        .join("_");
    name.truncate(name.floor_char_boundary(LONGEST_TITLE_BYTES));
    match name.trim_matches(['.', '_']) {
        "" => "untitled".into(),
        name => name.into(),
    }
}

/// Gives a file its name, or one like it: job ids can start again, and a name may have been planted.
/// A file that `is_same` as it stands for it.
pub fn keep_beside_others(
    mut file: NamedTempFile,
    folder: &Path,
    stem: &str,
    extension: &str,
    is_same: impl Fn(&Path) -> bool,
) -> io::Result<PathBuf> {
    let mut attempt = 1;
    loop {
        let suffix = if attempt == 1 { String::new() } else { format!("~{attempt}") };
        let path = folder.join(format!("{stem}{suffix}.{extension}"));
        match file.persist_noclobber(&path) {
            Err(refused) if refused.error.kind() != io::ErrorKind::AlreadyExists => {
                return Err(refused.error);
            }
            Err(refused) if !is_same(&path) => file = refused.file,
            _ => return Ok(path),
        }
        attempt += 1;
    }
}
