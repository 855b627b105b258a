//! The grammar of a PCL escape sequence: a family, a group, and values that each end in a letter.

use crate::language::bytes::Bytes;

/// PCL allows no larger value.
const LARGEST_VALUE: f64 = 32_767.0;
const MOST_DIGITS: usize = 12;
const MOST_PARAMETERS: usize = 32;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Parameter {
    /// In capitals.
    pub letter: u8,
    pub value: f64,
    /// A sign makes a move relative.
    pub is_signed: bool,
    pub has_digits: bool,
    /// Whether the sequence ends with it.
    pub is_last: bool,
}

/// The family, and the group if the sequence has one. `Some(None)` is no such sequence.
pub fn opening(bytes: &mut Bytes) -> Option<Option<[u8; 2]>> {
    let family = bytes.byte()?;
    if !matches!(family, b'%' | b'&' | b'(' | b')' | b'*') {
        return Some(None);
    }
    let has_group = bytes.rest().first()?.is_ascii_lowercase();
    Some(Some([family, if has_group { bytes.byte()? } else { 0 }]))
}

/// `Some(None)` is a byte that has no place in a sequence, which is left unread.
pub fn parameter(bytes: &mut Bytes) -> Option<Option<Parameter>> {
    let is_numeric = |byte: &&u8| matches!(byte, b'0'..=b'9' | b'.' | b'+' | b'-');
    let length = bytes.rest().iter().take(MOST_DIGITS).take_while(is_numeric).count();
    let letter = *bytes.rest().get(length)?;
    let number = str::from_utf8(bytes.take(length)?).unwrap_or_default();
    if !(letter.is_ascii_alphabetic() || letter == b'@') {
        return Some(None);
    }
    bytes.at += 1;
    Some(Some(Parameter {
        letter: letter.to_ascii_uppercase(),
        value: number.parse::<f64>().unwrap_or(0.0).clamp(-LARGEST_VALUE, LARGEST_VALUE),
        is_signed: number.starts_with(['+', '-']),
        has_digits: number.contains(|c: char| c.is_ascii_digit()),
        is_last: !letter.is_ascii_lowercase(),
    }))
}

/// Takes what follows an ESC, if it is a whole sequence that no Epson or IBM command could be.
pub fn skip_sequence(bytes: &mut Bytes) -> Option<bool> {
    let start = bytes.at;
    match is_sequence(bytes) {
        Some(true) => return Some(true),
        None if !bytes.is_last => return None,
        _ => bytes.at = start,
    }
    Some(false)
}

fn is_sequence(bytes: &mut Bytes) -> Option<bool> {
    // Oki's `ESC ( 0` and Epson's `ESC % 1` may stand before any letter.
    let is_ambiguous =
        |rest: &[u8]| matches!(rest, [b'%', ..] | [b'(', b'0', ..] | [b'&' | b'*', 0..b'a', ..]);
    if is_ambiguous(bytes.rest()) || opening(bytes)?.is_none() {
        return Some(false);
    }
    for _ in 0..MOST_PARAMETERS {
        match parameter(bytes)? {
            Some(Parameter { is_last: true, has_digits, letter, .. }) => {
                return Some(has_digits || letter == b'@');
            }
            Some(_) => {}
            None => break,
        }
    }
    Some(false)
}
