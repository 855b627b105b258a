//! Finds the commands that give another language away, in a stream that is read as Epson's or IBM's.

use super::bytes::{DLE, ESC, GS};
use super::command::Command;
use super::parser::{Parser, UpperCodes};
use crate::printer::{Language, Model};
use std::collections::HashSet;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Evidence {
    /// It might be a slip, or text after one of Epson's commands.
    Hint = 1,
    Proof = 2,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Suspect {
    Read(Language),
    /// By the name that people know it by.
    Unread(&'static str),
}

const SHORT_COMMAND: usize = 4;
/// More bytes than this that end inside one command are graphics that were cut short.
const SHORT_STREAM: usize = 2048;

type Teller = fn(&[u8]) -> Option<Evidence>;

const UNREAD: [(&str, Teller); 5] = [
    ("Apple ImageWriter", imagewriter),
    ("ANSI", ansi),
    ("Star's receipt language", star),
    ("PCL XL", |bytes| bytes.starts_with(b") HP-PCL XL;").then_some(Evidence::Proof)),
    ("ZPL, for label printers", zpl),
];

fn imagewriter(bytes: &[u8]) -> Option<Evidence> {
    let (digits, rest) = match bytes {
        [ESC, b'G' | b'S' | b'F' | b'V', rest @ ..] => (4, rest),
        [ESC, b'g' | b'L', rest @ ..] => (3, rest),
        [ESC, b'T', rest @ ..] => (2, rest),
        _ => return None,
    };
    rest.get(..digits)?.iter().all(u8::is_ascii_digit).then_some(Evidence::Hint)
}

fn ansi(bytes: &[u8]) -> Option<Evidence> {
    let [ESC, b'[', rest @ ..] = bytes else { return None };
    let is_argument = |byte: &&u8| matches!(byte, b'0'..=b'9' | b';' | b'.' | b' ' | b'>' | b'?');
    let digits = rest.iter().take(32).take_while(is_argument).count();
    let end = *rest.get(digits)?;
    (digits > 0 && (end.is_ascii_alphabetic() || end == b'`')).then_some(Evidence::Proof)
}

fn star(bytes: &[u8]) -> Option<Evidence> {
    matches!(bytes, [ESC, GS, b'a' | b't' | b'A' | b'R', ..] | [ESC, 0x1E, b'a' | b'A' | b'F', ..])
        .then_some(Evidence::Proof)
}

fn zpl(bytes: &[u8]) -> Option<Evidence> {
    matches!(bytes, [b'^', b'X', b'A' | b'Z', ..] | [b'^', b'F', b'O' | b'S', ..])
        .then_some(Evidence::Hint)
}

/// Each language that has tells in `start`, with the weight of their different kinds, from the
/// weightiest. Graphics data is passed over, since it may hold anything. Where `model` is `in_doubt`,
/// its other commands hide nothing.
pub fn suspects(start: &[u8], model: &Model, in_doubt: bool) -> Vec<(Suspect, usize)> {
    let read = Language::ALL.map(|language| (Suspect::Read(language), language.rules().tell));
    let unread = UNREAD.map(|(name, teller)| (Suspect::Unread(name), teller));
    let mut found: Vec<_> = read
        .into_iter()
        .chain(unread)
        .map(|(suspect, teller)| (suspect, teller, HashSet::new()))
        .collect();
    let mut parser = Parser::new(model, UpperCodes::AsCommanded);
    let mut at = 0;
    while let Some((command, length)) = parser.parse(&start[at..], true) {
        let mut step = length;
        let is_graphics = matches!(
            command,
            Command::Image { .. }
                | Command::NineDotImage { .. }
                | Command::Raster(_)
                | Command::Tiff(_)
        );
        let is_open = in_doubt
            && !is_graphics
            && (length <= SHORT_COMMAND
                || (command == Command::Truncated && length <= SHORT_STREAM));
        let places = if is_open || matches!(command, Command::Text(_)) { length } else { 1 };
        let may_tell = |rest: &&[u8]| matches!(rest[0], ..b' ' | b'^' | b')');
        for (offset, rest) in (0..places)
            .map(|offset| (offset, &start[at + offset..]))
            .filter(|place| may_tell(&place.1))
        {
            for (_, teller, kinds) in &mut found {
                let Some(tell) = teller(rest) else { continue };
                let kind_length = if rest[0] == ESC {
                    2
                } else if rest[0] == b'^' {
                    3
                } else {
                    1
                };
                kinds.insert((&rest[..rest.len().min(kind_length)], tell));
                // Read as ours, another language's command may swallow those after it.
                let takes_a_control = length == 3 && matches!(rest.get(2), Some(&(DLE | GS)));
                if offset == 0 && rest[0] == ESC && (tell == Evidence::Proof || takes_a_control) {
                    step = length.min(2);
                }
            }
        }
        at += step;
    }
    let weighed = found
        .into_iter()
        .map(|(suspect, _, kinds)| (suspect, kinds.iter().map(|kind| kind.1 as usize).sum()));
    let mut suspects: Vec<(Suspect, usize)> = weighed.filter(|(_, weight)| *weight > 0).collect();
    suspects.sort_by_key(|&(_, weight)| std::cmp::Reverse(weight));
    suspects
}
