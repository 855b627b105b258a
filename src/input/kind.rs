//! Tells what kind of input some bytes are.

use super::controls::count_controls;
use super::hints::{ControlCodes, Hints};
use super::signatures::{is_document, is_pdf, is_picture, is_raster, other_format};
use super::stream::{Stream, neither_text_nor_commands, start_of};
use super::text::{Text, has_no_control_bytes};
use super::wrapping::{seek_pdf, sniff, unpacked};
use crate::files::{Spool, spool};
use crate::report::{Context, Error, Result, SPOOLING, reading};
use std::fs::File;
use std::io::{BufRead, BufReader, Cursor, Read};

const LARGEST_PDF: u64 = 256 << 20;

/// Each is without its wrapping.
pub enum Input<'a> {
    /// It may be far larger than a temporary file should be, so it is read as it comes.
    Raster(Box<dyn BufRead + 'a>),
    Pdf(File),
    /// A PNG or a JPEG.
    Picture(File),
    Text(Text),
    /// Commands that an application made for a printer.
    Stream(Stream),
}

impl<'a> Input<'a> {
    pub fn of(source: &'a mut dyn Read, hints: &Hints) -> Result<Self> {
        let is_raw = hints.control_codes == ControlCodes::Printer;
        let mut source = if is_raw { Box::new(source) } else { unpacked(source)? };
        let start = sniff(&mut source)?;
        let mut whole = BufReader::with_capacity(1 << 16, Cursor::new(start.clone()).chain(source));
        if is_raster(&start) {
            return Ok(Self::Raster(Box::new(whole)));
        }
        if is_pdf(&start) {
            return whole_file(&mut whole).map(Self::Pdf);
        }
        if is_raw {
            return Ok(Self::Stream(Stream::raw(spool(&mut whole)?, hints.model)));
        }
        if is_picture(&start) {
            return whole_file(&mut whole).map(Self::Picture);
        }
        if let Some(name) = other_format(&start) {
            return Err(Error::Document(format!(
                "the input is {name}; convert it to PDF, or print it with lp, which converts pictures and PostScript"
            )));
        }
        let mut bytes = spool(&mut whole)?;
        if hints.control_codes == ControlCodes::Text {
            return Text::of(bytes, &start, hints).map(Self::Text);
        }
        if seek_pdf(&mut bytes, hints.is_declared_pdf)? {
            return whole_file(&mut bytes).map(Self::Pdf);
        }
        Self::text_or_stream(bytes, &start, hints)
    }

    fn text_or_stream(mut bytes: Spool, start: &[u8], hints: &Hints) -> Result<Self> {
        if has_no_control_bytes(start, hints) {
            return Text::of(bytes, start, hints).map(Self::Text);
        }
        let controls = count_controls(&mut bytes).map_err(reading)?;
        if controls.may_be_commands() {
            let mut stream = Stream::of(bytes, hints)?;
            stream.is_noise |= controls.is_bitmap(start);
            if controls.has_commands() || stream.is_surely_foreign(hints.model) {
                return Ok(Self::Stream(stream));
            }
            bytes = stream.bytes;
        }
        if controls.is_noise() || controls.is_bitmap(start) {
            return Err(neither_text_nor_commands(hints.model));
        }
        Text::of(bytes, start, hints).map(Self::Text)
    }
}

/// For what is read whole into memory.
fn whole_file(source: &mut dyn Read) -> Result<File> {
    let file = spool(&mut source.take(LARGEST_PDF + 1))?.into_file().doing(SPOOLING)?;
    if file.metadata().map_err(reading)?.len() > LARGEST_PDF {
        return Err(Error::Document(format!(
            "the file is larger than the limit of {} MB for a PDF or a picture; send it in parts",
            LARGEST_PDF >> 20
        )));
    }
    Ok(file)
}

/// What a file is, for no printer in particular.
pub enum Glance {
    /// Anything that no printer would take as it is.
    Document,
    Ascii,
    Unicode,
    /// Text in some code page.
    EightBit,
    Stream,
}

pub fn glance(bytes: &mut Spool) -> Result<Glance> {
    let start = start_of(bytes)?;
    // A stream's graphics may hold any signature but at their very start.
    if is_document(&start[..start.iter().position(|&byte| byte == 0x1B).unwrap_or(start.len())])
        || is_raster(&start)
    {
        return Ok(Glance::Document);
    }
    let is_utf8 = str::from_utf8(&start).err().is_none_or(|error| error.error_len().is_none());
    let controls = count_controls(bytes).map_err(reading)?;
    // UTF-16 and EBCDIC are thick with what would be stray codes.
    if controls.has_commands() || (is_utf8 && controls.may_be_commands()) {
        return Ok(Glance::Stream);
    }
    if !is_utf8 {
        return Ok(Glance::EightBit);
    }
    Ok(if start.is_ascii() && !start.contains(&0x1B) { Glance::Ascii } else { Glance::Unicode })
}
