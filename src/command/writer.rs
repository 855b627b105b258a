//! Commands into bytes.

use super::run_length::compress_row;
use super::table::{self, ESC, Entry, FS, IBM_IMAGE_MODES, IMAGE_LETTERS};
use super::types::{Command, FullWidth, Raster};
use crate::printer::{Dialect, ImageMode};

/// The dialect has no way to spell a command, or a parameter does not fit.
#[derive(Debug, PartialEq, Eq, thiserror::Error)]
#[error("the {0:?} dialect cannot express a command that the job needs")]
pub struct Unwritable(Dialect);

/// Appends `command` in its shortest spelling. On failure nothing is appended.
pub fn write(command: &Command, dialect: Dialect, out: &mut Vec<u8>) -> Result<(), Unwritable> {
    let start = out.len();
    let written =
        short(command, dialect, out).or_else(|| shared(command, out)).or_else(|| match dialect {
            Dialect::Epson => epson(command, out),
            Dialect::Ibm => ibm(command, out),
        });
    written.ok_or_else(|| {
        out.truncate(start);
        Unwritable(dialect)
    })
}

fn escape(out: &mut Vec<u8>, letter: u8, parts: &[&[u8]]) -> Option<()> {
    out.extend([ESC, letter]);
    parts.iter().for_each(|part| out.extend_from_slice(part));
    Some(())
}

fn after_fs(out: &mut Vec<u8>, rest: &[u8]) -> Option<()> {
    out.push(FS);
    out.extend_from_slice(rest);
    Some(())
}

fn count(length: usize) -> Option<[u8; 2]> {
    u16::try_from(length).ok().map(u16::to_le_bytes)
}

fn counted(out: &mut Vec<u8>, [family, kind]: [u8; 2], parts: &[&[u8]]) -> Option<()> {
    let length = count(parts.iter().map(|part| part.len()).sum())?;
    escape(out, family, &[&[kind], &length])?;
    parts.iter().for_each(|part| out.extend_from_slice(part));
    Some(())
}

fn short(command: &Command, dialect: Dialect, out: &mut Vec<u8>) -> Option<()> {
    if !matches!(command, Command::Do(_) | Command::Turn(..) | Command::Set(..)) {
        return None;
    }
    if let Some((code, _)) = table::controls(dialect).find(|entry| entry.1 == *command) {
        out.push(*code);
        return Some(());
    }
    table::escapes(dialect).find_map(|(letter, entry)| match (entry, command) {
        (Entry::Nothing(known), _) if known == command => escape(out, *letter, &[]),
        (Entry::Flag(known), Command::Turn(switch, on)) if known == switch => {
            escape(out, *letter, &[&[u8::from(*on)]])
        }
        (Entry::Byte(known), Command::Set(setting, value)) if known == setting => {
            escape(out, *letter, &[&[*value]])
        }
        _ => None,
    })
}

fn shared(command: &Command, out: &mut Vec<u8>) -> Option<()> {
    match command {
        Command::Text(codes) => {
            out.extend_from_slice(codes);
            Some(())
        }
        Command::Emulation(letter) => escape(out, b'{', &[&[*letter]]),
        Command::Tabs(columns) => escape(out, b'D', &[columns, &[0]]),
        Command::VerticalTabs { channel: 0, lines } => escape(out, b'B', &[lines, &[0]]),
        Command::FormLines(lines @ 1..) => escape(out, b'C', &[&[*lines]]),
        Command::FormInches(inches) => escape(out, b'C', &[&[0, *inches]]),
        Command::Image { mode: mode @ 0..4, data } => {
            escape(out, IMAGE_LETTERS[usize::from(*mode)], &[&count(data.len())?, data])
        }
        _ => None,
    }
}

fn epson(command: &Command, out: &mut Vec<u8>) -> Option<()> {
    match *command {
        Command::DoubleByte(on) => after_fs(out, &[if on { b'&' } else { b'.' }]),
        Command::FullWidth(FullWidth::Gaps(left, right)) => after_fs(out, &[b'S', left, right]),
        Command::MoveTo(steps) => escape(out, b'$', &[&steps.to_le_bytes()]),
        Command::MoveBy(steps) => escape(out, b'\\', &[&i16::try_from(steps).ok()?.to_le_bytes()]),
        Command::FixedAdvance(steps) => escape(out, b'c', &[&steps.to_le_bytes()]),
        Command::Skip { vertical, count } => escape(out, b'f', &[&[vertical.into(), count]]),
        Command::TabEvery { vertical, step } => escape(out, b'e', &[&[vertical.into(), step]]),
        Command::VerticalTabs { channel, ref lines } => {
            escape(out, b'b', &[&[channel], lines, &[0]])
        }
        Command::ScalableFont { pitch, half_points } => {
            escape(out, b'X', &[&[pitch], &half_points.to_le_bytes()])
        }
        Command::ReassignImage { letter, mode } => escape(out, b'?', &[&[letter, mode]]),
        Command::CopyGlyphs => escape(out, b':', &[&[0; 3]]),
        Command::Image { mode, ref data } => escape(
            out,
            b'*',
            &[&[mode], &count(data.len() / ImageMode::column_bytes_of(mode))?, data],
        ),
        Command::NineDotImage { mode, ref data } => {
            escape(out, b'^', &[&[mode], &count(data.len() / 2)?, data])
        }
        Command::Raster(ref band) => raster(band, out),
        Command::Literal(ref codes) => counted(out, *b"(^", &[codes]),
        Command::Unit(unit) => counted(out, *b"(U", &[&[unit]]),
        Command::FormUnits(units) => counted(out, *b"(C", &[&units.to_le_bytes()]),
        Command::FeedTo(units) => counted(out, *b"(V", &[&units.to_le_bytes()]),
        Command::FeedBy(units) => counted(out, *b"(v", &[&units.to_le_bytes()]),
        Command::PageMargins { top, bottom } => {
            counted(out, *b"(c", &[&top.to_le_bytes(), &bottom.to_le_bytes()])
        }
        Command::GraphicsMode => counted(out, *b"(G", &[&[1]]),
        Command::LoadTable { table, id } => counted(out, *b"(t", &[&[table, id.0, id.1]]),
        Command::Score { line, kind } => counted(out, *b"(-", &[&[1, line, kind]]),
        Command::BarCode(ref code) => {
            let shape = [code.symbology, code.module, code.space_trim.cast_unsigned()];
            counted(out, *b"(B", &[&shape, &code.height.to_le_bytes(), &[code.flags], &code.data])
        }
        _ => None,
    }
}

fn raster(band: &Raster, out: &mut Vec<u8>) -> Option<()> {
    let shape = [band.compressed.into(), band.row_step, band.column_step, band.rows];
    escape(out, b'.', &[&shape, &band.columns.to_le_bytes()])?;
    for row in band.data.chunks(usize::from(band.columns).div_ceil(8).max(1)) {
        if band.compressed {
            compress_row(row, |counter, bytes| {
                out.push(counter);
                out.extend_from_slice(bytes);
            });
        } else {
            out.extend_from_slice(row);
        }
    }
    Some(())
}

fn ibm(command: &Command, out: &mut Vec<u8>) -> Option<()> {
    match *command {
        Command::MoveBy(steps) => {
            let letter = if steps < 0 { b'e' } else { b'd' };
            escape(out, letter, &[&count(steps.unsigned_abs() as usize)?])
        }
        Command::Margins { left, right } => escape(out, b'X', &[&[left, right]]),
        Command::Literal(ref codes) if codes.len() == 1 => escape(out, b'^', &[codes]),
        Command::Literal(ref codes) => escape(out, b'\\', &[&count(codes.len())?, codes]),
        Command::Image { mode, ref data } => {
            let (number, _) = IBM_IMAGE_MODES.iter().find(|known| known.1 == mode)?;
            counted(out, *b"[g", &[&[*number], data])
        }
        Command::FeedUnit(per_inch) => counted(out, *b"[\\", &[&[0, 0], &per_inch.to_le_bytes()]),
        Command::CodePage(number) => counted(out, *b"[T", &[&[0, 0], &number.to_be_bytes()]),
        Command::Score { line, kind } => counted(out, *b"[-", &[&[line, kind]]),
        Command::PrintQuality(quality) => counted(out, *b"[d", &[&[quality]]),
        Command::Size { italic, height, spacing, width } => {
            counted(out, *b"[@", &[&[italic, 0, spacing << 4 | height, width]])
        }
        Command::Font { id, width, proportional } => {
            let spacing = 1 + u8::from(proportional);
            counted(out, *b"[I", &[&id.to_be_bytes(), &width.to_be_bytes(), &[spacing]])
        }
        _ => None,
    }
}
