//! What one check found.

use std::fmt;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Verdict {
    Sound,
    /// Worth knowing, though printing works.
    Note,
    Fault,
}

pub struct Finding {
    pub verdict: Verdict,
    what: String,
    cure: Option<String>,
}

impl Finding {
    pub fn sound(what: impl Into<String>) -> Self {
        Self { verdict: Verdict::Sound, what: what.into(), cure: None }
    }

    pub fn note(what: impl Into<String>, cure: impl Into<String>) -> Self {
        Self { verdict: Verdict::Note, ..Self::fault(what, cure) }
    }

    pub fn fault(what: impl Into<String>, cure: impl Into<String>) -> Self {
        Self { verdict: Verdict::Fault, what: what.into(), cure: Some(cure.into()) }
    }

    pub fn about(self, queue: &str) -> Self {
        Self { what: format!("{queue}: {}", self.what), ..self }
    }
}

impl fmt::Display for Finding {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let plain = crate::report::logging::one_line;
        write!(f, "{:<6} {}", ["ok", "note", "FAULT"][self.verdict as usize], plain(&self.what))?;
        self.cure.iter().try_for_each(|cure| write!(f, "\n       cure: {}", plain(cure)))
    }
}
