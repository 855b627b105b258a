//! The pages of a stream that a job's ranges choose, in the order that it asks for.

use crate::files::Spool;
use crate::output::{PartWriter, Recorder, Recording, nothing_printed};
use crate::report::{Context, Finding, Result, SPOOLING, Stop};
use crate::settings::PageOrder;
use std::io::{self, Read, Seek, SeekFrom};

pub fn no_pages_to_choose() -> Finding {
    let cause =
        "pages cannot be chosen or reversed in this stream, since its paper has no tops of form";
    Finding::stop(Stop::Options, cause, "leave that out")
}

/// What was found on the pages that are left out is left out too.
pub fn selected_pages(
    mut whole: Recording,
    order: &PageOrder,
    recorder: &mut Recorder,
) -> Result<Spool> {
    if order.is_as_written() {
        recorder.note(whole.report.findings);
        return Ok(whole.stream);
    }
    let pages = whole.report.pages;
    if !(1..=pages).any(|page| order.selects(page)) {
        recorder.note([nothing_printed(pages)]);
    }
    let is_wanted = |finding: &Finding| {
        finding.pages.is_empty()
            || finding.pages.iter().cloned().flatten().any(|page| order.selects(page))
    };
    recorder.note(std::mem::take(&mut whole.report.findings).into_iter().filter(is_wanted));
    select(whole, order, recorder.room()).doing(SPOOLING)
}

fn select(whole: Recording, order: &PageOrder, room: u64) -> io::Result<Spool> {
    let pages = whole.report.pages;
    let mut parts = PartWriter::new(whole.stream, whole.index)?;
    let mut chosen = Spool::empty();
    let mut places = Vec::new();
    for page in 1..=pages {
        let is_wanted = order.selects(page);
        let next_is_alike = page < pages && order.selects(page + 1) == is_wanted;
        if next_is_alike && !(is_wanted && order.reverse) {
            continue;
        }
        if !is_wanted {
            parts.write_up_to(Some(page), &mut io::sink())?;
            continue;
        }
        let start = chosen.stream_position()?;
        // The stream's own end stays, where it is still the end.
        parts.write_up_to((page < pages || order.reverse).then_some(page), &mut chosen)?;
        let end = chosen.stream_position()?;
        if end > room {
            return Err(io::ErrorKind::FileTooLarge.into());
        }
        places.push(start..end);
    }
    if !order.reverse {
        return Ok(chosen);
    }
    let mut reversed = Spool::empty();
    for place in places.into_iter().rev() {
        chosen.seek(SeekFrom::Start(place.start))?;
        io::copy(&mut (&mut chosen).take(place.end - place.start), &mut reversed)?;
    }
    Ok(reversed)
}
