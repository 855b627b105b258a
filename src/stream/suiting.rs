//! Whether this model, on this paper, would print what the author of a stream in its language meant.

use super::foreign::{Author, examine};
use super::survey::{Survey, run};
use super::translate::Fingerprint;
use crate::files::Spool;
use crate::input::Stream;
use crate::machine::{Harm, Origin};
use crate::printer::{CodePage, Head, REACH_SLACK};
use crate::report::{Error, Result};
use crate::settings::PrintSettings;

/// What the stream does on its author's printer, if this one would do something else.
pub fn if_unsuited(stream: &mut Stream, settings: &PrintSettings) -> Result<Option<Survey>> {
    let model = &settings.target.model;
    let here = match examine(&mut stream.bytes, Author::Own, settings) {
        // A form that is too crowded to be drawn can still be printed.
        Err(Error::Document(_)) => return Ok(None),
        here => here?,
    };
    let lacks_dots = here.has(Harm::LackingDots);
    let wraps = here.summary.wrapped_lines;
    let reach = settings.target.paper.reach(model).in_points() + REACH_SLACK;
    let leaves_paper =
        settings.target.paper_is_known && here.measures.ink_width.in_points() > reach;
    let lacks_characters = lacks_code_page(stream, settings)
        || (stream.is_double_byte && model.double_byte.is_none() && here.summary.has_upper_codes);
    let is_sure = lacks_dots || leaves_paper || lacks_characters;
    if !is_sure && !here.has(Harm::Lacking) && wraps == 0 && here.losses() == 0 {
        return Ok(None);
    }
    if lacks_characters && model.rules().is_for_receipts && wraps == 0 {
        return Ok(Some(here));
    }
    let least_head = if lacks_dots { Head::Nine } else { model.head };
    let author = Author::Other(Origin::Surely(model.language), least_head);
    let there = examine(&mut stream.bytes, author, settings)?;
    let is_better = is_sure
        || there.summary.wrapped_lines < wraps
        || there.losses() < here.losses()
        || (here.has(Harm::Lacking)
            && ink_of(&mut stream.bytes, &there)? != ink_of(&mut stream.bytes, &here)?);
    Ok(is_better.then_some(there))
}

fn lacks_code_page(stream: &Stream, settings: &PrintSettings) -> bool {
    let rules = settings.target.model.rules();
    let is_held = |page: &&CodePage| {
        if rules.is_for_receipts {
            return (rules.load_code_page)(page).is_some();
        }
        settings.preferences.code_pages.contains(page)
    };
    stream.conversion.is_none() && !stream.code_pages.iter().all(is_held)
}

fn ink_of(source: &mut Spool, survey: &Survey) -> Result<Vec<Fingerprint>> {
    let mut ink = Vec::new();
    run(source, &survey.measures.model, &survey.measures.panel, |sheet| {
        ink.push(Fingerprint::of(&sheet));
        Ok(())
    })?;
    Ok(ink)
}
