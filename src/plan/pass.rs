//! One pass of the head, and what it prints.

use super::allowed::{Allowed, Direction};
use super::image::ImagePass;
use crate::language::Command;
use crate::printer::{Length, Pitch, Stroke, Style, TextSpeed, is_taller_than_head};

/// Resident characters in consecutive cells; it has spaces only where they are underlined.
#[derive(Clone, Debug)]
pub struct Word {
    pub x: Length,
    pub style: Style,
    pub text: String,
    pub cells: i32,
    /// Whether each character is of the double-byte font, and takes two cells.
    pub is_double_byte: bool,
}

impl Word {
    pub fn end(&self) -> Length {
        self.x + self.style.advance() * self.cells
    }

    pub fn speed(&self, allowed: &Allowed) -> TextSpeed {
        allowed.model.text_speed(self.style, allowed.letter_quality() || self.is_double_byte)
    }

    pub fn stroke(&self, allowed: &Allowed) -> Stroke {
        let speed = self.speed(allowed);
        let is_tall = !self.text.is_ascii() && self.text.chars().any(is_taller_than_head);
        Stroke {
            tall: is_tall.then(|| (self.x, self.end())),
            ..Stroke::new(self.x, self.end(), speed)
        }
    }
}

pub fn text_stroke(words: &[Word], allowed: &Allowed) -> Option<Stroke> {
    words.iter().map(|word| word.stroke(allowed)).reduce(Stroke::through)
}

/// The seconds that `strokes` take with the head starting at `head`, and where they leave it.
/// Each comes with whether it must run left to right.
pub fn time(
    strokes: impl Iterator<Item = (Stroke, bool)>,
    head: Length,
    allowed: &Allowed,
) -> (f64, Length) {
    strokes.fold((0.0, head), |(seconds, head), (stroke, one_way)| {
        let (start, end) = stroke.course(head, one_way);
        (seconds + allowed.model.seek_seconds(start - head) + stroke.seconds(), end)
    })
}

/// Commands to send as they are, with the head at its first column: the test page's way to try
/// what the optimiser would avoid.
pub struct Probe {
    pub y: Length,
    pub commands: Vec<Command>,
    /// How far they move the paper.
    pub feeds: Length,
}

pub enum Content {
    /// Left to right, without overlap.
    Text(Vec<Word>),
    Image(ImagePass),
    Probe(Vec<Command>),
}

pub struct Pass {
    pub y: Length,
    pub content: Content,
}

impl Pass {
    pub fn stroke(&self, allowed: &Allowed) -> Option<Stroke> {
        match &self.content {
            Content::Text(words) => text_stroke(words, allowed),
            Content::Image(image) => image.stroke(&allowed.model),
            Content::Probe(_) => None,
        }
    }

    pub fn is_one_way(&self, allowed: &Allowed) -> bool {
        match (allowed.direction, &self.content) {
            (Direction::OneWayWhereJoined, Content::Image(image)) => image.joined,
            (direction, _) => direction == Direction::OneWay,
        }
    }
}

/// In the order in which they are sent.
pub fn words(passes: &[Pass]) -> impl Iterator<Item = &Word> {
    passes.iter().flat_map(|pass| match &pass.content {
        Content::Text(words) => words.as_slice(),
        _ => &[],
    })
}

/// The pitch of most words, in whose columns margins and tab stops are set.
pub fn usual_pitch(passes: &[Pass]) -> Option<Pitch> {
    let mut counts = [0; Pitch::ALL.len()];
    for word in words(passes) {
        counts[word.style.pitch as usize] += 1;
    }
    Pitch::ALL
        .into_iter()
        .filter(|&pitch| counts[pitch as usize] > 0)
        .max_by_key(|&pitch| counts[pitch as usize])
}
