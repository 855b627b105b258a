//! What `Measured` commands carry, in true lengths.

use crate::printer::{Bitmap, Length};

/// The height of a head's own type.
pub const USUAL_HALF_POINTS: u8 = 21;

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
pub struct CodeToPrint {
    pub symbology: Symbology,
    pub data: Vec<u8>,
    pub module: Length,
    /// Of bars.
    pub height: Length,
    pub has_text_above: bool,
    pub has_text_below: bool,
}
