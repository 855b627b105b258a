//! Lays plain text out.
//!
//! Takes a text's lines, and gives pages in the printer's own fonts, and in dots where it has none.

mod breaks;
mod choices;
mod fields;
mod grid;
mod ink;
mod label;
mod moving;
mod pages;
#[cfg(test)]
mod script_tests;
mod setter;
mod shift;
mod survey;
#[cfg(test)]
mod tests;

pub use choices::TextLayout;
pub use fields::mirror_image;
pub use ink::{TextInk, strip};
pub use setter::{Arrangement, LinePlace, TextSetter};

use super::PageSink;
use crate::fonts::ScriptGlyphs;
use crate::input::Text;
use crate::printer::{Repertoire, Target};
use crate::read::labels;
use crate::read::text::census::Census;
use crate::read::text::lines::Lines;
use crate::read::text::{Speller, TextSource};
use crate::report::{Finding, Result, Stop};
use grid::TextGrid;
use pages::Paginator;
use survey::WidthSurvey;

/// Gives what is found of the whole text. `check` may refuse a number of pages, and is heard before
/// the first is made.
pub fn pages(
    text: Text,
    target: &Target,
    layout: &TextLayout,
    repertoire: &Repertoire,
    check: &dyn Fn(u64) -> Result<()>,
    sink: &mut PageSink,
) -> Result<Vec<Finding>> {
    let is_readable = text.is_readable;
    let sink = &mut |page, mut findings: Vec<Finding>| {
        // They would only follow from the encoding, which has a stop of its own.
        findings.retain(|finding| is_readable || finding.stop != Some(Stop::Characters));
        sink(page, findings)
    };
    let mut source = TextSource { text, record_length: layout.record_length };
    let mut findings = Vec::from_iter(source.doubt());
    if layout.labels.is_some() {
        // Each label is then a column that a form feed ends.
        let list =
            labels::read(source, layout.label_text.as_ref(), layout.is_named_csv, &mut findings)?;
        source = TextSource { text: Text::of_utf8(list), record_length: None };
    }
    findings.extend(lay_out(&mut source, target, layout, repertoire, check, sink)?);
    Ok(findings)
}

/// The text is read more than once: to choose a pitch and check the limits, and to set it.
fn lay_out(
    source: &mut TextSource,
    target: &Target,
    layout: &TextLayout,
    repertoire: &Repertoire,
    check: &dyn Fn(u64) -> Result<()>,
    sink: &mut PageSink,
) -> Result<Vec<Finding>> {
    let mut census = Census::default();
    if !source.text.is_ascii {
        source.decode(|text| {
            census.add(text);
            Ok(())
        })?;
        census.end_line();
    }
    let script_glyphs = &ScriptGlyphs::new(target.model.head, census.forms(layout.forms));
    let lines = |returns_overprint| {
        let mut speller = Speller::new(repertoire, Some(script_glyphs));
        speller.widens_signs = census.widens_signs();
        let mut lines =
            Lines::new(returns_overprint, layout.show_controls, layout.has_asa, speller);
        lines.labels = layout.labels.map(|_| 0);
        lines
    };
    let returns_overprint = Lines::do_returns_overprint(source, || lines(true))?;
    let mut survey = WidthSurvey::default();
    lines(returns_overprint).read(source, &mut |event| {
        survey.note(event);
        Ok(())
    })?;
    let is_visual = source.text.encoding.is_visual();
    let setter =
        TextSetter { repertoire, script_glyphs, is_visual, aligns_right: !survey.is_report() };
    let grid = TextGrid::new(target, layout, &survey)?;
    let paginator = Paginator::new(target, layout, grid, &survey, setter);
    let mut read_through = |sink: &mut PageSink| {
        let mut paginator = paginator.clone();
        lines(returns_overprint).read(source, &mut |event| paginator.take(event, sink))?;
        paginator.finish(sink)
    };
    let [least, most] = paginator.page_bounds(&survey);
    check(least)?;
    if check(most).is_err() {
        let mut count = 0;
        read_through(&mut |_, _| {
            count += 1;
            Ok(())
        })?;
        check(count)?;
    }
    let mut findings = Vec::from_iter(read_through(sink)?);
    findings.extend(grid.pitch_finding(&target.model, layout));
    if !layout.has_asa && layout.labels.is_none() && survey.first_column.looks_like_asa() {
        findings.push(Finding::stop(
            Stop::Language,
            "the first column looks like ASA carriage control, and would print",
            "to obey it, set CarriageControl=ASA",
        ));
    }
    Ok(findings)
}
