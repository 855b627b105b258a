//! Reads a stream's text as its author meant it, for a translation and for a preview alike.

use super::survey::{Assumed, Survey, describe, survey};
use crate::files::Spool;
use crate::input::{Encoding, Utf8Tally};
use crate::language::{Action, Command, CommandReader, Measured, Parser, UpperCodes};
use crate::machine::Panel;
use crate::printer::{CodePage, Model, UpperHalf};
use crate::report::{Context, Result, SPOOLING, reading};
use crate::settings::PreviewSettings;
use std::io::{BufWriter, Seek, Write};
use std::rc::Rc;

/// An encoding of single bytes stands for the code page on the panel of the stream's printer.
pub fn as_code_page(encoding: Option<&Encoding>) -> Option<Rc<UpperHalf>> {
    let encoding = encoding.filter(|named| named.is_legacy() && !named.has_pairs())?;
    let upper = encoding.decoder().decode(&Vec::from_iter(0x80..=0xFF), true);
    Vec::from_iter(upper.chars()).try_into().ok().map(Rc::new)
}

/// Its text is UTF-8 if it can be that, and otherwise in `encoding`.
pub fn survey_with_text(
    source: &mut Spool,
    mut assumed: Assumed,
    encoding: Option<Encoding>,
    most_forms: u64,
) -> Result<Survey> {
    assumed.panel.code_page = assumed.panel.code_page.or(as_code_page(encoding.as_ref()));
    let first = survey(source, &assumed, most_forms)?;
    let model = &first.measures.model;
    if !first.summary.has_upper_codes || assumed.panel.upper_codes != UpperCodes::AsCommanded {
        return Ok(first);
    }
    assumed.panel = Panel { upper_codes: UpperCodes::Utf8, is_utf8: true, ..assumed.panel };
    if is_utf8(source, model)? {
        return survey(source, &assumed, most_forms);
    }
    let of_receipt = if model.rules().is_for_receipts { assumed.double_byte } else { None };
    let encoding = encoding.or(of_receipt.map(|set| Encoding::Standard(set.encoding())));
    let Some(encoding) = encoding.filter(Encoding::has_pairs) else { return Ok(first) };
    let mut in_utf8 = transcoded(source, model, &encoding)?;
    let survey = survey(&mut in_utf8, &assumed, most_forms)?;
    Ok(Survey { in_utf8: Some(in_utf8), ..survey })
}

fn reader<'a>(source: &'a mut Spool, model: &Model) -> Result<CommandReader<&'a mut Spool>> {
    source.rewind().map_err(reading)?;
    Ok(CommandReader::new(source, Parser::new(model, UpperCodes::Utf8)))
}

fn is_utf8(source: &mut Spool, model: &Model) -> Result<bool> {
    let mut reader = reader(source, model)?;
    let mut tally = Utf8Tally::default();
    while tally.invalid == 0
        && let Some(next) = reader.read().map_err(reading)?
    {
        match &next.command {
            Command::Text(codes) => tally.add(codes, false),
            // Only receipt printers take UTF-8 in that mode.
            Command::DoubleByte(true) if !model.rules().is_for_receipts => return Ok(false),
            _ => tally.add(&[], true),
        }
    }
    tally.add(&[], true);
    Ok(tally.invalid == 0 && tally.multibyte > 0)
}

/// Where the stream turns pairs off, its codes are of the page that it has chosen.
fn transcoded(source: &mut Spool, model: &Model, encoding: &Encoding) -> Result<Spool> {
    let mut reader = reader(source, model)?;
    let mut out = BufWriter::new(Spool::empty());
    let mut pairs = encoding.decoder();
    let mut page = CodePage::pc437();
    let mut takes_pairs = true;
    while let Some(next) = reader.read().map_err(reading)? {
        match next.command {
            Command::DoubleByte(on) => takes_pairs = on,
            Command::Measured(Measured::Table(chosen)) => page = chosen,
            Command::Do(Action::Reset) => takes_pairs = true,
            _ => {}
        }
        let text = match &next.command {
            Command::Text(codes) if takes_pairs => Some(pairs.decode(codes, false)),
            Command::Text(codes) => {
                Some(Encoding::Page(Rc::new(page.upper_half())).decoder().decode(codes, true))
            }
            _ => None,
        };
        out.write_all(text.as_ref().map_or(next.bytes, String::as_bytes)).doing(SPOOLING)?;
    }
    out.into_inner().map_err(|error| error.into_error()).doing(SPOOLING)
}

/// For a preview, which says what printer it has found.
pub fn survey_for(
    source: &mut Spool,
    settings: &PreviewSettings,
    most_forms: u64,
) -> Result<Survey> {
    let assumed = Assumed::from(settings);
    let is_detected = assumed.model.is_none();
    let survey = if settings.reads_only_codes {
        survey(source, &assumed, most_forms)?
    } else {
        survey_with_text(source, assumed, settings.encoding.clone(), most_forms)?
    };
    if is_detected {
        log::info!(
            "reading the stream as {}; choose another printer with --model",
            describe(&survey.measures.model)
        );
    }
    Ok(survey)
}
