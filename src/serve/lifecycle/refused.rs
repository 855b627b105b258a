//! Why a job or a change was not taken. Each message says what to do.

use std::io;

#[derive(Debug, thiserror::Error)]
pub enum Refused {
    #[error("there is no such job")]
    NoSuchJob,
    #[error("there is no such file")]
    NoSuchFile,
    /// Something in the request is wrong.
    #[error("{0}")]
    Unreadable(&'static str),
    #[error("{0}")]
    NotPossible(&'static str),
    /// Its key has been used for something else.
    #[error("{0}")]
    OtherRequest(&'static str),
    #[error("the document is larger than the limit of {0} MB; send it in parts")]
    TooLarge(u32),
    #[error("the document cannot be unpacked; send it again without compression")]
    BadPacking,
    #[error("the spool is at its limit of {0}; try again once some jobs have printed")]
    Full(String),
    #[error("that cannot be stored ({0}); make room on the server's disk, and try again")]
    Disk(#[from] io::Error),
    #[error("the document stopped coming before its end; send it again")]
    BrokenOff,
}
