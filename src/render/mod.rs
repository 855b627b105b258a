//! Marks into files: PDF, PNG, SVG and plain text.
//!
//! Takes the virtual printer's sheets, and gives a file for each or one for all. The same stream
//! gives the same file.

mod background;
mod background_worker;
mod character_shape;
mod dot_font;
mod dots;
mod look;
mod marks;
mod masks;
mod outlines;
mod page_marks;
mod painter;
mod pdf;
mod png;
mod roll;
mod shapes;
pub mod spots;
mod stamp;
mod stationery;

pub use background::Background;
pub use background_worker::{BackgroundPainter, load_background};
pub use character_shape::CharacterShape;
pub use look::{Format, Geometry, Look, PrintPlacement};
pub use roll::{RECEIPT_MARGIN, Roll};
pub use stationery::Stationery;

use self::png::write_png;
use crate::files::pdf::PdfExtras;
use crate::machine::{Sheet, reading};
use crate::report::{Context as _, Error, Finding, Result};
use cairo::{Context, ImageSurface, Surface, SvgSurface};
use look::{LONGEST_SIDE, MOST_PIXELS};
use marks::Mark;
use page_marks::marks;
use painter::Painter;
use pdf::PreviewPdf;
use std::io::{self, BufWriter, Seek, Write};
use tempfile::SpooledTempFile;

const KEPT_IN_MEMORY: usize = 4 << 20;

/// A whole file, ready to be read from its start.
pub type Finished = SpooledTempFile;

pub struct Renderer<'a> {
    look: &'a Look,
    geometry: Geometry,
    background: Option<&'a Background>,
    heading: PdfExtras,
    /// The same for cairo, where that draws.
    background_surface: Option<ImageSurface>,
    pdf: Option<PreviewPdf<BufWriter<Finished>>>,
    text: Option<BufWriter<Finished>>,
    omitted_graphics: bool,
}

impl From<cairo::Error> for Error {
    fn from(error: cairo::Error) -> Self {
        writing(io::Error::other(error))
    }
}

fn writing(source: io::Error) -> Error {
    Error::System { action: "draw the preview".into(), source }
}

fn new_file() -> BufWriter<Finished> {
    BufWriter::new(SpooledTempFile::new(KEPT_IN_MEMORY))
}

fn close(file: BufWriter<Finished>) -> Result<Finished> {
    let mut file = file.into_inner().map_err(|error| writing(error.into_error()))?;
    file.rewind().map_err(writing).map(|()| file)
}

fn close_surface(surface: &Surface) -> Result<Finished> {
    let stream = surface.finish_output_stream().map_err(|error| writing(error.error))?;
    surface.status()?;
    close(*stream.downcast().map_err(|_| writing(io::ErrorKind::InvalidData.into()))?)
}

impl<'a> Renderer<'a> {
    pub fn new(
        look: &'a Look,
        geometry: Geometry,
        background: Option<&'a Background>,
        heading: PdfExtras,
    ) -> Result<Self> {
        let for_cairo = if look.format.is_file_per_page() { background } else { None };
        let background_surface = for_cairo.map(Background::surface).transpose()?;
        Ok(Self {
            look,
            geometry,
            background,
            heading,
            background_surface,
            pdf: None,
            text: None,
            omitted_graphics: false,
        })
    }

    fn paint(&self, context: &Context, marks: Vec<Mark>) -> Result<()> {
        Painter {
            look: self.look,
            geometry: &self.geometry,
            background: self.background_surface.as_ref(),
        }
        .paint(context, marks)
    }

    /// Returns a file if the format has one for each page.
    pub fn page(&mut self, sheet: &Sheet) -> Result<Option<Finished>> {
        let sheet = &*reading::with_underscores_as_bars(sheet, self.geometry.head);
        let size = self.geometry.page(sheet.length);
        let marks =
            || marks(sheet, self.look, &self.geometry, self.background.map(Background::extent));
        match self.look.format {
            Format::Png => return self.png(marks(), size.width, size.height).map(Some),
            Format::Svg => {
                let surface = SvgSurface::for_stream(size.width, size.height, new_file())?;
                self.paint(&Context::new(&surface)?, marks())?;
                return close_surface(&surface).map(Some);
            }
            Format::Pdf => {
                let marks = marks();
                let begin = || {
                    PreviewPdf::new(
                        new_file(),
                        self.geometry,
                        self.look,
                        self.background,
                        std::mem::take(&mut self.heading),
                    )
                };
                let pdf = self.pdf.take().map_or_else(begin, Ok).map_err(writing)?;
                self.pdf.insert(pdf).page(size, marks).map_err(writing)?;
            }
            Format::Text => {
                let separator = if self.text.is_some() { "\x0c" } else { "" };
                let file = self.text.get_or_insert_with(new_file);
                write!(file, "{separator}{}", reading::plain_text(sheet)).map_err(writing)?;
                self.omitted_graphics |= !sheet.patches.is_empty();
            }
        }
        Ok(None)
    }

    /// What of the pages so far could not be shown as it is.
    pub fn findings(&mut self) -> Vec<Finding> {
        let mut findings = dot_font::take_findings();
        findings.extend(self.pdf.iter_mut().flat_map(PreviewPdf::take_findings));
        if self.omitted_graphics {
            findings.push(Finding::note(
                "plain text leaves out the stream's graphics",
                "choose PDF to see them",
            ));
        }
        findings
    }

    /// Returns the file if the format has one for all pages.
    pub fn finish(self) -> Result<Option<Finished>> {
        let pdf = self.pdf.map(PreviewPdf::finish).transpose().map_err(writing)?;
        pdf.or(self.text).map(close).transpose()
    }

    fn png(&self, marks: Vec<Mark>, width: f64, height: f64) -> Result<Finished> {
        let scale = f64::from(self.look.resolution) / 72.0;
        let [width, height] = [width, height].map(|side| (side * scale).round().max(1.0));
        if width * height > MOST_PIXELS || width.max(height) > LONGEST_SIDE {
            return Err(Error::Document(format!(
                "a page of {width}x{height} pixels is past the limit of {MOST_PIXELS} pixels, or {LONGEST_SIDE} a side; choose a lower Resolution"
            )));
        }
        let mut surface = ImageSurface::create(cairo::Format::Rgb24, width as i32, height as i32)?;
        let context = Context::new(&surface)?;
        context.scale(scale, scale);
        self.paint(&context, marks)?;
        drop(context);
        let data = surface.data().map_err(|error| writing(io::Error::other(error)))?;
        let mut file = new_file();
        write_png(&data, [width as u32, height as u32], self.look.resolution, &mut file)
            .doing("write the preview")?;
        close(file)
    }
}
