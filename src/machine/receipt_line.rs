//! A receipt's line: how tall it is, and how it is closed up for paper that is narrower.

use super::line::{LineBuffer, Pending, PendingMark};
use crate::printer::{Head, Length};
use std::ops::Range;

/// So many of one sign in a row are a rule, which may be shortened.
const SHORTEST_RULE: usize = 8;
/// A picture with more rows is not one band of several, and may be scaled down as well as across.
const TALLEST_BAND: usize = 24;

impl Pending {
    fn span(&self) -> Range<Length> {
        match &self.mark {
            PendingMark::Image(patch) => {
                patch.x..patch.x + patch.column_step * patch.dots.width() as i32
            }
            PendingMark::Character(..) | PendingMark::UserGlyph(_) => {
                self.stroke.left..self.stroke.right
            }
        }
    }

    fn character(&self) -> Option<char> {
        if let PendingMark::Character(character, _) = &self.mark {
            Some(character.character)
        } else {
            None
        }
    }
}

impl LineBuffer {
    /// Lowers the line's characters until the tallest is under the paper's position. An ordinary
    /// line has a height only where `all_count`.
    pub fn hang(&mut self, head: Head, all_count: bool) {
        for pending in &self.pending {
            if let PendingMark::Character(character, _) = &pending.mark {
                let scale = character.face.scale();
                self.rise = self.rise.max(head.baseline().scaled(scale - 1.0));
                if all_count || scale > 1.0 {
                    self.height = self.height.max((head.pin_pitch() * head.pins()).scaled(scale));
                }
            }
        }
    }

    /// Takes blank out of a line set for `width`, until it fits `room`. Gives what still does not,
    /// moved to the start of a line.
    pub fn close_up(&mut self, width: Length, room: Length) -> Vec<Pending> {
        self.pending.sort_by_key(|pending| pending.span().start);
        let Some(first) = self.pending.first().map(Pending::span) else { return Vec::new() };
        let cell = first.end - first.start;
        let slack = if self.pending[0].character().is_some() { cell } else { Length::step(60) };
        if (first.start - (width - self.end())).abs() <= slack {
            self.shift_from(0, -((width - room) / 2).min(first.start));
        }
        while self.end() > room && self.narrow_a_gap(self.end() - room) {}
        while self.end() > room && self.shorten_a_rule() {}
        self.shrink_pictures(room);
        let Some(beyond) = self
            .pending
            .iter()
            .position(|pending| pending.span().end > room && pending.character().is_some())
        else {
            return Vec::new();
        };
        let word =
            (1..=beyond).rfind(|&at| self.gap_before(at) > Length::ZERO).unwrap_or(beyond.max(1));
        let mut rest = self.pending.split_off(word);
        let start = rest.first().map_or(Length::ZERO, |pending| pending.span().start);
        for pending in rest.iter_mut() {
            pending.shift(-start);
        }
        rest
    }

    fn end(&self) -> Length {
        self.pending.iter().map(|pending| pending.span().end).max().unwrap_or_default()
    }

    fn gap_before(&self, at: usize) -> Length {
        let from = at.checked_sub(1).map_or(Length::ZERO, |before| self.pending[before].span().end);
        self.pending[at].span().start - from
    }

    fn shift_from(&mut self, at: usize, by: Length) {
        for pending in self.pending[at..].iter_mut() {
            pending.shift(by);
        }
    }

    /// The first gap that can give all of `excess` does, so that the columns after it stay in line.
    fn narrow_a_gap(&mut self, excess: Length) -> bool {
        let spare = |at: usize| {
            let Range { start, end } = self.pending[at].span();
            let kept = if at == 0 { Length::ZERO } else { end - start };
            self.gap_before(at) - kept
        };
        let places = 0..self.pending.len();
        let chosen = places
            .clone()
            .find(|&at| spare(at) >= excess)
            .or_else(|| places.max_by_key(|&at| spare(at)));
        let Some(at) = chosen.filter(|&at| spare(at) > Length::ZERO) else { return false };
        self.shift_from(at, -spare(at).min(excess));
        true
    }

    fn shorten_a_rule(&mut self) -> bool {
        let is_rule = |run: &[Pending]| {
            let sign = run[0].character().filter(|sign| !sign.is_alphanumeric());
            sign.is_some() && run.iter().all(|pending| pending.character() == sign)
        };
        let Some(at) = self.pending.windows(SHORTEST_RULE).position(is_rule) else { return false };
        let Range { start, end } = self.pending.remove(at).span();
        self.shift_from(at, start - end);
        true
    }

    fn shrink_pictures(&mut self, room: Length) {
        for pending in &mut self.pending {
            let span = pending.span();
            if let PendingMark::Image(patch) = &mut pending.mark
                && span.end > room
            {
                let scale = room.ratio(span.end);
                patch.x = patch.x.scaled(scale);
                patch.column_step = (room - patch.x) / patch.dots.width().max(1) as i32;
                if patch.dots.height() > TALLEST_BAND {
                    patch.row_step = patch.row_step.scaled(scale);
                }
            }
        }
    }
}
