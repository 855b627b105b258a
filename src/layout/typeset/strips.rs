//! Cuts a page into the strips that the head crosses, each with the ink that is not type.

use super::lines::Line;
use super::seconds::Stretch;
use crate::page::Area;
use crate::printer::{Length, Model, TextSpeed};
use crate::scene::{Heading, THICKEST_RULE};
use kurbo::Rect;
use std::ops::Range;

/// Sideways type is priced for this many bands at once, since they are much alike.
const BANDS_TOGETHER: i32 = 4;

/// Paper that the head crosses in one pass, if the type allows.
pub struct Strip {
    pub down: Range<Length>,
    pub lines: Vec<usize>,
    /// The rules, codes and pictures that its pass prints too.
    pub others: Vec<Stretch>,
    pub bands: i32,
}

fn down_the_page(line: &Line) -> Range<Length> {
    let areas = line.fields.iter().map(|bounded| line.frame.on_page(bounded.ink));
    let all = areas.reduce(Area::union).unwrap_or_default();
    all.top..all.bottom
}

impl Strip {
    fn new(down: Range<Length>, bands: i32, others: &[Rect], model: &Model) -> Self {
        let band = model.head.pin_pitch() * (model.head.band_pins() - 1) + model.head.dot_size();
        // A rule's dots fit any mode, and a picture's take the finest.
        let stretch = |area: Area, slowing: f64| Stretch {
            left: area.left,
            right: area.right,
            speed: TextSpeed { inches_per_second: model.speeds.head / slowing, passes: 1 },
            is_text: false,
        };
        let mut stretches = Vec::new();
        let mut ruled: Option<Area> = None;
        for other in others {
            let area = Area::from(*other);
            let is_printed = if other.height() > THICKEST_RULE {
                area.top < down.end && down.start < area.bottom
            } else {
                area.bottom.max(down.end) - area.top.min(down.start) <= band
            };
            if is_printed && other.size().min_side() > THICKEST_RULE {
                stretches.push(stretch(area, 2.0));
            } else if is_printed {
                ruled = Some(ruled.map_or(area, |ruled| ruled.union(area)));
            }
        }
        stretches.extend(ruled.map(|area| stretch(area, 1.0)));
        Self { down, lines: Vec::new(), others: stretches, bands }
    }
}

/// A strip for each row of level type, and for each few bands that sideways type runs through.
/// With them, those that each line lies in.
pub fn strips(lines: &[Line], others: &[Rect], model: &Model) -> (Vec<Strip>, Vec<Range<usize>>) {
    let height = model.head.pin_pitch() * model.head.band_pins() * BANDS_TOGETHER;
    let strip_at = |y: Length| y.steps(height).max(0) as usize;
    let sideways = lines.iter().filter(|line| line.frame.heading.is_sideways());
    let count = sideways.map(|line| strip_at(down_the_page(line).end) + 1).max().unwrap_or(0);
    let mut strips = Vec::new();
    for at in 0..count as i32 {
        strips.push(Strip::new(height * at..height * (at + 1), BANDS_TOGETHER, others, model));
    }
    let mut of_lines = Vec::new();
    let mut last_row: Option<(Heading, Length)> = None;
    for (number, line) in lines.iter().enumerate() {
        let down = down_the_page(line);
        let own = if line.frame.heading.is_sideways() {
            strip_at(down.start).min(count - 1)..strip_at(down.end) + 1
        } else {
            let row = (line.frame.heading, line.baseline);
            if last_row.replace(row) != Some(row) {
                strips.push(Strip::new(down, 1, others, model));
            }
            strips.len() - 1..strips.len()
        };
        for strip in &mut strips[own.clone()] {
            strip.lines.push(number);
        }
        of_lines.push(own);
    }
    (strips, of_lines)
}
