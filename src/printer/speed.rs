//! The timing model, which the optimiser minimises and the virtual printer reports.

use super::Length;

/// Stopping and starting the head, once per stroke.
pub const TURN_SECONDS: f64 = 0.06;

#[derive(Clone, Copy, Debug)]
pub struct Speeds {
    /// Inches per second for draft text at 10 cpi, and for moves between strokes.
    pub head: f64,
    /// Inches per second of the paper once it runs.
    pub feed: f64,
    /// Seconds for the paper to start and stop.
    pub feed_start: f64,
}

/// How fast the head runs over some text, and how often.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct TextSpeed {
    pub inches_per_second: f64,
    pub passes: u8,
}

impl TextSpeed {
    /// The speed of a stroke that holds both: its slowest character sets it.
    pub fn with(self, other: Self) -> Self {
        Self {
            inches_per_second: self.inches_per_second.min(other.inches_per_second),
            passes: self.passes.max(other.passes),
        }
    }
}

/// One run of the head, from its first ink to its last.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Stroke {
    pub left: Length,
    pub right: Length,
    pub speed: TextSpeed,
    /// From its first box character that is taller than the head to its last: a second pass.
    pub tall: Option<(Length, Length)>,
}

impl Stroke {
    pub fn new(left: Length, right: Length, speed: TextSpeed) -> Self {
        Self { left, right, speed, tall: None }
    }

    /// This stroke, run on to the end of `next`.
    pub fn through(self, next: Self) -> Self {
        let tall = self.tall.or(next.tall).zip(next.tall.or(self.tall));
        Self {
            left: self.left,
            right: next.right,
            speed: self.speed.with(next.speed),
            tall: tall.map(|(first, last)| (first.0, last.1)),
        }
    }

    /// Where the head, coming from `head`, starts this stroke, and where it ends up.
    pub fn course(&self, head: Length, one_way: bool) -> (Length, Length) {
        let from_left = one_way || (head - self.left).abs() <= (head - self.right).abs();
        let (start, end) =
            if from_left { (self.left, self.right) } else { (self.right, self.left) };
        (start, if self.speed.passes % 2 == 1 { end } else { start })
    }

    pub fn seconds(&self) -> f64 {
        let pass = |(left, right): (Length, Length)| {
            TURN_SECONDS + (right - left).in_inches() / self.speed.inches_per_second
        };
        f64::from(self.speed.passes) * pass((self.left, self.right)) + self.tall.map_or(0.0, pass)
    }
}
