//! Reads a queue's PPD: which model it is for, and its defaults.
//!
//! A queue keeps its copy for years, so this must go on understanding every released PPD.

use crate::printer::Model;
use crate::report::{Context, Error, Result};
use crate::settings::model_named;
use std::io::Read;
use std::path::Path;

pub const LARGEST_PPD: u64 = 1 << 20;
/// Raised when queues gain by having their copy replaced.
pub const PPD_VERSION: &str = "1.3";
pub const MODEL_KEYWORD: &str = "pinfeedModel";

/// CUPS needs a `*DefaultResolution`, though the real one goes with the quality.
pub const NOMINAL_RESOLUTION: &str = "360dpi";

pub struct Ppd {
    pub model: Model,
    /// The printer as it was chosen, which may be another name of the model.
    pub name: String,
    pub version: String,
    /// As `NAME=VALUE`.
    pub defaults: Vec<String>,
    /// The types of document that it has CUPS hand to pinfeed.
    pub types: Vec<String>,
}

impl Ppd {
    /// CUPS drops a default form when it replaces a PPD, since those that are installed list none. It
    /// keeps the file that it has replaced, and the form is taken from there.
    pub fn of_queue(path: &Path) -> Result<Self> {
        let mut ppd = Self::read(path)?;
        if ppd.default_form().is_none()
            && let Ok(replaced) = Self::read(&path.with_added_extension("O"))
            && let Some(form) = replaced.default_form()
        {
            ppd.defaults.push(format!("Form={form}"));
        }
        Ok(ppd)
    }

    /// `None` if it lists no forms. It may be the word `None`.
    pub fn default_form(&self) -> Option<&str> {
        self.defaults.iter().find_map(|item| item.strip_prefix("Form="))
    }

    pub fn read(path: &Path) -> Result<Self> {
        let mut bytes = Vec::new();
        let file = std::fs::File::open(path);
        file.and_then(|file| file.take(LARGEST_PPD + 1).read_to_end(&mut bytes))
            .doing(format!("read the queue's PPD, {}", path.display()))?;
        if bytes.len() as u64 > LARGEST_PPD {
            return Err(Error::Usage(format!(
                "the PPD is larger than the limit of {LARGEST_PPD} bytes; choose a pinfeed model for the queue"
            )));
        }
        Self::parse(&String::from_utf8_lossy(&bytes))
    }

    pub fn parse(text: &str) -> Result<Self> {
        let mut model = None;
        let mut defaults = Vec::new();
        let mut types = Vec::new();
        let mut version = String::new();
        let mut name = String::new();
        for (keyword, value) in
            text.split(['\n', '\r']).filter_map(|line| line.strip_prefix('*')?.split_once(':'))
        {
            let value = value.trim().trim_matches('"');
            match keyword.trim().strip_prefix("Default") {
                // These two describe the raster and the size to CUPS; they are not choices.
                Some("Resolution" | "PageRegion") => {}
                Some(name) => {
                    defaults.push(format!("{name}={}", value.split('/').next().unwrap_or_default()))
                }
                None if keyword == MODEL_KEYWORD => model = Some(model_named(value)?),
                None if keyword == "ModelName" => name = value.into(),
                None if keyword == "FileVersion" => version = value.into(),
                None if keyword == "cupsFilter" => {
                    types.extend(value.split(' ').next().map(String::from))
                }
                None => {}
            }
        }
        let missing = || {
            Error::Usage("the queue's PPD is not one of pinfeed's; choose a pinfeed model for the queue with lpadmin -m".into())
        };
        Ok(Self { model: model.ok_or_else(missing)?, name, version, defaults, types })
    }
}
