//! The bars and squares that a code's data makes.

use crate::language::{BarCode, CodeToPrint, Symbology};
use crate::printer::Bitmap;
use barcoders::sym::code93::Code93;
use barcoders::sym::{code39::Code39, code128::Code128, ean8::EAN8, ean13::EAN13, tf::TF};
use qrcodegen::{QrCode, QrCodeEcc};

pub const POSTNET: u8 = 7;

/// One byte for each module, 1 where there is ink; and the text to print beneath.
type Symbol = (Vec<u8>, String);

/// A row of bars or the rows of a QR code, and the text that goes with it.
pub fn modules(code: &CodeToPrint) -> Option<(Bitmap, String)> {
    if let Symbology::Qr(level) = code.symbology {
        return qr(&code.data, level).map(|dots| (dots, String::new()));
    }
    let (bars, caption) = bars(code)?;
    let mut dots = Bitmap::new(bars.len(), 1);
    for x in (0..bars.len()).filter(|&x| bars[x] == 1) {
        dots.set(x, 0);
    }
    Some((dots, caption))
}

fn qr(data: &[u8], level: u8) -> Option<Bitmap> {
    use QrCodeEcc::{High, Low, Medium, Quartile};
    let level = [Low, Medium, Quartile, High][usize::from(level & 3)];
    let code = match str::from_utf8(data) {
        Ok("") => return None,
        Ok(text) => QrCode::encode_text(text, level).ok()?,
        Err(_) => QrCode::encode_binary(data, level).ok()?,
    };
    let side = code.size() as usize;
    let mut dots = Bitmap::new(side, side);
    let places = (0..side).flat_map(|y| (0..side).map(move |x| (x, y)));
    for (x, y) in places.filter(|&(x, y)| code.get_module(x as i32, y as i32)) {
        dots.set(x, y);
    }
    Some(dots)
}

fn bars(code: &CodeToPrint) -> Option<Symbol> {
    let text =
        str::from_utf8(&code.data).ok().filter(|text| text.is_ascii() && !text.is_empty())?;
    let as_epsons = |symbology: u8, adds_check: bool, text: &str| {
        symbol(&BarCode {
            symbology,
            module: 0,
            space_trim: 0,
            height: 0,
            flags: adds_check.into(),
            data: text.into(),
        })
    };
    match code.symbology {
        Symbology::Ean13 => as_epsons(0, text.len() == 12, text),
        Symbology::Ean8 => as_epsons(1, text.len() == 7, text),
        Symbology::Interleaved => as_epsons(2, false, text),
        Symbology::UpcA => as_epsons(3, text.len() == 11, text),
        Symbology::UpcE if text.len() == 6 => as_epsons(4, true, &format!("0{text}")),
        Symbology::UpcE => as_epsons(4, text.len() % 2 == 1, text),
        Symbology::Code39 => as_epsons(5, false, text.trim_matches('*')),
        Symbology::Codabar => Some((codabar(text)?, text.into())),
        Symbology::Code93 => Some((Code93::new(text).ok()?.encode(), text.into())),
        Symbology::Code128 => code_128(text),
        Symbology::Qr(_) => None,
    }
}

/// The crate's table has B and C the wrong way round, and a wrong `+`.
fn codabar(text: &str) -> Option<Vec<u8>> {
    const SIGNS: &str = "0123456789-$:/.+ABCD";
    // Of four bars and the spaces between them, those that are wide.
    const WIDE: [u8; 20] = [
        0x03, 0x06, 0x09, 0x60, 0x12, 0x42, 0x21, 0x24, 0x30, 0x48, 0x0C, 0x18, 0x45, 0x51, 0x54,
        0x15, 0x1A, 0x29, 0x0B, 0x0E,
    ];
    let mut modules = Vec::new();
    for sign in text.to_uppercase().chars() {
        let wide = WIDE[SIGNS.find(sign)?];
        for part in 0..7 {
            let width = if wide & (0x40 >> part) == 0 { 1 } else { 3 };
            modules.extend(std::iter::repeat_n(u8::from(part % 2 == 0), width));
        }
        modules.push(0);
    }
    modules.pop();
    Some(modules)
}

/// In set C each byte is a number of two digits.
fn code_128(text: &str) -> Option<Symbol> {
    let mut spelt = String::new();
    let mut caption = String::new();
    let mut is_numeric = false;
    let mut codes = text.strip_prefix('{').map(|_| text.chars())?;
    while let Some(code) = codes.next() {
        let part = match if code == '{' { codes.next() } else { None } {
            Some(letter @ ('A'..='C' | '1')) => {
                is_numeric = letter == 'C' || (is_numeric && letter == '1');
                spelt.push(match letter {
                    'A' => 'À',
                    'B' => 'Ɓ',
                    'C' => 'Ć',
                    _ => 'Ź',
                });
                continue;
            }
            Some('{') | None if !is_numeric => code.to_string(),
            Some('{') | None if code < 'd' => format!("{:02}", code as u8),
            _ => return None,
        };
        spelt += &part;
        caption += &part;
    }
    Some((Code128::new(spelt).ok()?.encode(), caption))
}

/// One of `ESC ( B`.
pub fn symbol(code: &BarCode) -> Option<Symbol> {
    let text = str::from_utf8(&code.data)
        .ok()
        .filter(|text| text.is_ascii() && (1..256).contains(&text.len()))?;
    let adds_check = code.flags & 1 == 1;
    let is_numeric = text.bytes().all(|byte| byte.is_ascii_digit());
    // The digits of a retail code without its check digit, and with it.
    let retail = |length: usize| {
        if !is_numeric || text.len() != length + usize::from(!adds_check) {
            return None;
        }
        let body = text.get(..length)?;
        Some((body, format!("{body}{}", check_digit(body))))
    };
    match code.symbology {
        0 => retail(12).and_then(|(body, full)| Some((EAN13::new(body).ok()?.encode(), full))),
        1 => retail(7).and_then(|(body, full)| Some((EAN8::new(body).ok()?.encode(), full))),
        2 if is_numeric => {
            let digits =
                if adds_check { format!("{text}{}", check_digit(text)) } else { text.into() };
            let digits = padded_to_pairs(&digits);
            Some((TF::interleaved(&digits).ok()?.encode(), digits))
        }
        3 => retail(11)
            .and_then(|(body, full)| Some((EAN13::new(format!("0{body}")).ok()?.encode(), full))),
        4 => upc_e(retail(7).or_else(|| retail(11))?.0),
        5 => {
            let symbol = if adds_check { Code39::with_checksum(text) } else { Code39::new(text) };
            Some((symbol.ok()?.encode(), text.into()))
        }
        6 => {
            let (start, body) = match text.split_at(1) {
                ("A", body) => ('À', body.to_owned()),
                ("B", body) => ('Ɓ', body.to_owned()),
                ("C", body) => ('Ć', padded_to_pairs(body)),
                _ => return None,
            };
            Some((Code128::new(format!("{start}{body}")).ok()?.encode(), body))
        }
        POSTNET if is_numeric => Some((postnet(text, adds_check), text.into())),
        _ => None,
    }
}

fn padded_to_pairs(digits: &str) -> String {
    format!("{}{digits}", "0".repeat(digits.len() % 2))
}

fn check_digit(digits: &str) -> u32 {
    let weighted = digits.bytes().rev().zip([3, 1].into_iter().cycle());
    (10 - weighted.map(|(digit, weight)| u32::from(digit - b'0') * weight).sum::<u32>() % 10) % 10
}

/// The UPC-A number that a system digit and six UPC-E digits abbreviate.
fn expand_upc_e(short: &str) -> String {
    match &short[6..] {
        last @ ("0" | "1" | "2") => format!("{}{last}0000{}", &short[..3], &short[3..6]),
        "3" => format!("{}00000{}", &short[..4], &short[4..6]),
        "4" => format!("{}00000{}", &short[..5], &short[5..6]),
        last => format!("{}0000{last}", &short[..6]),
    }
}

fn upc_e(digits: &str) -> Option<Symbol> {
    const ODD: [u8; 10] = [0x0D, 0x19, 0x13, 0x3D, 0x23, 0x31, 0x2F, 0x3B, 0x37, 0x0B];
    const EVEN_POSITIONS: [u8; 10] = [0x38, 0x34, 0x32, 0x31, 0x2C, 0x26, 0x23, 0x2A, 0x29, 0x25];
    let short = if digits.len() == 7 {
        digits.to_owned()
    } else {
        let shorten =
            |head: usize, last: &str| format!("{}{}{last}", &digits[..head], &digits[5 + head..]);
        let tries = [
            shorten(3, &digits[3..4]),
            shorten(4, "3"),
            shorten(5, "4"),
            format!("{}{}", &digits[..6], &digits[10..]),
        ];
        tries.into_iter().find(|short| expand_upc_e(short) == digits)?
    };
    let check = check_digit(&expand_upc_e(&short));
    let even_positions =
        EVEN_POSITIONS[check as usize] ^ if short.starts_with('1') { 0x3F } else { 0 };
    let mut modules = vec![1, 0, 1];
    for (position, digit) in short.bytes().skip(1).enumerate() {
        let odd = ODD[usize::from(digit - b'0')];
        let is_even = even_positions & (0x20 >> position) != 0;
        modules
            .extend((0..7).map(|bit| if is_even { !odd >> bit & 1 } else { odd >> (6 - bit) & 1 }));
    }
    modules.extend([0, 1, 0, 1, 0, 1]);
    Some((modules, format!("{short}{check}")))
}

/// Tall bars are 1 and short ones 2, with a gap after each.
fn postnet(digits: &str, adds_check: bool) -> Vec<u8> {
    const TALL: [u8; 10] = [0x18, 0x03, 0x05, 0x06, 0x09, 0x0A, 0x0C, 0x11, 0x12, 0x14];
    let mut values: Vec<usize> = digits.bytes().map(|digit| usize::from(digit - b'0')).collect();
    if adds_check {
        values.push((10 - values.iter().sum::<usize>() % 10) % 10);
    }
    let bars = values
        .into_iter()
        .flat_map(|value| (0..5).rev().map(move |bit| 2 - (TALL[value] >> bit & 1)));
    [1].into_iter().chain(bars).chain([1]).flat_map(|bar| [bar, 0]).collect()
}
