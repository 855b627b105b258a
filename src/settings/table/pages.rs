//! Options for pages and copies.

use super::parts::{ANY_TEXT, FLAG, option};
use crate::layout::impose::{Border, CellOrder, Orientation};
use crate::settings::spec::Values::{OneOf, Read};
use crate::settings::spec::{Choice, Kinds, Spec};
use crate::settings::values::{self};
use std::ops::RangeInclusive;

pub const PAGE_RANGES: Spec<Vec<RangeInclusive<u64>>> = option(
    &["page-ranges"],
    Kinds::PRINTED,
    "1-",
    Read("pages such as 1-3,5,9-", values::page_ranges),
    "Counts printed pages, after `number-up`.",
);

pub const PAGE_SET: Spec<Option<u64>> = option(
    &["page-set"],
    Kinds::PRINTED,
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
    Kinds::PRINTED,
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
    Kinds::PDF.union(Kinds::PREVIEW),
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
)
.that_matters();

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

pub const PAGE_LABEL: Spec<String> = option(
    &["page-label"],
    Kinds::PDF,
    "",
    Read("any text", ANY_TEXT),
    "Printed at the top and bottom of each form.",
)
.that_matters();

pub const MIRROR: Spec<bool> =
    option(&["mirror"], Kinds::PDF, "false", FLAG, "Swaps left and right.").that_matters();

pub const SIDES: Spec<bool> = option(
    &["sides"],
    Kinds::empty(),
    "one-sided",
    OneOf(&[
        (&["one-sided"], "", false),
        (&["two-sided-long-edge", "two-sided-short-edge"], "", true),
    ]),
    "These printers print on one side only, so anything else gets a note.",
)
.only_a_wish();
