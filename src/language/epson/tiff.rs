//! The small language that `ESC . 2` enters.

use super::run_length;
use crate::language::bytes::Bytes;
use crate::language::command::{Command, TiffOp};
use crate::language::escapes::Mode;

pub fn operation(mode: &mut Mode, bytes: &mut Bytes) -> Option<Command> {
    let code = bytes.byte()?;
    let mut operand = || match code & 0x1F {
        0x11 => bytes.byte().map(u16::from),
        0x12 => bytes.word(),
        nibble => Some(nibble.into()),
    };
    Some(Command::Tiff(match code {
        0x20..=0x2F | 0x31 | 0x32 => {
            // Drivers count the compressed bytes, whatever the manual says.
            let count = operand()?;
            let mut packed = Bytes::new(bytes.take(count.into())?, true);
            let mut row = Vec::new();
            while run_length::expand_run(&mut packed, &mut row).is_some() {}
            TiffOp::Row(row)
        }
        0x40..=0x4F => TiffOp::MoveAcross(((code << 4).cast_signed() >> 4).into()),
        0x51 => TiffOp::MoveAcross(bytes.byte()?.cast_signed().into()),
        0x52 => TiffOp::MoveAcross(bytes.word()?.cast_signed()),
        0x60..=0x6F | 0x71 | 0x72 => TiffOp::MoveDown(operand()?),
        0x80..=0x84 => TiffOp::Colour(code & 0x0F),
        0xE1 => return Some(Command::Inert("clear the seed row")),
        0xE2 => TiffOp::Return,
        0xE3 => {
            *mode = Mode::Normal;
            TiffOp::Exit
        }
        0xE4 => TiffOp::MoveUnit(8),
        0xE5 => TiffOp::MoveUnit(1),
        _ => return Some(Command::Unknown),
    }))
}
