//! Commands in true lengths, for languages whose readers keep their own units and fonts.

use super::command::Command;
use crate::printer::{Bitmap, CodePage, LaserType, Length};
use std::fmt;

/// The height of a head's own type.
pub const USUAL_HALF_POINTS: u8 = 21;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Measured {
    /// A character's width, how far it moves the head, and its height.
    Font {
        width: Length,
        advance: Length,
        half_points: u8,
    },
    /// After `Font`, which then gives only the space's width.
    Proportional(LaserType),
    Table(&'static CodePage),
    Spacing(Length),
    /// Leaves the head in its column.
    Feed(Length),
    /// A line feed of this distance.
    EndLine(Length),
    /// From the left margin.
    MoveTo(Length),
    /// From the head's first column, whatever the margins.
    ColumnTo(Length),
    MoveBy(Length),
    /// `None` leaves that side alone.
    Margins {
        left: Option<Length>,
        right: Option<Length>,
    },
    /// From the left margin.
    Tabs(Vec<Length>),
    Stock(Stock),
    /// Moves the baseline on this sheet, to so far from its top or by so much.
    BaselineTo(Length),
    BaselineBy(Length),
    /// As `BaselineBy`, but past the sheet's foot it goes on to the next.
    RowsBy(Length),
    /// Moves all later print right and down on its sheet.
    Registration(Length, Length),
    /// What is printed on each sheet as it leaves.
    Overlay(Vec<Command>),
    Copies(u16),
    /// A form feed that leaves the head in its column.
    NextSheet,
    RememberPlace,
    ReturnToPlace,
    /// Ejects the sheet if anything is on it.
    EndSheet,
    /// Among the characters of a line.
    Dots(Dots),
    /// Makes this column, or else the first, the left edge of the rows that follow.
    BeginRows {
        at_head: bool,
    },
    /// Hangs from the baseline, which then moves down past it.
    Row(Dots),
    /// Hangs from the baseline.
    Rule {
        width: Length,
        height: Length,
    },
    /// A line of its own.
    Code(Code),
    Cut,
    /// Pulses the drawer on this connector.
    Drawer(u8),
}

/// The paper that the stream is for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Stock {
    pub width: Length,
    pub length: Length,
    /// From its left edge to the first column.
    pub left: Length,
    pub first_baseline: Length,
    pub last_baseline: Length,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Dots {
    pub column_step: Length,
    pub row_step: Length,
    pub dots: Bitmap,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Symbology {
    UpcA,
    UpcE,
    Ean13,
    Ean8,
    Code39,
    Interleaved,
    Codabar,
    Code93,
    /// `{` and a letter or a digit choose its sets and functions.
    Code128,
    /// With its level of correction, from 0 to 3.
    Qr(u8),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Code {
    pub symbology: Symbology,
    pub data: Vec<u8>,
    pub module: Length,
    /// Of bars.
    pub height: Length,
    pub has_text_above: bool,
    pub has_text_below: bool,
}

impl fmt::Display for Measured {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let side =
            |margin: &Option<Length>| margin.map_or("as it is".into(), |at| format!("at {at}"));
        match self {
            Self::Font { advance, half_points, .. } => {
                write!(f, "characters {advance} apart, of {} pt", f32::from(*half_points) / 2.0)
            }
            Self::Proportional(face) => {
                write!(f, "proportional type, as wide as {:?}", face.family)
            }
            Self::RowsBy(distance) => write!(f, "move down {distance}, or on to the next page"),
            Self::Registration(right, down) => {
                write!(f, "shift the page {right} right and {down} down")
            }
            Self::Overlay(commands) => write!(f, "an overlay of {} commands", commands.len()),
            Self::Copies(copies) => write!(f, "{copies} of each page"),
            Self::NextSheet => f.write_str("next page"),
            Self::Table(page) => write!(f, "code page {}", page.name),
            Self::Spacing(spacing) => write!(f, "line spacing {spacing}"),
            Self::Feed(distance) => write!(f, "feed {distance}"),
            Self::EndLine(distance) => write!(f, "end the line and feed {distance}"),
            Self::MoveTo(x) => write!(f, "move to {x} from the left margin"),
            Self::ColumnTo(x) => write!(f, "move to {x} from the left"),
            Self::MoveBy(distance) => write!(f, "move right {distance}"),
            Self::Margins { left, right } => {
                write!(f, "left margin {}, right margin {}", side(left), side(right))
            }
            Self::Tabs(stops) => write!(f, "{} tab stops", stops.len()),
            Self::Stock(stock) => {
                write!(
                    f,
                    "paper {} by {}, first line {} down",
                    stock.width, stock.length, stock.first_baseline
                )
            }
            Self::BaselineTo(y) => write!(f, "move to {y} from the top"),
            Self::BaselineBy(distance) => write!(f, "move down {distance}"),
            Self::RememberPlace => f.write_str("remember this place"),
            Self::ReturnToPlace => f.write_str("return to the place last remembered"),
            Self::EndSheet => f.write_str("eject any page begun"),
            Self::Dots(Dots { dots, .. }) => {
                write!(f, "picture of {} by {} dots", dots.width(), dots.height())
            }
            Self::BeginRows { .. } => f.write_str("begin a raster"),
            Self::Row(Dots { dots, .. }) => write!(f, "raster row of {} dots", dots.width()),
            Self::Rule { width, height } => write!(f, "rule {width} by {height}"),
            Self::Code(code) => {
                write!(f, "{:?} code \"{}\"", code.symbology, code.data.escape_ascii())
            }
            Self::Cut => f.write_str("cut the paper"),
            Self::Drawer(connector) => write!(f, "open drawer {}", connector + 1),
        }
    }
}
