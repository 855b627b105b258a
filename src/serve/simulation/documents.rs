//! Runs of numbered forms, in which each line says where it belongs.

use super::dice::Dice;
use crate::files::spool;
use crate::job::prepare_with;
use crate::job::testing::{bytes_of, settings, try_encode};
use crate::output::{Recording, Workspace};
use crate::serve::lifecycle::Prepared;
use crate::settings::PrintSettings;
use crate::stream::ContinuedStream;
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

/// The simulated disk keeps no index, so this makes it again.
pub fn recorded(stream: &[u8], settings: &PrintSettings) -> Recording {
    prepare_with(settings, Workspace::temporary(&|_| {}), |recorder| recorder.add_stream(stream))
        .unwrap()
}

/// The stream for a part that follows an `earlier` one, and its measures.
pub fn prepare(
    document: &[u8],
    earlier: Option<&[u8]>,
    settings: &PrintSettings,
) -> (Vec<u8>, Prepared) {
    let mut recording = recorded(document, settings);
    let mut carried_bytes = 0;
    if let Some(earlier) = earlier {
        let Recording { stream, index, report } = recorded(earlier, settings);
        let remainder = ContinuedStream::of(stream, index, report.is_unfinished, settings).unwrap();
        let mut part = spool(&mut { document }).unwrap();
        assert!(remainder.is_continued_by(&mut part).unwrap());
        let workspace = Workspace::temporary(&|_| {});
        recording = prepare_with(settings, workspace, |recorder| {
            remainder.record_with(part, settings, recorder)
        })
        .unwrap();
        carried_bytes = remainder.length();
    }
    let report = &recording.report;
    let prepared = Prepared {
        pages: report.pages,
        seconds: report.seconds,
        bytes: report.bytes,
        is_passed_on: true,
        is_unfinished: report.is_unfinished,
        carried_bytes,
        ..Prepared::default()
    };
    (bytes_of(recording), prepared)
}
