//! The four ways in which a line of type can run along the page.

use super::letter::Letter;
use kurbo::Affine;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Heading {
    Right,
    Down,
    Left,
    Up,
}

impl Heading {
    pub const ALL: [Self; 4] = [Self::Right, Self::Down, Self::Left, Self::Up];

    /// `None` for a letter that is mirrored, or at a slant to the page's edges.
    pub fn of(letter: &Letter) -> Option<Self> {
        Self::ALL.into_iter().find(|heading| letter.moved(heading.upright()).is_upright())
    }

    /// Turns the page about its corner, so that such type reads left to right.
    pub fn upright(self) -> Affine {
        Affine::new(match self {
            Self::Right => [1.0, 0.0, 0.0, 1.0, 0.0, 0.0],
            Self::Down => [0.0, -1.0, 1.0, 0.0, 0.0, 0.0],
            Self::Left => [-1.0, 0.0, 0.0, -1.0, 0.0, 0.0],
            Self::Up => [0.0, 1.0, -1.0, 0.0, 0.0, 0.0],
        })
    }

    pub fn is_sideways(self) -> bool {
        matches!(self, Self::Down | Self::Up)
    }
}
