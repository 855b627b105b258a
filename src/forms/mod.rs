//! Whole acts on named forms: reading and learning blanks, saving a form, and aligning it.
//!
//! Takes a person's PDFs and scans, and gives a stored form. A form is saved whole or not at all.

mod alignment;
mod blanks;
mod paper;
mod saving;

pub use alignment::{ALIGNMENT_OPTIONS, LONGEST_SHIFT, alignment_page, reach_advice};
pub use blanks::{blank_of, marks_of_form};
pub use paper::PaperCheck;
pub use saving::{Draft, NewForm, choose_preprinted};
