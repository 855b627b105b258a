//! One move, as a form keeps it.

use crate::layout::paper_area::{POINTS_IN_A_MILLIMETRE, PaperArea};
use kurbo::{Size, Vec2};
use serde::{Deserialize, Serialize};
use std::fmt;

/// In millimetres. No field may be renamed.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Move {
    /// That of the blank's box, if the area is one.
    pub caption: Option<String>,
    pub right: f64,
    pub down: f64,
    pub area: PaperArea,
}

impl Move {
    /// In points.
    pub fn shift(&self) -> Vec2 {
        Vec2::new(self.right, self.down) * POINTS_IN_A_MILLIMETRE
    }

    /// Boxes that only share a rule do not.
    pub fn shares_room_with(&self, other: &Self) -> bool {
        const SHARED_RULE: f64 = 1.5;
        let [own, theirs] = [self, other].map(|own| own.area.in_points().inset(-SHARED_RULE));
        own.overlaps(theirs)
    }

    /// The error says what is wrong with it. `paper` is in points.
    pub fn check(&self, paper: Size) -> Result<(), String> {
        self.area.check(paper)?;
        let middle = self.area.in_points().center() + self.shift();
        if !paper.to_rect().contains(middle) {
            return Err(format!("{self}, which is off the paper; a minus moves left or up"));
        }
        Ok(())
    }
}

impl fmt::Display for Move {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match &self.caption {
            Some(caption) => write!(out, "the box '{caption}'")?,
            None => write!(out, "the area of {}", self.area)?,
        }
        let across = if self.right < 0.0 { "left" } else { "right" };
        let along = if self.down < 0.0 { "up" } else { "down" };
        write!(out, " goes {} mm {across} and {} mm {along}", self.right.abs(), self.down.abs())
    }
}
