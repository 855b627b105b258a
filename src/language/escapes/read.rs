//! Bytes into commands: what both languages share, and the state that a command's length needs.

use super::mode::{GlyphFormat, Mode};
use super::table::{Dialect, IMAGE_LETTERS, ShortCommand};
use crate::language::bytes::{Bytes, ESC, FS};
use crate::language::command::{Action, Command, Setting, Switch};
use crate::language::epson::{INKJET_EXTENSION, double_byte, inkjet_raster, remote_record, tiff};
use crate::language::parser::{ParserSettings, Syntax, UpperCodes};
use crate::language::pcl::skip_sequence;
use crate::printer::{DoubleByte, ImageMode};

const ATARI_LINE_END: u8 = 0x9B;

pub struct Escapes {
    dialect: &'static Dialect,
    reading: ParserSettings,
    upper_are_controls: bool,
    image_modes: [u8; 4],
    mode: Mode,
    glyphs: GlyphFormat,
    reads_pairs: bool,
    /// `ESC i` then carries dots, where an impact printer takes one byte.
    is_inkjet: bool,
}

impl Syntax for Escapes {
    fn next(&mut self, bytes: &mut Bytes) -> Option<Command> {
        let command = self.command(bytes)?;
        self.follow(&command);
        Some(command)
    }
}

impl Escapes {
    pub fn new(dialect: &'static Dialect, reading: ParserSettings) -> Self {
        Self {
            dialect,
            reading,
            upper_are_controls: false,
            image_modes: [0, 1, 2, 3],
            mode: Mode::Normal,
            is_inkjet: false,
            glyphs: GlyphFormat { head: reading.head, letter_quality: false, script: false },
            reads_pairs: reading.double_byte.is_some_and(DoubleByte::starts_on),
        }
    }

    fn command(&mut self, bytes: &mut Bytes) -> Option<Command> {
        match self.mode {
            Mode::Normal => {}
            Mode::Remote => return remote_record(&mut self.mode, bytes),
            Mode::Tiff => return tiff::operation(&mut self.mode, bytes),
            Mode::JobLanguage if bytes.skip_if(b"@EJL")? || bytes.skip_if(b"@PJL")? => {
                return bytes.skip_line().map(|()| Command::Inert("a line of job language"));
            }
            Mode::JobLanguage => self.mode = Mode::Normal,
        }
        let first = *bytes.rest().first()?;
        let Some(code) = self.as_control(first) else { return self.text(bytes) };
        bytes.at += 1;
        match code {
            ESC if first == ATARI_LINE_END && self.reading.upper_codes == UpperCodes::Atari => {
                Some(Command::Do(Action::NewLine))
            }
            ESC => self.escape(bytes),
            FS if bytes.skip_if(b"3")? => Some(Command::Set(Setting::Spacing360, bytes.byte()?)),
            FS if bytes.skip_if(b"@")? => Some(Command::Do(Action::Reset)),
            FS if bytes.skip_if(b"&")? => Some(Command::DoubleByte(true)),
            FS if bytes.skip_if(b".")? => Some(Command::DoubleByte(false)),
            FS if self.reading.double_byte.is_some() => {
                double_byte::command(self.reading.double_byte?, bytes)
            }
            _ => self.dialect.control(code).or(Some(Command::Text(vec![code]))),
        }
    }

    /// The control code that `byte` acts as. Codes without a meaning travel as text, since some
    /// settings print them.
    fn as_control(&self, byte: u8) -> Option<u8> {
        let code = match (self.reading.upper_codes, byte) {
            (_, b' '..=b'~') => return None,
            (UpperCodes::Atari, ATARI_LINE_END) => return Some(ESC),
            (UpperCodes::SevenBit, _) => byte & 0x7F,
            (UpperCodes::AsCommanded, 0x80..=0x9F)
                if self.upper_are_controls && !self.reads_pairs =>
            {
                byte & 0x7F
            }
            _ => byte,
        };
        (code == ESC || code == FS || self.dialect.control(code).is_some()).then_some(code)
    }

    fn text(&self, bytes: &mut Bytes) -> Option<Command> {
        let mut text = bytes.text(|byte| self.as_control(byte).is_some())?.to_vec();
        if self.reading.upper_codes == UpperCodes::SevenBit {
            for code in text.iter_mut() {
                *code &= 0x7F;
            }
        }
        Some(Command::Text(text))
    }

    fn escape(&mut self, bytes: &mut Bytes) -> Option<Command> {
        if bytes.skip_if(b"%-12345X")? {
            self.mode = Mode::JobLanguage;
            return Some(Command::Inert("leave the printer's language for PJL"));
        }
        if self.reading.skips_pcl && skip_sequence(bytes)? {
            return Some(Command::Inert("a command for a PCL printer"));
        }
        let letter = bytes.byte()?
            & if self.reading.upper_codes == UpperCodes::SevenBit { 0x7F } else { 0xFF };
        if letter == b'i' && self.is_inkjet {
            return inkjet_raster(bytes);
        }
        if let Some((_, entry)) = self.dialect.all_escapes().find(|entry| entry.0 == letter) {
            return Some(match entry {
                ShortCommand::Nothing(command) => command.clone(),
                ShortCommand::Flag(switch) => match bytes.byte()? {
                    value @ (0 | 1 | b'0' | b'1') => Command::Turn(*switch, value & 1 == 1),
                    value if self.dialect.takes_any_flag => Command::Turn(*switch, value & 1 == 1),
                    _ => Command::BadValue,
                },
                ShortCommand::Byte(setting) => Command::Set(*setting, bytes.byte()?),
            });
        }
        if let Some(index) = IMAGE_LETTERS.iter().position(|&known| known == letter) {
            return image(self.image_modes[index], bytes);
        }
        Some(match letter {
            0x01 => {
                self.mode = Mode::JobLanguage;
                Command::Inert("leave the printer's language for EJL")
            }
            b'*' => image(bytes.byte()?, bytes)?,
            b'B' => Command::VerticalTabs { channel: 0, lines: bytes.stops(false)? },
            b'C' => match bytes.byte()? {
                0 => Command::FormInches(bytes.byte()?),
                lines => Command::FormLines(lines),
            },
            b'D' => Command::Tabs(bytes.stops(self.dialect.descent_ends_tabs)?),
            b'{' => Command::Emulation(bytes.byte()?),
            _ => (self.dialect.read)(&mut self.mode, self.glyphs, letter, bytes)?,
        })
    }

    /// Notes what changes how later bytes are read.
    fn follow(&mut self, command: &Command) {
        match *command {
            Command::Do(Action::Reset) | Command::Initialise { .. } => {
                *self = Self::new(self.dialect, self.reading);
            }
            Command::DoubleByte(on) => {
                self.reads_pairs = on;
                // Whatever the printer was taken for, the stream is for one that has such a font.
                self.reading.double_byte =
                    self.reading.double_byte.or(on.then(DoubleByte::default));
            }
            Command::Turn(Switch::UpperPrintable, on) => self.upper_are_controls = !on,
            Command::Turn(Switch::ControlsPrintable, true) => self.upper_are_controls = false,
            Command::Set(Setting::UpperCodes, value) => self.upper_are_controls = value == 4,
            Command::Turn(Switch::LetterQuality, on) => self.glyphs.letter_quality = on,
            Command::Set(Setting::Script, _) => self.glyphs.script = true,
            Command::Do(Action::CancelScript) => self.glyphs.script = false,
            Command::GraphicsMode | Command::Unstyled(INKJET_EXTENSION) => self.is_inkjet = true,
            Command::ReassignImage { letter, mode } => {
                if let Some(index) = IMAGE_LETTERS.iter().position(|&known| known == letter) {
                    self.image_modes[index] = mode;
                }
            }
            _ => {}
        }
    }
}

fn image(mode: u8, bytes: &mut Bytes) -> Option<Command> {
    let length = usize::from(bytes.word()?) * ImageMode::column_bytes_of(mode);
    Some(Command::Image { mode, data: bytes.take(length)?.to_vec() })
}
