//! Bit images and rasters into dots on the line.

use super::line::PendingMark;
use super::{Colour, Harm, Machine, Patch, Previous};
use crate::language::{Raster, TiffOp};
use crate::printer::{Bitmap, ImageMode, Length, Quirks, Stroke, TextSpeed};

impl Machine {
    pub(super) fn image(&mut self, number: u8, data: &[u8]) {
        let Some(mode) = ImageMode::numbered(number) else {
            return self
                .lose(format!("bit-image mode {number} does not exist; its data is skipped"));
        };
        if !self.model.modes.contains(&number) {
            let message = format!("the {} may not have bit-image mode {number}", self.model.name);
            self.warnings.add(message, Harm::LackingDots);
        }
        let agm = self.model.rules().has_alternate_graphics && self.panel.alternate_graphics;
        let row_step =
            if agm && mode.pins == 8 { Length::step(60) } else { self.model.row_step(mode) };
        self.print_columns(mode, row_step, Bitmap::from_columns(data, mode.column_bytes()));
    }

    pub(super) fn nine_dot_image(&mut self, number: u8, data: &[u8]) {
        let Some(mode) = ImageMode::numbered(number & 0x0F).filter(|mode| mode.pins == 8) else {
            return self.lose(format!("9-dot mode {number} does not exist; its data is skipped"));
        };
        let all = Bitmap::from_columns(data, 2);
        if self.panel.sixteen_dot {
            return self.print_columns(mode, Length::step(120), all);
        }
        // Manuals disagree on which end of the second byte holds the ninth pin.
        let mut dots = all.rows(0..9);
        for (ninth, last) in dots.row_mut(8).iter_mut().zip(all.row(15)) {
            *ninth |= last;
        }
        self.print_columns(mode, Length::step(72), dots);
    }

    pub(super) fn print_columns(&mut self, mode: ImageMode, row_step: Length, mut dots: Bitmap) {
        if !mode.neighbours && !dots.remove_neighbours().is_blank() {
            self.warn(format!(
                "mode {} cannot print neighbouring dots and drops some",
                mode.number
            ));
        }
        let speed = TextSpeed { inches_per_second: self.model.image_speed(mode), passes: 1 };
        self.print_dots(dots, mode.step(), row_step, speed);
    }

    pub(super) fn raster(&mut self, band: &Raster) {
        if !self.state.graphics_mode && self.model.suffers(Quirks::RASTER_NEEDS_GRAPHICS_MODE) {
            self.warn("ESC . may do nothing until ESC ( G has been sent");
        }
        let mut dots = Bitmap::new(band.columns.into(), band.rows.into());
        let rows = band.data.chunks(dots.width().div_ceil(8).max(1));
        for (y, row) in rows.enumerate() {
            dots.load_row(y, row);
        }
        self.print_raster(dots, raster_step(band.column_step), raster_step(band.row_step));
    }

    fn print_raster(&mut self, dots: Bitmap, column_step: Length, row_step: Length) {
        if column_step == Length::ZERO || row_step == Length::ZERO {
            return self.lose("a raster with no density is skipped");
        }
        let pin_pitch = Length::step(180);
        let has_neighbours =
            column_step < pin_pitch && !dots.clone().remove_neighbours().is_blank();
        let interleaved = if dots.height() > 1 { pin_pitch.steps(row_step).max(1) } else { 1 };
        let passes = interleaved as u8 * (1 + u8::from(has_neighbours));
        let speed = TextSpeed { inches_per_second: self.model.speeds.head / 3.0, passes };
        self.print_dots(dots, column_step, row_step, speed);
    }

    pub(super) fn tiff(&mut self, operation: &TiffOp) {
        let left = self.state.left;
        let tiff = &mut self.state.tiff;
        match *operation {
            TiffOp::Enter { row_step, column_step } => {
                tiff.row_step = raster_step(row_step);
                tiff.column_step = raster_step(column_step);
                tiff.move_unit = tiff.column_step * 8;
            }
            TiffOp::Row(ref bytes) => {
                let column_step = tiff.column_step;
                let row_step = tiff.row_step;
                let mut dots = Bitmap::new(bytes.len() * 8, 1);
                dots.load_row(0, bytes);
                return self.print_raster(dots, column_step, row_step);
            }
            TiffOp::MoveAcross(steps) => {
                self.line.x =
                    (self.line.x + tiff.move_unit * steps.into()).clamp(left, self.state.right);
                return;
            }
            TiffOp::MoveDown(rows) => {
                let distance = tiff.row_step * rows.into();
                self.feed_within_reach(distance);
            }
            TiffOp::Colour(colour) => self.state.colour = Colour::ALL[usize::from(colour)],
            TiffOp::MoveUnit(dots) => tiff.move_unit = tiff.column_step * dots.into(),
            TiffOp::Return | TiffOp::Exit => {}
        }
        self.print_line();
        self.line.x = left;
    }

    pub(super) fn print_dots(
        &mut self,
        mut dots: Bitmap,
        column_step: Length,
        row_step: Length,
        speed: TextSpeed,
    ) {
        let x = self.line.x;
        let room = (self.state.right - self.line.x).steps(column_step).max(0) as usize;
        self.line.x = (x + column_step * dots.width() as i32).min(self.state.right.max(x));
        self.line.previous = Previous::Graphics;
        if dots.inked_columns().is_some_and(|columns| columns.end > room) {
            self.lose("graphics run past the right margin and are cut off there");
            dots = dots.cropped(room);
        }
        if let Some(columns) = dots.inked_columns() {
            let at = |column: usize| x + column_step * column as i32;
            let stroke = Stroke::new(at(columns.start), at(columns.end - 1), speed);
            self.line.furthest = self.line.furthest.max(stroke.right);
            let patch = Patch {
                x,
                y: self.paper.y,
                column_step,
                row_step,
                dots,
                colour: self.state.colour,
            };
            self.add_to_line(stroke, PendingMark::Image(patch));
        }
        if self.model.suffers(Quirks::GRAPHICS_STOP_HEAD) {
            self.print_line();
        }
    }
}

fn raster_step(in_3600ths: u8) -> Length {
    Length::fraction(in_3600ths.into(), 3600)
}
