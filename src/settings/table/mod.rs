//! The table of options: each one's names, values, default, documents and help.
//!
//! Takes an option's name and text, and gives its value. The PPDs and the manual are made from the
//! same table, so they cannot disagree with it.

mod forms;
mod pages;
mod paper;
mod parts;
mod pictures;
mod previews;
mod printer;
mod streams;
mod text;

pub use forms::*;
pub use pages::*;
pub use paper::*;
pub use pictures::*;
pub use previews::*;
pub use printer::*;
pub use streams::*;
pub use text::*;

use super::spec::AnySpec;

pub type KnownOption = &'static dyn AnySpec;

/// The headings of the manual, each with its options.
#[rustfmt::skip]
pub const SECTIONS: [(&str, &[KnownOption]); 10] = [
    ("Stops", &[&FORCE]),
    ("Paper", &[&PAGE_SIZE, &INPUT_SLOT, &END_OF_JOB, &FEED_AFTER, &OFFSET_X, &OFFSET_Y]),
    ("Stationery", &[&FORM, &LABELS, &LABEL_TEXT, &LABEL_PITCH, &FIRST_LABEL]),
    ("Text files", &[
        &CPI, &LPI, &PAGE_LEFT, &PAGE_RIGHT, &PAGE_TOP, &PAGE_BOTTOM, &WRAP, &COLUMNS, &PAGE_LINES,
        &PRETTYPRINT, &TYPEFACE, &INPUT_ENCODING, &CARRIAGE_CONTROL, &RECORD_LENGTH, &CONTROL_CODES,
    ]),
    ("PDF and pictures", &[&QUALITY, &PDF_TEXT, &TINTS, &RULES, &PICTURES, &RESOLUTION, &DARKNESS, &SCALING]),
    ("Prepared streams", &[&INPUT_LANGUAGE, &TRANSLATE]),
    ("Receipt printers", &[&CUT, &DRAWER, &RIBBON]),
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

pub fn all() -> impl Iterator<Item = KnownOption> {
    SECTIONS.iter().flat_map(|section| section.1.iter().copied())
}
