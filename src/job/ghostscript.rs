//! The way round for PDF that we cannot read: Ghostscript, as in CUPS's own raster route.

use super::collate::Collator;
use super::pdf::Helper;
use crate::error::{Context, Error, Result};
use crate::input::raster;
use crate::settings::PrintSettings;
use crate::sys::is_cancelled;
use std::fs::File;
use std::io::{self, BufReader, Seek};
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

/// Ghostscript is ended when it has produced nothing for this long.
const PATIENCE: Duration = Duration::from_secs(120);
const FIRST_HEADER_BYTES: u64 = 1800;

/// Draws one page, or all, as graphics. Says whether it could.
pub fn draw(
    pdf: &mut File,
    page: Option<usize>,
    reason: &str,
    settings: &PrintSettings,
    collator: &mut Collator,
) -> Result<bool> {
    let raster = rasterise(pdf, page, settings).doing("run Ghostscript");
    if is_cancelled() {
        return Err(Error::Cancelled);
    }
    let Some(raster) = raster? else { return Ok(false) };
    log::warn!("{reason}; Ghostscript draws it as graphics instead");
    raster::pages(
        &mut BufReader::new(raster),
        &settings.target,
        &settings.picture,
        &mut |page, _| collator.add(page, 1),
    )?;
    Ok(true)
}

fn rasterise(
    pdf: &mut File,
    page: Option<usize>,
    settings: &PrintSettings,
) -> io::Result<Option<File>> {
    let (grid, mut raster) =
        (settings.target.model.grey_grid(settings.picture.quality), tempfile::tempfile()?);
    let mut command = Command::new("gs");
    command.args([
        "-q",
        "-dSAFER",
        "-dBATCH",
        "-dNOPAUSE",
        "-dUseCropBox",
        "-sstdout=%stderr",
        "-sOutputFile=%stdout",
    ]);
    command.args([
        "-sDEVICE=pwgraster",
        "-dcupsColorSpace=18",
        "-dcupsBitsPerColor=8",
        &format!("-r{}x{}", grid.across, grid.down),
    ]);
    command.args(
        page.iter().flat_map(|page| [format!("-dFirstPage={page}"), format!("-dLastPage={page}")]),
    );
    pdf.rewind()?;
    let mut ghostscript = match command
        .arg("-")
        .stdin(pdf.try_clone()?)
        .stdout(raster.try_clone()?)
        .stderr(Stdio::null())
        .spawn()
    {
        Ok(child) => Helper(child),
        Err(error) if error.kind() == io::ErrorKind::NotFound => return Ok(None),
        Err(error) => return Err(error),
    };
    let (mut size, mut last_growth) = (0, Instant::now());
    while last_growth.elapsed() < PATIENCE && !is_cancelled() {
        let status = ghostscript.0.try_wait()?;
        if size < raster.metadata()?.len() {
            (size, last_growth) = (raster.metadata()?.len(), Instant::now());
        }
        if let Some(status) = status {
            raster.rewind()?;
            return Ok((status.success() && size > FIRST_HEADER_BYTES).then_some(raster));
        }
        std::thread::sleep(Duration::from_millis(10));
    }
    Ok(None)
}
