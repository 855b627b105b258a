//! Plain text into pages in the printer's own fonts.
//!
//! The file is read twice: once to choose a pitch and check the limits, once to lay it out.

mod asa;
mod cells;
mod ebcdic;
mod encoding;
mod escapes;
mod format;
mod guess;
mod layout;
mod lines;
mod survey;
#[cfg(test)]
mod tests;

pub use cells::Substitutes;
pub use ebcdic::{EBCDIC_PAGES, looks_like_ebcdic};
pub use encoding::{Decoder, Encoding, Utf8Tally, utf16_kind};
pub use escapes::terminal_sequence_starts;

use super::{PageSink, Target};
use crate::error::Result;
use crate::printer::{Length, Repertoire};
use layout::Paginator;
use lines::Lines;
use std::io::{Read, Seek};
use survey::Survey;

#[derive(Clone, Debug)]
pub struct TextLayout {
    /// `None` chooses the largest pitch that fits.
    pub cpi: Option<f64>,
    pub lpi: f64,
    /// From the paper's left, right, top and bottom edges.
    pub margins: [Length; 4],
    pub wrap: bool,
    pub columns: usize,
    /// The title to print at the head of each page.
    pub header: Option<String>,
    /// For files that are not Unicode.
    pub encoding: Option<Encoding>,
    /// Prints control characters visibly instead of obeying them.
    pub show_controls: bool,
    /// Whether each line begins with ASA carriage control.
    pub has_asa: bool,
    /// The bytes in a line, for a file with no line ends.
    pub record_length: Option<usize>,
}

/// `check` may refuse a number of pages, and is heard before the first is made.
pub fn pages(
    source: &mut (impl Read + Seek),
    target: &Target,
    layout: &TextLayout,
    repertoire: &Repertoire,
    check: &dyn Fn(u64) -> Result<()>,
    sink: &mut PageSink,
) -> Result<()> {
    let format = format::examine(source, layout.encoding.as_ref(), layout.record_length)?;
    let mut survey = Survey::default();
    Lines::new(&format, layout, repertoire).read(source, &mut |event| {
        survey.note(event);
        Ok(())
    })?;
    if !layout.has_asa && survey.first_column.looks_like_asa() {
        log::warn!(
            "the first column looks like ASA carriage control, and is printed; to obey it, set CarriageControl=ASA"
        );
    }
    let paginator = Paginator::new(target, layout, &survey, repertoire)?;
    let mut lay_out = |sink: &mut PageSink| {
        let mut paginator = paginator.clone();
        let mut lines = Lines::new(&format, layout, repertoire);
        lines.read(source, &mut |event| paginator.take(event, sink))?;
        paginator.finish(sink).map(|()| (lines, paginator))
    };
    let [least, most] = paginator.page_bounds(&survey);
    check(least)?;
    if check(most).is_err() {
        let mut count = 0;
        lay_out(&mut |_| {
            count += 1;
            Ok(())
        })?;
        check(count)?;
    }
    let (lines, paginator) = lay_out(sink)?;
    lines.report();
    paginator.report();
    Ok(())
}
