//! Parses the Epson commands that are too long for the table.

use super::{run_length, user_glyph};
use crate::language::bytes::Bytes;
use crate::language::command::{BarCode, Command, Raster, Switch, TiffOp};
use crate::language::escapes::{GlyphFormat, Mode};

/// Six bytes of parameters and 255 of data.
const LONGEST_BAR_CODE: usize = 261;
pub const INKJET_EXTENSION: &str = "an inkjet's extension";
/// No inkjet's band is larger.
const LARGEST_INKJET_BAND: usize = 4 << 20;

pub fn escape(
    mode: &mut Mode,
    glyphs: GlyphFormat,
    letter: u8,
    bytes: &mut Bytes,
) -> Option<Command> {
    Some(match letter {
        0x00 => Command::Inert("padding after remote mode"),
        b'$' => Command::MoveTo(bytes.word()?),
        b'\\' => Command::MoveBy(bytes.word()?.cast_signed().into()),
        b'c' => Command::FixedAdvance(bytes.word()?),
        b'?' => Command::ReassignImage { letter: bytes.byte()?, mode: bytes.byte()? },
        b'e' => Command::TabEvery { vertical: bytes.byte()? & 1 == 1, step: bytes.byte()? },
        b'f' => Command::Skip { vertical: bytes.byte()? & 1 == 1, count: bytes.byte()? },
        b'b' => Command::VerticalTabs { channel: bytes.byte()?, lines: bytes.stops(false)? },
        b'X' => Command::ScalableFont { pitch: bytes.byte()?, half_points: bytes.word()? },
        b':' => bytes.take(3).map(|_| Command::CopyGlyphs)?,
        b'&' => Command::DefineGlyphs(user_glyph::records(glyphs, bytes)?),
        b'^' => {
            let mode = bytes.byte()?;
            let columns = bytes.word()?;
            Command::NineDotImage { mode, data: bytes.take(2 * usize::from(columns))?.to_vec() }
        }
        b'.' => raster(mode, bytes)?,
        // Oki's has no length.
        b'(' if bytes.skip_if(b"0")? => Command::Turn(Switch::LetterQuality, false),
        b'(' => {
            let kind = bytes.byte()?;
            let count = usize::from(bytes.word()?);
            // No bar code is so long, so the high byte is a slip that would swallow what follows.
            let count = if kind == b'B' && count > LONGEST_BAR_CODE { count % 256 } else { count };
            let body = bytes.take(count)?;
            if (kind, body) == (b'R', b"\0REMOTE1") {
                *mode = Mode::Remote;
            }
            extended(kind, body)
        }
        _ => Command::Unknown,
    })
}

fn extended(kind: u8, body: &[u8]) -> Command {
    let word = |low: u8, high: u8| u16::from_le_bytes([low, high]);
    match (kind, body) {
        (b'U', &[unit]) => Command::Unit(unit),
        (b'C', &[low, high] | &[low, high, 0, 0]) => Command::FormUnits(word(low, high)),
        (b'V', &[low, high] | &[low, high, 0, 0]) => Command::FeedTo(word(low, high)),
        (b'v', &[low, high] | &[low, high, 0, 0]) => Command::FeedBy(word(low, high).cast_signed()),
        (b'c', &[a, b, c, d]) => Command::PageMargins { top: word(a, b), bottom: word(c, d) },
        (b'G', _) => Command::GraphicsMode,
        (b't', &[table, page, variant]) => Command::LoadTable { table, id: (page, variant) },
        (b'-', &[_, line, kind]) => Command::Score { line, kind },
        (b'^', _) => Command::Literal(body.to_vec()),
        (b'B', &[symbology, module, trim, low, high, flags, ref data @ ..]) => {
            Command::BarCode(BarCode {
                symbology,
                module,
                space_trim: trim.cast_signed(),
                height: word(low, high),
                flags,
                data: data.to_vec(),
            })
        }
        (b'R', _) => Command::Inert("enter remote mode"),
        (b'i' | b'e' | b'K' | b'm' | b's' | b'S', _) => Command::Inert("an inkjet's setting"),
        (b'U' | b'r' | b'D' | b'$' | b'/' | b'\\', _) => Command::Unstyled(INKJET_EXTENSION),
        _ => Command::Unknown,
    }
}

fn raster(mode: &mut Mode, bytes: &mut Bytes) -> Option<Command> {
    let [compression, row_step, column_step, rows] = bytes.array()?;
    let columns = bytes.word()?;
    let size = usize::from(rows) * usize::from(columns).div_ceil(8);
    let data = match compression {
        0 => bytes.take(size)?.to_vec(),
        1 => run_length::expand(bytes, size)?,
        2 => {
            *mode = Mode::Tiff;
            return Some(Command::Tiff(TiffOp::Enter { row_step, column_step }));
        }
        _ => return Some(Command::Unknown),
    };
    let compressed = compression == 1;
    Some(Command::Raster(Raster { compressed, row_step, column_step, rows, columns, data }))
}

/// `ESC i`.
pub fn inkjet_raster(bytes: &mut Bytes) -> Option<Command> {
    let [_colour, compression, _depth] = bytes.array()?;
    let size = usize::from(bytes.word()?) * usize::from(bytes.word()?);
    match compression {
        _ if size > LARGEST_INKJET_BAND => return Some(Command::Unknown),
        0 => bytes.take(size).map(drop)?,
        _ => run_length::expand(bytes, size).map(drop)?,
    }
    Some(Command::Unsupported("an inkjet's raster"))
}

pub fn remote_record(mode: &mut Mode, bytes: &mut Bytes) -> Option<Command> {
    if bytes.skip_if(b"\x1b\0\0\0")? {
        *mode = Mode::Normal;
        return Some(Command::Inert("leave remote mode"));
    }
    if !bytes.take(2)?.iter().all(u8::is_ascii_alphabetic) {
        // Not a record, so the closing bytes were lost; staying here would lose the job too.
        *mode = Mode::Normal;
        return Some(Command::Unknown);
    }
    bytes.counted().map(|_| Command::Inert("a remote-mode setting"))
}
