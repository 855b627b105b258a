//! Obeys the commands that come in true lengths.

use super::state::{MachineState, MeasuredFont, Tabs, UpperTable};
use super::{Bar, Machine};
use crate::language::{Dots, Measured, Stock};
use crate::printer::{Bitmap, LONGEST_FORM, Length, Quirks, TextSpeed, Typeface};
use std::rc::Rc;

/// PCL keeps so many places.
const MOST_PLACES: usize = 20;

/// Pixels no larger than this are drawn as touching.
const LARGEST_PIXEL: Length = Length::step(190);

/// A laser's or a thermal printer's large pixels are solid, so each becomes several small ones.
fn divided(picture: &Dots) -> Option<Dots> {
    let parts = |step: Length| step.ceil_to(LARGEST_PIXEL).steps(LARGEST_PIXEL).max(1) as usize;
    let across = parts(picture.column_step);
    let down = parts(picture.row_step);
    if (across, down) == (1, 1) {
        return None;
    }
    let mut dots = Bitmap::new(picture.dots.width() * across, picture.dots.height() * down);
    for (x, y) in picture.dots.dots() {
        for row in y * down..(y + 1) * down {
            for column in x * across..(x + 1) * across {
                dots.set(column, row);
            }
        }
    }
    Some(Dots {
        column_step: picture.column_step / across as i32,
        row_step: picture.row_step / down as i32,
        dots,
    })
}

impl Machine {
    pub(super) fn obey_measured(&mut self, command: &Measured) {
        let baseline = self.model.head.baseline();
        let state = &mut self.state;
        match *command {
            Measured::Font { width, advance, half_points } => {
                state.font = Some(MeasuredFont { width, advance, half_points, proportional: None });
            }
            Measured::Proportional(face) => {
                state.font =
                    state.font.map(|font| MeasuredFont { proportional: Some(face), ..font });
                state.typeface =
                    if face.family.has_serifs() { Typeface::Roman } else { Typeface::Sans };
            }
            Measured::RowsBy(distance) => self.move_by_rows(distance),
            Measured::Registration(right, down) => {
                self.print_line();
                self.state.registration = (right, down);
            }
            Measured::Overlay(ref commands) => state.overlay = commands[..].into(),
            Measured::Copies(copies) => state.further_copies = copies.saturating_sub(1),
            Measured::NextSheet => {
                self.feed_line(self.state.form_length + self.state.top - self.paper.y)
            }
            Measured::Table(page) => {
                state.tables[1] = UpperTable::Page(Rc::new(page.upper_half()));
                state.table = 1;
            }
            Measured::Spacing(spacing) => state.spacing = spacing,
            Measured::Tabs(ref stops) => state.tabs = Tabs::Distances(stops.clone()),
            Measured::Feed(distance) => self.feed(distance),
            Measured::EndLine(distance) => self.feed_line(distance.min(LONGEST_FORM * 2)),
            Measured::MoveTo(x) => self.move_within_margins(self.state.left + x),
            Measured::ColumnTo(x) => self.place_anywhere(x),
            Measured::MoveBy(distance) => self.place_anywhere(self.line.x + distance),
            Measured::Margins { left, right } => self.set_margins(left, right),
            Measured::Stock(stock) => self.load(stock),
            Measured::BaselineTo(y) => self.move_paper_to(y - baseline),
            Measured::BaselineBy(distance) => self.move_paper_to(self.paper.y + distance),
            Measured::RememberPlace if state.places.len() < MOST_PLACES => {
                state.places.push((self.line.x, self.paper.y))
            }
            Measured::RememberPlace => {}
            Measured::ReturnToPlace => {
                if let Some((x, y)) = state.places.pop() {
                    self.move_paper_to(y);
                    self.line.place_head(x);
                }
            }
            Measured::EndSheet => {
                self.print_line();
                if self.paper.sheet.has_ink() {
                    self.form_feed();
                }
                self.paper.y = self.state.top;
            }
            Measured::Dots(ref dots) => self.measured_dots(dots),
            Measured::BeginRows { at_head } => {
                state.rows_left = if at_head { self.line.x } else { Length::ZERO }
            }
            Measured::Row(ref row) => self.hang_row(row),
            Measured::Rule { width, height } => self.hang_rule(width, height),
            Measured::Code(ref code) => self.code_on_its_line(code),
            Measured::Cut => self.cut(),
            Measured::Drawer(connector) => self.drawer = Some(connector),
        }
    }

    fn place_anywhere(&mut self, x: Length) {
        self.line.place_head(x.clamp(Length::ZERO, self.model.carriage));
    }

    fn set_margins(&mut self, left: Option<Length>, right: Option<Length>) {
        let left = left.unwrap_or(self.state.left);
        let right = right.unwrap_or(self.state.right).min(self.model.carriage);
        if left < Length::ZERO || left >= right {
            return self.warn("margins that leave no room are ignored");
        }
        if self.line.x < left || (self.line.x == self.state.left && self.line.pending.is_empty()) {
            self.line.place_head(left);
        }
        self.state.left = left;
        self.state.right = right;
    }

    fn load(&mut self, stock: Stock) {
        let baseline = self.model.head.baseline();
        let top = (stock.first_baseline - baseline).max(Length::ZERO);
        let is_unmoved = self.paper.y == self.state.top || self.paper.y == Length::ZERO;
        if is_unmoved && self.line.pending.is_empty() && !self.paper.sheet.has_ink() {
            self.paper.y = top;
        }
        self.state.form_length = stock.length;
        self.state.top = top;
        // A line whose baseline is on the last one still prints.
        let bottom = (stock.last_baseline - baseline).max(top) + self.model.head.feed_step();
        self.state.skip = (stock.length - bottom).max(Length::ZERO);
        self.state.stock = Some(stock);
    }

    fn move_by_rows(&mut self, distance: Length) {
        let target = self.paper.y + distance;
        let length = self.state.form_length;
        if target + self.model.head.baseline() <= length {
            return self.move_paper_to(target);
        }
        self.feed(length - self.paper.y);
        self.move_paper_to(target - length);
    }

    /// Comes before a laser's sheet leaves.
    pub(super) fn finish_sheet(&mut self) {
        self.paper.sheet.further_copies = self.state.further_copies;
        let overlay = std::mem::take(&mut self.state.overlay);
        if !overlay.is_empty() {
            let fresh = MachineState::new(&self.model, &self.panel);
            let state = std::mem::replace(&mut self.state, fresh);
            let y = self.paper.y;
            let x = self.line.x;
            self.state.form_length = state.form_length;
            self.state.top = state.top;
            self.paper.y = state.top;
            self.line.place_head(Length::ZERO);
            self.obey_all(&overlay);
            self.print_line();
            self.state = state;
            self.paper.y = y;
            self.line.place_head(x);
        }
        self.state.overlay = overlay;
    }

    /// Shifts the marks of a line as it is printed.
    pub(super) fn registered(&mut self, y: Length) -> Length {
        let (right, down) = self.state.registration;
        if (right, down) == Default::default() {
            return y;
        }
        let count = self.line.pending.len();
        for pending in &mut self.line.pending {
            pending.shift(right);
        }
        let is_on_sheet = (Length::ZERO..self.state.form_length).contains(&(y + down));
        self.line.pending.retain(|pending| is_on_sheet && pending.stroke.left >= Length::ZERO);
        if self.line.pending.len() < count {
            self.lose("print that is shifted to the very edge of the paper is left out");
        }
        y + down
    }

    /// Within the sheet, whatever its margins.
    fn move_paper_to(&mut self, y: Length) {
        self.print_line();
        let lowest = self.state.form_length - self.model.head.baseline();
        self.paper.y = y.min(lowest).max(Length::ZERO);
    }

    pub(super) fn measured_dots(&mut self, picture: &Dots) {
        let has_pins = !self.model.rules().names_its_paper && !self.model.modes.is_empty();
        let divided = (!has_pins).then(|| divided(picture)).flatten();
        let Dots { column_step, row_step, ref dots } = *divided.as_ref().unwrap_or(picture);
        let is_receipt = self.model.rules().is_for_receipts;
        match self.model.image_modes().find(|mode| mode.step() == column_step && is_receipt) {
            Some(mode) => self.print_columns(mode, row_step, dots.clone()),
            None => {
                let speed = TextSpeed { inches_per_second: self.model.speeds.head, passes: 1 };
                self.print_dots(dots.clone(), column_step, row_step, speed);
            }
        }
        if self.model.suffers(Quirks::FEEDS_PAST_EACH_LINE) {
            self.line.height = self.line.height.max(row_step * dots.height() as i32);
        }
    }

    fn hang_row(&mut self, row: &Dots) {
        self.print_line();
        let y = self.paper.y;
        self.paper.y += self.model.head.baseline();
        self.line.place_head(self.state.rows_left);
        self.measured_dots(row);
        self.move_paper_to(y + row.row_step);
        self.line.place_head(self.state.rows_left);
    }

    fn hang_rule(&mut self, width: Length, height: Length) {
        let (right, down) = self.state.registration;
        let x = (self.line.x + right).max(Length::ZERO);
        let y = (self.paper.y + self.model.head.baseline() + down).max(Length::ZERO);
        let stock_width =
            self.state.stock.map_or(self.model.carriage, |stock| stock.width - stock.left * 2);
        let width = width.min(stock_width - x);
        let height = height.min(self.state.form_length - y);
        self.paper.marks += 1;
        if width.min(height) > Length::ZERO && !self.paper.is_overcrowded() {
            self.paper.sheet.bars.push(Bar { x, y, width, height, colour: self.state.colour });
        }
    }

    fn cut(&mut self) {
        self.end_receipt_line();
        if self.paper.y > Length::ZERO {
            self.paper.sheet.is_cut = true;
            self.paper.eject(self.paper.y, self.model.head);
        }
    }
}
