//! The syntax that Epson's and IBM's languages share. Each adds a `Dialect` to it.

mod mode;
mod read;
mod table;
mod write;

pub use mode::{GlyphFormat, Mode};
pub use read::Escapes;
pub use table::{Dialect, Entry};
pub use write::{count, counted, escape};
