//! Draws a preview's background in a worker, under the limits that any PDF is read within.

use super::background::Background;
use crate::input::is_picture;
use crate::read::pdf::Document;
use crate::read::picture::Picture;
use crate::report::{Context, Error, Result, reading};
use crate::worker::{Failure, Parent, Service, Worker, within_deadline};
use std::fs::File;
use std::io::Read;
use std::path::Path;

/// Pixels along the longer side of a PDF page: 200 dpi on Letter.
const PDF_PIXELS: f64 = 2200.0;

/// `page` counts from 1.
pub fn load_background(path: &Path, page: usize) -> Result<Background> {
    let file = File::open(path).doing(format!("read the background {}", path.display()))?;
    let mut worker =
        Worker::<BackgroundPainter>::start(&[&file], None).doing("start to draw the background")?;
    let why = match worker.ask(&page) {
        Ok(background) => return Ok(background),
        Err(Failure::Cancelled) => return Err(Error::Cancelled),
        Err(Failure::PastLimits) => {
            "it is past the limits of time and memory; give a PNG of it".into()
        }
        Err(failure) => failure.into_cause(),
    };
    Err(Error::Document(format!("the background {} cannot be used: {why}", path.display())))
}

/// Is given a picture or a PDF, and asked for a page of it.
pub struct BackgroundPainter;

impl Service for BackgroundPainter {
    const NAME: &str = "background";
    type Request = usize;
    type Reply = Background;

    fn serve(parent: &mut Parent<Self>) -> Result<()> {
        let mut file = Vec::new();
        let [mut source] = parent.files()?;
        source.read_to_end(&mut file).map_err(reading)?;
        let page = parent.request()?;
        // A page is read once for each of three colours.
        let background = within_deadline(3, || draw(file, page));
        parent.reply(background.map_err(Error::Document)?)
    }
}

/// The error says why the file is no background.
fn draw(file: Vec<u8>, page: usize) -> Result<Background, String> {
    if is_picture(&file) {
        let pixels = Picture::read(file)
            .and_then(Picture::into_pixels)
            .map_err(|error| error.to_string())?;
        return Ok(Background::new(pixels, None));
    }
    let document = Document::open(file)
        .map_err(|_| "it is damaged, encrypted, or no PNG, JPEG or PDF; save it again as one")?;
    let (pixels, size) = document
        .in_colour(page.wrapping_sub(1), PDF_PIXELS)
        .ok_or_else(|| format!("it has {} page(s); lower BackgroundPage", document.page_count()))?;
    Ok(Background::new(pixels, Some(size.width)))
}
