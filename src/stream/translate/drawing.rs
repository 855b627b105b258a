//! Draws what has no like on the printer as a fine picture, and reduces that to its dots.

use super::translator::{Adjustment, Adjustments, Translator};
use super::underlines::is_underlined;
use crate::layout::halftone::{Canvas, Reducer, Rendering};
use crate::machine::{Bar, Character, Patch};
use crate::page::Plane;
use crate::printer::{Bitmap, DoubleByte, Grid, Head, Length, Pitch};
use crate::render::CharacterShape;
use crate::render::spots::{self, STROKE_SHARE};
use kurbo::{Rect, Vec2};

/// So many characters that no font has are named.
const MOST_CHANGES: usize = 12;

pub struct Rest<'a> {
    pub characters: Vec<Character>,
    pub patches: Vec<&'a Patch>,
    pub bars: &'a [Bar],
}

struct RestPicture {
    grid: Grid,
    pixels: Bitmap,
}

impl Rest<'_> {
    pub fn planes(
        &self,
        length: Length,
        translator: &Translator,
        changes: &mut Adjustments,
    ) -> Vec<Plane> {
        if self.characters.is_empty() && self.patches.is_empty() && self.bars.is_empty() {
            return Vec::new();
        }
        let model = translator.model;
        let reach = translator.reach();
        let grid = model.grey_grid(translator.picture.quality);
        let pixels = |length: Length, dpi| length.steps(Length::step(dpi)).max(1) as usize;
        let size = (pixels(reach, grid.across), pixels(length, grid.down));
        let mut drawing = RestPicture { grid, pixels: Bitmap::new(size.0, size.1) };
        for bar in self.bars {
            drawing.fill(bar.area());
        }
        for patch in &self.patches {
            drawing.patch(patch, translator.from);
        }
        for mark in &self.characters {
            drawing.character(mark, translator.from, changes);
        }

        let canvas = Canvas::covering(
            model,
            translator.picture.grid(model),
            (reach, length),
            Default::default(),
        );
        let mut reducer =
            Reducer::new(canvas, &translator.picture, grid, size, Rendering::Antialiased);
        let mut ink = vec![0; size.0];
        for row in 0..size.1 {
            ink.fill(0);
            for run in Bitmap::runs(drawing.pixels.row(row)) {
                ink[run].fill(u8::MAX);
            }
            reducer.add_row(&ink);
        }
        reducer.finish().into_page().planes
    }
}

impl RestPicture {
    /// In points. However thin, it takes a pixel.
    fn fill(&mut self, area: Rect) {
        let span = |from: f64, to: f64, dpi: i32, pixels: usize| {
            let [from, to] = [from, to].map(|edge| (edge * f64::from(dpi) / 72.0).round() as isize);
            from.max(0) as usize..(to.max(from + 1).max(0) as usize).min(pixels)
        };
        for y in span(area.y0, area.y1, self.grid.down, self.pixels.height()) {
            for x in span(area.x0, area.x1, self.grid.across, self.pixels.width()) {
                self.pixels.set(x, y);
            }
        }
    }

    fn patch(&mut self, patch: &Patch, head: Head) {
        // A pin's dot is wider than its column. Finer rows than any pin's are of true pixels.
        let is_of_pins = patch.row_step.is_multiple_of(head.pin_pitch());
        let dot = if is_of_pins { head.dot_size().in_points() * STROKE_SHARE } else { 0.0 };
        let [x, y, across, down] =
            [patch.x, patch.y, patch.column_step, patch.row_step].map(Length::in_points);
        for row in 0..patch.dots.height() {
            for run in Bitmap::runs(patch.dots.row(row)) {
                let corner = (x + across * run.start as f64, y + down * row as f64);
                let width = across * (run.len() - 1) as f64 + across.max(dot);
                self.fill(Rect::from_origin_size(corner, (width, down.max(dot))));
            }
        }
    }

    fn character(&mut self, mark: &Character, from: Head, changes: &mut Adjustments) {
        let head = Head::TwentyFour;
        let mut marks = mark.marks;
        if is_underlined(mark) {
            marks[1] = None;
            let y = mark.y + from.pin_pitch() * (from.pins() - 1);
            let height = from.pin_pitch();
            self.fill(
                Bar { x: mark.x, y, width: mark.advance, height, colour: mark.colour }.area(),
            );
        }
        if mark.character == ' ' {
            return;
        }
        let Character { character, face, advance, .. } = *mark;
        let shape = CharacterShape {
            character,
            marks,
            forms: DoubleByte::default(),
            face,
            advance,
            head,
            solid: true,
            headroom: None,
        };
        if !spots::has(&shape) && changes.len() < MOST_CHANGES {
            changes.insert(Adjustment::NoFontFor(character));
        }
        // Large type on a form's first line is lowered, not cropped.
        let baseline = (mark.y + from.baseline()).max(head.baseline().scaled(face.scale()));
        let origin = Vec2::new(mark.x.in_points(), baseline.in_points());
        let spots = spots::spots(&shape);
        // The dots of wide type must still touch.
        let widening =
            if face.proportional { face.scale() } else { face.width.ratio(Pitch::Pica.width()) };
        let size = (spots.diameter * widening.max(1.0), spots.diameter);
        let dots = spots.dots.iter().map(|&middle| Rect::from_center_size(middle, size));
        for area in dots.chain(spots.boxes) {
            self.fill(area + origin);
        }
    }
}
