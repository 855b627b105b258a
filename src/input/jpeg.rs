//! Whether a JPEG file is whole. Decoders fill in what is missing with grey, and say nothing.

use std::io::{self, BufRead, Seek};
use zune_jpeg::JpegDecoder;
use zune_jpeg::zune_core::options::DecoderOptions;

const MARKER: u8 = 0xFF;
const END_OF_PICTURE: u8 = 0xD9;

/// The size is checked by whoever decodes it.
pub fn lenient_jpeg_options() -> DecoderOptions {
    DecoderOptions::default()
        .set_strict_mode(false)
        .set_max_width(usize::MAX)
        .set_max_height(usize::MAX)
}

pub fn is_cut_short_jpeg(mut file: impl BufRead + Seek) -> io::Result<bool> {
    // The headers may hold a small picture, with an end of its own.
    if JpegDecoder::new_with_options(&mut file, lenient_jpeg_options()).decode_headers().is_err() {
        return Ok(false);
    }
    while file.skip_until(MARKER)? > 0 {
        if file.fill_buf()?.first() == Some(&END_OF_PICTURE) {
            return Ok(false);
        }
    }
    Ok(true)
}
