//! Ends a page of a stream after each so many lines, for `PageLines`.

use crate::files::Spool;
use crate::language::{Action, Command, CommandReader, Parser, UpperCodes};
use crate::output::is_setting;
use crate::printer::Model;
use crate::report::{Context, Result, SPOOLING, reading};
use std::io::{BufWriter, Seek, Write};

/// The blank lines at a page's end are dropped, since they may be more than the form has.
pub fn with_form_feeds(source: &mut Spool, model: &Model, page_lines: usize) -> Result<Spool> {
    source.rewind().map_err(reading)?;
    let mut reader = CommandReader::new(source, Parser::new(model, UpperCodes::AsCommanded));
    let mut out = BufWriter::new(Spool::empty());
    // What has come since the last ink, and the settings among that.
    let mut blank = Vec::new();
    let mut settings = Vec::new();
    let mut lines = 0;
    let mut has_just_ended = false;
    while let Some(next) = reader.read().map_err(reading)? {
        let is_form_feed = next.bytes == b"\x0c";
        let is_line_end = matches!(next.command, Command::Do(Action::LineFeed | Action::NewLine));
        let is_space =
            matches!(&next.command, Command::Text(codes) if codes.trim_ascii().is_empty());
        let is_ink = next.command.marks_or_feeds() && !is_form_feed && !is_line_end && !is_space;
        blank.extend(next.bytes);
        if is_setting(&next.command) {
            settings.extend(next.bytes);
        }
        lines += usize::from(is_line_end);
        if is_ink {
            out.write_all(&blank).doing(SPOOLING)?;
            has_just_ended = false;
        } else if is_form_feed || lines == page_lines {
            out.write_all(&settings).doing(SPOOLING)?;
            // A form feed straight after a page's last line is the same end.
            if !(is_form_feed && lines == 0 && has_just_ended) {
                out.write_all(b"\r\x0c").doing(SPOOLING)?;
            }
            has_just_ended = !is_form_feed;
            lines = 0;
        } else {
            continue;
        }
        blank.clear();
        settings.clear();
    }
    out.write_all(&blank).doing(SPOOLING)?;
    out.into_inner().map_err(|error| error.into_error()).doing(SPOOLING)
}
