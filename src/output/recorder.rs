//! Writes a stream to a file, and measures it on the way.

use super::follower::{Follower, is_setting};
use super::form_reports::FormTally;
use super::index::{self, IndexEntry, PageEnd};
use super::limits::{MOST_FORMS, too_many};
use super::register::Register;
use crate::files::Spool;
use crate::files::stored::store;
use crate::language::{Action, Command, CommandReader, Parser, UpperCodes};
use crate::machine::Sheet;
use crate::page::Page;
use crate::printer::Model;
use crate::report::{Context, Error, Finding, Progress, Report, Result, SPOOLING, reading};
use crate::settings::PrintSettings;
use crate::sys::is_cancelled;
use std::io::{BufWriter, Read, Write};

/// A piece is closed at this size. So much more is printed after a cancel.
const PIECE_BYTES: u64 = 1024;

/// Where a job waits for its verdict.
pub struct Workspace<'a> {
    pub stream: Spool,
    pub index: Spool,
    /// The bytes that the stream may take, and what sets that limit.
    pub room: (u64, &'static str),
    pub progress: &'a dyn Fn(Progress),
}

impl<'a> Workspace<'a> {
    pub fn temporary(progress: &'a dyn Fn(Progress)) -> Self {
        let room = (2 << 30, "the limit of 2 GB");
        Self { stream: Spool::empty(), index: Spool::empty(), room, progress }
    }
}

/// A job that is ready to be sent.
pub struct Recording {
    pub stream: Spool,
    pub index: Spool,
    pub report: Report,
}

pub struct Recorder<'a> {
    settings: &'a PrintSettings,
    stream: BufWriter<Spool>,
    index: BufWriter<Spool>,
    room: (u64, &'static str),
    progress: &'a dyn Fn(Progress),
    expected_pages: Option<u64>,
    parser: Parser,
    printer: Follower,
    /// Follows only what is sent of pages that are left out.
    while_skipping: Follower,
    piece: IndexEntry,
    piece_start: u64,
    forms: FormTally,
    register: Option<Register>,
    is_inside_command: bool,
    report: Report,
}

impl<'a> Recorder<'a> {
    pub fn new(settings: &'a PrintSettings, workspace: Workspace<'a>) -> Result<Self> {
        let mut index = BufWriter::new(workspace.index);
        index::begin(&mut index).doing(SPOOLING)?;
        Ok(Self {
            settings,
            stream: BufWriter::with_capacity(1 << 16, workspace.stream),
            index,
            room: workspace.room,
            progress: workspace.progress,
            expected_pages: None,
            parser: Parser::new(&settings.target.model, UpperCodes::AsCommanded),
            printer: Follower::new(settings),
            while_skipping: Follower::new(settings),
            piece: IndexEntry::default(),
            piece_start: 0,
            forms: FormTally::new(settings.preferences.runs_on(), settings.target.model.head),
            register: None,
            is_inside_command: false,
            report: Report { settings: settings.options.items().collect(), ..Report::default() },
        })
    }

    /// For a stream that is only a step on the way to this one.
    pub fn scratch(&self) -> Result<Self> {
        Self::new(
            self.settings,
            Workspace { room: self.room, ..Workspace::temporary(self.progress) },
        )
    }

    pub fn model(&self) -> &Model {
        &self.settings.target.model
    }

    /// As the stream so far leaves it.
    pub fn printer(&self) -> &Follower {
        &self.printer
    }

    /// The number of the form under the head.
    pub fn page(&self) -> u64 {
        self.forms.count + 1
    }

    pub fn note(&mut self, findings: impl IntoIterator<Item = Finding>) {
        self.report.findings.extend(findings);
    }

    pub fn expect_pages(&mut self, pages: u64) {
        self.expected_pages = Some(pages);
    }

    /// Says that the commands are another program's.
    pub fn passes_on(&mut self) {
        self.report.is_passed_on = true;
        self.check_register();
    }

    /// For forms whose length and lines another program has chosen.
    pub fn check_register(&mut self) {
        if self.register.is_none() {
            self.register = Register::of(self.settings);
        }
    }

    /// The bytes that the stream may take.
    pub fn room(&self) -> u64 {
        self.room.0
    }

    /// Refuses at once if so many copies of the stream so far would be too long.
    pub fn expect_copies(&mut self, copies: u32) -> Result<()> {
        let pages = self.forms.count * u64::from(copies);
        if pages > MOST_FORMS {
            return Err(too_many());
        }
        self.expect_pages(pages);
        self.check_room(self.piece.end * u64::from(copies))
    }

    fn check_room(&self, bytes: u64) -> Result<()> {
        let (room, limit) = self.room;
        if bytes > room {
            return Err(Error::Document(format!(
                "the job's stream is larger than {limit}; send it in parts"
            )));
        }
        Ok(())
    }

    /// A page, and the `bytes` that are planned for it.
    pub fn add_page(&mut self, bytes: &[u8], page: &Page) -> Result<()> {
        self.expect_text(&page.text);
        self.printer.expect_contents(page);
        self.add_bytes(bytes)
    }

    /// What the next form says that has no text yet.
    pub fn expect_text(&mut self, text: &str) {
        self.forms.expect_text(text);
    }

    /// Whole commands.
    pub fn add_bytes(&mut self, mut bytes: &[u8]) -> Result<()> {
        while let Some((command, length)) = self.parser.parse(bytes, true) {
            self.add(&command, &bytes[..length])?;
            bytes = &bytes[length..];
        }
        Ok(())
    }

    pub fn add_stream(&mut self, stream: impl Read) -> Result<()> {
        let mut reader =
            CommandReader::new(stream, Parser::new(self.model(), UpperCodes::AsCommanded));
        while let Some(next) = reader.read().map_err(reading)? {
            self.add(&next.command, next.bytes)?;
        }
        Ok(())
    }

    pub fn add_commands(&mut self, commands: &[Command]) -> Result<()> {
        for command in commands {
            self.add(command, &self.printer.bytes_of(std::slice::from_ref(command))?)?;
        }
        Ok(())
    }

    /// One command, which `bytes` spell.
    pub fn add(&mut self, command: &Command, bytes: &[u8]) -> Result<()> {
        if self.piece.end - self.piece_start >= PIECE_BYTES {
            self.close_piece()?;
        }
        let start = self.piece.end;
        self.piece.end += bytes.len() as u64;
        self.check_room(self.piece.end)?;
        self.stream.write_all(bytes).doing(SPOOLING)?;
        let is_move = matches!(
            command,
            Command::MoveTo(_) | Command::MoveBy(_) | Command::Do(Action::Tab | Action::Backspace)
        );
        self.is_inside_command = *command == Command::Truncated;
        if is_setting(command) && !is_move {
            self.piece.settings.extend(bytes);
            self.while_skipping.follow(command, start, bytes);
        }
        let sheets = self.printer.follow(command, start, bytes);
        if sheets.is_empty() {
            return Ok(());
        }
        // Text that wraps onto the next form has its start on this one, and must be sent.
        let leave_at = if matches!(command, Command::Text(_)) { self.piece.end } else { start };
        self.end_page(&sheets, leave_at)
    }

    fn end_page(&mut self, sheets: &[Sheet], leave_at: u64) -> Result<()> {
        let seconds = self.printer.seconds();
        for sheet in sheets {
            self.piece.forms.push(self.forms.end(sheet, self.piece.end, seconds));
            if let Some(register) = &mut self.register {
                self.report.findings.extend(register.check(
                    sheet,
                    self.forms.count,
                    self.printer.wrapped_lines(),
                ));
            }
        }
        if self.forms.count > MOST_FORMS {
            return Err(too_many());
        }
        let goes_on = !self.printer.is_at_top_of_form() && !self.settings.preferences.runs_on();
        let feeds = self.printer.feeds(self.printer.position() - self.while_skipping.position());
        self.piece.page_end = Some(PageEnd {
            number: self.forms.count,
            leave_at: goes_on.then_some(leave_at),
            feeds: self.printer.bytes_of(&feeds)?,
        });
        (self.progress)(Progress { pages_done: self.forms.count, pages: self.expected_pages });
        self.close_piece()
    }

    fn close_piece(&mut self) -> Result<()> {
        if is_cancelled() {
            return Err(Error::Cancelled);
        }
        self.piece.ending = self.printer.bytes_of(&self.printer.ending())?;
        store(&self.piece, &mut self.index).doing(SPOOLING)?;
        self.piece_start = self.piece.end;
        self.piece = IndexEntry { end: self.piece.end, ..IndexEntry::default() };
        Ok(())
    }

    pub fn finish(mut self) -> Result<Recording> {
        let Self { printer, mut piece, mut forms, mut index, .. } = self;
        let is_in_mid_form = !printer.is_at_top_of_form();
        piece.ending = printer.bytes_of(&printer.ending())?;
        piece.is_last = true;
        let (sheets, summary) = printer.finish();
        for sheet in &sheets {
            piece.forms.push(forms.end(sheet, piece.end, summary.seconds));
            if let Some(register) = &mut self.register {
                self.report.findings.extend(register.check(
                    sheet,
                    forms.count,
                    summary.wrapped_lines,
                ));
            }
        }
        store(&piece, &mut index).doing(SPOOLING)?;
        let report = Report {
            pages: forms.count,
            bytes: piece.end,
            seconds: summary.seconds,
            time_spent: summary.time_spent,
            first_line: forms.first_line,
            is_unfinished: self.is_inside_command
                || (is_in_mid_form && !self.settings.preferences.runs_on()),
            ..self.report
        };
        let close = |file: BufWriter<Spool>| {
            file.into_inner().map_err(|error| error.into_error()).doing(SPOOLING)
        };
        Ok(Recording { stream: close(self.stream)?, index: close(index)?, report })
    }
}
