//! The line buffer: what has arrived but can still be cancelled, and how it reaches the paper.

use super::clock::Kind;
use super::pending::{Mark, Pending};
use super::state::{Justification, Scores};
use super::{Bar, Character, Machine, Patch, Previous, Sheet};
use crate::printer::{Dialect, Head, Length, Quirks, Stroke};

impl Machine {
    #[inline(always)]
    pub(super) fn add_to_line(&mut self, stroke: Stroke, mark: Mark) {
        self.marks_on_form += 1;
        if let Mark::UserGlyph(patch) | Mark::Image(patch) = &mark {
            self.dots_on_form += patch.dots.words_per_row() * 64 * patch.dots.height();
        }
        if !self.is_overcrowded() {
            self.line.push(Pending { stroke, mark });
        }
    }

    pub(super) fn cancel_line(&mut self) {
        self.line.clear();
        self.previous = Previous::Other;
        if self.model.dialect == Dialect::Epson {
            self.x = self.state.left;
        } else {
            self.state.wide_line = false;
        }
    }

    pub(super) fn delete(&mut self) {
        if let Previous::Character { from } = self.previous {
            self.line.pop_if(|pending| pending.stroke.left == from);
            self.x = from;
            let before = self.line.last().filter(|pending| pending.stroke.right == from);
            self.previous =
                before.map_or(Previous::Other, |p| Previous::Character { from: p.stroke.left });
        }
    }

    /// Justifies and prints a line that is complete.
    pub(super) fn end_line(&mut self) {
        self.justify();
        self.print_line();
        self.state.one_way_line = false;
    }

    fn justify(&mut self) {
        let (left, right) = (self.state.left, self.state.right);
        let Some(end) = self.line.last().map(|pending| pending.stroke.right) else { return };
        let room = (right - end).max(Length::ZERO);
        match self.state.justification {
            Justification::Centre => {
                self.line.iter_mut().for_each(|pending| pending.shift(room / 2))
            }
            Justification::Right => self.line.iter_mut().for_each(|pending| pending.shift(room)),
            Justification::Full if room * 4 < right - left => {
                let starts_word = |pair: &[Pending]| pair[1].stroke.left > pair[0].stroke.right;
                let starts: Vec<bool> = self.line.windows(2).map(starts_word).collect();
                let gaps = starts.iter().filter(|&&start| start).count().max(1) as i32;
                let mut passed = 0;
                for (pending, start) in self.line[1..].iter_mut().zip(starts) {
                    passed += i32::from(start);
                    pending.shift(room * passed / gaps);
                }
            }
            _ => {}
        }
    }

    pub(super) fn print_line(&mut self) {
        let y = self.model.paper_position(self.y);
        let text_one_way = self.state.one_way || self.state.one_way_line;
        let graphics_one_way = text_one_way || self.model.suffers(Quirks::GRAPHICS_ONE_WAY);
        for Pending { stroke, mark } in &mut self.line {
            if self.state.half_speed {
                stroke.speed.inches_per_second /= 2.0;
            }
            match mark {
                Mark::Image(_) => {
                    self.clock.strike(&self.model, Kind::Graphics, stroke, graphics_one_way)
                }
                _ => self.clock.strike(&self.model, Kind::Text, stroke, text_one_way),
            }
            match mark {
                Mark::UserGlyph(patch) | Mark::Image(patch) => {
                    let dots = std::mem::take(&mut patch.dots);
                    self.sheet.patches.push(Patch { y, dots, ..*patch })
                }
                Mark::Character(character, scores) => {
                    if *scores != [0; 3] {
                        add_scores(
                            &mut self.sheet,
                            &Character { y, ..*character },
                            *scores,
                            self.model.head,
                        );
                    }
                    if character.character != ' ' {
                        self.sheet.characters.push(Character { y, ..*character });
                    }
                }
            }
        }
        self.line.clear();
        self.clock.stop_head(&self.model);
    }
}

fn add_scores(sheet: &mut Sheet, character: &Character, scores: Scores, head: Head) {
    let pitch = head.pin_pitch();
    let rows = [head.pins() - 1, head.pick(3, 12), 0];
    for (kind, row) in scores.into_iter().zip(rows).filter(|&(kind, _)| kind != 0) {
        let (is_double, is_broken) = (kind & 3 == 2, kind > 2);
        let width = if is_broken { character.advance * 2 / 3 } else { character.advance };
        let second_row = if row == 0 { 2 } else { row - 2 };
        for row in [row, second_row].into_iter().take(1 + usize::from(is_double)) {
            let bar = Bar {
                x: character.x,
                y: character.y + pitch * row,
                width,
                height: pitch,
                colour: character.colour,
            };
            let continues =
                |last: &&mut Bar| Bar { x: last.x + last.width, width, ..**last } == bar;
            match sheet.bars.iter_mut().rev().take(6).find(continues) {
                Some(last) => last.width += width,
                None => sheet.bars.push(bar),
            }
        }
    }
}
