//! The pages of a stream that a job's ranges choose, in the order that it asks for.

use crate::files::Spool;
use crate::output::{Parts, Recorder, Recording, nothing_printed};
use crate::report::{Context, Result, SPOOLING};
use crate::settings::PageOrder;
use std::io::{self, Read, Seek, SeekFrom};

pub fn selected_pages(
    whole: Recording,
    order: &PageOrder,
    recorder: &mut Recorder,
) -> Result<Spool> {
    let pages = whole.report.pages;
    if !(1..=pages).any(|page| order.selects(page)) {
        recorder.note([nothing_printed(pages)]);
    }
    select(whole, order).doing(SPOOLING)
}

fn select(whole: Recording, order: &PageOrder) -> io::Result<Spool> {
    let mut parts = Parts::new(whole.stream, whole.index)?;
    let mut chosen = Spool::empty();
    let mut places = Vec::new();
    for page in 1..=whole.report.pages {
        if !order.selects(page) {
            parts.write_up_to(Some(page), &mut io::sink())?;
            continue;
        }
        let start = chosen.stream_position()?;
        parts.write_up_to(Some(page), &mut chosen)?;
        places.push(start..chosen.stream_position()?);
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
