//! Parses the IBM commands that are too long for the table.

use super::table::IMAGE_MODES;
use crate::language::bytes::Bytes;
use crate::language::command::Command;
use crate::language::epson::user_glyph::{DRAFT_COLUMNS, draft};

pub fn escape(letter: u8, bytes: &mut Bytes) -> Option<Command> {
    Some(match letter {
        b'd' => Command::MoveBy(bytes.word()?.into()),
        b'e' => Command::MoveBy(-i32::from(bytes.word()?)),
        b'X' => Command::Margins { left: bytes.byte()?, right: bytes.byte()? },
        b'^' => Command::Literal(vec![bytes.byte()?]),
        b'\\' => Command::Literal(bytes.counted()?.to_vec()),
        b'=' => user_glyphs(bytes.counted()?),
        b'[' => extended(bytes.byte()?, bytes.counted()?),
        _ => Command::Unknown,
    })
}

fn extended(kind: u8, body: &[u8]) -> Command {
    let at = |index: usize| body.get(index).copied().unwrap_or(0);
    let word = |index: usize| u16::from_be_bytes([at(index), at(index + 1)]);
    match (kind, body) {
        (b'@', _) => {
            Command::Size { italic: at(0), height: at(2) & 0x0F, spacing: at(2) >> 4, width: at(3) }
        }
        (b'-', &[line, kind]) => Command::Score { line, kind },
        (b'I', _) => Command::Font { id: word(0), width: word(2), proportional: at(4) == 2 },
        (b'K', _) => {
            Command::Initialise { first: body.get(2).copied(), second: body.get(3).copied() }
        }
        (b'T', &[_, _, _, _, ..]) => Command::CodePage(word(2)),
        (b'\\', &[_, _, low, high]) => Command::FeedUnit(u16::from_le_bytes([low, high])),
        (b'd', &[quality]) => Command::PrintQuality(quality),
        (b'g', &[number, ref data @ ..]) => match IMAGE_MODES.iter().find(|m| m.0 == number) {
            Some(&(_, mode)) => Command::Image { mode, data: data.to_vec() },
            None => Command::Unknown,
        },
        (b'F', _) => Command::Inert("choose the paper source"),
        (b'f', _) => Command::Inert("set up a bar code"),
        (b'p', _) => Command::Unsupported("a bar code in IBM mode"),
        _ => Command::Unknown,
    }
}

fn user_glyphs(body: &[u8]) -> Command {
    match *body {
        [] => Command::DefineGlyphs(Vec::new()),
        [20, first, ref records @ ..] => Command::DefineGlyphs(
            (first..=u8::MAX)
                .zip(records.chunks_exact(DRAFT_COLUMNS + 1))
                .map(|(code, record)| draft(code, record[0], &record[2..]))
                .collect(),
        ),
        _ => Command::Unsupported("a downloaded font other than 9-pin draft"),
    }
}
