//! Runs of numbered forms, in which each line says where it belongs.

use super::dice::Dice;
use crate::job::testing::{settings, try_encode};
use crate::job::{Outlet, Remainder, spool};
use crate::machine::testing::print;
use crate::serve::life::Prepared;
use crate::settings::PrintSettings;
use std::ops::RangeInclusive;

pub const MODEL: &str = "epson-fx-890";
/// A form is an inch long, and has room for six.
pub const LINES: usize = 5;
const OPTIONS: &str = "PageSize=4x1in";

/// What a client wants on paper once: a document, or some of its pages again.
pub struct Run {
    pub document: usize,
    pub pages: RangeInclusive<u64>,
    /// What its sender has not yet sent.
    pub unsent: Vec<u8>,
    pub pages_ended: u64,
    pub last_part: Option<u32>,
    /// A person has cancelled some of it, or its sender was refused.
    pub may_lack_pages: bool,
}

pub fn print_settings() -> PrintSettings {
    settings(MODEL, OPTIONS)
}

pub fn line(document: usize, page: u64, line: usize) -> String {
    format!("{document}/{page}/{line}")
}

/// By the planner, or as an application writes them: small, or large enough to be cut in mid-form.
pub fn stream(document: usize, pages: u64, is_raw: bool, dice: &Dice) -> Vec<u8> {
    let forms = |line_end: &str| -> String {
        let form = |page| {
            (0..LINES).map(|at| line(document, page, at) + line_end).collect::<String>() + "\x0c"
        };
        (1..=pages).map(form).collect()
    };
    if !is_raw && dice.one_in(3) {
        return try_encode(MODEL, OPTIONS, forms("\n").as_bytes()).unwrap();
    }
    let blank_dots =
        if dice.one_in(2) { format!("\x1bK\x2c\x01{}", "\0".repeat(300)) } else { String::new() };
    format!("\x1b@\x1bC\0\x01{}", forms(&format!("{blank_dots}\r\n"))).into()
}

/// The stream for a part that follows an `earlier` one, and its measures.
pub fn prepare(
    document: &[u8],
    earlier: Option<&[u8]>,
    settings: &PrintSettings,
) -> (Vec<u8>, Prepared) {
    let mut stream = document.to_vec();
    let mut carried_bytes = 0;
    if let Some(mut earlier) = earlier {
        let remainder = Remainder::of(&mut earlier, settings).unwrap();
        let mut part = spool(&mut { document }).unwrap();
        assert!(remainder.is_continued_by(&mut part).unwrap());
        stream.clear();
        remainder
            .send_with(&mut part, settings, Outlet { out: &mut stream, on_form: &|_, _| {} })
            .unwrap();
        carried_bytes = remainder.length();
    }
    let printed = print(MODEL, &stream);
    let prepared = Prepared {
        pages: printed.sheets.len() as u64,
        seconds: printed.summary.seconds,
        bytes: stream.len() as u64,
        is_passed_on: true,
        is_unfinished: Remainder::of(&mut &stream[..], settings).unwrap().is_unfinished,
        carried_bytes,
        ..Prepared::default()
    };
    (stream, prepared)
}
