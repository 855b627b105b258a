//! Fields into lines: those of one size in a row, which are set in one kind of type.

use super::frame::Frame;
use super::rooms::Bounded;
use crate::page::Area;
use crate::printer::Length;
use crate::scene::{Letter, are_one_size};

pub struct Line {
    pub frame: Frame,
    /// Never empty.
    pub fields: Vec<Bounded>,
    /// That of its row, which lines of other sizes may share, and with it a pass of the head.
    pub baseline: Length,
    pub cap_height: Length,
}

impl Line {
    pub fn letters(&self) -> impl Iterator<Item = &Letter> {
        self.fields.iter().flat_map(|bounded| &bounded.field.letters)
    }

    pub fn has_bold(&self) -> bool {
        self.letters().any(Letter::is_bold)
    }

    /// Whether none of its characters is known, as on a scan.
    pub fn is_traced(&self) -> bool {
        self.letters().all(|letter| letter.text().is_none())
    }

    pub fn suits_pin_face(&self) -> bool {
        let is_plain =
            |bounded: &Bounded| !bounded.field.is_intricate() && !bounded.field.is_overprinted();
        self.fields.iter().all(is_plain) && !self.is_traced()
    }

    pub fn is_in_column_with(&self, other: &Self) -> bool {
        let shares_columns =
            |ink: &Area| other.fields.iter().any(|theirs| theirs.ink.shares_columns(ink));
        self.frame == other.frame
            && are_one_size(self.cap_height.in_points(), other.cap_height.in_points())
            && self.fields.iter().any(|own| shares_columns(&own.ink))
    }
}

/// `fields` run from the top down, and so do the lines. Those whose baselines are within `spread`
/// share the one halfway between.
pub fn lines(fields: Vec<Bounded>, frame: Frame, spread: Length) -> Vec<Line> {
    let mut rows: Vec<Vec<Bounded>> = Vec::new();
    for field in fields {
        match rows.last_mut().filter(|row| field.baseline - row[0].baseline <= spread) {
            Some(row) => row.push(field),
            None => rows.push(vec![field]),
        }
    }
    let mut lines: Vec<Line> = Vec::new();
    for row in rows {
        let highest = row[0].baseline;
        let lowest = row[row.len() - 1].baseline;
        let middle = highest.midpoint(lowest);
        let spare = (spread - (lowest - highest)) / 2;
        let baseline = row[row.len() / 2].baseline.clamp(middle - spare, middle + spare);
        let first = lines.len();
        for field in row {
            // Ideographs need finer rows than the figures beside them.
            let is_alike = |line: &&mut Line| {
                are_one_size(line.cap_height.in_points(), field.field.cap_height)
                    && line.fields[0].field.is_intricate() == field.field.is_intricate()
            };
            match lines[first..].iter_mut().find(is_alike) {
                Some(line) => line.fields.push(field),
                None => lines.push(Line {
                    frame,
                    baseline,
                    cap_height: field.cap_height,
                    fields: vec![field],
                }),
            }
        }
    }
    lines
}
