//! Names the printer languages that are often mistaken for ours.

use super::parser::{Parser, UpperCodes};
use crate::language::command::Command;
use crate::printer::Model;

/// Says whether some bytes begin with a command that only one language has.
type Tell = fn(&[u8]) -> bool;

const LANGUAGES: [(&str, Tell); 4] = [
    ("ESC/POS, for receipt printers", is_escpos),
    ("Oki Microline", is_microline),
    ("ANSI", is_ansi),
    ("PCL", is_pcl),
];

fn is_escpos(bytes: &[u8]) -> bool {
    matches!(
        bytes,
        [0x1D, b'V', 0 | 1 | b'0' | b'1' | b'A' | b'B', ..]
            | [0x1D, b'v', b'0', 0..4, ..]
            | [0x1D, b'(', b'k' | b'L', ..]
            | [0x1D, b'!' | b'B' | b'H' | b'k' | b'w', 0..=0x11, ..]
            | [0x1B, b'E', 0 | 1, ..]
    )
}

fn is_microline(bytes: &[u8]) -> bool {
    matches!(
        bytes,
        [0x03, 0x02 | 0x0E, ..]
            | [0x1B, b'%', b'5' | b'9' | b'B' | b'C' | b'E' | b'F' | b'R' | b'S', ..]
            | [0x1B, 0x18, ..]
    )
}

/// A number and then a letter.
fn has_argument(bytes: &[u8]) -> bool {
    let digits = bytes
        .iter()
        .take_while(|byte| matches!(byte, b'0'..=b'9' | b';' | b'.' | b' ' | b'>'))
        .count();
    digits > 0 && bytes.get(digits).is_some_and(|&end| end.is_ascii_alphabetic() || end == b'`')
}

fn is_ansi(bytes: &[u8]) -> bool {
    matches!(bytes, [0x1B, b'[', rest @ ..] if has_argument(rest))
}

fn is_pcl(bytes: &[u8]) -> bool {
    matches!(bytes, [0x1B, b'&' | b'*' | b'(', b'a'..=b'z', rest @ ..] if has_argument(rest))
}

/// The language that has most commands of its own in `start`, and how many. Graphics data is
/// passed over, since it may hold anything.
pub fn foreign_language(start: &[u8], model: &Model) -> Option<(&'static str, usize)> {
    let (mut parser, mut at) = (Parser::new(model, UpperCodes::AsCommanded), 0);
    let mut counts = [0; LANGUAGES.len()];
    let told = |at: usize| LANGUAGES.iter().position(|language| language.1(&start[at..]));
    while let Some((command, length)) = parser.parse(&start[at..], true) {
        let candidates =
            if matches!(command, Command::Text(_)) { at..at + length } else { at..at + 1 };
        candidates.filter_map(told).for_each(|language| counts[language] += 1);
        // Read as ours, another language's command may swallow those after it.
        at += if told(at).is_some() { length.min(2) } else { length };
    }
    LANGUAGES
        .iter()
        .map(|language| language.0)
        .zip(counts)
        .filter(|found| found.1 > 0)
        .max_by_key(|found| found.1)
}
