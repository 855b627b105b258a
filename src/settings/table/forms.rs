//! Options for stationery and labels.

use super::parts::{ANY_PAPER, option};
use crate::layout::typeset::KeptRules;
use crate::printer::Length;
use crate::read::table::Template;
use crate::report::Force;
use crate::settings::menus;
use crate::settings::spec::Values::{OneOf, Read};
use crate::settings::spec::{Kinds, Spec};
use crate::settings::values;

const ON_LABELS: Kinds = Kinds::TEXT.union(Kinds::TABLE).union(Kinds::PDF);

fn none_or<T>(value: &str, read: fn(&str) -> Option<T>) -> Option<Option<T>> {
    if value.is_empty() || value.eq_ignore_ascii_case("None") {
        Some(None)
    } else {
        read(value).map(Some)
    }
}

/// Any text is read, so that a wrong name stops the job under CUPS too.
pub const FORM: Spec<Option<String>> = option(
    &["Form"],
    ANY_PAPER,
    "None",
    Read("None, or a name from `pinfeed form list`", |value| {
        none_or(value, |name| Some(name.into()))
    }),
    "A [named form](forms.md): its size, its options and its blank, of which nothing prints.",
);

pub const RULES: Spec<KeptRules> = option(
    &["Rules"],
    Kinds::PICTURES,
    "Print",
    OneOf(&[(&["Print"], "Print all", KeptRules::Print), (&["Level"], "Only level ones", KeptRules::Level), (&["Omit"], "Leave out all", KeptRules::Omit)]),
    "`Level` [leaves out upright rules](pdf.md#without-rules-or-pictures), which take most of the time of a half-empty table.",
)
.in_dialog("Graphics", "Rules", menus::as_listed);

pub const PICTURES: Spec<bool> = option(
    &["Pictures"],
    Kinds::PDF,
    "Print",
    OneOf(&[(&["Print"], "Print", false), (&["Omit"], "Leave out", true)]),
    "`Omit` leaves out photographs and logos. Bar and QR codes always print.",
)
.in_dialog("Graphics", "Pictures", menus::as_listed);

pub const LABELS: Spec<Option<u32>> = option(
    &["Labels"],
    ON_LABELS,
    "None",
    Read("None, or how many stand side by side, up to 16", |value| {
        none_or(value, values::count_to::<16>)
    }),
    "Prints each paragraph, CSV row or PDF page on a [label](labels.md).",
)
.that_matters();

pub const LABEL_PITCH: Spec<Option<Length>> = option(
    &["LabelPitch"],
    ON_LABELS,
    "Auto",
    Read("Auto, or a length such as 3.6in or 92mm", |value| {
        values::auto_or(value, |value| values::length(value).filter(|&pitch| pitch > Length::ZERO))
    }),
    "From one label's left edge to the next's. `Auto` shares the printable width equally.",
);

pub const FIRST_LABEL: Spec<u32> = option(
    &["FirstLabel"],
    ON_LABELS,
    "1",
    Read("a place in the first row, from 1 to 16", values::count_to::<16>),
    "Leaves the labels before it empty.",
)
.that_matters();

pub const LABEL_TEXT: Spec<Option<Template>> = option(
    &["LabelText"],
    Kinds::TEXT,
    "None",
    Read("None, or lines with a table's columns in brackets, such as [First] [Last]|[Street]", |value| {
        none_or(value, Template::read)
    }),
    "A [label's lines](labels.md#labels-from-a-table), from a table's columns. `[1]` is a column by number.",
)
.that_matters();

pub const FORCE: Spec<Force> = option(
    &["Force"],
    Kinds::PRINTED,
    "None",
    Read("None, All, or kinds such as Codes+Cut, from Cut, Damaged, Layout, Paper, Characters, Codes, Language, Options and Repeat", Force::read),
    "Prints in spite of these kinds of [stop](stops.md). `Force` alone is `All`.",
)
.in_dialog("Printer", "Print in spite of", menus::stops);
