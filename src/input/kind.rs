//! Tells what an input is from its bytes.

use super::formats::other_format;
use crate::files::Spool;
use crate::language::{Action, Command, CommandReader, Parser, Setting, Switch, UpperCodes};
use crate::printer::Model;
use crate::read::text::{
    Encoding, Utf8Tally, looks_like_ebcdic, terminal_sequence_starts, utf16_kind,
};
use crate::read::{pdf, picture, raster};
use crate::report::{Error, Result, reading, warn};
use crate::settings::ControlCodes;
use std::io::{Read, Seek};

/// Longer than what tells a terminal's sequence from a printer's.
const LOOKAHEAD: usize = 128;

/// Bytes: more than a paragraph of any script has.
const LEAST_BITMAP: u64 = 16 * 1024;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    Raster,
    Pdf,
    Picture,
    /// Text, or a printer's stream.
    Other,
}

pub fn of(start: &[u8], control_codes: ControlCodes) -> Result<Kind> {
    match other_format(start) {
        _ if raster::is_raster(start) => Ok(Kind::Raster),
        _ if pdf::is_pdf(start) => Ok(Kind::Pdf),
        _ if picture::is_picture(start) && control_codes != ControlCodes::Printer => {
            Ok(Kind::Picture)
        }
        Some(name) if control_codes != ControlCodes::Printer => Err(Error::Document(format!(
            "the input is {name}; convert it to PDF, or print it with lp, which converts pictures and PostScript"
        ))),
        _ => Ok(Kind::Other),
    }
}

/// Whether it can be read only once it is whole: a picture, UTF-16, or a PDF even behind other bytes.
pub fn is_document(start: &[u8]) -> bool {
    !of(start, ControlCodes::Auto).is_ok_and(|kind| kind == Kind::Other)
        || start.windows(5).any(|bytes| bytes == b"%PDF-")
        || start.starts_with(b"\xFF\xFE")
        || start.starts_with(b"\xFE\xFF")
}

pub fn is_html(start: &[u8]) -> bool {
    let text = String::from_utf8_lossy(start).to_lowercase();
    let text = text.trim_start_matches('\u{FEFF}').trim_start();
    text.starts_with("<!doctype html") || text.starts_with("<html")
}

pub enum Contents {
    /// With no commands but a terminal's.
    Text,
    /// Made for the printer by an application.
    Prepared(Option<Conversion>),
}

/// How the text between a prepared stream's commands is to be read.
pub struct Conversion {
    pub encoding: Encoding,
    pub has_returns: bool,
}

#[derive(Default)]
pub struct Controls {
    printer_escapes: u64,
    terminal_escapes: u64,
    /// SO, SI, DC1 to DC4 and CAN.
    printer_codes: u64,
    /// Codes that mean nothing to a printer or a terminal.
    strays: u64,
    /// Bytes from 0x80 up, and those that end a line.
    upper: u64,
    line_ends: u64,
    nuls: u64,
    bytes: u64,
}

impl Controls {
    /// Whether some language's commands may be among them. A terminal's are not a printer's.
    pub fn may_be_commands(&self) -> bool {
        self.printer_escapes > 0
            || (self.terminal_escapes == 0 && self.printer_codes + self.strays > 0)
    }

    /// The pixels of a picture with no header run on as no text does.
    fn is_bitmap(&self) -> bool {
        self.upper > LEAST_BITMAP
            && self.upper * 2 > self.bytes - self.nuls
            && self.line_ends * LEAST_BITMAP < self.bytes
    }
}

fn is_stray(byte: u8) -> bool {
    matches!(byte, 1..=6 | 0x10 | 0x15..=0x17 | 0x19 | 0x1C..=0x1F)
}

fn count_controls(source: &mut Spool) -> std::io::Result<Controls> {
    let mut controls = Controls::default();
    let mut window = Vec::new();
    source.rewind()?;
    loop {
        let is_last = source.take(1 << 16).read_to_end(&mut window)? == 0;
        let settled = if is_last { window.len() } else { window.len().saturating_sub(LOOKAHEAD) };
        for (at, &byte) in window[..settled].iter().enumerate().filter(|&(_, &byte)| byte < b' ') {
            match byte {
                0x1B if terminal_sequence_starts(
                    &window[at + 1..window.len().min(at + LOOKAHEAD)],
                ) =>
                {
                    controls.terminal_escapes += 1
                }
                0x1B => controls.printer_escapes += 1,
                0x1C if window.get(at + 1) == Some(&b'&') => controls.printer_escapes += 1,
                0x0E | 0x0F | 0x11..=0x14 | 0x18 => controls.printer_codes += 1,
                b'\n' | b'\r' => controls.line_ends += 1,
                0 => controls.nuls += 1,
                _ => controls.strays += u64::from(is_stray(byte)),
            }
        }
        controls.upper += window[..settled].iter().filter(|byte| !byte.is_ascii()).count() as u64;
        controls.bytes += window.drain(..settled).len() as u64;
        if is_last {
            return Ok(controls);
        }
    }
}

/// Binary data would run through a box of forms. Real streams and texts have next to no noise.
fn refuse_noise(noise: u64, bytes: u64, model: &Model) -> Result<()> {
    if noise > 32 && noise * 25 > bytes {
        return Err(Error::Document(format!(
            "the input is neither text, PDF, raster nor {} commands; to send it anyway, set ControlCodes=Printer",
            model.language_name()
        )));
    }
    Ok(())
}

/// `None` for text in which bytes below a space are not controls.
pub fn controls(
    source: &mut Spool,
    start: &[u8],
    named: Option<&Encoding>,
) -> Result<Option<Controls>> {
    let is_named_ebcdic =
        matches!(named, Some(Encoding::Ebcdic(_))) && !start.is_ascii() && !start.contains(&0x1B);
    // Graphics can look like any encoding.
    let is_wide = utf16_kind(start).is_some() && !start.starts_with(b"\x1b@");
    if is_wide || is_named_ebcdic || looks_like_ebcdic(start) {
        return Ok(None);
    }
    count_controls(source).map(Some).map_err(reading)
}

/// `named` is the encoding that the user gave for files that are not Unicode.
pub fn contents(
    source: &mut Spool,
    start: &[u8],
    controls: &Controls,
    model: &Model,
    named: Option<&Encoding>,
) -> Result<Contents> {
    let is_utf8 = std::str::from_utf8(start).err().is_none_or(|error| error.error_len().is_none());
    if controls.is_bitmap() && !is_utf8 && !start[..start.len().min(LOOKAHEAD)].contains(&0x1B) {
        refuse_noise(controls.upper, controls.upper, model)?;
    }
    if controls.printer_escapes == 0
        && (controls.printer_codes == 0 || controls.terminal_escapes > 0)
    {
        return refuse_noise(controls.strays, controls.bytes, model).map(|()| Contents::Text);
    }
    source.rewind().map_err(reading)?;
    let mut reader = CommandReader::new(source, Parser::new(model, UpperCodes::Utf8));
    let mut utf8 = Utf8Tally::default();
    let mut noise = 0;
    let mut outside_graphics = 0;
    let mut begins_with_reset = false;
    let mut has_returns = false;
    let mut is_double_byte = false;
    let mut has_own_table = false;
    while let Some(next) = reader.read().map_err(reading)? {
        outside_graphics += if let Command::Text(codes) = &next.command {
            codes.len()
        } else {
            next.bytes.len().min(32)
        } as u64;
        begins_with_reset |= next.offset == 0 && next.command == Command::Do(Action::Reset);
        has_returns |= next.command == Command::Do(Action::CarriageReturn);
        is_double_byte |= next.command == Command::DoubleByte(true);
        has_own_table |= matches!(
            next.command,
            Command::LoadTable { .. }
                | Command::CodePage(_)
                | Command::Turn(Switch::UserGlyphs, true)
                | Command::Set(Setting::CharacterTable, 0 | 2 | b'0' | b'2')
        );
        match next.command {
            Command::Text(codes) => {
                utf8.add(&codes, false);
                noise += codes.into_iter().filter(|&code| is_stray(code)).count() as u64;
            }
            command => {
                utf8.add(&[], true);
                noise += u64::from(command == Command::Unknown);
            }
        }
    }
    utf8.add(&[], true);
    // Whoever begins with a reset knows what they are sending, even if it is not our language.
    if !begins_with_reset {
        refuse_noise(noise, outside_graphics, model)?;
    }
    let encoding = match named.filter(|named| named.is_legacy()) {
        _ if is_double_byte => None,
        _ if utf8.invalid == 0 => (utf8.multibyte > 0).then_some(Encoding::UTF_8),
        Some(_) if has_own_table => {
            warn("InputEncoding is ignored, since the stream selects its own character table", "");
            None
        }
        named => named.cloned(),
    };
    Ok(Contents::Prepared(encoding.map(|encoding| Conversion { encoding, has_returns })))
}
