//! What stops a job. Each message says what failed and what to do about it.

use std::io;

pub type Result<T, E = Error> = std::result::Result<T, E>;

#[derive(Debug, thiserror::Error)]
pub enum Error {
    /// The command line or an option is wrong.
    #[error("{0}")]
    Usage(String),
    /// A named form or the alignments cannot be used. The same job prints once they are mended.
    #[error("{0}")]
    SetUp(String),
    /// The document is at fault, so trying again cannot help.
    #[error("{0}")]
    Document(String),
    /// The machine is at fault: a file, a disk, a pipe.
    #[error("cannot {action}: {source}")]
    System { action: String, source: io::Error },
    #[error("the job was cancelled")]
    Cancelled,
}

impl Error {
    pub fn is_closed_pipe(&self) -> bool {
        matches!(self, Self::System { source, .. } if source.kind() == io::ErrorKind::BrokenPipe)
    }
}

/// Actions that several modules can fail at.
pub const SENDING: &str = "write the printer's stream";
pub const SPOOLING: &str = "write a temporary file (see TMPDIR)";

pub trait Context<T> {
    /// Names what was being tried, to follow "cannot".
    fn doing(self, action: impl Into<String>) -> Result<T>;
}

impl<T> Context<T> for io::Result<T> {
    fn doing(self, action: impl Into<String>) -> Result<T> {
        self.map_err(|source| Error::System { action: action.into(), source })
    }
}

/// For a failure while reading the job's own input.
pub fn reading(source: io::Error) -> Error {
    Error::System { action: "read the input".into(), source }
}
