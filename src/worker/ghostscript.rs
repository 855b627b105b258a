//! The way round for PDF that we cannot read: Ghostscript draws it into a PDF of plain pictures,
//! which is then placed like any other.

use super::process::OwnedChild;
use crate::report::{Context, Error, Result};
use crate::sys::is_cancelled;
use rustix::fs::Access;
use std::fs::File;
use std::io::{self, Seek};
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

/// Ghostscript is ended when it has produced nothing for this long.
const PATIENCE: Duration = Duration::from_secs(120);
const USUAL_TEMPORARY: &str = "/tmp";
const POLL: Duration = Duration::from_millis(10);
/// As fine as any head's finest column.
const RESOLUTION: &str = "-r360";

pub struct Redrawn {
    pub pdf: File,
    /// Whether it could read all that it was to draw.
    pub is_whole: bool,
}

/// Draws one page, or all, if it can.
pub fn redraw(pdf: &File, page: Option<usize>) -> Result<Option<Redrawn>> {
    for is_whole in [true, false] {
        let drawn = run(pdf, page, is_whole).doing("run Ghostscript");
        if is_cancelled() {
            return Err(Error::Cancelled);
        }
        if let Some(pdf) = drawn? {
            return Ok(Some(Redrawn { pdf, is_whole }));
        }
    }
    Ok(None)
}

fn run(mut pdf: &File, page: Option<usize>, is_strict: bool) -> io::Result<Option<File>> {
    let mut drawn = tempfile::tempfile()?;
    let mut command = Command::new("gs");
    command.args(["-q", "-dSAFER", "-dBATCH", "-dNOPAUSE", "-dUseCropBox", "-dPrinted=true"]);
    command.args(["-sstdout=%stderr", "-sOutputFile=%stdout", "-sDEVICE=pdfimage8", RESOLUTION]);
    command.args(is_strict.then_some("-dPDFSTOPONERROR"));
    command.args(["-dTextAlphaBits=4", "-dGraphicsAlphaBits=4"]);
    command.args(
        page.iter().flat_map(|page| [format!("-dFirstPage={page}"), format!("-dLastPage={page}")]),
    );
    // AppArmor's profile for Ghostscript allows pipes and the usual temporary folder, but not ours.
    command.arg("-").stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::null());
    if rustix::fs::access(USUAL_TEMPORARY, Access::WRITE_OK).is_ok() {
        command.env("TMPDIR", USUAL_TEMPORARY);
    }
    pdf.rewind()?;
    let mut ghostscript = match command.spawn() {
        Ok(child) => OwnedChild(child),
        Err(error) if error.kind() == io::ErrorKind::NotFound => return Ok(None),
        Err(error) => return Err(error),
    };
    let mut input = ghostscript.0.stdin.take().ok_or(io::ErrorKind::BrokenPipe)?;
    let mut output = ghostscript.0.stdout.take().ok_or(io::ErrorKind::BrokenPipe)?;
    let has_drawn = std::thread::scope(|scope| {
        scope.spawn(move || io::copy(&mut pdf, &mut input));
        let mut file = &drawn;
        let copying = scope.spawn(move || io::copy(&mut output, &mut file));
        let has_succeeded = wait_for(ghostscript, &drawn)?;
        let bytes = copying.join().unwrap_or(Ok(0))?;
        io::Result::Ok(has_succeeded && bytes > 0)
    })?;
    drawn.rewind()?;
    Ok(has_drawn.then_some(drawn))
}

/// Says whether it succeeded. It is ended in any case.
fn wait_for(mut ghostscript: OwnedChild, drawn: &File) -> io::Result<bool> {
    let mut size = 0;
    let mut last_growth = Instant::now();
    while last_growth.elapsed() < PATIENCE && !is_cancelled() {
        if let Some(status) = ghostscript.0.try_wait()? {
            return Ok(status.success());
        }
        if size < drawn.metadata()?.len() {
            size = drawn.metadata()?.len();
            last_growth = Instant::now();
        }
        std::thread::sleep(POLL);
    }
    Ok(false)
}
