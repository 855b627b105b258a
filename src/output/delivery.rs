//! Sends a recorded stream. A cancel leaves the printer ready for the next job.

use super::chunks::{Chunks, WantedPages};
use super::recorder::Recording;
use crate::report::{Context, Error, Result, SENDING};
use crate::sys::is_cancelled;
use std::io::Write;

const READING: &str = "read a temporary file";

/// `on_form` is told the number of each form once it has been sent.
pub fn deliver(
    recording: Recording,
    out: &mut dyn Write,
    on_form: &mut dyn FnMut(u64),
) -> Result<()> {
    let chunks =
        Chunks::new(recording.stream, recording.index, WantedPages::WHOLE).doing(READING)?;
    let mut ending = Vec::new();
    let mut forms_sent = 0;
    for chunk in chunks {
        if is_cancelled() {
            out.write_all(&ending).doing(SENDING)?;
            return Err(Error::Cancelled);
        }
        let chunk = chunk.doing(READING)?;
        out.write_all(&chunk.bytes).doing(SENDING)?;
        let forms = if chunk.is_last { Some(recording.report.pages) } else { chunk.ends_page };
        while forms.is_some_and(|forms| forms_sent < forms) {
            forms_sent += 1;
            on_form(forms_sent);
        }
        ending = chunk.ending;
    }
    Ok(())
}
