//! Named forms, and how each printer is aligned to them.
//!
//! Takes a name, and gives a folder with `form.toml`, and perhaps a blank and a scan. That can be
//! copied to another machine as it is. Alignments belong to this machine's printers, and have a
//! file of their own.

mod alignment;
mod folder;
mod form;
mod in_options;
mod loading;
mod store;

pub use alignment::{Alignment, move_old_alignments};
pub use folder::{fault_in_name, names};
pub use form::{BLANK_MARKS, BLANK_PDF, BLANK_PICTURE, Description, Form, SAME_PICTURE, SCANS};
pub use store::{remove, save, save_description};
