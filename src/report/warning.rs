//! Something about a job that its user should know, though it prints.

use super::logging;
use serde::{Deserialize, Serialize};
use std::fmt;

/// A cause and its cure, where they are always the same.
pub type Advice = [&'static str; 2];

#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Warning {
    /// Counted from 1.
    pub page: Option<u64>,
    pub cause: String,
    /// Empty if there is nothing to do.
    pub cure: String,
    /// The job could spoil pre-printed forms, so a door that can hold it does.
    pub spoils_forms: bool,
}

impl Warning {
    pub fn new(cause: impl Into<String>, cure: impl Into<String>) -> Self {
        Self { cause: cause.into(), cure: cure.into(), ..Self::default() }
    }

    pub fn on_page(self, page: u64) -> Self {
        Self { page: Some(page), ..self }
    }

    pub fn tell(&self) {
        logging::tell(self);
    }
}

pub fn warn(cause: impl Into<String>, cure: impl Into<String>) {
    Warning::new(cause, cure).tell();
}

/// As the command line and CUPS word it.
impl fmt::Display for Warning {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(page) = self.page {
            write!(f, "page {page}: ")?;
        }
        f.write_str(&self.cause)?;
        if self.cure.is_empty() { Ok(()) } else { write!(f, "; {}", self.cure) }
    }
}

impl From<Advice> for Warning {
    fn from([cause, cure]: Advice) -> Self {
        Self::new(cause, cure)
    }
}
