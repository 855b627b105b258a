//! A part of a form, as a person measures it.

use kurbo::{Rect, Size};
use serde::{Deserialize, Serialize};
use std::fmt;

pub const POINTS_IN_A_MILLIMETRE: f64 = 72.0 / 25.4;
/// In millimetres: a ruler tells no more.
const SAME_PLACE: f64 = 0.5;

/// In millimetres from the paper's top left corner. Forms store it, so no field may be renamed.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct PaperArea {
    pub left: f64,
    pub top: f64,
    pub width: f64,
    pub height: f64,
}

/// To a hundredth of a millimetre.
pub fn in_millimetres(points: f64) -> f64 {
    (points / POINTS_IN_A_MILLIMETRE * 100.0).round() / 100.0
}

impl PaperArea {
    pub fn of_points(area: Rect) -> Self {
        let [left, top, width, height] =
            [area.x0, area.y0, area.width(), area.height()].map(in_millimetres);
        Self { left, top, width, height }
    }

    pub fn in_points(self) -> Rect {
        Rect::from_origin_size((self.left, self.top), (self.width, self.height))
            .scale_from_origin(POINTS_IN_A_MILLIMETRE)
    }

    pub fn begins_with(self, other: Self) -> bool {
        (self.left - other.left).abs().max((self.top - other.top).abs()) <= SAME_PLACE
    }

    /// The error says what is wrong with it. `paper` is in points.
    pub fn check(self, paper: Size) -> Result<(), String> {
        if !(self.width > 0.0 && self.height > 0.0) {
            return Err("an area needs a width and a height; give both".into());
        }
        let slack = SAME_PLACE * POINTS_IN_A_MILLIMETRE;
        if !paper.to_rect().inset(slack).contains_rect(self.in_points()) {
            let [width, length] = [paper.width, paper.height].map(in_millimetres);
            return Err(format!(
                "the area of {self} is not all on the paper, which is {width} by {length} mm; measure from its top left corner"
            ));
        }
        Ok(())
    }
}

impl fmt::Display for PaperArea {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let Self { left, top, width, height } = self;
        write!(out, "{width} by {height} mm, {left} from the left and {top} from the top")
    }
}
