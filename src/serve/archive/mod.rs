//! The copies that the server keeps, and the search for them.
//!
//! Takes a job's documents as PDFs, and gives them back by number, words, date or printer. The files
//! are the record: each is whole or absent, none is overwritten, and each holds all that the index
//! knows of it, so that the index can always be made again.

mod asking;
mod catching_up;
mod index;
mod printing_times;
mod record;
mod shelf;
mod splitting;
mod words;

pub use asking::{ArchiveQuery, ArchivedDocument, Filed, RESULTS_TO_A_PAGE};
pub use catching_up::catch_up;
pub use index::{ArchiveIndex, FoundFile};
pub use printing_times::printing_times;
pub use record::{ArchiveRecord, open_filed};
pub use shelf::Shelf;
pub use splitting::write_documents;
