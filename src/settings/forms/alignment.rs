//! How far each printer's print is moved to meet each form.

use super::folder::{as_toml, folder, make_folder, read_toml, write_readable};
use crate::files::{folder_of, replace};
use crate::printer::Length;
use crate::report::{Context, Error, Result};
use serde::{Deserialize, Serialize};
use std::path::PathBuf;

/// Beside the folder of forms, so that this can be copied from another machine.
fn file() -> PathBuf {
    let mut name = folder().components().as_path().as_os_str().to_owned();
    name.push("-alignments.toml");
    std::env::var_os("PINFEED_ALIGNMENTS").unwrap_or(name).into()
}

/// Where 0.3 keeps them.
fn old_file() -> PathBuf {
    folder().join("alignments.toml")
}

/// Takes the alignments of 0.3 out of the folder of forms, before a copy can overwrite them.
pub fn move_old_alignments() -> Result<()> {
    if old_file().exists() && !file().exists() { change(|_| {}) } else { Ok(()) }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Alignment {
    pub right: Length,
    pub down: Length,
}

#[derive(Serialize, Deserialize)]
struct StoredAlignment {
    printer: String,
    /// `None` is for jobs that name no form.
    form: Option<String>,
    right_mm: f64,
    down_mm: f64,
}

#[derive(Default, Serialize, Deserialize)]
#[serde(default)]
struct StoredAlignments {
    aligned: Vec<StoredAlignment>,
}

impl StoredAlignment {
    fn is_for(&self, printer: &str, form: Option<&str>) -> bool {
        self.printer.eq_ignore_ascii_case(printer) && self.form.as_deref() == form
    }

    fn alignment(&self) -> Alignment {
        Alignment {
            right: Length::from_millimetres(self.right_mm),
            down: Length::from_millimetres(self.down_mm),
        }
    }
}

fn load() -> Result<StoredAlignments> {
    let Some(path) = [file(), old_file()].into_iter().find(|path| path.exists()) else {
        return Ok(StoredAlignments::default());
    };
    read_toml(&path).map_err(|fault| {
        Error::SetUp(format!(
            "{} cannot be used: {fault}. Mend it, or remove it and align the forms again",
            path.display()
        ))
    })
}

fn change(edit: impl FnOnce(&mut Vec<StoredAlignment>)) -> Result<()> {
    let mut entries = load()?;
    edit(&mut entries.aligned);
    let write = || -> std::io::Result<()> {
        make_folder()?;
        let path = file();
        let new = tempfile::NamedTempFile::new_in(folder_of(&path))?;
        write_readable(new.as_file(), &as_toml(&entries)?)?;
        replace(&path, new)?;
        // It is no longer read, and would go with a copy to a machine that has no alignments yet.
        let _ = std::fs::remove_file(old_file());
        Ok(())
    };
    let doing = format!("write {} (run this as root, or set PINFEED_ALIGNMENTS)", file().display());
    write().doing(doing)
}

pub(super) fn forget(form: &str) -> Result<()> {
    if Alignment::all_of(form)?.is_empty() {
        return Ok(());
    }
    change(|entries| entries.retain(|entry| entry.form.as_deref() != Some(form)))
}

impl Alignment {
    /// For a printer that has been removed.
    pub fn forget_printer(printer: &str) -> Result<()> {
        let is_its = |entry: &StoredAlignment| entry.printer.eq_ignore_ascii_case(printer);
        if !load()?.aligned.iter().any(is_its) {
            return Ok(());
        }
        change(|entries| entries.retain(|entry| !is_its(entry)))
    }

    pub fn of(printer: &str, form: Option<&str>) -> Result<Self> {
        Ok(load()?
            .aligned
            .iter()
            .find(|entry| entry.is_for(printer, form))
            .map(StoredAlignment::alignment)
            .unwrap_or_default())
    }

    /// Each printer that has been aligned to a form.
    pub fn all_of(form: &str) -> Result<Vec<(String, Self)>> {
        let own = load()?.aligned.into_iter().filter(|entry| entry.form.as_deref() == Some(form));
        Ok(own.map(|entry| (entry.printer.clone(), entry.alignment())).collect())
    }

    pub fn store(self, printer: &str, form: Option<&str>) -> Result<()> {
        let [right_mm, down_mm] = [self.right, self.down].map(Length::in_rounded_millimetres);
        change(|entries| {
            entries.retain(|entry| !entry.is_for(printer, form));
            entries.push(StoredAlignment {
                printer: printer.into(),
                form: form.map(String::from),
                right_mm,
                down_mm,
            });
        })
    }
}

impl std::fmt::Display for Alignment {
    fn fmt(&self, out: &mut std::fmt::Formatter) -> std::fmt::Result {
        let [right, down] = [self.right, self.down].map(Length::in_rounded_millimetres);
        let across = if right < 0.0 { "left" } else { "right" };
        let along = if down < 0.0 { "up" } else { "down" };
        write!(out, "{} mm {across} and {} mm {along}", right.abs(), down.abs())
    }
}
