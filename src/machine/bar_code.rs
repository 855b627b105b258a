//! The bar codes of `ESC ( B`.

use super::clock::Kind;
use super::{Bar, Character, Face, Machine};
use crate::language::BarCode;
use crate::printer::{Length, Stroke, TextSpeed};
use barcoders::sym::{code39::Code39, code128::Code128, ean8::EAN8, ean13::EAN13, tf::TF};

const POSTNET: u8 = 7;

/// One byte for each module, 1 where there is ink; and the text to print beneath.
type Symbol = (Vec<u8>, String);

impl Machine {
    pub(super) fn bar_code(&mut self, code: &BarCode) {
        let Some((modules, caption)) = symbol(code) else {
            return self.warn("a bar code with data that its symbology cannot hold is not printed");
        };
        let head = self.model.head;
        let (module, trim, height) = match code.symbology {
            POSTNET => (Length::step(45), Length::ZERO, Length::step(8)),
            _ => (
                Length::fraction(code.module.clamp(2, 5).into(), head.pick(120, 180)),
                head.finest_column() * code.space_trim.clamp(-3, 3).into(),
                (head.pin_pitch() * code.height.into()).clamp(Length::step(4), Length::inches(22)),
            ),
        };
        let (mut bars, mut x) = (Vec::new(), self.line.x);
        for run in modules.chunk_by(|a, b| a == b) {
            let width = module * run.len() as i32;
            // A short POSTNET bar stands on the same line as the tall ones.
            let missing = if run[0] == 2 { height - Length::step(20) } else { Length::ZERO };
            if run[0] == 0 {
                x += trim;
            } else {
                bars.push(Bar {
                    x,
                    y: self.paper.y + missing,
                    width,
                    height: height - missing,
                    colour: self.state.colour,
                });
            }
            x += width;
        }
        if x > self.state.right {
            return self.warn("a bar code that would cross the right margin is not printed");
        }
        self.paper.marks += bars.len() + caption.len();
        if self.paper.is_overcrowded() {
            return;
        }
        self.paper.sheet.bars.extend(bars);
        if code.flags & 2 == 0 && code.symbology != POSTNET {
            self.caption(&caption, x - self.line.x, self.paper.y + height + Length::points(2));
        }
        let passes = height.ceil_to(Length::step(9)).steps(Length::step(9)) as u8;
        let speed = TextSpeed { inches_per_second: self.model.speeds.head / 3.0, passes };
        self.clock.strike(&self.model, Kind::Graphics, &Stroke::new(self.line.x, x, speed), true);
        self.clock.stop_head(&self.model);
    }

    fn caption(&mut self, text: &str, width: Length, y: Length) {
        let count = text.chars().count().max(1) as i32;
        let advance = (width / count).min(Length::step(10));
        let face =
            Face { width: advance, half_points: Face::NORMAL_HALF_POINTS, ..Face::default() };
        let (left, colour) = (self.line.x + (width - advance * count) / 2, self.state.colour);
        for (index, character) in (0..).zip(text.chars()).filter(|(_, c)| c.is_ascii_graphic()) {
            self.paper.sheet.characters.push(Character {
                marks: [None; 2],
                x: left + advance * index,
                y,
                advance,
                character,
                face,
                colour,
            });
        }
    }
}

fn symbol(code: &BarCode) -> Option<Symbol> {
    let text = str::from_utf8(&code.data)
        .ok()
        .filter(|text| text.is_ascii() && (1..256).contains(&text.len()))?;
    let adds_check = code.flags & 1 == 1;
    let is_numeric = text.bytes().all(|byte| byte.is_ascii_digit());
    // The digits of a retail code without its check digit, and with it.
    let retail = |length: usize| {
        let body = text
            .get(..length)
            .filter(|_| is_numeric && text.len() == length + usize::from(!adds_check))?;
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
        let (odd, is_even) =
            (ODD[usize::from(digit - b'0')], even_positions & (0x20 >> position) != 0);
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
