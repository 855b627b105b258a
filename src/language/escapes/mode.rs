//! The state that decides how long a command is.

use crate::printer::Head;

/// Languages that a stream can enter and leave.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mode {
    Normal,
    /// Lines that begin `@EJL` or `@PJL`.
    JobLanguage,
    Remote,
    Tiff,
}

/// What gives the records of `ESC &` their shape.
#[derive(Clone, Copy, Debug)]
pub struct GlyphFormat {
    pub head: Head,
    pub letter_quality: bool,
    pub script: bool,
}
