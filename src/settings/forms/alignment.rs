//! How far each printer's print is moved to meet each form.

use super::store::{as_toml, changing, folder, make_folder, read_toml, write_readable};
use crate::printer::Length;
use crate::report::{Context, Error, Result};
use serde::{Deserialize, Serialize};

const FILE: &str = "alignments.toml";

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Alignment {
    pub right: Length,
    pub down: Length,
}

#[derive(Serialize, Deserialize)]
struct Entry {
    printer: String,
    /// `None` is for jobs that name no form.
    form: Option<String>,
    right_mm: f64,
    down_mm: f64,
}

#[derive(Default, Serialize, Deserialize)]
#[serde(default)]
struct Entries {
    aligned: Vec<Entry>,
}

impl Entry {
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

fn load() -> Result<Entries> {
    let path = folder().join(FILE);
    if !path.exists() {
        return Ok(Entries::default());
    }
    read_toml(&path).map_err(|fault| {
        Error::Usage(format!(
            "{} cannot be used: {fault}. Mend it, or remove it and align the forms again",
            path.display()
        ))
    })
}

fn change(edit: impl FnOnce(&mut Vec<Entry>)) -> Result<()> {
    let mut entries = load()?;
    edit(&mut entries.aligned);
    let write = || {
        let file = tempfile::NamedTempFile::new_in(make_folder()?)?;
        write_readable(file.as_file(), &as_toml(&entries)?)?;
        file.persist(folder().join(FILE)).map(drop).map_err(|refused| refused.error)
    };
    write().doing(changing())
}

pub(super) fn forget(form: &str) -> Result<()> {
    change(|entries| entries.retain(|entry| entry.form.as_deref() != Some(form)))
}

impl Alignment {
    pub fn of(printer: &str, form: Option<&str>) -> Result<Self> {
        Ok(load()?
            .aligned
            .iter()
            .find(|entry| entry.is_for(printer, form))
            .map(Entry::alignment)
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
            entries.push(Entry {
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
