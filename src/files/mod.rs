//! Files, as every front door writes them.
//!
//! Takes titles from strangers and temporary files, and gives names and files that stay. No name
//! leads out of its folder, and no file takes the place of another.

mod names;
pub mod pdf;
mod pdf_path;
mod private;
mod spool;
pub mod stored;

pub use names::{file_title, keep_beside_others};
pub use private::{Folder, Readers};
pub use spool::{Spool, spool};
