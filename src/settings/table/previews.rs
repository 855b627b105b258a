//! Options for previews.

use super::parts::{ANY_TEXT, FLAG, option};
use crate::language::UpperCodes;
use crate::render::{Format, Stationery};
use crate::settings::spec::Values::{OneOf, Read};
use crate::settings::spec::{Kinds, Spec, Values};
use crate::settings::values::{self};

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
