//! The table of options: each one's names, values, default, documents and help.

use super::menus;
use super::spec::Values::{OneOf, Read};
use super::spec::{About, AnySpec, Choice, Dialog, Kinds, Menu, Spec, Values};
use super::values::{self, CodePages, ControlCodes, Face, Size, Slot};
use crate::command::UpperCodes;
use crate::input::impose::{Border, CellOrder, Orientation, Scaling};
use crate::input::text::Encoding;
use crate::input::typeset::{PdfText, Tints};
use crate::plan::{Direction, EndOfJob};
use crate::printer::{DoubleByte, Features, Grid, Length, Model, Quality, Typeface};
use crate::render::{Format, Stationery};
use std::ops::RangeInclusive;

pub type Entry = &'static dyn AnySpec;

/// The headings of the manual, each with its options.
#[rustfmt::skip]
pub const SECTIONS: [(&str, &[Entry]); 6] = [
    ("Paper", &[&PAGE_SIZE, &INPUT_SLOT, &END_OF_JOB, &FEED_AFTER, &OFFSET_X, &OFFSET_Y]),
    ("Text files", &[
        &CPI, &LPI, &PAGE_LEFT, &PAGE_RIGHT, &PAGE_TOP, &PAGE_BOTTOM, &WRAP, &COLUMNS,
        &PRETTYPRINT, &TYPEFACE, &INPUT_ENCODING, &CARRIAGE_CONTROL, &RECORD_LENGTH, &CONTROL_CODES,
    ]),
    ("PDF and pictures", &[&QUALITY, &PDF_TEXT, &TINTS, &RESOLUTION, &DARKNESS, &SCALING]),
    ("Pages and copies", &[
        &PAGE_RANGES, &PAGE_SET, &COPIES, &COLLATE, &OUTPUT_ORDER, &ORIENTATION, &AUTO_ROTATE,
        &NUMBER_UP, &NUMBER_UP_LAYOUT, &PAGE_BORDER, &PAGE_LABEL, &MIRROR, &SIDES,
    ]),
    ("Printer", &[&CODE_PAGES, &DOUBLE_BYTE, &DIRECTION, &LACKS, &OPTIMISE, &EMULATION, &SYSLOG]),
    ("Previews", &[
        &FORMAT, &LOOK, &PNG_RESOLUTION, &STATIONERY, &BACKGROUND, &BACKGROUND_PAGE, &BLANK_FORMS,
        &PANEL_CODE_PAGE, &AUTO_CR, &AUTO_LF, &AGM, &DATA_BITS, &LINE_END,
    ]),
];

pub fn all() -> impl Iterator<Item = Entry> {
    SECTIONS.iter().flat_map(|section| section.1.iter().copied())
}

const fn option<T>(
    names: &'static [&'static str],
    applies: Kinds,
    default: &'static str,
    values: Values<T>,
    help: &'static str,
) -> Spec<T> {
    Spec { about: About { names, implied_by: &[], applies, default, help, dialog: None }, values }
}

impl<T> Spec<T> {
    const fn implied_by(mut self, names: &'static [&'static str]) -> Self {
        self.about.implied_by = names;
        self
    }

    const fn in_dialog(
        mut self,
        group: &'static str,
        label: &'static str,
        menu: fn(&Model, Menu) -> Menu,
    ) -> Self {
        self.about.dialog = Some(Dialog { name: None, group, label, menu, takes_length: false });
        self
    }

    /// For options whose own name CUPS would treat specially in a PPD.
    const fn under_second_name(mut self) -> Self {
        if let Some(dialog) = &mut self.about.dialog {
            dialog.name = Some(self.about.names[1]);
        }
        self
    }

    const fn or_any_length(mut self) -> Self {
        if let Some(dialog) = &mut self.about.dialog {
            dialog.takes_length = true;
        }
        self
    }
}

const NO: &[&str] = &["false", "no", "off", "0"];
const YES: &[&str] = &["true", "yes", "on", "1"];
const FLAG: Values<bool> = OneOf(&[(NO, "", false), (YES, "", true)]);
const ANY_PAPER: Kinds = Kinds::PRINTED.union(Kinds::PREVIEW);
const TYPED: Kinds = Kinds::TEXT.union(Kinds::PREPARED);

pub const PAGE_SIZE: Spec<Size> = option(
    &["PageSize", "PageRegion"],
    ANY_PAPER,
    "Letter",
    Read("a name such as Letter, A4 or 9.5x11, or Custom.WxH in points, or with in, cm or mm", values::size),
    "The [form](forms.md) that is loaded, tractor strips included. Without it, the command line takes a PDF's or raster's own size.",
)
.implied_by(&["media"])
.in_dialog("General", "Form size", menus::forms);

pub const INPUT_SLOT: Spec<Slot> = option(
    &["InputSlot"],
    ANY_PAPER,
    "Tractor",
    OneOf(values::SLOTS),
    "Continuous forms, cut sheets with the model's [top and bottom margins](forms.md#where-the-print-lands), or a [roll](rolls.md). The last four [switch the paper path](forms.md#paper-paths).",
)
.in_dialog("General", "Paper feed", menus::slots);

pub const END_OF_JOB: Spec<EndOfJob> = option(
    &["EndOfJob"],
    Kinds::PRINTED,
    "Auto",
    OneOf(&[
        (&["Auto"], "Top of form, unless the job has commands", EndOfJob::Auto),
        (&["FormFeed"], "Always top of form", EndOfJob::FormFeed),
        (&["Stay"], "After the last line", EndOfJob::Stay),
    ]),
    "Where a job [leaves the paper](rolls.md#a-log-printer). `Auto` is a top of form, but adds nothing to a prepared stream.",
)
.in_dialog("Position", "End of a job", menus::as_listed);

pub const FEED_AFTER: Spec<Length> = option(
    &["FeedAfter"],
    Kinds::PRINTED,
    "0mm",
    Read("a length from 0 to 22 in, such as 25mm, 1in or 72 (points)", values::feed),
    "Fed after a job on a roll, to bring its last line to the tear bar.",
)
.in_dialog("Position", "Feed after a job on a roll", menus::feeds)
.or_any_length();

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
    Kinds::TEXT,
    "None",
    Read("None or a number of bytes from 1 to 32760, such as 133", |value| {
        match value.eq_ignore_ascii_case("none") {
            true => Some(None),
            false => values::count_to::<32760>(value).map(Some),
        }
    }),
    "Cuts a file that has no line ends into lines.",
);

const OFFSET: Values<Length> = Read("a length such as 3mm, -0.1in or 6 (points)", values::length);

pub const OFFSET_X: Spec<Length> =
    option(&["OffsetX"], Kinds::LAID_OUT, "0mm", OFFSET, "Moves the print right.")
        .in_dialog("Position", "Move across", menus::offsets_across)
        .or_any_length();

pub const OFFSET_Y: Spec<Length> =
    option(&["OffsetY"], Kinds::LAID_OUT, "0mm", OFFSET, "Moves the print down.")
        .in_dialog("Position", "Move up or down", menus::offsets_down)
        .or_any_length();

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
    option(names, Kinds::TEXT, "0", values, help)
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
    "Long lines wrap at word ends, or are cut with a warning.",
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

const fn face(name: &'static [&'static str], label: &'static str, face: Typeface) -> Choice<Face> {
    (name, label, Face::LetterQuality(face))
}

pub const TYPEFACE: Spec<Face> = option(
    &["Typeface"],
    Kinds::TEXT.union(Kinds::PDF),
    "Auto",
    OneOf(&[
        (&["Auto"], "By print quality", Face::ByQuality),
        (&["Draft"], "Draft", Face::Draft),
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
    TYPED,
    "Auto",
    Read("Auto or a name such as UTF-8, windows-1250, GBK, Shift_JIS, 850, Kamenicky or, for EBCDIC, 037, 500, 1047 or 1140", |value| {
        values::auto_or(value, Encoding::named)
    }),
    "The [encoding](text.md#encodings) of files that are not Unicode.",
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

pub const QUALITY: Spec<Quality> = option(
    &["cupsPrintQuality", "print-quality"],
    Kinds::LAID_OUT,
    "Normal",
    OneOf(&[
        (&["Draft", "3"], "Draft", Quality::Draft),
        (&["Normal", "4"], "Normal", Quality::Normal),
        (&["High", "5"], "High", Quality::High),
    ]),
    "Chooses how a [PDF](pdf.md) is set, the [resolution](graphics.md), and the `Auto` of other options. `lp` needs a number after `print-quality`.",
)
.in_dialog("General", "Print quality", menus::as_listed);

pub const PDF_TEXT: Spec<PdfText> = option(
    &["PdfText"],
    Kinds::PDF,
    "Auto",
    OneOf(&[
        (&["Auto"], "By print quality", PdfText::Auto),
        (&["Printer"], "Printer fonts", PdfText::Printer),
        (&["Graphics"], "Never printer fonts", PdfText::Graphics),
    ]),
    "Whether a PDF's text is set in [the printer's fonts](pdf.md#the-printers-fonts): where that is faster, wherever they fit, or never.",
)
.in_dialog("Graphics", "Text in PDF", menus::as_listed);

pub const TINTS: Spec<Tints> = option(
    &["Tints"],
    Kinds::PDF,
    "Auto",
    OneOf(&[
        (&["Auto"], "Leave out behind text", Tints::Auto),
        (&["Print"], "Print all", Tints::Print),
        (&["Omit"], "Leave out all", Tints::Omit),
    ]),
    "Which [flat panels of colour](pdf.md#tints) are printed.",
)
.in_dialog("Graphics", "Tinted panels", menus::as_listed);

pub const RESOLUTION: Spec<Option<Grid>> = option(
    &["Resolution", "PrinterResolution"],
    Kinds::PICTURES,
    "Auto",
    Read("Auto or a grid such as 120x72dpi", |value| values::auto_or(value, values::grid)),
    "Prints the page as drawn, on this grid in the place of the quality's.",
)
.in_dialog("Graphics", "Resolution", menus::grids)
.under_second_name();

pub const DARKNESS: Spec<i32> = option(
    &["Darkness"],
    Kinds::PICTURES,
    "Normal",
    OneOf(&[
        (&["Lighter"], "Lighter", -2),
        (&["Light"], "Light", -1),
        (&["Normal"], "Normal", 0),
        (&["Dark"], "Dark", 1),
        (&["Darker"], "Darker", 2),
    ]),
    "The weight of strokes and tints.",
)
.in_dialog("Graphics", "Darkness", menus::as_listed);

pub const SCALING: Spec<Scaling> = option(
    &["print-scaling", "fit-to-page", "fitplot"],
    Kinds::PICTURES,
    "auto",
    OneOf(&[
        (&["auto", "auto-fit", "false", "no", "off", "0"], "", Scaling::Auto),
        (&["none"], "", Scaling::None),
        (&["fit", "fill", "true", "yes", "on", "1"], "", Scaling::Fit),
    ]),
    "[`auto`](pdf.md#size-and-place) moves a PDF's ink into the head's reach, and shrinks it only if it must. `none` keeps it in place, for pre-printed forms. `fit` scales each page to what the head can reach.",
);

pub const PAGE_RANGES: Spec<Vec<RangeInclusive<u64>>> = option(
    &["page-ranges"],
    Kinds::LAID_OUT,
    "1-",
    Read("pages such as 1-3,5,9-", values::page_ranges),
    "Counts printed pages, after `number-up`.",
);

pub const PAGE_SET: Spec<Option<u64>> = option(
    &["page-set"],
    Kinds::LAID_OUT,
    "all",
    OneOf(&[(&["all"], "", None), (&["odd"], "", Some(1)), (&["even"], "", Some(0))]),
    "Prints every other page.",
);

pub const COPIES: Spec<u32> = option(
    &["copies"],
    Kinds::PRINTED,
    "1",
    Read("a whole number from 1 to the limit of 9999", values::count_to::<9999>),
    "With `lp`, use `-n`.",
);

pub const COLLATE: Spec<bool> = option(
    &["collate"],
    Kinds::PRINTED,
    "false",
    OneOf(&[
        (&["false", "no", "off", "0", "uncollated", "separate-documents-uncollated-copies"], "", false),
        (&["true", "yes", "on", "1", "collated", "separate-documents-collated-copies", "single-document", "single-document-new-sheet"], "", true),
    ]),
    "Prints each copy whole, and not each page several times. Prepared streams are always collated.",
)
.implied_by(&["sheet-collate", "multiple-document-handling"]);

pub const OUTPUT_ORDER: Spec<bool> = option(
    &["outputorder"],
    Kinds::LAID_OUT,
    "normal",
    OneOf(&[
        (
            &[
                "normal",
                "same-order",
                "same-order-face-down",
                "same-order-face-up",
                "system-specified",
            ],
            "",
            false,
        ),
        (
            &["reverse", "reverse-order", "reverse-order-face-down", "reverse-order-face-up"],
            "",
            true,
        ),
    ]),
    "Prints the last page first.",
)
.implied_by(&["page-delivery"]);

pub const ORIENTATION: Spec<Orientation> = option(
    &["landscape"],
    Kinds::PDF,
    "false",
    OneOf(&[
        (&["false", "no", "off", "0", "3", "7", "portrait", "none"], "", Orientation::Auto),
        (&["true", "yes", "on", "1", "4", "landscape"], "", Orientation::Landscape),
        (&["reverse-landscape", "5"], "", Orientation::ReverseLandscape),
        (&["reverse-portrait", "6"], "", Orientation::UpsideDown),
    ]),
    "Lays each page's top along the paper's long edge. A form that is already wide stays upright.",
)
.implied_by(&["orientation-requested"]);

pub const AUTO_ROTATE: Spec<bool> = option(
    &["pdfAutoRotate"],
    Kinds::PDF,
    "true",
    FLAG,
    "Turns a page that does not fit, if that helps.",
);

pub const NUMBER_UP: Spec<u32> = option(
    &["number-up"],
    Kinds::PDF,
    "1",
    Read("a whole number from 1 to the limit of 16", values::count_to::<16>),
    "Pages on each form.",
);

const fn cells(
    name: &'static [&'static str],
    columns_first: bool,
    leftward: bool,
    upward: bool,
) -> Choice<CellOrder> {
    (name, "", CellOrder { columns_first, leftward, upward })
}

pub const NUMBER_UP_LAYOUT: Spec<CellOrder> = option(
    &["number-up-layout"],
    Kinds::PDF,
    "lrtb",
    OneOf(&[
        cells(&["lrtb"], false, false, false),
        cells(&["lrbt"], false, false, true),
        cells(&["rltb"], false, true, false),
        cells(&["rlbt"], false, true, true),
        cells(&["tblr"], true, false, false),
        cells(&["tbrl"], true, true, false),
        cells(&["btlr"], true, false, true),
        cells(&["btrl"], true, true, true),
    ]),
    "Their order: `lrtb` is left to right, then top to bottom.",
);

pub const PAGE_BORDER: Spec<Border> = option(
    &["page-border"],
    Kinds::PDF,
    "none",
    OneOf(&[
        (&["none"], "", Border { lines: 0, is_thick: false }),
        (&["single"], "", Border { lines: 1, is_thick: false }),
        (&["single-thick"], "", Border { lines: 1, is_thick: true }),
        (&["double"], "", Border { lines: 2, is_thick: false }),
        (&["double-thick"], "", Border { lines: 2, is_thick: true }),
    ]),
    "A frame round each page.",
);

const ANY_TEXT: fn(&str) -> Option<String> = |value| Some(value.into());

pub const PAGE_LABEL: Spec<String> = option(
    &["page-label"],
    Kinds::PDF,
    "",
    Read("any text", ANY_TEXT),
    "Printed at the top and bottom of each form.",
);

pub const MIRROR: Spec<bool> =
    option(&["mirror"], Kinds::PDF, "false", FLAG, "Swaps left and right.");

pub const SIDES: Spec<bool> = option(
    &["sides"],
    Kinds::empty(),
    "one-sided",
    OneOf(&[
        (&["one-sided"], "", false),
        (&["two-sided-long-edge", "two-sided-short-edge"], "", true),
    ]),
    "These printers print on one side only, so anything else gets a warning.",
);

pub const CODE_PAGES: Spec<CodePages> = option(
    &["CodePages"],
    Kinds::PRINTED.difference(Kinds::RASTER),
    "Standard",
    Read("Standard, None, All or a list such as 852+866", values::code_pages),
    "The code pages that this unit holds beyond those that every unit has. Where a job cannot select one, name the one set on the panel.",
)
.in_dialog("Printer", "Code page in the printer", menus::code_pages);

pub const DOUBLE_BYTE: Spec<Option<DoubleByte>> = option(
    &["DoubleByte"],
    TYPED.union(Kinds::PREVIEW),
    "None",
    OneOf(&[
        (&["None"], "None", None),
        (&["GB"], "Simplified Chinese, GB", Some(DoubleByte::Gb)),
        (&["Big5"], "Traditional Chinese, Big5", Some(DoubleByte::Big5)),
        (&["JIS"], "Japanese, JIS", Some(DoubleByte::Jis)),
        (&["KS"], "Korean, KS", Some(DoubleByte::Ks)),
    ]),
    "The [double-byte font](scripts.md#printers-with-their-own-font) that a 24-pin ESC/P unit holds.",
)
.in_dialog("Printer", "Double-byte font in the printer", menus::double_byte_fonts);

pub const DIRECTION: Spec<Option<Direction>> = option(
    &["Direction"],
    Kinds::LAID_OUT,
    "Auto",
    OneOf(&[
        (&["Auto"], "One way where it shows", None),
        (&["Bidirectional"], "Both ways, fastest", Some(Direction::BothWays)),
        (&["Unidirectional"], "One way, best aligned", Some(Direction::OneWay)),
    ]),
    "`Auto` prints both ways, but one way where passes [must line up](pdf.md#where-the-time-goes).",
)
.in_dialog("Printer", "Print direction", menus::as_listed);

pub const LACKS: Spec<Features> = option(
    &["Lacks"],
    Kinds::LAID_OUT,
    "None",
    Read(
        "None or a list such as Tabs+15cpi, from AbsoluteMove, RelativeMove, Tabs, Margin, VerticalTabs, FineFeed, ESCP2, MasterSelect, Italic, Spacing, LetterQuality, 15cpi and 20cpi",
        values::features,
    ),
    "Commands that the [test page](queues.md#the-test-page) shows this unit to lack. They are not sent.",
);

pub const OPTIMISE: Spec<bool> = option(
    &["Optimise", "Optimize"],
    Kinds::LAID_OUT,
    "True",
    OneOf(&[(&["True", "yes", "on", "1"], "Optimised", true), (&["False", "no", "off", "0"], "Plainest, for doubtful clones", false)]),
    "Off, only CR, LF, FF, spaces, fine feeds and whole bands of graphics place the ink. For doubtful clones.",
)
.in_dialog("Printer", "Commands", menus::as_listed);

pub const EMULATION: Spec<bool> = option(
    &["Emulation"],
    ANY_PAPER,
    "XLIII",
    OneOf(&[(&["XLIII"], "Proprinter XL III", false), (&["2381"], "2381 Plus", true)]),
    "The S828's IBM emulation, as set on its panel. Both are sent the same commands; it changes the preview.",
)
.in_dialog("Printer", "Emulation on the panel", menus::emulations);

pub const SYSLOG: Spec<bool> = option(
    &["Syslog"],
    ANY_PAPER,
    "false",
    FLAG,
    "Copies messages to the local syslog, as `--syslog` does.",
);

const fn for_previews<T>(
    names: &'static [&'static str],
    default: &'static str,
    values: Values<T>,
    help: &'static str,
) -> Spec<T> {
    option(names, Kinds::PREVIEW, default, values, help)
}

pub const FORMAT: Spec<Format> = for_previews(
    &["Format"],
    "pdf",
    OneOf(&[
        (&["pdf"], "", Format::Pdf),
        (&["png"], "", Format::Png),
        (&["svg"], "", Format::Svg),
        (&["txt"], "", Format::Text),
    ]),
    "Taken from the name after `--output` if not given.",
);

pub const LOOK: Spec<bool> = for_previews(
    &["Look"],
    "Dots",
    OneOf(&[(&["Dots"], "", false), (&["Clean"], "", true)]),
    "Text as the pins would print it, or in outline fonts on the same cells.",
);

pub const PNG_RESOLUTION: Spec<u32> = for_previews(
    &["Resolution", "PrinterResolution"],
    "200",
    Read("dots per inch from 10 to the limit of 1200", |value| {
        let grid = values::grid(value).filter(|grid| grid.across == grid.down)?;
        (10..=1200).contains(&grid.across).then_some(grid.across as u32)
    }),
    "Pixels per inch of a PNG.",
);

pub const STATIONERY: Spec<Stationery> = for_previews(
    &["Stationery"],
    "Plain",
    OneOf(&[
        (&["Plain"], "", Stationery::Plain),
        (&["Fanfold"], "", Stationery::Fanfold),
        (&["GreenBar"], "", Stationery::GreenBar),
    ]),
    "Draws tractor holes, and green bars.",
);

pub const BACKGROUND: Spec<String> = for_previews(
    &["Background"],
    "",
    Read("a PNG, JPEG or PDF file", ANY_TEXT),
    "A pre-printed form to lay underneath. A picture is scaled to the paper's width.",
);

pub const BACKGROUND_PAGE: Spec<u32> = for_previews(
    &["BackgroundPage"],
    "1",
    Read("a whole number from 1 to the limit of 9999", values::count_to::<9999>),
    "The page of a PDF to use for that.",
);

pub const BLANK_FORMS: Spec<bool> = for_previews(
    &["BlankForms"],
    "Drop",
    OneOf(&[(&["Drop"], "", false), (&["Keep"], "", true)]),
    "Blank forms at the start and end. A preview queue keeps them.",
);

pub const PANEL_CODE_PAGE: Spec<String> = for_previews(
    &["CodePage"],
    "437",
    Read("a code page's name, or a table's file", ANY_TEXT),
    "The [code page](preview.md#detection) on the printer's panel.",
);

pub const AUTO_CR: Spec<bool> =
    for_previews(&["AutoCR"], "false", FLAG, "IBM: each feed also returns the carriage.");
pub const AUTO_LF: Spec<bool> =
    for_previews(&["AutoLF"], "false", FLAG, "Each CR also feeds a line.");
pub const AGM: Spec<bool> =
    for_previews(&["AGM"], "false", FLAG, "IBM 24-pin: Alternate Graphics Mode.");

pub const DATA_BITS: Spec<Option<UpperCodes>> = for_previews(
    &["DataBits"],
    "8",
    OneOf(&[(&["8"], "", None), (&["7"], "", Some(UpperCodes::SevenBit))]),
    "With 7, the top bit of text and control codes is ignored.",
);

pub const LINE_END: Spec<Option<UpperCodes>> = for_previews(
    &["LineEnd"],
    "Standard",
    OneOf(&[(&["Standard"], "", None), (&["Atari"], "", Some(UpperCodes::Atari))]),
    "With `Atari`, byte 0x9B ends a line.",
);
