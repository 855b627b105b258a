//! A job's own stream, from its making until it has been sent.
//!
//! Takes pages or commands, and gives a `Recording`: the whole stream in a file, with an index and a
//! `Report`. One virtual printer follows the stream as it is written. Whatever sends, resumes or
//! parts it later reads the index, and needs none.

mod chunks;
mod collate;
mod delivery;
mod follower;
mod form_reports;
mod index;
mod limits;
mod parts;
mod recorder;
mod register;
#[cfg(test)]
mod tests;

pub use chunks::{Chunk, Chunks, WantedPages};
pub use collate::{Collator, collate, nothing_printed};
pub use delivery::deliver;
pub use follower::is_setting;
pub use index::Index;
pub use limits::{MOST_FORMS, check_limit, too_many};
pub use parts::PartWriter;
pub use recorder::{Recorder, Recording, Workspace};
