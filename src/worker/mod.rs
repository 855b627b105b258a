//! The one way to run work in a limited child, so that no file can hang or crash a job.
//!
//! Takes a `Service`, its files and its requests, and gives its replies. Both are typed, and travel
//! on one socket. A child never outlives its parent.

mod child;
pub mod ghostscript;
mod parent;
mod process;

pub use child::{Parent, run, within_deadline};
pub use parent::{Failure, Worker};

use crate::report::Result;
use serde::Serialize;
use serde::de::DeserializeOwned;

/// The hidden subcommand that a child is started with. Its service's name follows.
pub const COMMAND: &str = "worker";
const MOST_FILES: usize = 4;

/// Work that is done in a child.
pub trait Service: Sized {
    const NAME: &str;
    /// In bytes.
    const MEMORY: u32 = 900 << 20;
    type Request: Serialize + DeserializeOwned;
    type Reply: Serialize + DeserializeOwned;

    /// The child's side. An error is its last reply.
    fn serve(parent: &mut Parent<Self>) -> Result<()>;
}
