//! Options for the paper.

use super::parts::{ANY_PAPER, option};
use crate::plan::EndOfJob;
use crate::printer::Length;
use crate::settings::menus;
use crate::settings::spec::Values::{OneOf, Read};
use crate::settings::spec::{Kinds, Spec, Values};
use crate::settings::values::{self, PaperSize, PaperSource};

pub const PAGE_SIZE: Spec<PaperSize> = option(
    &["PageSize", "PageRegion"],
    ANY_PAPER,
    "Letter",
    Read("a name such as Letter, A4 or 9.5x11, or Custom.WxH in points, or with in, cm or mm", values::size),
    "The [form](forms.md) that is loaded, tractor strips included. Without it, the command line takes a PDF's or raster's own size.",
)
.implied_by(&["media"])
.in_dialog("General", "Form size", menus::forms);

pub const INPUT_SLOT: Spec<PaperSource> = option(
    &["InputSlot"],
    ANY_PAPER,
    "Tractor",
    OneOf(values::SLOTS),
    "Continuous forms, cut sheets with the model's [top and bottom margins](paper.md#where-the-print-lands), or a [roll](rolls.md). The last four [switch the paper path](paper.md#paper-paths).",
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
    "Where a job [leaves the paper](rolls.md#a-log-printer). `Auto` is a top of form, but for one copy of a prepared stream that is not on a named form.",
)
.in_dialog("Position", "End of a job", menus::with_forms);

pub const FEED_AFTER: Spec<Length> = option(
    &["FeedAfter"],
    Kinds::PRINTED,
    "0mm",
    Read("a length from 0 to 22 in, such as 25mm, 1in or 72 (points)", values::feed),
    "Fed after a job on a roll, to bring its last line to the tear bar.",
)
.in_dialog("Position", "Feed after a job on a roll", menus::feeds)
.or_any_length();

const OFFSET: Values<Length> = Read("a length such as 3mm, -0.1in or 6 (points)", values::length);

pub const OFFSET_X: Spec<Length> =
    option(&["OffsetX"], ANY_PAPER, "0mm", OFFSET, "Moves the print right.")
        .in_dialog("Position", "Move across", menus::offsets_across)
        .or_any_length()
        .that_matters();

pub const OFFSET_Y: Spec<Length> =
    option(&["OffsetY"], ANY_PAPER, "0mm", OFFSET, "Moves the print down.")
        .in_dialog("Position", "Move up or down", menus::offsets_down)
        .or_any_length()
        .that_matters();
