//! A bar code or a matrix code, as its modules.

use crate::printer::Length;
use kurbo::Rect;

#[derive(Clone, Debug, PartialEq)]
pub struct Code {
    pub area: Rect,
    /// Whether each module is dark, a row at a time. Upright bars are one row, and level ones one
    /// column.
    pub modules: Vec<Vec<bool>>,
    /// Where a picture lies in it, whose modules count as light. It must then keep its size.
    pub emblem: Option<Rect>,
    /// The paper beside it in the document, up to the standard. It is 0 until the code is fitted.
    pub drawn_quiet_modules: f64,
}

impl Code {
    pub fn new(area: Rect, modules: Vec<Vec<bool>>) -> Self {
        Self { area, modules, emblem: None, drawn_quiet_modules: 0.0 }
    }

    pub fn columns(&self) -> usize {
        self.modules.first().map_or(0, Vec::len)
    }

    pub fn rows(&self) -> usize {
        self.modules.len()
    }

    pub fn is_matrix(&self) -> bool {
        self.columns() > 1 && self.rows() > 1
    }

    /// The finest module that scans when it is printed with dots of this size. A single row of
    /// round dots is a little thinner than they are, and a lone dot does not fill a square.
    pub fn finest_module(&self, dot: Length) -> Length {
        let is_stacked = self.area.width() * self.rows() as f64 * 2.0
            < self.area.height() * self.columns() as f64
            || self.area.height() * self.columns() as f64 * 2.0
                < self.area.width() * self.rows() as f64;
        if self.is_matrix() && !is_stacked { dot * 3 / 2 } else { dot * 4 / 5 }
    }

    /// The modules of paper that standards ask for beside it.
    pub fn standard_quiet_modules(&self) -> f64 {
        if self.is_matrix() { 4.0 } else { 10.0 }
    }

    /// Forms that scan well often give less than the standard.
    pub fn least_quiet_modules(&self) -> f64 {
        if self.is_matrix() { 2.0 } else { 6.0 }
    }

    /// Those that it keeps if there is room.
    pub fn quiet_modules(&self) -> f64 {
        self.drawn_quiet_modules.max(self.least_quiet_modules())
    }

    /// The area that it would take with its quiet zone if it were printed over `area`.
    pub fn with_quiet_zone(&self, area: Rect) -> Rect {
        let zone = |length: f64, modules: usize| match modules {
            1 => 0.0,
            _ => self.quiet_modules() * length / modules as f64,
        };
        area.inflate(zone(area.width(), self.columns()), zone(area.height(), self.rows()))
    }
}
