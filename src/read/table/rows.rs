//! Streams a table's rows.

use crate::files::Spool;
use crate::read::text::TextSource;
use crate::report::{Context, Error, Finding, Result, SPOOLING, Stop, reading};
use std::fs::File;
use std::io::{self, BufRead, BufReader, BufWriter, Read, Seek, Take, Write};
use std::os::unix::fs::FileExt;

const LONGEST_ROW: u64 = 1 << 20;
/// The start of a table shows its shape.
const SAMPLE_BYTES: u64 = 64 * 1024;

/// A text in UTF-8, with LF after each line.
pub struct Plain(Spool);

impl Plain {
    pub fn of(mut source: TextSource) -> Result<Self> {
        let mut plain = Spool::empty();
        let mut is_after_return = false;
        source.decode(|text| {
            let mut own = String::with_capacity(text.len());
            for character in text.chars() {
                match character {
                    '\n' if is_after_return => {}
                    '\r' | '\u{85}' => own.push('\n'),
                    '\x1a' | '\0' => {}
                    _ => own.push(character),
                }
                is_after_return = character == '\r';
            }
            plain.write_all(own.as_bytes()).doing(SPOOLING)
        })?;
        plain.write_all(b"\n").doing(SPOOLING)?;
        Ok(Self(plain))
    }

    pub(super) fn whole(&mut self) -> Result<impl Read> {
        self.0.rewind().map_err(reading)?;
        Ok(&mut self.0)
    }

    /// Whole lines, unless the first is very long.
    pub fn start(&mut self) -> Result<String> {
        let mut bytes = Vec::new();
        self.whole()?.take(SAMPLE_BYTES).read_to_end(&mut bytes).map_err(reading)?;
        if let Some(last) = bytes.iter().rposition(|&byte| byte == b'\n') {
            bytes.truncate(last + 1);
        }
        Ok(String::from_utf8_lossy(&bytes).into())
    }

    /// Each without its end.
    pub fn for_each_line(&mut self, mut take: impl FnMut(&str) -> io::Result<()>) -> Result<()> {
        self.0.rewind().map_err(reading)?;
        let mut lines = BufReader::new(&mut self.0);
        let mut line = Vec::new();
        while (&mut lines).take(LONGEST_ROW).read_until(b'\n', &mut line).map_err(reading)? > 0 {
            if line.pop() != Some(b'\n') {
                return Err(Error::Document(format!(
                    "a line is longer than the limit of {LONGEST_ROW} bytes; break it into lines"
                )));
            }
            take(&String::from_utf8_lossy(&line)).doing(SPOOLING)?;
            line.clear();
        }
        Ok(())
    }

    pub(super) fn into_rows(mut self, separator: u8) -> Result<Rows> {
        let mut file = BufWriter::new(tempfile::tempfile().doing(SPOOLING)?);
        self.for_each_line(|line| writeln!(file, "{}", without_padding(line, separator)))?;
        let file = file.into_inner().map_err(|error| error.into_error()).doing(SPOOLING)?;
        Ok(Rows {
            separator,
            reader: reader(file.take(LONGEST_ROW), separator),
            record: csv::StringRecord::new(),
        })
    }
}

pub(super) fn reader<R: Read>(source: R, separator: u8) -> csv::Reader<R> {
    csv::ReaderBuilder::new()
        .has_headers(false)
        .flexible(true)
        .delimiter(separator)
        .from_reader(source)
}

/// People type a space after the separator, and CSV then takes a quote for part of the cell. Within a
/// cell a quote is doubled, or ends it.
pub(super) fn without_padding(line: &str, separator: u8) -> String {
    let unpadded = |cell| {
        let rest = str::trim_start_matches(cell, ' ');
        let is_doubled = rest.starts_with("\"\"") && rest.trim_end() != "\"\"";
        if rest.starts_with('"') && !is_doubled { rest } else { cell }
    };
    let cells: Vec<&str> = line.split(char::from(separator)).map(unpadded).collect();
    cells.join(&char::from(separator).to_string())
}

/// Its cells are trimmed, and the last is not empty.
#[derive(Clone)]
pub struct Row {
    /// The line of the file that it ends on, counted from 1.
    pub line: u64,
    pub cells: Vec<String>,
}

impl Row {
    /// `None` if it is empty, or is Excel's line that names the separator.
    pub(super) fn of(record: &csv::StringRecord, line: u64) -> Option<Self> {
        let mut cells: Vec<String> = record.iter().map(|cell| cell.trim().into()).collect();
        cells.truncate(cells.iter().rposition(|cell| !cell.is_empty())? + 1);
        let names_separator = line == 1 && cells[0].to_lowercase().starts_with("sep=");
        (!names_separator).then_some(Self { line, cells })
    }

    pub fn filled(&self) -> impl Iterator<Item = &str> {
        self.cells.iter().map(String::as_str).filter(|cell| !cell.is_empty())
    }

    pub fn text(&self) -> String {
        self.filled().collect::<Vec<_>>().join(", ")
    }
}

pub struct Rows {
    separator: u8,
    reader: csv::Reader<Take<File>>,
    record: csv::StringRecord,
}

impl Rows {
    pub fn rewind(&mut self) -> Result<()> {
        let mut file = self.reader.get_ref().get_ref().try_clone().map_err(reading)?;
        file.rewind().map_err(reading)?;
        self.reader = reader(file.take(LONGEST_ROW), self.separator);
        Ok(())
    }

    /// The next that is not empty. The inner error is a row that cannot be read, after which no other can.
    pub fn next_row(&mut self) -> Result<Option<Result<Row, Finding>>> {
        loop {
            // A quote that is never closed would take all the rest into memory.
            self.reader.get_mut().set_limit(LONGEST_ROW);
            let start = self.reader.position().clone();
            let has_record = match self.reader.read_record(&mut self.record) {
                Err(error) if error.is_io_error() => return Err(reading(error.into())),
                // The limit has parted a character.
                Err(_) => return Ok(Some(Err(unclosed_quote(start.line())))),
                Ok(has_record) => has_record,
            };
            if !has_record {
                return Ok(None);
            }
            if let Some(line) = self.line_of_unclosed_quote(&start).map_err(reading)? {
                return Ok(Some(Err(unclosed_quote(line))));
            }
            if let Some(row) = Row::of(&self.record, self.reader.position().line() - 1) {
                return Ok(Some(Ok(row)));
            }
        }
    }

    /// The reader never fails, and takes such a cell up to any later quote. One that really has
    /// several lines stands in the file just as a spreadsheet writes it.
    fn line_of_unclosed_quote(&self, start: &csv::Position) -> io::Result<Option<u64>> {
        let mut tall = self.record.iter().filter(|cell| cell.contains('\n')).peekable();
        if tall.peek().is_none() {
            return Ok(None);
        }
        let mut bytes = vec![0; (self.reader.position().byte() - start.byte()) as usize];
        self.reader.get_ref().get_ref().read_exact_at(&mut bytes, start.byte())?;
        let written = String::from_utf8_lossy(&bytes);
        let is_quoted =
            |cell: &str| written.contains(&format!("\"{}\"", cell.replace('"', "\"\"")));
        if tall.all(|cell| is_quoted(cell) || is_quoted(cell.trim_end_matches(' '))) {
            return Ok(None);
        }
        let blank_lines = written.len() - written.trim_start_matches('\n').len();
        Ok(Some(start.line() + blank_lines as u64))
    }
}

fn unclosed_quote(line: u64) -> Finding {
    let cause =
        format!("a quote in row {line} is never closed, so the rows after it cannot be read");
    Finding::stop(Stop::Damaged, cause, "close it, or save the table again from a spreadsheet")
}

pub struct Record {
    /// As its file counts them: a CSV file's line, or the place in a JSON list.
    pub row: u64,
    pub cells: Vec<String>,
    /// Why its cells may not be what their columns say.
    pub fault: Option<Finding>,
}
