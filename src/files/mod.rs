//! Files, as every front door writes them.
//!
//! Takes titles from strangers and temporary files, and gives names and files that stay. No name
//! leads out of its folder, and a file is replaced whole or not at all.

mod names;
pub mod pdf;
mod pdf_path;
mod private;
mod replacing;
mod spool;
pub mod stored;

pub use names::{file_title, keep_beside_others};
pub use private::{Folder, Readers};
pub use replacing::{folder_of, replace};
pub use spool::{Spool, spool};
