//! How pages are to be placed on a form.

use crate::printer::Labels;

/// By default, pages run left to right and then down.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct CellOrder {
    pub columns_first: bool,
    pub leftward: bool,
    pub upward: bool,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Scaling {
    /// Moves ink into reach, and shrinks it only if it must.
    #[default]
    Auto,
    None,
    Fit,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Orientation {
    #[default]
    Auto,
    Landscape,
    ReverseLandscape,
    UpsideDown,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Border {
    pub lines: u8,
    pub is_thick: bool,
}

#[derive(Clone, Debug, Default)]
pub struct Imposition {
    pub scaling: Scaling,
    pub orientation: Orientation,
    /// A wide page is never turned unless that is asked for.
    pub stays_upright: bool,
    pub pages_per_form: usize,
    pub labels: Option<Labels>,
    pub cell_order: CellOrder,
    pub border: Border,
    pub label: String,
    pub mirror: bool,
}
