//! Tells what a document is, and sends it the way of its kind.

use super::{pdf, raster};
use crate::files::{Spool, sniff, spool, unpacked};
use crate::input::kind::{self, Contents, Controls, Kind};
use crate::input::wrapping;
use crate::layout::text;
use crate::machine::Origin;
use crate::plan::Preferences;
use crate::printer::Repertoire;
use crate::read::picture;
use crate::report::{Result, reading, warn};
use crate::settings::{ControlCodes, Kinds, PageOrder, PrintSettings, Translate, table};
use crate::stream::collate::{self, Collator};
use crate::stream::output::Encoded;
use crate::stream::output::Outlet;
use crate::stream::passing::Sending;
use crate::stream::routing::{self, Route};
use crate::stream::survey::start_of;
use crate::stream::{optimiser, translation};
use std::io::{BufReader, Read, Seek};

/// Turns text, raster, PDF, a picture or a prepared stream into a printer's stream. `imposed` says
/// that an earlier filter has seen to page ranges, order, copies and placing of raster and PDF.
pub fn encode(
    source: &mut dyn Read,
    settings: &PrintSettings,
    imposed: bool,
    printer: Outlet,
) -> Result<Encoded> {
    let mut source = match settings.control_codes {
        ControlCodes::Printer => Box::new(source),
        _ => unpacked(source)?,
    };
    let start = sniff(&mut source)?;
    let kind = kind::of(&start, settings.control_codes)?;
    let mut source = BufReader::with_capacity(1 << 16, start.as_slice().chain(source));
    let order = if imposed { &PageOrder::default() } else { &settings.order };
    match kind {
        Kind::Raster => {
            settings.options.report(if imposed { Kinds::PICTURES } else { Kinds::RASTER });
            if settings.options.form().is_some_and(|form| form.description.blank.is_some()) {
                warn(
                    "the form's blank cannot be left out of a raster, so all of it prints",
                    "send the PDF itself",
                );
            }

            print_pages(settings, order, true, printer, |collator| {
                let sink = &mut |page, copies| collator.add(page, copies);
                raster::pages(&mut source, settings, sink)
            })
        }
        Kind::Pdf => print_pdf(&mut source, settings, order, imposed, printer),
        Kind::Picture => {
            let pdf = picture::as_pdf(pdf::read_whole(&mut source)?, &settings.target)?;
            print_pdf(&mut &pdf[..], settings, order, imposed, printer)
        }
        Kind::Other => {
            let mut whole = spool(&mut source)?;
            let may_be_pdf = settings.control_codes == ControlCodes::Auto;
            match may_be_pdf && wrapping::seek_pdf(&mut whole, settings.is_declared_pdf)? {
                true => print_pdf(&mut whole, settings, order, imposed, printer),
                false => encode_spooled(&mut whole, &start, settings, printer),
            }
        }
    }
}

/// The PDF that a document is, or is made into. `None` for text, raster and streams.
pub fn own_pdf(source: &mut Spool, settings: &PrintSettings) -> Result<Option<Vec<u8>>> {
    source.rewind().map_err(reading)?;
    let kind = kind::of(&sniff(source)?, settings.control_codes)?;
    source.rewind().map_err(reading)?;
    let is_wanted = match kind {
        Kind::Pdf | Kind::Picture => true,
        Kind::Raster => false,
        Kind::Other => {
            settings.control_codes == ControlCodes::Auto
                && wrapping::seek_pdf(source, settings.is_declared_pdf)?
        }
    };
    if !is_wanted {
        return Ok(None);
    }
    let file = pdf::read_whole(source)?;
    if kind == Kind::Picture {
        picture::as_pdf(file, &settings.target).map(Some)
    } else {
        Ok(Some(file))
    }
}

fn print_pdf(
    source: &mut dyn Read,
    settings: &PrintSettings,
    order: &PageOrder,
    imposed: bool,
    printer: Outlet,
) -> Result<Encoded> {
    settings.options.report(Kinds::PDF);
    let only_dots = !settings.pdf_text.may_use_printer(&settings.picture)
        && settings.imposition.label.is_empty();
    print_pages(settings, order, only_dots, printer, |collator| {
        pdf::pages(source, settings, imposed, collator)
    })
}

fn encode_spooled(
    source: &mut Spool,
    start: &[u8],
    settings: &PrintSettings,
    printer: Outlet,
) -> Result<Encoded> {
    match settings.control_codes {
        ControlCodes::Auto => match kind::controls(source, start, settings.text.encoding.as_ref())?
        {
            Some(controls) => encode_by_contents(source, start, &controls, settings, printer),
            None => print_text(source, start, settings, printer),
        },
        ControlCodes::Text => print_text(source, start, settings, printer),
        ControlCodes::Printer => {
            settings.options.report(Kinds::PREPARED);
            Sending::of(settings, None).send(source, printer).map(|()| Encoded::PassedOn)
        }
    }
}

fn encode_by_contents(
    source: &mut Spool,
    start: &[u8],
    controls: &Controls,
    settings: &PrintSettings,
    printer: Outlet,
) -> Result<Encoded> {
    let model = &settings.target.model;
    let route = match controls.may_be_commands() {
        true => routing::route(&start_of(source)?, settings),
        false => Route::Send { warning: None },
    };
    if let Route::Translate(origin) = route {
        let survey = translation::examine(source, origin, None, settings)?;
        return translation::print(source, &survey, settings, printer).map(|()| Encoded::Pages);
    }
    let contents = kind::contents(source, start, controls, model, settings.text.encoding.as_ref());
    if let Route::Send { warning: Some(warning) } = &route
        && !matches!(contents, Ok(Contents::Text))
    {
        warning.tell();
    }
    let Contents::Prepared(conversion) = contents? else {
        return print_text(source, start, settings, printer);
    };
    if model.rules().is_for_receipts && conversion.is_some() {
        // It has no way to borrow a table for one character and give it back.
        if settings.options.value(&table::TRANSLATE) == Translate::Never {
            return Sending::of(settings, None).send(source, printer).map(|()| Encoded::PassedOn);
        }
        let survey =
            translation::examine(source, Origin::Surely(model.language), Some(*model), settings)?;
        return translation::print(source, &survey, settings, printer).map(|()| Encoded::Pages);
    }
    let sending = Sending::of(settings, conversion.as_ref()).with_form_length();
    if route == Route::Optimise {
        return optimiser::print(source, sending, printer);
    }
    settings.options.report(Kinds::PREPARED);
    sending.send(source, printer).map(|()| Encoded::PassedOn)
}

fn print_text(
    source: &mut Spool,
    start: &[u8],
    settings: &PrintSettings,
    printer: Outlet,
) -> Result<Encoded> {
    let model = &settings.target.model;
    let repertoire = Repertoire::new(model, &settings.preferences.code_pages);
    settings.options.report(Kinds::TEXT);
    if kind::is_html(start) {
        warn(
            "the file is HTML, and its source is printed",
            "to print the page, save it as PDF from a browser",
        );
    }
    print_pages(settings, &settings.order, false, printer, |collator| {
        let check = |pages| collate::check_limit(pages, &settings.order);
        text::pages(source, &settings.target, &settings.text, &repertoire, &check, &mut |page| {
            collator.add(page, 1)
        })
    })
}

fn print_pages(
    settings: &PrintSettings,
    order: &PageOrder,
    only_dots: bool,
    printer: Outlet,
    make_pages: impl FnOnce(&mut Collator) -> Result<()>,
) -> Result<Encoded> {
    let preferences = Preferences { only_dots, ..settings.preferences.clone() };
    collate::print(&settings.target.model, &preferences, order, printer, make_pages)
        .map(|()| Encoded::Pages)
}
