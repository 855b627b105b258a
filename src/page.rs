//! A form as it is wanted: positioned text and planes of dots, free of any language.
//!
//! Positions count from the head's first column and the top of form.

use crate::printer::{Bitmap, Length, Style, TimeUse};
use kurbo::Rect;
use serde::{Deserialize, Serialize};
use std::ops::Range;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Page {
    /// From this top of form to the next.
    pub length: Length,
    pub runs: Vec<Run>,
    pub planes: Vec<Plane>,
    /// Where passes must line up with each other. `None` leaves it to be told from the dots.
    pub joins: Option<Vec<Area>>,
    pub tail: Tail,
    /// What it says, a row to a line, in the printer's fonts or in dots.
    pub text: String,
    /// What is in these prints red, if the ribbon has that.
    pub red: Vec<Area>,
    /// Whether its own stream had it cut off.
    pub is_cut: bool,
    /// What its dots show, as far as that is known, to tell where the time goes.
    pub contents: Vec<(TimeUse, Area)>,
}

/// What the blank paper at a page's foot is, where pages do not start at tops of form.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub enum Tail {
    /// The rest of a form, which a roll does without.
    #[default]
    Spare,
    /// Part of a picture that the next page carries on.
    Joins,
    /// The same, and what follows is more of the same page.
    Continues,
    /// Lines that are fed even at the end of a job.
    Kept,
    /// The same, and then a form feed of the document's own.
    FormFeed,
}

impl Page {
    pub fn blank(length: Length) -> Self {
        Self {
            length,
            runs: Vec::new(),
            planes: Vec::new(),
            joins: None,
            tail: Tail::Spare,
            text: String::new(),
            red: Vec::new(),
            is_cut: false,
            contents: Vec::new(),
        }
    }
}

/// Characters of one style in consecutive cells. Runs may overlap, to overprint.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Run {
    /// A multiple of the head's finest column.
    pub x: Length,
    /// The top pin: a multiple of the model's finest feed.
    pub y: Length,
    pub style: Style,
    /// Only characters for which the printer's repertoire has a way, or else only those of its
    /// double-byte font, in a style that is wide.
    pub text: String,
}

impl Run {
    pub fn end(&self) -> Length {
        self.x + self.style.advance() * self.text.chars().count() as i32
    }
}

/// Dots whose rows are a band's pins apart. Finer pictures take several planes, a feed step or
/// two below one another.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Plane {
    /// The first row; the first column is always the head's.
    pub y: Length,
    pub column_step: Length,
    pub row_step: Length,
    pub dots: Bitmap,
    /// Further dots on the same grid.
    pub pieces: Vec<Piece>,
}

impl Plane {
    pub fn new(y: Length, column_step: Length, row_step: Length, dots: Bitmap) -> Self {
        Self { y, column_step, row_step, dots, pieces: Vec::new() }
    }
}

/// Dots that print in one pass, such as a few words. It is no taller than a band.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Piece {
    pub column: usize,
    pub row: usize,
    pub dots: Bitmap,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Area {
    pub left: Length,
    pub top: Length,
    pub right: Length,
    pub bottom: Length,
}

impl Area {
    pub fn new(across: Range<Length>, down: Range<Length>) -> Self {
        Self { left: across.start, top: down.start, right: across.end, bottom: down.end }
    }

    pub fn width(&self) -> Length {
        self.right - self.left
    }

    pub fn height(&self) -> Length {
        self.bottom - self.top
    }

    pub fn union(self, other: Self) -> Self {
        let across = self.left.min(other.left)..self.right.max(other.right);
        Self::new(across, self.top.min(other.top)..self.bottom.max(other.bottom))
    }

    /// With those that follow on from each other across made one.
    pub fn joined(areas: impl Iterator<Item = Self>) -> Vec<Self> {
        let mut joined: Vec<Self> = Vec::new();
        for area in areas {
            match joined.last_mut() {
                Some(last)
                    if (last.top, last.bottom) == (area.top, area.bottom)
                        && (last.left..=last.right).contains(&area.left) =>
                {
                    *last = last.union(area)
                }
                _ => joined.push(area),
            }
        }
        joined
    }

    pub fn holds(&self, x: Length, y: Length) -> bool {
        (self.left..self.right).contains(&x) && (self.top..self.bottom).contains(&y)
    }

    pub fn shares_columns(&self, other: &Self) -> bool {
        self.left < other.right && other.left < self.right
    }

    pub fn shares_rows(&self, other: &Self) -> bool {
        self.top < other.bottom && other.top < self.bottom
    }

    pub fn meets(&self, other: &Self) -> bool {
        self.shares_columns(other) && self.shares_rows(other)
    }
}

/// A scene's distances are in points.
impl From<Rect> for Area {
    fn from(area: Rect) -> Self {
        let [left, top, right, bottom] =
            [area.x0, area.y0, area.x1, area.y1].map(Length::from_points);
        Self { left, top, right, bottom }
    }
}

impl From<Area> for Rect {
    fn from(area: Area) -> Self {
        let [x0, y0, x1, y1] =
            [area.left, area.top, area.right, area.bottom].map(Length::in_points);
        Self { x0, y0, x1, y1 }
    }
}
