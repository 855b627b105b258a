//! Decoded text into lines of cells, whatever ends the lines and however emphasis is marked.

use super::asa::Asa;
use super::cells::{Cell, PrintedBy, TAB_COLUMNS};
use super::escapes::{SequenceStep, TerminalSequences};
use super::source::TextSource;
use super::speller::Speller;
use crate::report::{Error, Finding, Result, Stop};
use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::{compose, is_combining_mark};

pub const LONGEST_LINE: usize = 1_000_000;
const END_OF_FILE: char = '\x1a';

#[derive(Clone, Copy)]
pub enum TextEvent<'a> {
    /// Without trailing blanks.
    Line(&'a [Cell]),
    FormFeed,
    /// About the line that comes next.
    Doubt(&'a Finding),
}

type EventSink<'a> = dyn FnMut(TextEvent) -> Result<()> + 'a;

/// What is wrong with the line in hand.
#[derive(Default)]
struct Flaws {
    dropped_control: Option<char>,
    /// After a CR, a letter or a digit is struck over another.
    hides_text: bool,
    /// A character has found no room among those that are struck in its place.
    buries_text: bool,
}

pub struct Lines<'a> {
    /// Whether a CR alone goes back over its line, and does not end it.
    returns_overprint: bool,
    show_controls: bool,
    asa: Option<Asa>,
    speller: Speller<'a>,
    escapes: TerminalSequences,
    cells: Vec<Cell>,
    column: usize,
    /// The last character, held until it is clear that no accent follows.
    base: Option<char>,
    after_return: bool,
    number: u64,
    /// Whether a CR has taken the line back over itself.
    has_returned: bool,
    /// Whether the text since the last one has hidden other text, and how many have.
    is_hiding: bool,
    hiding_returns: u64,
    flaws: Flaws,
    /// If form feeds part labels: how many have ended.
    pub labels: Option<u64>,
}

impl<'a> Lines<'a> {
    pub fn new(
        returns_overprint: bool,
        show_controls: bool,
        has_asa: bool,
        speller: Speller<'a>,
    ) -> Self {
        Self {
            returns_overprint: returns_overprint || has_asa,
            show_controls,
            asa: has_asa.then(Asa::default),
            speller,
            escapes: TerminalSequences::default(),
            cells: Vec::new(),
            column: 0,
            base: None,
            after_return: false,
            number: 0,
            has_returned: false,
            is_hiding: false,
            hiding_returns: 0,
            flaws: Flaws::default(),
            labels: None,
        }
    }

    /// Whether a CR alone goes back over its line. It does, unless that would hide other text all
    /// through the file. `lines` are asked to take it so.
    pub fn do_returns_overprint(
        source: &mut TextSource,
        lines: impl FnOnce() -> Self,
    ) -> Result<bool> {
        let line_feeds = source.text.line_feeds;
        if source.record_length.is_some() || source.text.lone_returns == 0 && line_feeds > 0 {
            return Ok(true);
        }
        if line_feeds == 0 {
            return Ok(false);
        }
        let mut lines = lines();
        lines.read(source, &mut |_| Ok(()))?;
        Ok(lines.hiding_returns <= line_feeds)
    }

    pub fn read(&mut self, source: &mut TextSource, sink: &mut EventSink) -> Result<()> {
        source.decode(|text| {
            for character in text.chars() {
                match self.asa.as_mut().and_then(|asa| asa.translate(character)) {
                    Some(moves) => moves.chars().try_for_each(|code| self.obey(code, sink))?,
                    None => self.receive(character, sink)?,
                }
            }
            self.check_length()
        })?;
        if let Some(text) = self.escapes.abandon() {
            self.show_abandoned(&text, sink)?;
        }
        self.end_partial_line(sink)
    }

    /// Hands on what is wrong with the line in hand.
    fn voice_doubts(&mut self, sink: &mut EventSink) -> Result<()> {
        let flaws = std::mem::take(&mut self.flaws);
        let mut doubts = Vec::from_iter(self.speller.take_finding());
        let mut doubt =
            |cause: &str, cure: &str| doubts.push(Finding::stop(Stop::Characters, cause, cure));
        if self.asa.as_mut().is_some_and(Asa::take_stray) {
            doubt(
                "a line begins with no ASA control, and would lose its first character",
                "if the file has none, set CarriageControl=None",
            );
        }
        if flaws.hides_text {
            doubt(
                "text after a lone CR would print over other text",
                "if it was to end the line, save the file with one kind of line end",
            );
        } else if flaws.buries_text {
            doubt(
                "too many characters are struck in one place",
                "take the overprinting out of the file",
            );
        }
        if let Some(control) = flaws.dropped_control {
            let cure = "check InputEncoding, or set ControlCodes=Text to see it";
            let finding =
                Finding::stop(Stop::Characters, "a control character would be left out", cure);
            doubts.push(finding.such_as(format!("U+{:04X}", u32::from(control))));
        }
        for doubt in doubts {
            let place = match self.labels {
                Some(ended) => format!("label {}", ended + 1),
                None => format!("line {}", self.number + 1),
            };
            let colon = if doubt.example.is_empty() { "" } else { ": " };
            let example = format!("{place}{colon}{}", doubt.example);
            sink(TextEvent::Doubt(&doubt.such_as(example)))?;
        }
        Ok(())
    }

    fn check_length(&self) -> Result<()> {
        if self.cells.len() <= LONGEST_LINE {
            return Ok(());
        }
        let line = self.number + 1;
        Err(Error::Document(format!(
            "line {line} is longer than the limit of {LONGEST_LINE} characters; break it into lines"
        )))
    }

    fn receive(&mut self, character: char, sink: &mut EventSink) -> Result<()> {
        if self.show_controls || (character != '\x1b' && self.escapes.is_idle()) {
            return self.obey(character, sink);
        }
        self.settle();
        match self.escapes.step(character) {
            SequenceStep::Abandoned(text) => return self.show_abandoned(&text, sink),
            SequenceStep::MoveTo(column) => self.move_to(column),
            SequenceStep::MoveRight(columns) => self.move_to(self.column + columns),
            SequenceStep::MoveLeft(columns) => self.move_to(self.column.saturating_sub(columns)),
            SequenceStep::Outside | SequenceStep::Swallowed => {}
        }
        Ok(())
    }

    fn move_to(&mut self, column: usize) {
        self.has_returned |= column < self.column;
        self.column = column;
        let passed = Cell { source: PrintedBy::Tab, ..Cell::BLANK };
        self.cells.resize(column.max(self.cells.len()), passed);
    }

    fn show_abandoned(&mut self, text: &str, sink: &mut EventSink) -> Result<()> {
        self.flaws.dropped_control.get_or_insert('\x1b');
        text.chars().try_for_each(|character| self.receive(character, sink))
    }

    fn obey(&mut self, character: char, sink: &mut EventSink) -> Result<()> {
        let after_return = std::mem::replace(&mut self.after_return, character == '\r');
        if !character.is_ascii()
            && let Some(composed) = self.base.and_then(|base| composed(base, character))
        {
            self.base = Some(composed);
            return Ok(());
        }
        if self.base == Some('\u{AD}') && character.is_ascii_digit() {
            self.base = Some('-');
        }
        self.settle();
        match character {
            ' '..='~' => self.base = Some(character),
            '\n' if after_return && !self.returns_overprint => {}
            '\r' if self.returns_overprint => {
                self.column = 0;
                self.has_returned = true;
                self.is_hiding = false;
            }
            '\n' | '\r' | '\u{85}' | '\u{2028}' | '\u{2029}' => self.end_line(sink)?,
            '\x0c' => {
                self.end_partial_line(sink)?;
                self.labels = self.labels.map(|ended| ended + 1);
                sink(TextEvent::FormFeed)?;
            }
            '\t' => self.move_to((self.column + 1).next_multiple_of(TAB_COLUMNS)),
            '\0'..' ' | '\x7f' if self.show_controls => {
                self.put(Cell::plain('^'));
                self.put(Cell::plain(char::from(character as u8 ^ 0x40)));
            }
            '\x0b' => self.end_line(sink)?,
            '\x08' => {
                // As `man` has it, one step goes back over the whole of a wide character.
                let before = self.column.checked_sub(1).and_then(|at| self.cells.get(at));
                let is_wide = before.is_some_and(|cell| cell.source == PrintedBy::Tail);
                self.column = self.column.saturating_sub(1 + usize::from(is_wide));
            }
            // Padding, the bell and a terminal's shift back to its usual characters mark nothing.
            END_OF_FILE | '\0' | '\x07' | '\x0f' => {}
            '\0'..' ' | '\x7f' => self.flaws.dropped_control = Some(character),
            _ => self.base = Some(character),
        }
        Ok(())
    }

    /// Places the character in hand.
    fn settle(&mut self) {
        match self.base.take() {
            Some(character) if character.is_ascii() => self.put(Cell::plain(character)),
            Some(character) => {
                let before = self.column.checked_sub(1).and_then(|at| self.cells.get_mut(at));
                for cell in self.speller.spell(character, before) {
                    self.put(cell);
                }
            }
            None => {}
        }
    }

    fn put(&mut self, cell: Cell) {
        let cell = Cell { emphasis: self.escapes.emphasis, ..cell };
        match self.cells.get_mut(self.column) {
            Some(existing) => {
                let hides = self.has_returned && self.asa.is_none() && existing.is_hidden_by(&cell);
                let has_room = existing.overstrike(cell);
                self.hiding_returns += u64::from(hides && !self.is_hiding);
                self.is_hiding |= hides;
                self.flaws.hides_text |= hides;
                self.flaws.buries_text |= !has_room;
            }
            None => self.cells.push(cell),
        }
        self.column += 1;
    }

    fn end_partial_line(&mut self, sink: &mut EventSink) -> Result<()> {
        self.settle();
        if self.cells.iter().all(Cell::is_blank) {
            self.voice_doubts(sink)?;
            self.cells.clear();
            self.column = 0;
            self.has_returned = false;
            return Ok(());
        }
        self.end_line(sink)
    }

    fn end_line(&mut self, sink: &mut EventSink) -> Result<()> {
        self.check_length()?;
        self.voice_doubts(sink)?;
        self.number += 1;
        let length =
            self.cells.iter().rposition(|cell| !cell.is_blank()).map_or(0, |last| last + 1);
        sink(TextEvent::Line(&self.cells[..length]))?;
        self.cells.clear();
        self.column = 0;
        self.has_returned = false;
        Ok(())
    }
}

/// Windows-1258 gives `ệ` as `ê` and a dot, which is not the order that Unicode composes in.
fn composed(base: char, next: char) -> Option<char> {
    compose(base, next).or_else(|| {
        let mut parts = is_combining_mark(next).then(|| [base, next].into_iter().nfc())?;
        match (parts.next(), parts.next()) {
            (only, None) => only,
            _ => None,
        }
    })
}
