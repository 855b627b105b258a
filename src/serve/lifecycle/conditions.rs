//! The sides of a job's state, each of which is one thing at a time.
//!
//! A record in the spool has them as flags, which later releases read, so none may be renamed.

use serde::{Deserialize, Serialize};

/// What a job prints.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(from = "ContentFlags", into = "ContentFlags")]
pub enum Content {
    #[default]
    Document,
    /// CUPS has laid its pages out.
    ImposedDocument,
    TestPage,
    /// The page that has crosses to align a form by.
    AlignmentPage,
}

/// Why a job is held, where that decides what releasing it means.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(from = "HoldFlags", into = "HoldFlags")]
pub enum Hold {
    #[default]
    None,
    /// It is held once it is whole.
    Asked,
    /// To release it is to print it anyway.
    ForStops,
    /// CUPS has stopped asking after it, so to release it is to print it without CUPS.
    Deserted,
}

/// How a job has left its printer.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(from = "PrinterFlags", into = "PrinterFlags")]
pub enum LeftPrinter {
    #[default]
    Free,
    /// The paper is in mid-form, so only the job's next part may print.
    InMidForm,
    /// For this cause, nothing prints until a person has set the top of form.
    Stopped(String),
}

impl Content {
    /// Whether the server draws it, with no document.
    pub fn is_own_page(self) -> bool {
        matches!(self, Self::TestPage | Self::AlignmentPage)
    }
}

#[derive(Default, Serialize, Deserialize)]
#[serde(default)]
struct ContentFlags {
    is_imposed: bool,
    is_test_page: bool,
    is_alignment_page: bool,
}

impl From<ContentFlags> for Content {
    fn from(flags: ContentFlags) -> Self {
        match flags {
            ContentFlags { is_alignment_page: true, .. } => Self::AlignmentPage,
            ContentFlags { is_test_page: true, .. } => Self::TestPage,
            ContentFlags { is_imposed: true, .. } => Self::ImposedDocument,
            _ => Self::Document,
        }
    }
}

impl From<Content> for ContentFlags {
    fn from(content: Content) -> Self {
        Self {
            is_imposed: content == Content::ImposedDocument,
            is_test_page: content.is_own_page(),
            is_alignment_page: content == Content::AlignmentPage,
        }
    }
}

#[derive(Default, Serialize, Deserialize)]
#[serde(default)]
struct HoldFlags {
    wants_hold: bool,
    is_held_for_stops: bool,
    is_deserted: bool,
}

impl From<HoldFlags> for Hold {
    fn from(flags: HoldFlags) -> Self {
        match flags {
            HoldFlags { is_held_for_stops: true, .. } => Self::ForStops,
            HoldFlags { is_deserted: true, .. } => Self::Deserted,
            HoldFlags { wants_hold: true, .. } => Self::Asked,
            _ => Self::None,
        }
    }
}

impl From<Hold> for HoldFlags {
    fn from(hold: Hold) -> Self {
        Self {
            wants_hold: hold == Hold::Asked,
            is_held_for_stops: hold == Hold::ForStops,
            is_deserted: hold == Hold::Deserted,
        }
    }
}

#[derive(Default, Serialize, Deserialize)]
#[serde(default)]
struct PrinterFlags {
    stops_printer: Option<String>,
    keeps_printer: bool,
}

impl From<PrinterFlags> for LeftPrinter {
    fn from(flags: PrinterFlags) -> Self {
        match flags.stops_printer {
            Some(cause) => Self::Stopped(cause),
            None if flags.keeps_printer => Self::InMidForm,
            None => Self::Free,
        }
    }
}

impl From<LeftPrinter> for PrinterFlags {
    fn from(printer: LeftPrinter) -> Self {
        match printer {
            LeftPrinter::Free => Self::default(),
            LeftPrinter::InMidForm => Self { keeps_printer: true, ..Self::default() },
            LeftPrinter::Stopped(cause) => Self { stops_printer: Some(cause), ..Self::default() },
        }
    }
}
