//! The printer and the paper together.

use super::{LONGEST_FORM, LONGEST_ROLL_PAGE, Length, Model, Paper, SHORTEST_FORM};

/// The printer and the paper that pages are made for.
#[derive(Clone, Copy, Debug)]
pub struct Target {
    pub model: Model,
    pub paper: Paper,
    /// Whether someone said what paper is loaded. If not, each page of a document says.
    pub paper_is_known: bool,
    /// Whether text flows on from wherever the paper stands, with no regard to forms.
    pub runs_on: bool,
}

impl Target {
    /// The paper for a page of this size.
    pub fn paper_for(&self, width: Length, length: Length) -> Paper {
        if self.paper.is_roll {
            let is_own = !self.paper_is_known && width <= self.model.widest_paper();
            let length = length.clamp(SHORTEST_FORM, LONGEST_ROLL_PAGE);
            Paper { width: if is_own { width } else { self.paper.width }, length, ..self.paper }
        } else if self.paper_is_known || width > self.model.widest_paper() || length > LONGEST_FORM
        {
            self.paper
        } else {
            self.paper.resized(width, length.max(SHORTEST_FORM))
        }
    }
}
