//! Every digit of a preview's built-in faces reads as itself.

use crate::tools::*;
use image::imageops::{FilterType, blur, crop_imm, overlay, resize};
use image::{GrayImage, ImageFormat, Luma};
use std::io::Cursor;

const DIGITS: &str = "1234567890 9081726354";
/// `ESC !`'s bits, and what else selects the pitch.
const PITCHES: [(&str, u8, &[u8]); 7] = [
    ("5 cpi", 32, b""),
    ("10 cpi", 0, b""),
    ("12 cpi", 1, b""),
    ("15 cpi", 0, b"\x1bg"),
    ("17 cpi", 4, b""),
    ("20 cpi", 5, b""),
    ("proportional", 2, b""),
];
const WEIGHTS: [(&str, u8); 5] = [
    ("plain", 0),
    ("bold", 8),
    ("double-struck", 16),
    ("bold and double-struck", 24),
    ("italic", 64),
];
/// The pixels of a line of 1/3 in at 300 dpi, and the size at which Tesseract reads its ink.
const LINE: u32 = 100;
const READ_AT: (u32, u32) = (400, 28);

/// Brings each line's ink to the proportions of ordinary type and runs its dots together, as the
/// eye does. Tesseract knows neither dots nor stretched type.
fn as_seen(page: &GrayImage, lines: u32) -> Vec<u8> {
    let mut seen = GrayImage::from_pixel(READ_AT.0 + 40, lines * 60 + 20, Luma([255]));
    for line in 0..lines {
        let strip = crop_imm(page, 0, line * LINE + LINE / 4, page.width(), LINE).to_image();
        let ink: Vec<_> = strip.enumerate_pixels().filter(|pixel| pixel.2[0] < 128).collect();
        let left = ink.iter().map(|p| p.0).min().unwrap();
        let right = ink.iter().map(|p| p.0).max().unwrap();
        let top = ink[0].1;
        let bottom = ink[ink.len() - 1].1;
        let own = crop_imm(&strip, left, top, right + 1 - left, bottom + 1 - top).to_image();
        let own = resize(&own, READ_AT.0, READ_AT.1, FilterType::Triangle);
        overlay(&mut seen, &own, 20, i64::from(line * 60 + 20));
    }
    let mut png = Cursor::new(Vec::new());
    blur(&seen, 1.4).write_to(&mut png, ImageFormat::Png).unwrap();
    png.into_inner()
}

#[test]
fn in_each_face_pitch_and_weight() {
    let mut misread = Vec::new();
    for (model, quality) in [(FX, 0), (FX, 1), ("epson-lq-590", 1)] {
        let mut stream = vec![0x1B, b'x', quality, b'\n'];
        let mut names = Vec::new();
        for (pitch, bits, more) in PITCHES {
            for (weight, weight_bits) in WEIGHTS {
                stream.extend(
                    [&[0x1B, b'!', bits | weight_bits], more, DIGITS.as_bytes(), b"\n\n"].concat(),
                );
                names.push(format!("{model}, quality {quality}, {pitch}, {weight}"));
            }
        }
        let options = "-o Format=png -o Resolution=300 -o PageSize=Custom.8.5x13in";
        let png = run(&format!("pinfeed preview --model {model} {options}"), stream).ok();
        let seen =
            as_seen(&image::load_from_memory(&png).unwrap().into_luma8(), names.len() as u32);
        let reader =
            "env OMP_THREAD_LIMIT=1 tesseract - - --psm 6 -c tessedit_char_whitelist=0123456789";
        let text = run(reader, seen).text().replace(' ', "");
        let lines: Vec<&str> = text.split_whitespace().collect();
        assert_eq!(lines.len(), names.len(), "{text}");
        let wrong = names.iter().zip(lines).filter(|pair| pair.1 != DIGITS.replace(' ', ""));
        misread.extend(wrong.map(|(name, read)| format!("{name}: {read}")));
    }
    assert!(misread.is_empty(), "{}", misread.join("\n"));
}
