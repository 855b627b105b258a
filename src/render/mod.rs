//! Marks into files: PDF, PNG and SVG with cairo, and plain text.

mod background;
mod dot_font;
mod dots;
mod lettering;
mod page;
mod reading;
mod stationery;

pub use background::Background;
pub use stationery::Stationery;

use crate::error::{Context as _, Error, Result};
use crate::machine::Sheet;
use crate::printer::{DoubleByte, Head, LONGEST_ROLL_PAGE, Length};
use cairo::{Context, ImageSurface, PdfMetadata, PdfSurface, Surface, SvgSurface};
use page::Painter;
use std::io::{self, BufWriter, Seek, Write};
use tempfile::SpooledTempFile;

pub const MOST_PIXELS: f64 = 80e6;
/// Cairo makes no larger image.
const LONGEST_SIDE: f64 = 32_000.0;
const KEPT_IN_MEMORY: usize = 4 << 20;

/// A whole file, ready to be read from its start.
pub type Finished = SpooledTempFile;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Format {
    #[default]
    Pdf,
    Png,
    Svg,
    Text,
}

impl Format {
    pub fn extension(self) -> &'static str {
        ["pdf", "png", "svg", "txt"][self as usize]
    }

    pub fn is_file_per_page(self) -> bool {
        matches!(self, Self::Png | Self::Svg)
    }
}

pub struct Look {
    pub format: Format,
    /// Sets text in outline fonts instead of dots.
    pub clean: bool,
    /// Pixels per inch of a PNG.
    pub resolution: u32,
    pub stationery: Stationery,
    pub background: Option<Background>,
}

impl Look {
    /// The most of a roll that one page of this width can hold.
    pub fn longest_page(&self, width: Length) -> Length {
        let per_inch = f64::from(self.resolution);
        let pixels = LONGEST_SIDE.min(MOST_PIXELS / (width.in_inches() * per_inch).ceil());
        match self.format {
            Format::Png => Length::from_inches((pixels - 1.0) / per_inch),
            Format::Pdf | Format::Svg => LONGEST_ROLL_PAGE,
            Format::Text => LONGEST_ROLL_PAGE * 20,
        }
    }
}

/// Where the head's positions fall on the page.
#[derive(Clone, Copy, Debug)]
pub struct Geometry {
    pub head: Head,
    /// Whose way of drawing Han.
    pub forms: DoubleByte,
    pub width: Length,
    pub left: Length,
    pub top: Length,
}

pub struct Renderer<'a> {
    look: &'a Look,
    geometry: Geometry,
    painter: Painter<'a>,
    pdf: Option<PdfSurface>,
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
    pub fn new(look: &'a Look, geometry: Geometry) -> Result<Self> {
        Ok(Self {
            look,
            geometry,
            painter: Painter::new(look, geometry)?,
            pdf: None,
            text: None,
            omitted_graphics: false,
        })
    }

    /// Returns a file if the format has one for each page.
    pub fn page(&mut self, sheet: &Sheet) -> Result<Option<Finished>> {
        let (width, height) = (self.geometry.width.in_points(), sheet.length.in_points());
        match self.look.format {
            Format::Png => return self.png(sheet, width, height).map(Some),
            Format::Svg => {
                let surface = SvgSurface::for_stream(width, height, new_file())?;
                self.painter.paint(&Context::new(&surface)?, sheet)?;
                return close_surface(&surface).map(Some);
            }
            Format::Pdf => {
                let surface = self.pdf.take().map_or_else(|| new_pdf(width, height), Ok)?;
                surface.set_size(width, height)?;
                let context = Context::new(self.pdf.insert(surface))?;
                self.painter.paint(&context, sheet)?;
                context.show_page()?;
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

    /// Returns the file if the format has one for all pages.
    pub fn finish(self) -> Result<Option<Finished>> {
        if self.omitted_graphics {
            log::warn!("plain text leaves out the stream's graphics; choose PDF to see them");
        }
        self.pdf.map(|surface| close_surface(&surface)).or(self.text.map(close)).transpose()
    }

    fn png(&mut self, sheet: &Sheet, width: f64, height: f64) -> Result<Finished> {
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
        self.painter.paint(&context, sheet)?;
        drop(context);
        let data = surface.data().map_err(|error| writing(io::Error::other(error)))?;
        let mut file = new_file();
        write_png(&data, [width as u32, height as u32], self.look.resolution, &mut file)
            .doing("write the preview")?;
        close(file)
    }
}

fn new_pdf(width: f64, height: f64) -> Result<PdfSurface> {
    let surface = PdfSurface::for_stream(width, height, new_file())?;
    surface.set_metadata(PdfMetadata::Creator, "pinfeed")?;
    // A fixed date makes the same stream give the same file.
    surface.set_metadata(PdfMetadata::CreateDate, "1970-01-01T00:00:00Z")?;
    Ok(surface)
}

/// Cairo's own writer has neither grey nor a resolution.
fn write_png(
    data: &[u8],
    [width, height]: [u32; 2],
    resolution: u32,
    out: &mut impl Write,
) -> io::Result<()> {
    let rgb = |pixel: &[u8; 4]| {
        let [_, red, green, blue] = u32::from_ne_bytes(*pixel).to_be_bytes();
        [red, green, blue]
    };
    let pixels = || data.as_chunks().0.iter().map(rgb);
    let is_grey = pixels().all(|[red, green, blue]| red == green && green == blue);
    let mut encoder = png::Encoder::new(out, width, height);
    encoder.set_color(if is_grey { png::ColorType::Grayscale } else { png::ColorType::Rgb });
    encoder.set_compression(png::Compression::Fast);
    let per_metre = (f64::from(resolution) / 0.0254).round() as u32;
    encoder.set_pixel_dims(Some(png::PixelDimensions {
        xppu: per_metre,
        yppu: per_metre,
        unit: png::Unit::Meter,
    }));
    let samples: Vec<u8> = if is_grey {
        pixels().map(|pixel| pixel[0]).collect()
    } else {
        pixels().flatten().collect()
    };
    let mut writer = encoder.write_header()?;
    writer.write_image_data(&samples)?;
    Ok(writer.finish()?)
}
