//! Something about a job that its user must know: a note, or a reason to stop.

use serde::{Deserialize, Serialize};
use std::fmt;
use std::ops::RangeInclusive;

/// Past this many, only the first of each kind of stop is kept.
const MOST_FINDINGS: usize = 30;
const MOST_RANGES_NAMED: usize = 6;
const LONGEST_QUOTE: usize = 40;

/// A way in which the paper would not say what the document says.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Stop {
    Cut,
    Damaged,
    Layout,
    Paper,
    Characters,
    Codes,
    Language,
    Options,
    Repeat,
}

impl Stop {
    pub const ALL: [Self; 9] = [
        Self::Cut,
        Self::Damaged,
        Self::Layout,
        Self::Paper,
        Self::Characters,
        Self::Codes,
        Self::Language,
        Self::Options,
        Self::Repeat,
    ];
}

/// As `Force` names it.
impl fmt::Display for Stop {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        fmt::Debug::fmt(self, out)
    }
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Finding {
    /// `None` for a note.
    pub stop: Option<Stop>,
    /// Counted from 1. None if it is about the whole job.
    pub pages: Vec<RangeInclusive<u64>>,
    /// In words that hold for every page that has it.
    pub cause: String,
    /// Where or what it is, the first time. It may quote the document.
    pub example: String,
    /// Empty if there is nothing to do.
    pub cure: String,
}

impl Finding {
    pub fn note(cause: impl Into<String>, cure: impl Into<String>) -> Self {
        Self { cause: cause.into(), cure: cure.into(), ..Self::default() }
    }

    pub fn stop(kind: Stop, cause: impl Into<String>, cure: impl Into<String>) -> Self {
        Self { stop: Some(kind), ..Self::note(cause, cure) }
    }

    pub fn such_as(self, example: impl Into<String>) -> Self {
        Self { example: example.into(), ..self }
    }

    pub fn on_page(self, page: u64) -> Self {
        Self { pages: vec![page..=page], ..self }
    }

    pub fn into_note(self) -> Self {
        Self { stop: None, ..self }
    }

    pub fn first_page(&self) -> Option<u64> {
        self.pages.first().map(|pages| *pages.start())
    }

    fn is_like(&self, other: &Self) -> bool {
        (self.stop, &self.cause, &self.cure) == (other.stop, &other.cause, &other.cure)
    }

    /// Pages come in rising order, and again for each copy.
    fn add_pages(&mut self, pages: RangeInclusive<u64>) {
        match self.pages.last_mut() {
            Some(last) if pages.end() <= last.end() => {}
            Some(last) if *pages.start() <= last.end() + 1 => *last = *last.start()..=*pages.end(),
            _ => self.pages.push(pages),
        }
    }

    fn page_count(&self) -> u64 {
        self.pages.iter().map(|pages| pages.end() - pages.start() + 1).sum()
    }

    fn write_pages(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str(if self.page_count() == 1 { "page" } else { "pages" })?;
        for (at, pages) in self.pages.iter().take(MOST_RANGES_NAMED).enumerate() {
            write!(out, "{} {}", if at == 0 { "" } else { "," }, pages.start())?;
            if pages.end() > pages.start() {
                write!(out, "-{}", pages.end())?;
            }
        }
        if self.pages.len() > MOST_RANGES_NAMED {
            write!(out, " and others, {} in all", self.page_count())?;
        }
        out.write_str(": ")
    }
}

impl fmt::Display for Finding {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        if !self.pages.is_empty() {
            self.write_pages(out)?;
        }
        out.write_str(&self.cause)?;
        match self.first_page() {
            _ if self.example.is_empty() => {}
            Some(page) if self.page_count() > 1 => write!(out, " (page {page}: {})", self.example)?,
            _ => write!(out, " ({})", self.example)?,
        }
        if self.cure.is_empty() { Ok(()) } else { write!(out, "; {}", self.cure) }
    }
}

/// Like findings are one, with all their pages.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Findings(Vec<Finding>);

impl Findings {
    pub fn add(&mut self, finding: Finding) {
        if let Some(known) = self.0.iter_mut().find(|known| known.is_like(&finding)) {
            for pages in finding.pages {
                known.add_pages(pages);
            }
        } else if self.0.len() < MOST_FINDINGS || self.iter().all(|own| own.stop != finding.stop) {
            self.0.push(finding);
        }
    }

    pub fn iter(&self) -> std::slice::Iter<'_, Finding> {
        self.0.iter()
    }
}

impl Extend<Finding> for Findings {
    fn extend<T: IntoIterator<Item = Finding>>(&mut self, findings: T) {
        for finding in findings {
            self.add(finding);
        }
    }
}

impl FromIterator<Finding> for Findings {
    fn from_iter<T: IntoIterator<Item = Finding>>(findings: T) -> Self {
        let mut all = Self::default();
        all.extend(findings);
        all
    }
}

impl IntoIterator for Findings {
    type Item = Finding;
    type IntoIter = std::vec::IntoIter<Finding>;

    fn into_iter(self) -> Self::IntoIter {
        self.0.into_iter()
    }
}

/// The start of some of a document's text, in quotes.
pub fn quoted(text: &str) -> String {
    let mut characters = text.chars().map(|c| if c.is_control() { ' ' } else { c });
    let start: String = characters.by_ref().take(LONGEST_QUOTE).collect();
    let rest = if characters.next().is_some() { "..." } else { "" };
    format!("'{start}{rest}'")
}

#[cfg(test)]
mod tests {
    use super::*;

    fn cut(page: u64) -> Finding {
        Finding::stop(Stop::Cut, "it is cut", "mend it").such_as(format!("x{page}")).on_page(page)
    }

    #[test]
    fn like_findings_are_one_message_with_their_pages() {
        let findings: Findings = (2..=41).chain([50, 2, 3]).map(cut).collect();
        let messages: Vec<String> = findings.iter().map(Finding::to_string).collect();
        assert_eq!(messages, ["pages 2-41, 50: it is cut (page 2: x2); mend it"]);
        assert_eq!(cut(7).to_string(), "page 7: it is cut (x7); mend it");
        let odd: Findings = (1..80).step_by(2).map(cut).collect();
        let message = odd.iter().next().unwrap().to_string();
        assert!(message.starts_with("pages 1, 3, 5, 7, 9, 11 and others, 40 in all: "));
    }

    #[test]
    fn no_flood_of_notes_hides_a_stop() {
        let notes = (0..1000).map(|number| Finding::note(number.to_string(), ""));
        let findings: Findings = notes.chain([cut(9)]).collect();
        assert_eq!(findings.iter().count(), MOST_FINDINGS + 1);
        assert_eq!(findings.iter().last(), Some(&cut(9)));
    }
}
