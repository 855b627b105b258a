//! Reads the pictures and codes of ESC/POS.

use super::read::{ONLY_THERMAL, Receipt};
use crate::language::bytes::Bytes;
use crate::language::command::{Command, Measured, UserGlyph};
use crate::language::measured::{CodeToPrint, Dots, Symbology};
use crate::printer::{Bitmap, Length};

/// A roll's width for ten metres. A command that claims more is damaged.
const LARGEST_PICTURE: usize = 6 << 20;
const LONGEST_BAR_CODE: usize = 255;
const SET_UP: Command = Command::Inert("set up a picture or a code");

fn from_rows(data: &[u8], width: usize) -> Bitmap {
    let row_bytes = width.div_ceil(8).max(1);
    let mut dots = Bitmap::new(width, data.len() / row_bytes);
    for (y, row) in data.chunks_exact(row_bytes).enumerate() {
        dots.load_row(y, row);
    }
    dots
}

/// A picture that is a line of its own.
fn block(dots: Dots) -> Command {
    Command::Several(vec![Measured::Dots(dots).into(), Measured::EndLine(Length::ZERO).into()])
}

impl Receipt {
    fn enlarged(&self, dots: Bitmap, across: u8, down: u8) -> Dots {
        Dots {
            column_step: self.scale.dot * across.max(1).into(),
            row_step: self.scale.dot * down.max(1).into(),
            dots,
        }
    }

    /// The low two bits of `mode` double the width and the height.
    fn doubled(&self, dots: Bitmap, mode: u8) -> Command {
        block(self.enlarged(dots, 1 + (mode & 1), 1 + (mode >> 1 & 1)))
    }

    /// `ESC *`.
    pub(super) fn bit_image(&mut self, bytes: &mut Bytes) -> Option<Command> {
        let mode = bytes.byte()?;
        let depth = match mode {
            0 | 1 => 1,
            32 | 33 => 3,
            _ => return Some(Command::Unknown),
        };
        let length = usize::from(bytes.word()?) * depth;
        let dots = Bitmap::from_columns(bytes.take(length)?, depth);
        let picture = self.enlarged(dots, 2 - (mode & 1), (3 / depth) as u8);
        Some(match (self.is_impact, depth) {
            (true, 3) => ONLY_THERMAL,
            (true, _) => Measured::Dots(Dots { row_step: self.row * 2, ..picture }).into(),
            (false, _) => Measured::Dots(picture).into(),
        })
    }

    /// `ESC &`.
    pub(super) fn own_characters(&self, bytes: &mut Bytes) -> Option<Command> {
        let [depth, first, last] = bytes.array()?;
        if !matches!(depth, 2 | 3) {
            return Some(Command::Unknown);
        }
        let rows_per_inch = if self.is_impact { 72 } else { 180 };
        let glyph = |code| {
            let length = usize::from(bytes.byte()?) * usize::from(depth);
            let drawn = Bitmap::from_columns(bytes.take(length)?, depth.into());
            let mut dots = Bitmap::new(drawn.width().max(12), drawn.height());
            dots.stamp(&drawn, 0, 0);
            Some(UserGlyph { code, dots, rows_per_inch, columns_per_inch: 180 })
        };
        (first..=last).map(glyph).collect::<Option<_>>().map(Command::DefineGlyphs)
    }

    /// The rest of the commands of `GS`.
    pub(super) fn picture_or_code(&mut self, letter: u8, bytes: &mut Bytes) -> Option<Command> {
        match letter {
            b'h' => self.graphics.bar_height = bytes.byte()?,
            b'w' => self.graphics.bar_module = bytes.byte()?.clamp(1, 6),
            b'H' => self.graphics.caption_places = bytes.byte()?,
            b'f' => bytes.byte().map(drop)?,
            b'*' => {
                let [width, depth] = bytes.array()?.map(usize::from);
                self.graphics.downloaded =
                    Bitmap::from_columns(bytes.take(width * 8 * depth)?, depth.max(1));
            }
            b'/' => {
                let mode = bytes.byte()?;
                return Some(self.if_thermal(true, |receipt| {
                    receipt.doubled(receipt.graphics.downloaded.clone(), mode)
                }));
            }
            b'v' => return self.raster(bytes),
            b'k' => return self.bar_code(bytes),
            b'(' => {
                let family = bytes.byte()?;
                return Some(self.function(family, bytes.counted()?));
            }
            b'8' => {
                let family = bytes.byte()?;
                let length = u32::from_le_bytes(bytes.array()?) as usize;
                if length > LARGEST_PICTURE {
                    return Some(Command::Unknown);
                }
                return Some(self.function(family, bytes.take(length)?));
            }
            _ => return Some(Command::Unknown),
        }
        Some(SET_UP)
    }

    /// `GS v 0`.
    fn raster(&mut self, bytes: &mut Bytes) -> Option<Command> {
        let [_, mode] = bytes.array()?;
        let row_bytes = usize::from(bytes.word()?);
        let length = row_bytes * usize::from(bytes.word()?);
        if length > LARGEST_PICTURE {
            return Some(Command::Unknown);
        }
        let data = bytes.take(length)?;
        Some(self.if_thermal(true, |receipt| receipt.doubled(from_rows(data, row_bytes * 8), mode)))
    }

    /// `GS k`.
    fn bar_code(&mut self, bytes: &mut Bytes) -> Option<Command> {
        use Symbology::{Codabar, Code39, Code93, Code128, Ean8, Ean13, Interleaved, UpcA, UpcE};
        let kind = bytes.byte()?;
        let (number, data) = if kind >= b'A' {
            let length = bytes.byte()?;
            (kind - b'A', bytes.take(length.into())?)
        } else {
            let length =
                bytes.rest().iter().take(LONGEST_BAR_CODE).take_while(|&&byte| byte != 0).count();
            (kind, &bytes.take(length + 1)?[..length])
        };
        let known = [UpcA, UpcE, Ean13, Ean8, Code39, Interleaved, Codabar, Code93, Code128];
        let Some(&symbology) = known.get(usize::from(number)) else {
            return Some(Command::Unsupported("a GS1 DataBar code"));
        };
        let code = CodeToPrint {
            symbology,
            data: data.to_vec(),
            module: (self.scale.dot * self.graphics.bar_module.into())
                .max(self.scale.least_module)
                .ceil_to(self.scale.column),
            height: self.scale.dot * self.graphics.bar_height.max(1).into(),
            has_text_above: self.graphics.caption_places & 1 != 0,
            has_text_below: self.graphics.caption_places & 2 != 0,
        };
        Some(self.if_thermal(true, |_| Measured::Code(code).into()))
    }

    /// `GS (` and `GS 8`.
    fn function(&mut self, family: u8, body: &[u8]) -> Command {
        let graphics = &mut self.graphics;
        match (family, body) {
            (b'k', &[b'1', b'C', module]) => graphics.qr_module = module.clamp(1, 16),
            (b'k', &[b'1', b'E', level]) => graphics.qr_correction = level & 3,
            (b'k', [b'1', b'P', _, data @ ..]) => graphics.qr_data = data.to_vec(),
            (b'k', [b'1', b'Q', ..]) => {
                let code = CodeToPrint {
                    symbology: Symbology::Qr(graphics.qr_correction),
                    data: graphics.qr_data.clone(),
                    module: (self.scale.dot * graphics.qr_module.into())
                        .max(self.scale.least_module * 2)
                        .ceil_to(self.scale.column),
                    height: Length::ZERO,
                    has_text_above: false,
                    has_text_below: false,
                };
                return self.if_thermal(true, |_| Measured::Code(code).into());
            }
            (b'k', [_, b'Q', ..]) => {
                return Command::Unsupported("a two-dimensional code other than QR");
            }
            (b'L', &[_, b'p', _, across, down, _, low, high, _, _, ref data @ ..]) => {
                let dots = from_rows(data, u16::from_le_bytes([low, high]).into());
                self.graphics.buffered = Some(self.enlarged(dots, across.min(2), down.min(2)));
            }
            (b'L', [_, 2 | b'2']) => {
                let picture = graphics.buffered.take();
                return self.if_thermal(true, |_| picture.map_or(SET_UP, block));
            }
            (b'L', [_, b'E' | b'U', ..]) => {
                return Command::Unstyled("a logo that is stored in the printer");
            }
            (b'L', [_, b'q', ..]) => return Command::Unsupported("a buffered picture in columns"),
            _ => {}
        }
        SET_UP
    }
}
