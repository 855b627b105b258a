//! Bar and QR codes that a printer draws by itself.

use super::clock::StrokeKind;
use super::symbols::{POSTNET, modules, symbol};
use super::{Bar, Character, Face, Machine};
use crate::language::{BarCode, CodeToPrint, Dots};
use crate::printer::{Length, Stroke, TextSpeed};

impl Machine {
    pub(super) fn bar_code(&mut self, code: &BarCode) {
        let Some((modules, caption)) = symbol(code) else {
            return self.lose("a bar code with data that its symbology cannot hold is not printed");
        };
        let head = self.model.head;
        let (module, trim, height) = match code.symbology {
            POSTNET => (Length::step(45), Length::ZERO, Length::step(8)),
            _ => (
                Length::fraction(code.module.clamp(2, 5).into(), head.pick(120, 180)),
                head.finest_column() * code.space_trim.clamp(-3, 3).into(),
                (head.pin_pitch() * code.height.into()).clamp(Length::step(4), Length::inches(22)),
            ),
        };
        let mut bars = Vec::new();
        let mut x = self.line.x;
        for run in modules.chunk_by(|a, b| a == b) {
            let width = module * run.len() as i32;
            // A short POSTNET bar stands on the same line as the tall ones.
            let missing = if run[0] == 2 { height - Length::step(20) } else { Length::ZERO };
            if run[0] == 0 {
                x += trim;
            } else {
                bars.push(Bar {
                    x,
                    y: self.paper.y + missing,
                    width,
                    height: height - missing,
                    colour: self.state.colour,
                });
            }
            x += width;
        }
        if x > self.state.right {
            return self.lose("a bar code that would cross the right margin is not printed");
        }
        self.paper.marks += bars.len() + caption.len();
        if self.paper.is_overcrowded() {
            return;
        }
        self.paper.sheet.bars.extend(bars);
        if code.flags & 2 == 0 && code.symbology != POSTNET {
            self.caption(&caption, x - self.line.x, self.paper.y + height + Length::points(2));
        }
        let passes = height.ceil_to(Length::step(9)).steps(Length::step(9)) as u8;
        let speed = TextSpeed { inches_per_second: self.model.speeds.head / 3.0, passes };
        let stroke = Stroke::new(self.line.x, x, speed);
        self.clock.strike(&self.model, StrokeKind::Graphics(self.paper.y), &stroke, true);
        self.clock.stop_head(&self.model);
    }

    /// With any text above and below it, aligned as a line is.
    pub(super) fn code_on_its_line(&mut self, code: &CodeToPrint) {
        let Some((dots, caption)) = modules(code) else {
            return self.lose("a code whose data its symbology cannot hold is not printed");
        };
        self.end_receipt_line();
        let is_matrix = dots.height() > 1;
        let module = code.module.min((self.state.right - self.state.left) / dots.width() as i32);
        let row_step = if is_matrix { module } else { code.height };
        let quiet_zone = if is_matrix { module * 2 } else { Length::ZERO };
        if code.has_text_above {
            self.caption_line(&caption);
        }
        self.feed(quiet_zone);
        self.measured_dots(&Dots { column_step: module, row_step, dots });
        self.feed_line(Length::ZERO);
        self.feed(quiet_zone);
        if code.has_text_below {
            self.feed(Length::points(2));
            self.caption_line(&caption);
        }
    }

    fn caption_line(&mut self, text: &str) {
        for code in text.bytes().filter(|code| (b' '..=b'~').contains(code)) {
            self.receive(code, false);
        }
        self.feed_line(Length::ZERO);
    }

    fn caption(&mut self, text: &str, width: Length, y: Length) {
        let count = text.chars().count().max(1) as i32;
        let advance = (width / count).min(Length::step(10));
        let face =
            Face { width: advance, half_points: Face::NORMAL_HALF_POINTS, ..Face::default() };
        let left = self.line.x + (width - advance * count) / 2;
        let colour = self.state.colour;
        for (index, character) in (0..).zip(text.chars()).filter(|(_, c)| c.is_ascii_graphic()) {
            self.paper.sheet.characters.push(Character {
                marks: [None; 2],
                x: left + advance * index,
                y,
                advance,
                character,
                face,
                colour,
            });
        }
    }
}
