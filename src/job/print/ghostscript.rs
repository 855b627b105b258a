//! The way round for PDF that we cannot read: Ghostscript draws it into a PDF of plain pictures,
//! which is then placed like any other.

use super::child::OwnedChild;
use crate::error::{Context, Error, Result};
use crate::sys::is_cancelled;
use std::fs::File;
use std::io::{self, Seek};
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

/// Ghostscript is ended when it has produced nothing for this long.
const PATIENCE: Duration = Duration::from_secs(120);
const POLL: Duration = Duration::from_millis(10);
/// As fine as any head's finest column.
const RESOLUTION: &str = "-r360";

/// Draws one page, or all, if it can.
pub fn redraw(pdf: &File, page: Option<usize>) -> Result<Option<File>> {
    let drawn = run(pdf, page).doing("run Ghostscript");
    if is_cancelled() { Err(Error::Cancelled) } else { drawn }
}

fn run(mut pdf: &File, page: Option<usize>) -> io::Result<Option<File>> {
    let mut drawn = tempfile::tempfile()?;
    let mut command = Command::new("gs");
    command.args(["-q", "-dSAFER", "-dBATCH", "-dNOPAUSE", "-dUseCropBox", "-dPrinted=true"]);
    command.args(["-sstdout=%stderr", "-sOutputFile=%stdout", "-sDEVICE=pdfimage8", RESOLUTION]);
    command.args(["-dTextAlphaBits=4", "-dGraphicsAlphaBits=4"]);
    command.args(
        page.iter().flat_map(|page| [format!("-dFirstPage={page}"), format!("-dLastPage={page}")]),
    );
    pdf.rewind()?;
    command.arg("-").stdin(pdf.try_clone()?).stdout(drawn.try_clone()?).stderr(Stdio::null());
    let mut ghostscript = match command.spawn() {
        Ok(child) => OwnedChild(child),
        Err(error) if error.kind() == io::ErrorKind::NotFound => return Ok(None),
        Err(error) => return Err(error),
    };
    let (mut size, mut last_growth) = (0, Instant::now());
    while last_growth.elapsed() < PATIENCE && !is_cancelled() {
        let status = ghostscript.0.try_wait()?;
        if size < drawn.metadata()?.len() {
            (size, last_growth) = (drawn.metadata()?.len(), Instant::now());
        }
        if let Some(status) = status {
            drawn.rewind()?;
            return Ok((status.success() && size > 0).then_some(drawn));
        }
        std::thread::sleep(POLL);
    }
    Ok(None)
}
