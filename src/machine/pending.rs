//! A mark that has been received and not yet printed.

use super::marks::{Character, Patch};
use super::state::Scores;
use crate::printer::{Length, Stroke};

pub struct Pending {
    /// Where the head runs for it.
    pub stroke: Stroke,
    pub mark: Mark,
}

pub enum Mark {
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
            Mark::Character(character, _) => character.x += by,
            Mark::UserGlyph(patch) | Mark::Image(patch) => patch.x += by,
        }
    }
}
