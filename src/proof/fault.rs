//! What is wrong with a page, and how the user is told.

use crate::printer::Length;
use crate::report::{Finding, Stop, quoted};
use kurbo::Rect;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Flaw {
    Missing,
    Moved,
    RunTogether,
    Unscannable,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Fault {
    pub flaw: Flaw,
    /// Where the scene has it.
    pub area: Rect,
    /// If it is a field: its characters, or none where they are not known.
    pub text: Option<String>,
}

/// As a person would measure it. `corner` is where the scene begins on the paper.
pub fn place_on_paper(area: Rect, corner: (Length, Length)) -> String {
    let left = (corner.0 + Length::from_points(area.x0)).in_millimetres();
    let top = (corner.1 + Length::from_points(area.y0)).in_millimetres();
    format!("at {left:.0} mm from the left and {top:.0} mm from the top")
}

impl Fault {
    fn subject(&self) -> String {
        match self.text.as_deref() {
            None if self.flaw == Flaw::Unscannable => "the code".into(),
            None => "a rule or picture".into(),
            Some("") => "the text".into(),
            Some(text) => quoted(text),
        }
    }
}

impl Flaw {
    fn finding(self) -> Finding {
        const LOOK: &str = "check the preview, and try cupsPrintQuality=High";
        match self {
            Self::Missing => Finding::note("something lacks some of its ink", LOOK),
            Self::Moved => Finding::note("a field is over 1 mm out of place", LOOK),
            Self::RunTogether => Finding::note(
                "small type runs together",
                "make the type larger, or check the preview",
            ),
            Self::Unscannable => Finding::stop(
                Stop::Codes,
                "a code would not scan",
                "it is too fine for this head, so make it larger or leave paper round it",
            ),
        }
    }
}

/// One for each kind of flaw, with the first place that has it.
pub fn findings(faults: &[Fault], corner: (Length, Length)) -> Vec<Finding> {
    let mut findings = Vec::new();
    for flaw in [Flaw::Missing, Flaw::Moved, Flaw::RunTogether, Flaw::Unscannable] {
        let alike = || faults.iter().filter(|fault| fault.flaw == flaw);
        let Some(first) = alike().min_by(|a, b| a.area.y0.total_cmp(&b.area.y0)) else { continue };
        let mut example = format!("{} {}", first.subject(), place_on_paper(first.area, corner));
        if let more @ 1.. = alike().count() - 1 {
            example += &format!(", and {more} more");
        }
        findings.push(flaw.finding().such_as(example));
    }
    findings
}

/// How far anything may be from its place, in points: a millimetre.
pub const TOLERANCE: f64 = 72.0 / 25.4;
