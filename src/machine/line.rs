//! The line in hand: where the head is, and what has arrived but can still be cancelled.

use super::marks::{Character, Patch};
use super::state::{Justification, Scores};
use crate::printer::{Length, Stroke};
use std::ops::Range;

pub struct Pending {
    /// Where the head runs for it.
    pub stroke: Stroke,
    pub mark: PendingMark,
}

pub enum PendingMark {
    /// A space counts only when it is scored.
    Character(Character, Scores),
    UserGlyph(Patch),
    Image(Patch),
}

impl Pending {
    pub fn shift(&mut self, by: Length) {
        self.stroke.left += by;
        self.stroke.right += by;
        match &mut self.mark {
            PendingMark::Character(character, _) => character.x += by,
            PendingMark::UserGlyph(patch) | PendingMark::Image(patch) => patch.x += by,
        }
    }
}

/// What last moved the head, which BS and DEL depend on.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Previous {
    Character {
        from: Length,
    },
    Graphics,
    #[default]
    Other,
}

#[derive(Default)]
pub struct LineBuffer {
    /// The head, from its first column.
    pub x: Length,
    pub pending: Vec<Pending>,
    pub previous: Previous,
    /// How far right characters have taken the head on any line.
    pub furthest: Length,
    /// How many lines have reached the right margin and gone on below.
    pub wraps: u64,
    /// On a receipt: how far its characters are lowered, and the least feed that clears it.
    pub rise: Length,
    pub height: Length,
}

impl LineBuffer {
    pub fn place_head(&mut self, x: Length) {
        self.x = x;
        self.previous = Previous::Other;
    }

    /// Moves the head past a character.
    pub fn advance(&mut self, distance: Length) {
        self.previous = Previous::Character { from: self.x };
        self.x += distance;
        self.furthest = self.furthest.max(self.x);
    }

    pub fn delete(&mut self) {
        if let Previous::Character { from } = self.previous {
            self.pending.pop_if(|pending| pending.stroke.left == from);
            self.x = from;
            let before = self.pending.last().filter(|pending| pending.stroke.right == from);
            self.previous =
                before.map_or(Previous::Other, |p| Previous::Character { from: p.stroke.left });
        }
    }

    pub fn justify(
        &mut self,
        justification: Justification,
        margins: Range<Length>,
        counts_blank: bool,
    ) {
        let Range { start: left, end: right } = margins;
        let Some(end) = self.pending.last().map(|pending| pending.stroke.right) else { return };
        let end = if counts_blank { end.max(self.x) } else { end };
        let room = (right - end).max(Length::ZERO);
        match justification {
            Justification::Centre => {
                for pending in &mut self.pending {
                    pending.shift(room / 2);
                }
            }
            Justification::Right => {
                for pending in &mut self.pending {
                    pending.shift(room);
                }
            }
            Justification::Full if room * 4 < right - left => {
                let starts_word = |pair: &[Pending]| pair[1].stroke.left > pair[0].stroke.right;
                let starts: Vec<bool> = self.pending.windows(2).map(starts_word).collect();
                let gaps = starts.iter().filter(|&&start| start).count().max(1) as i32;
                let mut passed = 0;
                for (pending, start) in self.pending[1..].iter_mut().zip(starts) {
                    passed += i32::from(start);
                    pending.shift(room * passed / gaps);
                }
            }
            _ => {}
        }
    }
}
