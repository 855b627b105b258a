//! Draws a preview's background in a second process, under the limits that any PDF is read within.

use crate::files::stored::{load, store};
use crate::read::pdf::Document;
use crate::read::picture::{Picture, is_picture};
use crate::render::Background;
use crate::report::{Context, Error, Result};
use crate::sys::{self, Interruptible};
use crate::worker::child::{OwnedChild, limit_memory, own_program, within_deadline};
use std::fs::File;
use std::io::{self, BufWriter, Read, Write};
use std::path::Path;
use std::process::Stdio;

/// The hidden subcommand that runs `serve_background`.
pub const BACKGROUND_COMMAND: &str = "background-worker";
/// Pixels along the longer side of a PDF page: 200 dpi on Letter.
const PDF_PIXELS: f64 = 2200.0;

/// A background, or why the file is none.
type Answer = std::result::Result<Background, String>;

/// `page` counts from 1.
pub fn load_background(path: &Path, page: usize) -> Result<Background> {
    let file = File::open(path).doing(format!("read the background {}", path.display()))?;
    let mut command = own_program(BACKGROUND_COMMAND);
    command.arg(page.to_string()).stdin(file).stdout(Stdio::piped()).stderr(Stdio::null());
    let mut worker = OwnedChild(command.spawn().doing("start to draw the background")?);
    let answer =
        worker.0.stdout.take().and_then(|out| load::<Answer>(&mut Interruptible(out)).ok());
    answer
        .unwrap_or(Err("it is past the limits of time and memory; give a PNG of it".into()))
        .map_err(|why| {
            Error::Document(format!("the background {} cannot be used: {why}", path.display()))
        })
}

/// The worker's side. Standard input is the file.
pub fn serve_background(page: usize) -> io::Result<()> {
    limit_memory();
    let mut file = Vec::new();
    sys::unbuffered(io::stdin())?.read_to_end(&mut file)?;
    let mut out = BufWriter::new(sys::unbuffered(io::stdout())?);
    // A page is read once for each of three colours.
    store(&within_deadline(3, || draw(file, page)), &mut out)?;
    out.flush()
}

fn draw(file: Vec<u8>, page: usize) -> Answer {
    if is_picture(&file) {
        let pixels = Picture::read(file)
            .and_then(Picture::into_pixels)
            .map_err(|error| error.to_string())?;
        return Ok(Background { pixels, width: None });
    }
    let document = Document::open(file)
        .map_err(|_| "it is damaged, encrypted, or no PNG, JPEG or PDF; save it again as one")?;
    let (pixels, size) = document
        .in_colour(page.wrapping_sub(1), PDF_PIXELS)
        .ok_or_else(|| format!("it has {} page(s); lower BackgroundPage", document.page_count()))?;
    Ok(Background { pixels, width: Some(size.width) })
}
