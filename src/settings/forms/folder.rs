//! The folder of forms: their names, and their TOML files.

use crate::report::{Error, Result};
use crate::settings::values;
use serde::Serialize;
use serde::de::DeserializeOwned;
use std::fs::{self, File, Permissions};
use std::io::{self, Write};
use std::os::unix::fs::PermissionsExt;
use std::path::{Path, PathBuf};

pub(super) const VERSION: i64 = 1;

const USUAL_FOLDER: &str = "/etc/pinfeed/forms";

/// The longest choice that a PPD can hold.
const LONGEST_NAME: usize = 40;

pub(super) fn folder() -> PathBuf {
    std::env::var_os("PINFEED_FORMS")
        .filter(|path| !path.is_empty())
        .map_or(USUAL_FOLDER.into(), PathBuf::from)
}

fn is_name(name: &str) -> bool {
    let is_plain = |c: char| c.is_ascii_alphanumeric() || c == '-' || c == '_';
    let is_taken =
        ["none", "custom"].contains(&name.to_lowercase().as_str()) || values::size(name).is_some();
    (1..=LONGEST_NAME).contains(&name.len())
        && name.chars().all(is_plain)
        && !name.starts_with('-')
        && !is_taken
}

pub fn fault_in_name(name: &str) -> Option<String> {
    (!is_name(name)).then(|| format!("'{name}' cannot name a form; use up to {LONGEST_NAME} letters, digits, - and _, and not the name of a size"))
}

/// In their order.
pub fn names() -> Vec<String> {
    let entries = fs::read_dir(folder()).into_iter().flatten().flatten();
    let folders = entries.filter(|entry| entry.path().is_dir());
    let mut names: Vec<String> = folders
        .filter_map(|entry| entry.file_name().into_string().ok())
        .filter(|name| is_name(name))
        .collect();
    names.sort();
    names
}

/// The name as it is stored. CUPS does not keep the case of choices.
pub(super) fn find(name: &str) -> Result<String> {
    let names = names();
    let found = names
        .iter()
        .find(|own| *own == name)
        .or(names.iter().find(|own| own.eq_ignore_ascii_case(name)));
    found.cloned().ok_or_else(|| {
        let others = if names.is_empty() {
            String::new()
        } else {
            format!(", or choose one of {}", names.join(", "))
        };
        Error::SetUp(format!(
            "there is no form '{name}' in {}; add it with `pinfeed form add`{others}",
            folder().display()
        ))
    })
}

/// The error says what is wrong with the file.
pub(super) fn read_toml<T: DeserializeOwned>(path: &Path) -> Result<T, String> {
    let text = fs::read_to_string(path).map_err(|error| error.to_string())?;
    let document: toml_edit::DocumentMut = text
        .trim_start_matches('\u{FEFF}')
        .parse()
        .map_err(|error: toml_edit::TomlError| error.message().to_owned())?;
    match document.get("version").and_then(toml_edit::Item::as_integer) {
        Some(VERSION) => {
            toml_edit::de::from_document(document).map_err(|error| error.message().into())
        }
        Some(version) => Err(format!(
            "it has version {version}, and this pinfeed reads {VERSION}; upgrade pinfeed"
        )),
        None => Err("it has no version".into()),
    }
}

pub(super) fn as_toml(value: &impl Serialize) -> io::Result<Vec<u8>> {
    let text = toml_edit::ser::to_string_pretty(value).map_err(io::Error::other)?;
    Ok(format!("version = {VERSION}\n{text}").into())
}

/// CUPS's filters and the server read these as other users.
pub(super) fn write_readable(mut file: &File, bytes: &[u8]) -> io::Result<()> {
    file.write_all(bytes)?;
    file.set_permissions(Permissions::from_mode(0o644))?;
    file.sync_all()
}

pub(super) fn make_folder() -> io::Result<PathBuf> {
    let folder = folder();
    let missing: Vec<&Path> = folder
        .ancestors()
        .take_while(|path| !path.as_os_str().is_empty() && !path.exists())
        .collect();
    fs::create_dir_all(&folder)?;
    missing.iter().try_for_each(|path| fs::set_permissions(path, Permissions::from_mode(0o755)))?;
    Ok(folder)
}
