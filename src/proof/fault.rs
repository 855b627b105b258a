//! What is wrong with a page, and how the user is told.

use crate::printer::Length;
use crate::report::Warning;
use kurbo::Rect;

/// A warning quotes no more characters of a field.
const LONGEST_QUOTE: usize = 24;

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

impl Fault {
    fn subject(&self) -> String {
        match self.text.as_deref() {
            None if self.flaw == Flaw::Unscannable => "the code".into(),
            None => "a rule or picture".into(),
            Some("") => "the text".into(),
            Some(text) => {
                let quote: String =
                    text.chars().filter(|c| !c.is_control()).take(LONGEST_QUOTE).collect();
                format!(
                    "'{quote}{}'",
                    if text.chars().count() > LONGEST_QUOTE { "..." } else { "" }
                )
            }
        }
    }
}

/// One for each kind of flaw, with the first place that has it. `corner` is where the scene begins
/// on the paper.
pub fn warnings(faults: &[Fault], corner: (Length, Length)) -> Vec<Warning> {
    let warning = |flaw: Flaw| {
        let alike = || faults.iter().filter(move |fault| fault.flaw == flaw);
        let first = alike().min_by(|a, b| a.area.y0.total_cmp(&b.area.y0))?;
        let left = (corner.0 + Length::from_points(first.area.x0)).in_millimetres();
        let top = (corner.1 + Length::from_points(first.area.y0)).in_millimetres();
        let (what, cure) = match flaw {
            Flaw::Missing => {
                ("lacks some of its ink", "check the preview, and try cupsPrintQuality=High")
            }
            Flaw::Moved => {
                ("is over 1 mm out of place", "check the preview, and try cupsPrintQuality=High")
            }
            Flaw::RunTogether => ("runs together", "make the type larger, or check the preview"),
            Flaw::Unscannable => (
                "may not scan",
                "it is too fine for this head, so make it larger or leave paper round it",
            ),
        };
        let others = match alike().count() - 1 {
            0 => String::new(),
            more => format!(" (and {more} more)"),
        };
        Some(Warning::new(
            format!(
                "{} at {left:.0} mm from the left and {top:.0} mm from the top{others} {what}",
                first.subject()
            ),
            cure.to_string(),
        ))
    };
    [Flaw::Missing, Flaw::Moved, Flaw::RunTogether, Flaw::Unscannable]
        .into_iter()
        .filter_map(warning)
        .collect()
}
