//! Writes cairo's pixels as PNG, since its own writer has neither grey nor a resolution.

use std::io::{self, Write};

pub fn write_png(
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
