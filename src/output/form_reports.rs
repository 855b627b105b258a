//! Makes each form's report, as it leaves the virtual printer.

use crate::machine::Sheet;
use crate::machine::reading::plain_text;
use crate::printer::Head;
use crate::report::FormReport;
use std::collections::VecDeque;

#[derive(Default)]
pub struct FormTally {
    pub count: u64,
    /// The stream's bytes and seconds up to the end of the last.
    bytes: u64,
    seconds: f64,
    /// What the pages say that have been planned and have not left the printer. A sheet knows only
    /// the characters in the printer's fonts.
    texts: VecDeque<String>,
    has_texts: bool,
    runs_on: bool,
    dots_in_a_character: u64,
    pub first_line: String,
}

impl FormTally {
    pub fn new(runs_on: bool, head: Head) -> Self {
        // Its own fonts are not known, so this is a usual draft letter's.
        Self { runs_on, dots_in_a_character: head.pick(20, 50), ..Self::default() }
    }

    pub fn expect_text(&mut self, text: &str) {
        self.has_texts = true;
        self.texts.push_back(text.into());
    }

    /// `bytes` and `seconds` are the stream's so far.
    pub fn end(&mut self, sheet: &Sheet, bytes: u64, seconds: f64) -> FormReport {
        let text = if !self.has_texts {
            plain_text(sheet)
        } else if self.runs_on {
            self.texts.drain(..).collect()
        } else {
            self.texts.pop_front().unwrap_or_default()
        };
        let graphics: u64 = sheet.patches.iter().map(|patch| patch.dots.count()).sum();
        let form = FormReport {
            bytes: self.bytes..bytes,
            text,
            seconds: seconds - self.seconds,
            dots: graphics + sheet.characters.len() as u64 * self.dots_in_a_character,
            ink_width: sheet.has_ink().then(|| sheet.ink_width()),
        };
        self.count += 1;
        self.bytes = bytes;
        self.seconds = seconds;
        if self.first_line.is_empty() {
            self.first_line = form.first_line().into();
        }
        form
    }
}
