//! Options by name into plain settings. `lp -o`, a PPD's defaults and our own `-o` all come here.
//!
//! Takes names and values, and gives what a job needs. A wrong one is an error if a person typed it,
//! and otherwise a stop.

pub mod forms;
pub mod manual;
mod menus;
mod options;
mod preview;
mod print;
mod purpose;
mod queue;
mod slips;
mod spec;
pub mod table;
mod target;
#[cfg(test)]
mod tests;
mod values;

pub use crate::input::ControlCodes;
pub use options::Options;
pub use preview::{PreviewSettings, preview_of_print};
pub use print::{PageOrder, PrintSettings, is_named_as_table};
pub use purpose::{Purpose, name_and_value};
pub use slips::slip_of_the_hand;
pub use spec::Kinds;
pub use target::{USUAL_MODEL, model_named, product_named};
pub use values::{Translate, is_office_size, length_with_unit, size_name};
