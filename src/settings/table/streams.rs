//! Options for prepared streams, and for receipt printers.

use super::parts::option;
use crate::plan::{Cut, Drawer};
use crate::printer::Language;
use crate::settings::menus;
use crate::settings::spec::Values::OneOf;
use crate::settings::spec::{Kinds, Spec};
use crate::settings::values::Translate;

pub const INPUT_LANGUAGE: Spec<Option<Language>> = option(
    &["InputLanguage"],
    Kinds::PREPARED.union(Kinds::PREVIEW),
    "Auto",
    OneOf(&[
        (&["Auto"], "Told from the stream", None),
        (&["Epson"], "Epson ESC/P", Some(Language::Epson)),
        (&["IBM"], "IBM Proprinter", Some(Language::Ibm)),
        (&["Microline"], "OKI Microline", Some(Language::Microline)),
        (&["PCL"], "HP PCL", Some(Language::Pcl)),
        (&["ESCPOS"], "ESC/POS, for receipts", Some(Language::EscPos)),
    ]),
    "The [language](languages.md) that a prepared stream is in.",
)
.in_dialog("Printer", "Language of prepared streams", menus::as_listed);

pub const TRANSLATE: Spec<Translate> = option(
    &["Translate"],
    Kinds::PREPARED,
    "Auto",
    OneOf(&[
        (&["Auto"], "If the printer would misprint it", Translate::Auto),
        (&["Always"], "Always, and optimise it", Translate::Always),
        (&["Never"], "Never", Translate::Never),
    ]),
    "Whether a prepared stream is [planned anew](languages.md#translating) for this printer.",
)
.in_dialog("Printer", "Translate prepared streams", menus::as_listed);

pub const CUT: Spec<Cut> = option(
    &["Cut"],
    Kinds::LAID_OUT,
    "Job",
    OneOf(&[
        (&["Job"], "After the job", Cut::Job),
        (&["Page"], "After each page", Cut::Page),
        (&["None"], "Never", Cut::None),
    ]),
    "When a [receipt printer](receipts.md) cuts the paper.",
)
.in_dialog("General", "Cut the paper", menus::with_cutter_and_drawer);

pub const DRAWER: Spec<Drawer> = option(
    &["Drawer"],
    Kinds::LAID_OUT,
    "None",
    OneOf(&[
        (&["None"], "Leave it shut", Drawer::None),
        (&["Before"], "Open before the job", Drawer::Before),
        (&["After"], "Open after the job", Drawer::After),
    ]),
    "When a receipt printer opens its cash drawer.",
)
.in_dialog("General", "Cash drawer", menus::with_cutter_and_drawer);

pub const RIBBON: Spec<bool> = option(
    &["Ribbon"],
    Kinds::LAID_OUT,
    "Black",
    OneOf(&[(&["Black"], "Black", false), (&["BlackRed"], "Black and red", true)]),
    "With `BlackRed`, a receipt printer prints red text in red: in a PDF, in ANSI colour or in a translated stream.",
)
.in_dialog("Printer", "Ribbon", menus::ribbons);
