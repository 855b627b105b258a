//! The syntax that Epson's and IBM's languages share.
//!
//! Takes a `Dialect`, and gives its reader and its writer. Both use the same tables, so they cannot
//! disagree.

mod mode;
mod read;
mod table;
mod write;

pub use mode::{GlyphFormat, Mode};
pub use read::Escapes;
pub use table::{Dialect, ShortCommand};
pub use write::{count, counted, escape};
