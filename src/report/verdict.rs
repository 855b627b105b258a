//! Whether a job prints: the one function of its findings and `Force`.

use super::finding::{Finding, Findings, Stop};
use serde::{Deserialize, Serialize};
use std::fmt;

/// The kinds of stop that are only notes.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Force(u16);

impl Force {
    pub const NONE: Self = Self(0);
    pub const ALL: Self = Self((1 << Stop::ALL.len()) - 1);

    /// `None`, `All`, or kinds such as `Codes+Cut`. A bare `Force` arrives as `true`.
    pub fn read(value: &str) -> Option<Self> {
        let mut force = Self::NONE;
        // In a web address, a plus sign becomes a space.
        for name in value.to_lowercase().split(['+', ',', ' ']) {
            let is_named = |kind: &Stop| kind.to_string().eq_ignore_ascii_case(name);
            force = match name {
                "none" | "false" | "no" => force,
                "all" | "true" | "yes" => Self::ALL,
                _ => force.with(Stop::ALL.into_iter().find(is_named)?),
            };
        }
        Some(force)
    }

    pub fn with(self, kind: Stop) -> Self {
        Self(self.0 | 1 << kind as u16)
    }

    pub fn allows(self, kind: Stop) -> bool {
        self.with(kind) == self
    }

    pub fn and(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }

    pub fn covers(self, other: Self) -> bool {
        self.and(other) == self
    }
}

impl fmt::Display for Force {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let allowed = Stop::ALL.iter().filter(|&&kind| self.allows(kind));
        match *self {
            Self::NONE => out.write_str("None"),
            Self::ALL => out.write_str("All"),
            _ => out.write_str(&allowed.map(Stop::to_string).collect::<Vec<_>>().join("+")),
        }
    }
}

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Verdict {
    /// Nothing prints unless this is empty.
    pub stops: Vec<Finding>,
    /// Those that were forced are among them, with their kinds.
    pub notes: Vec<Finding>,
    /// What `Force` must be for the job to print.
    pub needed: Force,
}

impl Verdict {
    pub fn of(findings: &Findings, force: Force) -> Self {
        let mut verdict = Self { needed: force, ..Self::default() };
        for finding in findings.iter().cloned() {
            match finding.stop {
                Some(kind) if !force.allows(kind) => {
                    verdict.needed = verdict.needed.with(kind);
                    verdict.stops.push(finding);
                }
                _ => verdict.notes.push(finding),
            }
        }
        verdict
    }

    pub fn prints(&self) -> bool {
        self.stops.is_empty()
    }

    /// The first stop, for a reader who sees only one message.
    pub fn headline(&self) -> String {
        headline(&self.stops)
    }
}

pub fn headline(stops: &[impl fmt::Display]) -> String {
    match stops {
        [] => String::new(),
        [only] => only.to_string(),
        [first, others @ ..] => format!("{first} (and {} more)", others.len()),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_force_that_a_verdict_names_prints_the_job_and_no_less_does() {
        let kinds = [Stop::Codes, Stop::Cut];
        let mut findings: Findings =
            kinds.into_iter().map(|kind| Finding::stop(kind, "x", "")).collect();
        findings.add(Finding::note("y", ""));
        let verdict = Verdict::of(&findings, Force::read("codes").unwrap());
        assert_eq!((verdict.stops.len(), verdict.notes.len()), (1, 2));
        assert_eq!(verdict.needed.to_string(), "Cut+Codes");
        for (value, prints) in
            [("Cut+Codes", true), ("true", true), ("Cut", false), ("None", false)]
        {
            assert_eq!(Verdict::of(&findings, Force::read(value).unwrap()).prints(), prints);
        }
        assert_eq!(["Cuts", "Cut+", ""].map(Force::read), [None; 3]);
    }
}
