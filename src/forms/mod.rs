//! Whole acts on named forms: reading and learning blanks, saving a form, and aligning it.
//!
//! Takes a person's PDFs and scans, and gives a stored form. A form is saved whole or not at all.

mod alignment;
mod blanks;
mod paper;
mod placing;
mod saving;
mod scan;

pub use alignment::{ALIGNMENT_OPTIONS, LONGEST_SHIFT, alignment_page, reach_advice};
pub use blanks::{blank_of, marks_of_form};
pub use paper::PaperCheck;
pub use placing::{move_of_box, remove_field, set_crop, set_field, set_move};
pub use saving::{Draft, NewForm, choose_preprinted};
pub use scan::{ScanReport, check_scan};
