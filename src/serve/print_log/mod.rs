//! The print log: what was asked of each printer, and what went to it.
//!
//! Takes jobs' histories, and gives rows that outlast the jobs. A row is written once, and never changed.

mod files;
mod numbers;
mod row;
mod writer;

pub use files::LogFiles;
pub use numbers::{PageFacts, facts_of_pages, line_to_tell, number_in, page_asked};
pub use row::LogRow;
pub use writer::{LogWriter, count};
