//! A cell as a bar or matrix code, with modules of whole dots.

use super::stored::{Align, FieldKind};
use crate::printer::{Head, Length};
use crate::scene::Code;
use barcoders::sym::{code128::Code128, ean13::EAN13};
use kurbo::{Rect, Size, Vec2};
use qrcodegen::{QrCode, QrCodeEcc};

/// Wider bars only take longer, and EAN-13 allows none.
const WIDEST_BAR: Length = Length::step(40);
const WIDEST_SQUARE: Length = Length::step(12);
/// Bars on these columns print at the head's full speed.
const FAST_COLUMN: Length = Length::step(120);
/// In points. A hand-held scanner misses shorter bars.
const SHORTEST_BARS: f64 = 10.0;
/// In modules, as the standards ask.
const BESIDE_BARS: f64 = 11.0;
const ROUND_MATRIX: f64 = 4.0;
/// They tell the crate which of Code 128's sets to begin with.
const LETTERS: char = 'Ɓ';
const PAIRS_OF_DIGITS: char = 'Ć';

fn is_digits(text: &str) -> bool {
    text.bytes().all(|byte| byte.is_ascii_digit())
}

fn is_whole_ean(digits: &str) -> bool {
    let weighted = digits.bytes().rev().zip([1, 3].into_iter().cycle());
    let sum: u32 = weighted.map(|(digit, weight)| u32::from(digit - b'0') * weight).sum();
    sum.is_multiple_of(10)
}

/// Twelve digits may also be thirteen whose leading zero a spreadsheet has dropped. These cannot.
pub fn surely_lacks_check_digit(text: &str) -> bool {
    text.len() == 12 && is_digits(text) && !is_whole_ean(text)
}

/// The error is a cause and its cure. `lacks_check_digits` is what the column has shown.
pub fn modules(
    kind: FieldKind,
    text: &str,
    lacks_check_digits: bool,
) -> Result<Vec<Vec<bool>>, (&'static str, &'static str)> {
    let bars = match kind {
        FieldKind::Qr => return qr(text).ok_or(("more than a QR code holds", "shorten it")),
        FieldKind::Ean13 => ean_13(text, lacks_check_digits)?,
        _ => code_128(text).ok_or((
            "a character that Code 128 lacks",
            "use plain letters, digits and signs, or a QR code",
        ))?,
    };
    Ok(vec![bars.into_iter().map(|bar| bar == 1).collect()])
}

fn qr(text: &str) -> Option<Vec<Vec<bool>>> {
    // Scanners guess at other bytes than ASCII, unless they are told that those are UTF-8.
    const UTF_8: u32 = 26;
    let mut segments = qrcodegen::QrSegment::make_segments(text);
    if !text.is_ascii() {
        segments.insert(0, qrcodegen::QrSegment::make_eci(UTF_8));
    }
    let code = QrCode::encode_segments(&segments, QrCodeEcc::Medium).ok()?;
    let row = |y| (0..code.size()).map(|x| code.get_module(x, y)).collect();
    Some((0..code.size()).map(row).collect())
}

fn code_128(text: &str) -> Option<Vec<u8>> {
    if !text.bytes().all(|byte| (b' '..=b'~').contains(&byte)) {
        return None;
    }
    let digits = text.bytes().rev().take_while(u8::is_ascii_digit).count();
    let paired = if digits >= 4 { digits / 2 * 2 } else { 0 };
    let (letters, pairs) = text.split_at(text.len() - paired);
    let mut spelt = String::new();
    for (set, part) in [(LETTERS, letters), (PAIRS_OF_DIGITS, pairs)] {
        if !part.is_empty() {
            spelt.push(set);
            spelt.push_str(part);
        }
    }
    Some(Code128::new(spelt).ok()?.encode())
}

fn ean_13(text: &str, lacks_check_digits: bool) -> Result<Vec<u8>, (&'static str, &'static str)> {
    let no_ean = (
        "a cell that is no EAN-13",
        "give 13 digits, and have the spreadsheet keep the column as text",
    );
    match text.len() {
        _ if !is_digits(text) => Err(no_ean),
        13 if !is_whole_ean(text) => Err(("a wrong check digit", "check the number")),
        12 if !lacks_check_digits => Err((
            "twelve digits, which may lack their check digit or a leading zero",
            "give all 13",
        )),
        12 | 13 => Ok(EAN13::new(&text[..12]).map_err(|_| no_ean)?.encode()),
        _ => Err(no_ean),
    }
}

/// As large as fits `room` with its quiet zone. The error is the size that it would need.
pub fn placed(modules: Vec<Vec<bool>>, room: Rect, align: Align, head: Head) -> Result<Code, Size> {
    let mut code = Code::new(Rect::new(0.0, 0.0, 1.0, 1.0), modules);
    let count = code.columns() as f64;
    let is_matrix = code.is_matrix();
    let (step, widest, ample) = if is_matrix {
        (head.pin_pitch() / head.pick(2, 1), WIDEST_SQUARE, ROUND_MATRIX)
    } else {
        (head.finest_column(), WIDEST_BAR, BESIDE_BARS)
    };
    let finest = code.finest_module(head.dot_size()).ceil_to(step).max(step * 2);
    let mut sizes: Vec<Length> =
        (finest.steps(step)..=widest.steps(step)).rev().map(|steps| step * steps).collect();
    sizes.sort_by_key(|size| !is_matrix && !size.is_multiple_of(FAST_COLUMN));
    let needed = |module: Length, zone: f64| {
        let side = module.in_points() * (count + 2.0 * zone);
        Size::new(side, if is_matrix { side } else { SHORTEST_BARS })
    };
    let fits = |&(module, zone): &(Length, f64)| {
        let needed = needed(module, zone);
        needed.width <= room.width() && needed.height <= room.height()
    };
    let least = code.least_quiet_modules();
    let mut choices = sizes.iter().flat_map(|&module| [(module, ample), (module, least)]);
    let (module, zone) = choices.find(fits).ok_or(needed(finest, least))?;
    let side = module.in_points() * count;
    let size = Size::new(side, if is_matrix { side } else { room.height() });
    let spare = room.width() - needed(module, zone).width;
    let corner = Vec2::new(
        module.in_points() * zone + spare * align.share(),
        (room.height() - size.height) / 2.0,
    );
    code.area = Rect::from_origin_size(room.origin() + corner, size);
    Ok(code)
}
