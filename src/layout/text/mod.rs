//! Lays plain text out.
//!
//! Takes a text's lines, and gives pages in the printer's own fonts, and in dots where it has none.

mod breaks;
mod choices;
mod fields;
mod ink;
mod pages;
#[cfg(test)]
mod script_tests;
mod setter;
mod survey;
#[cfg(test)]
mod tests;

pub use choices::TextLayout;
pub use ink::{Ink, strip};
pub use setter::{Flow, Setter, Slot};

use crate::fonts::ScriptGlyphs;
use crate::printer::Repertoire;
use crate::printer::Target;
use crate::read::PageSink;
use crate::read::text::census::Census;
use crate::read::text::lines::Lines;
use crate::read::text::{Speller, format, labels};
use crate::report::{Error, Result, warn};
use pages::Paginator;
use std::io::{Cursor, Read, Seek};
use survey::Survey;

const LARGEST_LIST: usize = 16 << 20;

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
    if layout.labels.is_none() {
        return lay_out(source, &format, target, layout, repertoire, check, sink);
    }
    let mut text = String::new();
    format.decode(source, |piece| {
        text += piece;
        if text.len() > LARGEST_LIST {
            return Err(Error::Document(format!(
                "the list of labels is larger than the limit of {} MB; send it in parts",
                LARGEST_LIST >> 20
            )));
        }
        Ok(())
    })?;
    // Each label is then a column that a form feed ends.
    let labels: Vec<String> =
        labels::labels(&text, layout.is_named_csv).iter().map(|lines| lines.join("\n")).collect();
    let mut columns = Cursor::new(labels.join("\n\x0c"));
    let format = format::examine(&mut columns, None, None)?;
    lay_out(&mut columns, &format, target, layout, repertoire, check, sink)
}

fn lay_out(
    source: &mut (impl Read + Seek),
    format: &format::Format,
    target: &Target,
    layout: &TextLayout,
    repertoire: &Repertoire,
    check: &dyn Fn(u64) -> Result<()>,
    sink: &mut PageSink,
) -> Result<()> {
    let mut census = Census::default();
    if !format.is_ascii {
        format.decode(source, |text| {
            census.add(text);
            Ok(())
        })?;
        census.end_line();
    }
    let script_glyphs = &ScriptGlyphs::new(target.model.head, census.forms(layout.forms));
    let lines = || {
        let mut speller = Speller::new(repertoire, Some(script_glyphs));
        speller.widens_signs = census.widens_signs();
        Lines::new(format, layout.show_controls, layout.has_asa, speller)
    };
    let mut survey = Survey::default();
    lines().read(source, &mut |event| {
        survey.note(event);
        Ok(())
    })?;
    if !layout.has_asa && survey.first_column.looks_like_asa() {
        warn(
            "the first column looks like ASA carriage control, and is printed",
            "to obey it, set CarriageControl=ASA",
        );
    }
    let is_visual = format.encoding.is_visual();
    let setter = Setter { repertoire, script_glyphs, is_visual, aligns_right: !survey.is_report() };
    let paginator = Paginator::new(target, layout, &survey, setter)?;
    let mut read_through = |sink: &mut PageSink| {
        let mut paginator = paginator.clone();
        let mut lines = lines();
        lines.read(source, &mut |event| paginator.take(event, sink))?;
        paginator.finish(sink).map(|()| (lines, paginator))
    };
    let [least, most] = paginator.page_bounds(&survey);
    check(least)?;
    if check(most).is_err() {
        let mut count = 0;
        read_through(&mut |_| {
            count += 1;
            Ok(())
        })?;
        check(count)?;
    }
    let (lines, paginator) = read_through(sink)?;
    lines.report();
    paginator.report();
    Ok(())
}
