//! Options for text files.

use super::parts::{FLAG, TYPED, option};
use crate::input::{ControlCodes, Encoding};
use crate::printer::{Length, Typeface};
use crate::settings::menus;
use crate::settings::spec::Values::{OneOf, Read};
use crate::settings::spec::{Choice, Kinds, Spec};
use crate::settings::values::{self, WantedFont};

pub const CPI: Spec<Option<f64>> = option(
    &["cpi", "Pitch"],
    Kinds::TEXT,
    "Auto",
    Read("Auto or a number from 1 to 100, such as 10, 12 or 17", |value| values::auto_or(value, values::number_to::<100>)),
    "Characters per inch; the nearest that the printer has. 5 to 8.5 are double width. `Auto` is 10, or the largest pitch that fits a wide report.",
)
.in_dialog("Text", "Characters per inch", menus::pitches)
.under_second_name();

pub const LPI: Spec<f64> = option(
    &["lpi", "LineSpacing"],
    Kinds::TEXT,
    "6",
    Read("a number from 1 to 24, such as 6 or 8", values::number_to::<24>),
    "Lines per inch.",
)
.in_dialog("Text", "Lines per inch", menus::line_spacings)
.under_second_name();

const fn margin(names: &'static [&'static str], help: &'static str) -> Spec<Length> {
    let values =
        Read("a length in points; pinfeed's own -o also takes 10mm or 0.5in", values::margin);
    option(names, Kinds::TEXT.union(Kinds::PREVIEW), "0", values, help)
}

pub const PAGE_LEFT: Spec<Length> = margin(
    &["page-left"],
    "The margin from the paper's left edge. `lp` passes on only whole points, and drops a unit.",
);
pub const PAGE_RIGHT: Spec<Length> = margin(&["page-right"], "The same on the right.");
pub const PAGE_TOP: Spec<Length> = margin(&["page-top"], "The same at the top.");
pub const PAGE_BOTTOM: Spec<Length> = margin(&["page-bottom"], "The same at the bottom.");

pub const WRAP: Spec<bool> = option(
    &["wrap"],
    Kinds::TEXT,
    "true",
    FLAG,
    "Long lines wrap at word ends, and without this stop the job.",
);

pub const COLUMNS: Spec<u32> = option(
    &["columns"],
    Kinds::TEXT,
    "1",
    Read("a whole number from 1 to the limit of 20", values::count_to::<20>),
    "Newspaper columns.",
);

pub const PRETTYPRINT: Spec<bool> = option(
    &["prettyprint"],
    Kinds::TEXT,
    "false",
    FLAG,
    "Heads each page with the title and the page number.",
);

const fn face(
    name: &'static [&'static str],
    label: &'static str,
    face: Typeface,
) -> Choice<WantedFont> {
    (name, label, WantedFont::LetterQuality(face))
}

pub const TYPEFACE: Spec<WantedFont> = option(
    &["Typeface"],
    Kinds::TEXT.union(Kinds::TABLE).union(Kinds::PDF),
    "Auto",
    OneOf(&[
        (&["Auto"], "By print quality", WantedFont::ByQuality),
        (&["Draft"], "Draft", WantedFont::Draft),
        face(&["Roman"], "Roman, letter quality", Typeface::Roman),
        face(&["Sans"], "Sans, letter quality", Typeface::Sans),
        face(&["Courier"], "Courier, letter quality", Typeface::Courier),
        face(&["Prestige"], "Prestige, letter quality", Typeface::Prestige),
        face(&["Script"], "Script, letter quality", Typeface::Script),
        face(&["OCRB"], "OCRB, letter quality", Typeface::OcrB),
    ]),
    "The printer's font. A named face is letter quality. `Auto` is draft, and letter quality at High.",
)
.in_dialog("Text", "Typeface", menus::typefaces);

pub const INPUT_ENCODING: Spec<Option<Encoding>> = option(
    &["InputEncoding"],
    TYPED.union(Kinds::PREVIEW),
    "Auto",
    Read("Auto or a name such as UTF-8, windows-1250, GBK, Shift_JIS, 850, Kamenicky or, for EBCDIC, 037, 500, 1047 or 1140", |value| {
        values::auto_or(value, Encoding::named)
    }),
    "The [encoding](text.md#encodings) of files that are not Unicode. `Auto` is that of the printer's double-byte font; without one, such a file stops.",
)
.in_dialog("Text", "Encoding of old files", menus::encodings);

pub const CONTROL_CODES: Spec<ControlCodes> = option(
    &["ControlCodes"],
    TYPED,
    "Auto",
    OneOf(&[
        (&["Auto"], "Obey where found", ControlCodes::Auto),
        (&["Text"], "Never obey, show as text", ControlCodes::Text),
        (&["Printer"], "Send files unchanged", ControlCodes::Printer),
    ]),
    "Whether [printer commands in a file](text.md#files-with-commands-in-them) are obeyed where found, shown as text, or always sent unchanged. A job cannot override a PPD default of `Text`.",
)
.in_dialog("Text", "Printer commands in files", menus::as_listed);

pub const CARRIAGE_CONTROL: Spec<bool> = option(
    &["CarriageControl"],
    Kinds::TEXT,
    "None",
    OneOf(&[(&["None"], "None", false), (&["ASA"], "ASA, in the first column", true)]),
    "Whether the first column of a [host report](text.md#host-reports) moves the paper.",
)
.in_dialog("Text", "Carriage control", menus::as_listed);

pub const RECORD_LENGTH: Spec<Option<u32>> = option(
    &["RecordLength"],
    Kinds::TEXT.union(Kinds::TABLE),
    "None",
    Read("None or a number of bytes from 1 to 32760, such as 133", |value| {
        if value.eq_ignore_ascii_case("none") {
            Some(None)
        } else {
            values::count_to::<32760>(value).map(Some)
        }
    }),
    "Cuts a file that has no line ends into lines.",
);

pub const PAGE_LINES: Spec<Option<u32>> = option(
    &["PageLines"],
    Kinds::TEXT.union(Kinds::PREPARED),
    "None",
    Read("None or a number of lines from 1 to 1000, such as 66", |value| {
        if value.eq_ignore_ascii_case("none") {
            Some(None)
        } else {
            values::count_to::<1000>(value).map(Some)
        }
    }),
    "Each so many lines are a [page](text.md#pages), in a file with no form feeds.",
);
