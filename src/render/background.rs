//! A picture of a pre-printed form, to lay under the preview.

use crate::error::{Context as _, Error, Result};
use cairo::{Context, Format, ImageSurface};
use hayro::hayro_syntax::Pdf;
use hayro::vello_cpu::color::palette::css::WHITE;
use std::path::Path;

/// Pixels along the longer side of a PDF page: 200 dpi on Letter.
const PDF_PIXELS: f32 = 2200.0;

pub struct Background {
    picture: ImageSurface,
    /// In points. A picture has none, and is taken to be as wide as the paper.
    width: Option<f64>,
}

impl Background {
    /// `page` counts from 1.
    pub fn load(path: &Path, page: usize) -> Result<Self> {
        let bytes = std::fs::read(path).doing(format!("read the background {}", path.display()))?;
        let unusable = |why: String| {
            Error::Document(format!("the background {} cannot be used: {why}", path.display()))
        };
        if !bytes.starts_with(b"%PDF-") {
            let picture = image::load_from_memory(&bytes)
                .map_err(|error| unusable(format!("{error}; give a PNG, JPEG or PDF")))?
                .into_rgba8();
            return Ok(Self {
                picture: surface(&picture, picture.width() as i32, picture.height() as i32)?,
                width: None,
            });
        }
        let pdf = Pdf::new(bytes)
            .map_err(|_| unusable("it is damaged or encrypted; save it again".into()))?;
        let pages = pdf.pages();
        let page = pages.get(page - 1).ok_or_else(|| {
            unusable(format!("it has {} page(s); lower BackgroundPage", pages.len()))
        })?;
        let (width, height) = page.render_dimensions();
        let scale = PDF_PIXELS / width.max(height);
        let size = hayro::PixmapSettings { x_scale: scale, y_scale: scale, bg_color: WHITE };
        let pixels = hayro::render(
            page,
            &hayro::RenderCache::new(),
            &Default::default(),
            &Default::default(),
            &size,
        );
        let picture =
            surface(pixels.data_as_u8_slice(), pixels.width().into(), pixels.height().into())?;
        Ok(Self { picture, width: Some(width.into()) })
    }

    pub fn write_png(&self, out: &mut impl std::io::Write) -> Result<()> {
        self.picture.write_to_png(out).map_err(std::io::Error::other).doing("write the picture")
    }

    pub(super) fn paint(&self, context: &Context, paper_width: f64) -> Result<()> {
        let width = self.width.unwrap_or(paper_width);
        let scale = width / f64::from(self.picture.width().max(1));
        context.save()?;
        context.translate((paper_width - width) / 2.0, 0.0);
        context.scale(scale, scale);
        context.set_source_surface(&self.picture, 0.0, 0.0)?;
        context.paint()?;
        Ok(context.restore()?)
    }
}

/// Lays RGBA pixels on white.
fn surface(rgba: &[u8], width: i32, height: i32) -> Result<ImageSurface> {
    let convert = |&[red, green, blue, alpha]: &[u8; 4]| {
        let on_white = |value: u8| !((u16::from(!value) * u16::from(alpha) / 255) as u8);
        u32::from_be_bytes([0, on_white(red), on_white(green), on_white(blue)]).to_ne_bytes()
    };
    let data: Vec<u8> = rgba.as_chunks().0.iter().flat_map(convert).collect();
    Ok(ImageSurface::create_for_data(data, Format::Rgb24, width, height, width * 4)?)
}
