//! Options that say what the printer has.

use super::parts::{ANY_PAPER, FLAG, TYPED, option};
use crate::plan::Direction;
use crate::printer::{DoubleByte, Features};
use crate::settings::menus;
use crate::settings::spec::Values::{OneOf, Read};
use crate::settings::spec::{Kinds, Spec};
use crate::settings::values::{self, CodePages};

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
    "`Auto` prints both ways, but one way where passes [must line up](pdf.md#scans-and-pictures).",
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
.in_dialog("Printer", "Commands", menus::with_forms);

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
