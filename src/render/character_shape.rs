//! All that decides how one character is drawn.

use crate::machine::{Face, Script};
use crate::printer::{DoubleByte, Head, Length};

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct CharacterShape {
    pub character: char,
    pub marks: [Option<char>; 2],
    /// Whose way of drawing Han.
    pub forms: DoubleByte,
    pub face: Face,
    pub advance: Length,
    pub head: Head,
    /// Draws box characters as unbroken lines.
    pub solid: bool,
    /// From its baseline to the top of the paper, where an outline font could reach that.
    pub headroom: Option<Length>,
}

/// How a face is scaled in height, and how many points it is then raised.
pub fn metrics(face: &Face) -> (f64, f64) {
    match face.script {
        Script::None => (face.scale(), 0.0),
        Script::Super => (face.scale() * 0.62, face.scale() * 2.7),
        Script::Sub => (face.scale() * 0.62, face.scale() * -1.4),
    }
}
