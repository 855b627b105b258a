//! What one check found.

use std::fmt;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Health {
    Sound,
    /// Worth knowing, though printing works.
    Note,
    Fault,
}

pub struct Diagnosis {
    pub verdict: Health,
    what: String,
    cure: Option<String>,
}

impl Diagnosis {
    pub fn sound(what: impl Into<String>) -> Self {
        Self { verdict: Health::Sound, what: what.into(), cure: None }
    }

    pub fn note(what: impl Into<String>, cure: impl Into<String>) -> Self {
        Self { verdict: Health::Note, ..Self::fault(what, cure) }
    }

    pub fn fault(what: impl Into<String>, cure: impl Into<String>) -> Self {
        Self { verdict: Health::Fault, what: what.into(), cure: Some(cure.into()) }
    }

    pub fn about(self, queue: &str) -> Self {
        Self { what: format!("{queue}: {}", self.what), ..self }
    }
}

impl fmt::Display for Diagnosis {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let plain = crate::report::logging::one_line;
        write!(f, "{:<6} {}", ["ok", "note", "FAULT"][self.verdict as usize], plain(&self.what))?;
        self.cure.iter().try_for_each(|cure| write!(f, "\n       cure: {}", plain(cure)))
    }
}
