//! The work that the server leaves to a worker.
//!
//! Takes a task and its files, and gives what it writes to the last of them. Cancelling it, and its
//! limits on time and memory, touch nothing else.

mod capped;
mod copying;
mod drawn_pages;
mod encoding;
mod form_page;
mod job;
mod own_pages;
mod service;

pub use copying::{CopyFor, Copying};
pub use encoding::{EarlierPart, EncodeWork, Encoded, shortened};
pub use form_page::{FormFacts, FormWork, Sample};
pub use job::{View, Work};
pub use service::{Reply, ServerTask, Task};
