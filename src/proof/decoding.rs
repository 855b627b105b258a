//! Decodes a code's picture, and compares that with what its modules say.

use crate::scene::Code;
use rxing::helpers::detect_in_luma_with_hints;
use rxing::{BarcodeFormat, DecodeHints, RXingResult};

pub const PIXELS_IN_A_MODULE: usize = 5;
const MATRICES: [BarcodeFormat; 4] = [
    BarcodeFormat::QR_CODE,
    BarcodeFormat::DATA_MATRIX,
    BarcodeFormat::AZTEC,
    BarcodeFormat::PDF_417,
];
const BARS: [BarcodeFormat; 8] = [
    BarcodeFormat::CODE_128,
    BarcodeFormat::CODE_39,
    BarcodeFormat::CODE_93,
    BarcodeFormat::ITF,
    BarcodeFormat::EAN_13,
    BarcodeFormat::EAN_8,
    BarcodeFormat::UPC_E,
    BarcodeFormat::CODABAR,
];
/// The decoder wants a picture, even of one scan.
const ROWS_OF_A_SCAN: usize = 8;

/// Rows of darkness, from 0 to 1. Bars are one row.
pub type Darkness = Vec<Vec<f64>>;

/// `margin` is the pixels of paper that are put round it.
fn decode(picture: &Darkness, margin: usize, formats: &[BarcodeFormat]) -> Option<RXingResult> {
    let width = picture.first()?.len() + 2 * margin;
    let mut pixels = Vec::new();
    for row in picture {
        pixels.resize(pixels.len() + margin, u8::MAX);
        pixels.extend(row.iter().map(|darkness| (255.0 * (1.0 - darkness)) as u8));
        pixels.resize(pixels.len() + margin, u8::MAX);
    }
    let paper = vec![u8::MAX; width * margin];
    let pixels = match picture.len() {
        1 => pixels.repeat(ROWS_OF_A_SCAN),
        _ => [&paper[..], &pixels, &paper].concat(),
    };
    let height = pixels.len() / width;
    let mut hints = DecodeHints {
        PossibleFormats: Some(formats.iter().copied().collect()),
        TryHarder: Some(false),
        ..DecodeHints::default()
    };
    detect_in_luma_with_hints(pixels, width as u32, height as u32, None, &mut hints).ok()
}

fn as_meant(code: &Code) -> Darkness {
    let enlarged = |modules: &[bool]| -> Vec<f64> {
        modules.iter().flat_map(|&is_dark| [f64::from(is_dark); PIXELS_IN_A_MODULE]).collect()
    };
    if !code.is_matrix() {
        return vec![enlarged(&code.modules.concat())];
    }
    code.modules.iter().flat_map(|row| vec![enlarged(row); PIXELS_IN_A_MODULE]).collect()
}

/// Whether the `printed` picture says what the code does. A kind of code that the decoder does not
/// know passes.
pub fn says_the_same(code: &Code, printed: &Darkness, pixels_in_a_module: f64) -> bool {
    let margin = |pixels: f64| (2.0 * code.standard_quiet_modules() * pixels) as usize;
    let formats: &[BarcodeFormat] = if code.is_matrix() { &MATRICES } else { &BARS };
    let Some(meant) = decode(&as_meant(code), margin(PIXELS_IN_A_MODULE as f64), formats) else {
        return true;
    };
    decode(printed, margin(pixels_in_a_module), &[*meant.getBarcodeFormat()])
        .is_some_and(|read| read.getText() == meant.getText())
}
