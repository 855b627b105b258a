//! Properties that must hold for any bytes. The fuzz targets and the seeded tests share them.
//!
//! Each takes any bytes, and panics only if pinfeed is at fault.

mod documents;
mod pages;
#[cfg(test)]
pub mod seeded;
mod streams;
#[cfg(test)]
mod tests;

#[cfg(feature = "serve")]
pub use crate::serve::checks::{ipp, lpd, settings_file, spool};
pub use documents::{differential, options, photograph, ppd, raster, records, text, translation};
pub use pages::{pdf, scene};
pub use streams::{double_byte, epson_9_pin, epson_24_pin, escpos, ibm, microline, pcl};

/// Any bytes as an X11 font give glyphs of a bounded size, or none. The first two are a code.
pub fn bitmap_font(data: &[u8]) {
    let Some((code, file)) = data.split_first_chunk() else { return };
    let font = crate::fonts::BitmapFont::new(file.to_vec());
    if let Some(glyph) = font.and_then(|font| font.glyph(u16::from_be_bytes(*code))) {
        assert!(glyph.width() <= 64 && glyph.height() <= 128);
    }
}
