//! Bytes into commands: what both dialects share, and the state that a command's length needs.

use super::bytes::Bytes;
use super::mode::{GlyphFormat, Mode};
use super::table::{self, ESC, Entry, FS, IMAGE_LETTERS};
use super::types::{Action, Command, Setting, Switch};
use super::{double_byte, epson, ibm, tiff};
use crate::printer::{Dialect, DoubleByte, Head, ImageMode};

/// Text is handed on in pieces of at most this many bytes.
const LONGEST_TEXT: usize = 2048;
/// A job-language line longer than this is taken to have ended.
const LONGEST_WRAPPER_LINE: usize = 1024;
const ATARI_LINE_END: u8 = 0x9B;

/// How bytes from 0x80 up are read outside parameters.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum UpperCodes {
    /// As characters, unless the stream turns 0x80 to 0x9F into control codes.
    #[default]
    AsCommanded,
    /// Always as text, since they are parts of UTF-8.
    Utf8,
    /// The top bit is parity, or noise.
    SevenBit,
    /// 0x9B ends a line.
    Atari,
}

#[derive(Clone, Debug)]
pub struct Parser {
    dialect: Dialect,
    upper_codes: UpperCodes,
    upper_are_controls: bool,
    image_modes: [u8; 4],
    mode: Mode,
    glyphs: GlyphFormat,
    double_byte: Option<DoubleByte>,
    reads_pairs: bool,
}

impl Parser {
    pub fn new(dialect: Dialect, head: Head, upper_codes: UpperCodes) -> Self {
        Self {
            dialect,
            upper_codes,
            upper_are_controls: false,
            image_modes: [0, 1, 2, 3],
            mode: Mode::Normal,
            glyphs: GlyphFormat { head, letter_quality: false, script: false },
            double_byte: None,
            reads_pairs: false,
        }
    }

    /// For a printer that has this double-byte font.
    pub fn with_double_byte(self, set: Option<DoubleByte>) -> Self {
        Self { double_byte: set, reads_pairs: set.is_some_and(DoubleByte::starts_on), ..self }
    }

    /// The first command in `data` and its length, or `None` until more bytes have come.
    /// `is_last` says that none will.
    pub fn parse(&mut self, data: &[u8], is_last: bool) -> Option<(Command, usize)> {
        let mut bytes = Bytes::new(data, is_last);
        match self.command(&mut bytes) {
            Some(command) => {
                self.follow(&command);
                Some((command, bytes.at))
            }
            None => (is_last && !data.is_empty()).then_some((Command::Truncated, data.len())),
        }
    }

    fn command(&mut self, bytes: &mut Bytes) -> Option<Command> {
        match self.mode {
            Mode::Normal => {}
            Mode::Remote => return epson::remote_record(&mut self.mode, bytes),
            Mode::Tiff => return tiff::operation(&mut self.mode, bytes),
            Mode::JobLanguage if bytes.skip_if(b"@EJL")? || bytes.skip_if(b"@PJL")? => {
                return job_language_line(bytes);
            }
            Mode::JobLanguage => self.mode = Mode::Normal,
        }
        let first = *bytes.rest().first()?;
        let Some(code) = self.as_control(first) else { return self.text(bytes) };
        bytes.at += 1;
        match code {
            ESC if first == ATARI_LINE_END && self.upper_codes == UpperCodes::Atari => {
                Some(Command::Do(Action::NewLine))
            }
            ESC => self.escape(bytes),
            FS if bytes.skip_if(b"3")? => Some(Command::Set(Setting::Spacing360, bytes.byte()?)),
            FS if bytes.skip_if(b"@")? => Some(Command::Do(Action::Reset)),
            FS if bytes.skip_if(b"&")? => Some(Command::DoubleByte(true)),
            FS if bytes.skip_if(b".")? => Some(Command::DoubleByte(false)),
            FS if self.double_byte.is_some() => double_byte::command(self.double_byte?, bytes),
            _ => table::control(self.dialect, code).or(Some(Command::Text(vec![code]))),
        }
    }

    /// The control code that `byte` acts as. Codes without a meaning travel as text, since some
    /// settings print them.
    fn as_control(&self, byte: u8) -> Option<u8> {
        let code = match (self.upper_codes, byte) {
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
        (code == ESC || code == FS || table::control(self.dialect, code).is_some()).then_some(code)
    }

    fn text(&self, bytes: &mut Bytes) -> Option<Command> {
        let rest = bytes.rest();
        let length =
            rest.iter().take(LONGEST_TEXT).take_while(|&&b| self.as_control(b).is_none()).count();
        if length == rest.len() && length < LONGEST_TEXT && !bytes.is_last {
            return None;
        }
        let mut text = bytes.take(length)?.to_vec();
        if self.upper_codes == UpperCodes::SevenBit {
            text.iter_mut().for_each(|code| *code &= 0x7F);
        }
        Some(Command::Text(text))
    }

    fn escape(&mut self, bytes: &mut Bytes) -> Option<Command> {
        if bytes.skip_if(b"%-12345X")? {
            self.mode = Mode::JobLanguage;
            return Some(Command::Inert("leave the printer's language for PJL"));
        }
        let letter =
            bytes.byte()? & if self.upper_codes == UpperCodes::SevenBit { 0x7F } else { 0xFF };
        if let Some((_, entry)) = table::escapes(self.dialect).find(|entry| entry.0 == letter) {
            return Some(match entry {
                Entry::Nothing(command) => command.clone(),
                Entry::Flag(switch) => match bytes.byte()? {
                    value @ (0 | 1 | b'0' | b'1') => Command::Turn(*switch, value & 1 == 1),
                    value if self.dialect == Dialect::Ibm => Command::Turn(*switch, value & 1 == 1),
                    _ => Command::BadValue,
                },
                Entry::Byte(setting) => Command::Set(*setting, bytes.byte()?),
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
            b'D' => Command::Tabs(bytes.stops(self.dialect == Dialect::Epson)?),
            b'{' => Command::Emulation(bytes.byte()?),
            _ if self.dialect == Dialect::Ibm => ibm::escape(letter, bytes)?,
            _ => epson::escape(&mut self.mode, self.glyphs, letter, bytes)?,
        })
    }

    /// Notes what changes how later bytes are read.
    fn follow(&mut self, command: &Command) {
        match *command {
            Command::Do(Action::Reset) | Command::Initialise { .. } => {
                *self = Self::new(self.dialect, self.glyphs.head, self.upper_codes)
                    .with_double_byte(self.double_byte);
            }
            Command::DoubleByte(on) => {
                self.reads_pairs = on;
                // Whatever the printer was taken for, the stream is for one that has such a font.
                self.double_byte = self.double_byte.or(on.then(DoubleByte::default));
            }
            Command::Turn(Switch::UpperPrintable, on) => self.upper_are_controls = !on,
            Command::Turn(Switch::ControlsPrintable, true) => self.upper_are_controls = false,
            Command::Set(Setting::UpperCodes, value) => self.upper_are_controls = value == 4,
            Command::Turn(Switch::LetterQuality, on) => self.glyphs.letter_quality = on,
            Command::Set(Setting::Script, _) => self.glyphs.script = true,
            Command::Do(Action::CancelScript) => self.glyphs.script = false,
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

fn job_language_line(bytes: &mut Bytes) -> Option<Command> {
    for _ in 0..LONGEST_WRAPPER_LINE {
        if bytes.byte()? == b'\n' {
            break;
        }
    }
    Some(Command::Inert("a line of job language"))
}
