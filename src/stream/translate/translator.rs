//! What a stream is translated for, and what has to change on the way.

use crate::layout::halftone::Halftoning;
use crate::printer::{Head, Length, Model, Paper, Quirks, Repertoire};
use std::collections::BTreeSet;

pub struct Translator<'a> {
    /// The head that the stream was written for.
    pub from: Head,
    /// Whether that is this very printer, which can then put each character just where it was.
    pub is_own: bool,
    pub model: &'a Model,
    pub paper: Paper,
    pub repertoire: &'a Repertoire,
    pub picture: Halftoning,
    pub letter_quality: bool,
}

/// What had to change on the way.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Adjustment {
    Narrowed,
    CutIntoStrips,
    RunsOntoNextForm,
    OffsetCutShort,
    NoFontFor(char),
}

pub type Adjustments = BTreeSet<Adjustment>;

impl Translator<'_> {
    pub fn reach(&self) -> Length {
        self.paper.reach(self.model)
    }

    /// The paper can stand at every multiple of this.
    pub fn feed_step(&self) -> Length {
        if self.model.suffers(Quirks::FEEDS_IN_144THS) {
            self.model.exact_feed()
        } else {
            self.model.finest_feed()
        }
    }
}
