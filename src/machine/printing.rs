//! How a line reaches the paper.

use super::clock::StrokeKind;
use super::line::{Pending, PendingMark, Previous};
use super::state::{Justification, Scores};
use super::{Bar, Character, Machine, Patch, Sheet};
use crate::printer::{Head, Quirks, Stroke};

impl Machine {
    #[inline(always)]
    pub(super) fn add_to_line(&mut self, stroke: Stroke, mark: PendingMark) {
        self.paper.count(&mark);
        if !self.paper.is_overcrowded() {
            self.line.pending.push(Pending { stroke, mark });
        }
    }

    pub(super) fn cancel_line(&mut self) {
        self.line.pending.clear();
        self.line.previous = Previous::Other;
        if self.model.rules().cancel_returns_carriage {
            self.line.x = self.state.left;
        } else {
            self.state.wide_line = false;
        }
    }

    /// Justifies and prints a line that is complete.
    pub(super) fn end_line(&mut self) {
        let is_receipt = self.model.rules().is_for_receipts;
        self.line.justify(self.state.justification, self.state.left..self.state.right, is_receipt);
        self.is_justified |=
            self.state.justification != Justification::Left && !self.state.right_was_set;
        if is_receipt {
            self.fit_receipt_line();
        }
        self.print_line();
        self.state.one_way_line = false;
    }

    /// A receipt printer would keep a line that has no end until the next job's first.
    pub(super) fn end_receipt_line(&mut self) {
        if self.model.rules().is_for_receipts && !self.line.pending.is_empty() {
            self.line_feed();
        }
    }

    fn fit_receipt_line(&mut self) {
        self.line.hang(self.model.head, self.model.suffers(Quirks::FEEDS_PAST_EACH_LINE));
        let Some(room) = self.panel.room.filter(|&room| room < self.model.carriage) else { return };
        loop {
            let rest = self.line.close_up(self.model.carriage, room);
            if rest.is_empty() {
                return;
            }
            self.feed(self.state.spacing.max(self.line.height));
            self.line.pending = rest;
        }
    }

    pub(super) fn print_line(&mut self) {
        let y = self.registered(self.model.paper_position(self.paper.y));
        let text_y = y + self.line.rise;
        let text_one_way = self.state.one_way || self.state.one_way_line;
        let graphics_one_way = text_one_way || self.model.suffers(Quirks::GRAPHICS_ONE_WAY);
        for Pending { stroke, mark } in &mut self.line.pending {
            if self.state.half_speed {
                stroke.speed.inches_per_second /= 2.0;
            }
            match mark {
                PendingMark::Image(_) => self.clock.strike(
                    &self.model,
                    StrokeKind::Graphics(y),
                    stroke,
                    graphics_one_way,
                ),
                _ => self.clock.strike(&self.model, StrokeKind::Text, stroke, text_one_way),
            }
            match mark {
                PendingMark::UserGlyph(patch) | PendingMark::Image(patch) => {
                    let dots = std::mem::take(&mut patch.dots);
                    self.paper.sheet.patches.push(Patch { y, dots, ..*patch })
                }
                PendingMark::Character(character, scores) => {
                    if *scores != [0; 3] {
                        add_scores(
                            &mut self.paper.sheet,
                            &Character { y: text_y, ..*character },
                            *scores,
                            self.model.head,
                        );
                    }
                    if character.character != ' ' {
                        self.paper.sheet.characters.push(Character { y: text_y, ..*character });
                    }
                }
            }
        }
        if !self.line.pending.is_empty()
            && let Some(stock) = self.state.stock
        {
            self.widest_stock =
                self.widest_stock.filter(|widest| widest.width > stock.width).or(Some(stock));
        }
        self.line.pending.clear();
        self.clock.stop_head(&self.model);
    }
}

fn add_scores(sheet: &mut Sheet, character: &Character, scores: Scores, head: Head) {
    let pitch = head.pin_pitch();
    let rows = [head.pins() - 1, head.pick(3, 12), 0];
    for (kind, row) in scores.into_iter().zip(rows).filter(|&(kind, _)| kind != 0) {
        let is_double = kind & 3 == 2;
        let is_broken = kind > 2;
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
