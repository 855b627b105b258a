//! Whole jobs, from a reader to a writer: what both the command line and CUPS call.

mod collate;
mod ghostscript;
mod inspect;
mod kind;
mod mixed;
mod output;
mod pdf;
mod prepared;
mod preview;
mod self_test;
mod spool;
#[cfg(test)]
pub mod testing;
#[cfg(test)]
mod tests;

pub use inspect::inspect;
pub use pdf::{WORKER_COMMAND, serve_pages};
pub use preview::{Destination, preview};
pub use self_test::self_test;
pub use spool::{Spool, spool};

use crate::error::{Result, reading};
use crate::input::{raster, text};
use crate::printer::Repertoire;
use crate::settings::{ControlCodes, PageOrder, PrintSettings};
use collate::Collator;
use flate2::read::MultiGzDecoder;
use kind::{Contents, Kind};
use output::Output;
use std::io::{BufReader, Read, Write};

/// Enough to hold any signature, and to tell UTF-16 by.
const SNIFFED_BYTES: u64 = 4096;
const GZIP: &[u8] = b"\x1F\x8B\x08";

/// Where a job's stream goes.
pub struct Printer<'a> {
    pub out: &'a mut dyn Write,
    /// Told the number of each form once it has been sent.
    pub on_form: &'a dyn Fn(u64),
}

/// Turns text, raster, PDF or a prepared stream into a printer's stream. `imposed` says that an
/// earlier filter has seen to page ranges, order and copies of raster and PDF.
pub fn encode(
    source: &mut dyn Read,
    settings: &PrintSettings,
    imposed: bool,
    printer: Printer,
) -> Result<()> {
    // CUPS types a compressed file by its contents, and may then hand it on still compressed.
    let start = sniff(source)?;
    let mut whole = start.as_slice().chain(source);
    if start.starts_with(GZIP) && settings.control_codes != ControlCodes::Printer {
        return encode_plain(&mut MultiGzDecoder::new(whole), settings, imposed, printer);
    }
    encode_plain(&mut whole, settings, imposed, printer)
}

fn sniff(source: &mut dyn Read) -> Result<Vec<u8>> {
    let mut start = Vec::new();
    source.take(SNIFFED_BYTES).read_to_end(&mut start).map_err(reading).map(|_| start)
}

fn encode_plain(
    source: &mut dyn Read,
    settings: &PrintSettings,
    imposed: bool,
    printer: Printer,
) -> Result<()> {
    let start = sniff(source)?;
    let kind = kind::of(&start, settings.control_codes)?;
    let mut source = BufReader::with_capacity(1 << 16, start.as_slice().chain(source));
    let imposed = imposed && kind != Kind::Other;
    if !imposed && !settings.beyond_us.is_empty() {
        log::warn!(
            "{} cannot be honoured for this document and is ignored; print it as PDF through CUPS",
            settings.beyond_us.join(", ")
        );
    }
    let order = if imposed { &PageOrder::default() } else { &settings.order };
    match kind {
        Kind::Raster => print_pages(settings, order, printer, |collator| {
            raster::pages(&mut source, &settings.target, &settings.picture, &mut |page, copies| {
                collator.add(page, copies)
            })
        }),
        Kind::Pdf => print_pages(settings, order, printer, |collator| {
            pdf::pages(&mut source, settings, imposed, collator)
        }),
        Kind::Other => encode_spooled(&mut spool(&mut source)?, &start, settings, printer),
    }
}

fn encode_spooled(
    source: &mut Spool,
    start: &[u8],
    settings: &PrintSettings,
    printer: Printer,
) -> Result<()> {
    let contents = match settings.control_codes {
        ControlCodes::Auto => kind::contents(source, start, &settings.target.model)?,
        ControlCodes::Text => Contents::Text,
        ControlCodes::Printer => Contents::Prepared,
    };
    let repertoire = Repertoire::new(&settings.target.model, &settings.preferences.code_pages);
    match contents {
        Contents::Prepared => prepared::send(source, settings, None, printer),
        Contents::Mixed => prepared::send(
            source,
            settings,
            Some(mixed::Converter::new(&settings.target.model, &repertoire)),
            printer,
        ),
        Contents::Text => print_pages(settings, &settings.order, printer, |collator| {
            let expect = |pages| collate::check_limit(pages, &settings.order);
            text::pages(
                source,
                &settings.target,
                &settings.text,
                &repertoire,
                &expect,
                &mut |page| collator.add(page, 1),
            )
        }),
    }
}

/// Leaves the printer ready for the next job, however `make_pages` ends.
fn print_pages(
    settings: &PrintSettings,
    order: &PageOrder,
    printer: Printer,
    make_pages: impl FnOnce(&mut Collator) -> Result<()>,
) -> Result<()> {
    let mut output = Output::new(settings, printer);
    let mut collator = Collator::new(order, &mut output);
    let result = make_pages(&mut collator).and_then(|()| collator.finish());
    let closed = output.finish();
    result.and(closed)
}
