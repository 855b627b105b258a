//! Options for PDF and pictures.

use super::parts::option;
use crate::layout::impose::Scaling;
use crate::layout::typeset::{PdfText, Tints};
use crate::printer::{Grid, Quality};
use crate::settings::menus;
use crate::settings::spec::Values::{OneOf, Read};
use crate::settings::spec::{Kinds, Spec};
use crate::settings::values::{self};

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
.only_a_wish()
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
    Kinds::PICTURES,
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
.only_a_wish()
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
    Kinds::PICTURES.union(Kinds::PREVIEW),
    "auto",
    OneOf(&[
        (&["auto", "auto-fit", "false", "no", "off", "0"], "", Scaling::Auto),
        (&["none"], "", Scaling::None),
        (&["fit", "fill", "true", "yes", "on", "1"], "", Scaling::Fit),
    ]),
    "[`auto`](pdf.md#size-and-place) moves a PDF's ink into the head's reach, and shrinks it only if it must. `none` keeps it in place, for pre-printed forms. `fit` scales each page to what the head can reach.",
);
