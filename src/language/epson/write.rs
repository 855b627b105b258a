//! Writes the Epson commands that are too long for the table.

use super::run_length::compress_row;
use crate::language::bytes::FS;
use crate::language::command::{Command, FullWidth, Raster};
use crate::language::escapes::{count, counted, escape};
use crate::printer::ImageMode;

fn after_fs(out: &mut Vec<u8>, rest: &[u8]) -> Option<()> {
    out.push(FS);
    out.extend_from_slice(rest);
    Some(())
}

pub fn command(command: &Command, out: &mut Vec<u8>) -> Option<()> {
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
