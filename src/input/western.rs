//! Guesses which Western code page a file is in, from how its letters would read.

use super::encoding::Encoding;
use crate::printer::CodePage;
use encoding_rs::WINDOWS_1252;

/// What stands beside a byte of the upper half.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Beside {
    Small,
    Capital,
    /// Another such byte, which may be either.
    Upper,
    Other,
}

fn beside(byte: u8) -> Beside {
    match byte {
        b'a'..=b'z' => Beside::Small,
        b'A'..=b'Z' => Beside::Capital,
        0x80.. => Beside::Upper,
        _ => Beside::Other,
    }
}

/// How much it speaks for a page that it puts `character` between these.
fn likelihood(before: Beside, character: char, after: Beside) -> i64 {
    use Beside::{Capital, Other, Small, Upper};
    let is_inside = before != Other && after != Other;
    let is_latin = character.is_alphabetic() && ('À'..='ž').contains(&character);
    match character {
        _ if character.is_control() => -4,
        _ if matches!((before, after), (Other | Upper, Other | Upper)) => {
            i64::from("€£°§©│║".contains(character))
        }
        '’' if before != Other => 2,
        '“' | '‘' | '„' | '«' | '¿' | '¡' if before == Other => 2,
        '”' | '“' | '»' | '…' | '™' | '®' | 'º' | 'ª' | '²' | '³' if after == Other => {
            2
        }
        '–' | '—' | '°' | '\u{A0}' => 0,
        'Š' | 'Ž' | 'Ÿ' | 'š' | 'ž' | 'Þ' | 'Ð' | 'þ' | 'ð' | 'ÿ' | 'Æ' => 0,
        '\u{300}'..='\u{323}' => 2,
        _ if !is_latin => -1 - i64::from(is_inside),
        'ß' => 2,
        _ if character.is_uppercase() => {
            if before == Small {
                -2
            } else {
                2
            }
        }
        _ => {
            if after == Capital {
                -1
            } else {
                2
            }
        }
    }
}

/// `has_rules` says that the file has DOS's box rules. Gives the encoding's name too.
pub fn western(sample: &[u8], has_rules: bool) -> (Encoding, &'static str) {
    let dos =
        |name: &str, label| CodePage::named(name).map(|page| (Encoding::of_page(page), label));
    let windows = || (Encoding::Standard(WINDOWS_1252), "Windows-1252");
    let us = dos("437", "code page 437");
    let multilingual = dos("850", "code page 850");
    let eastern = dos("852", "code page 852");
    // The last of equals wins.
    let candidates = match has_rules {
        true => [None, eastern, multilingual, us],
        false => [eastern, us, multilingual, Some(windows())],
    };
    let best = candidates.into_iter().flatten().max_by_key(|candidate| score(&candidate.0, sample));
    best.unwrap_or_else(windows)
}

/// How well `sample` reads as Latin words in a single-byte `encoding`: up to 2 for each high byte.
pub fn score(encoding: &Encoding, sample: &[u8]) -> i64 {
    let upper: Vec<char> =
        encoding.decoder().decode(&Vec::from_iter(0x80..=0xFF), true).chars().collect();
    let judge = |three: &[u8]| {
        let character = *upper.get(usize::from(three[1]).checked_sub(0x80)?)?;
        Some(likelihood(beside(three[0]), character, beside(three[2])))
    };
    [b" ", sample, b" "].concat().windows(3).filter_map(judge).sum()
}
