//! Reads ESC/POS: its text and lines. `graphics` has the pictures and codes.

use super::ThermalScale;
use super::code_pages::TABLES;
use super::stored_graphics::Graphics;
use crate::language::bytes::{Bytes, DLE, ESC, FS, GS};
use crate::language::command::{Action, Command, Measured, Setting, Switch};
use crate::language::measured::USUAL_HALF_POINTS;
use crate::language::parser::{ParserSettings, Syntax};
use crate::printer::{CodePage, Length, Pitch};

pub const ONLY_THERMAL: Command = Command::Unstyled("a command that only thermal printers have");
const NO_EFFECT: Command = Command::Inert("a setting of the mechanism");
const STATUS: Command = Command::Inert("ask for the printer's status");
const RED: u8 = 5;
/// From an impact printer's head to its cutter, in its feed steps.
const TO_THE_CUTTER: i32 = 153;
/// What is left under the last line where a thermal printer cuts, in dots.
const THERMAL_TAIL: i32 = 32;
const THERMAL_DOTS_PER_INCH: f64 = 203.2;
const MOST_TABS: usize = 32;

pub struct Receipt {
    reading: ParserSettings,
    pub(super) is_impact: bool,
    pub(super) scale: ThermalScale,
    /// The unit of feeds.
    pub(super) row: Length,
    /// The unit of moves across, and of margins.
    column: Length,
    /// The bytes are for a customer's display that shares the cable.
    is_deselected: bool,
    font: usize,
    /// Multiples of the font's width and height.
    size: (u8, u8),
    gap: u8,
    is_bold: bool,
    is_reversed: bool,
    spacing: Length,
    left: Length,
    width: Length,
    pub(super) graphics: Graphics,
}

impl Syntax for Receipt {
    fn next(&mut self, bytes: &mut Bytes) -> Option<Command> {
        if self.is_deselected {
            return self.for_another_device(bytes);
        }
        let is_command = |byte| {
            matches!(byte, 0 | 0x07 | b'\t' | b'\n' | 0x0C | b'\r' | 0x18 | DLE | ESC | FS | GS)
        };
        if !is_command(*bytes.rest().first()?) {
            return bytes.text(is_command).map(|codes| Command::Text(codes.to_vec()));
        }
        Some(match bytes.byte()? {
            b'\t' => Command::Do(Action::Tab),
            b'\n' => Command::Do(Action::LineFeed),
            b'\r' if self.is_impact => Command::Do(Action::CarriageReturn),
            0x0C => Measured::EndLine(Length::ZERO).into(),
            ESC => self.after_esc(bytes)?,
            GS => self.after_gs(bytes)?,
            FS => after_fs(bytes)?,
            DLE => on_arrival(bytes)?,
            _ => Command::Do(Action::Null),
        })
    }

    fn defaults(&self) -> Vec<Command> {
        let fresh = Self::new(self.reading);
        let stops = (1..=MOST_TABS as i32).map(|stop| fresh.advance() * 8 * stop).collect();
        vec![fresh.font(), Measured::Spacing(fresh.spacing).into(), Measured::Tabs(stops).into()]
    }
}

impl Receipt {
    pub fn new(reading: ParserSettings) -> Self {
        let is_impact = reading.head.is_coarse();
        let half_dot = reading.head.finest_column();
        let impact = ThermalScale {
            dot: half_dot,
            fonts: [Pitch::FontA, Pitch::FontB].map(Pitch::width),
            dots: 400,
            spacing: Length::step(6),
            least_module: Length::ZERO,
            column: Length::LEAST,
        };
        let scale = if is_impact { impact } else { reading.thermal };
        Self {
            reading,
            is_impact,
            scale,
            row: if is_impact { reading.head.feed_step() } else { scale.dot / 2 },
            column: scale.dot,
            is_deselected: false,
            font: usize::from(is_impact),
            size: (1, 1),
            gap: 0,
            is_bold: false,
            is_reversed: false,
            spacing: scale.spacing,
            left: Length::ZERO,
            width: scale.width(),
            graphics: Graphics::default(),
        }
    }

    fn for_another_device(&mut self, bytes: &mut Bytes) -> Option<Command> {
        if bytes.skip_if(b"\x1b=")? {
            return Some(self.setting(b'=', bytes.byte()?));
        }
        if bytes.skip_if(b"\x10\x04")? {
            return bytes.byte().map(|_| STATUS);
        }
        bytes.byte()?;
        bytes.text(|byte| byte == ESC || byte == DLE).map(|_| Command::Inert("for another device"))
    }

    /// `GS P`: so many to the inch, or 0 for the usual.
    fn set_units(&mut self, [across, down]: [u8; 2]) -> Command {
        let usual = Self::new(self.reading);
        let inch = self.scale.dot.scaled(THERMAL_DOTS_PER_INCH);
        self.column = if across == 0 { usual.column } else { inch / across.into() };
        self.row = if down == 0 { usual.row } else { inch / down.into() };
        Command::Inert("the units of moves")
    }

    fn advance(&self) -> Length {
        (self.scale.fonts[self.font] + self.scale.dot * self.gap.into()) * self.size.0.into()
    }

    fn font(&self) -> Command {
        let width = self.scale.fonts[self.font] * self.size.0.into();
        Measured::Font {
            width,
            advance: self.advance(),
            half_points: USUAL_HALF_POINTS * self.size.1,
        }
        .into()
    }

    /// Pins cannot print white on black, so it is shown as they would stress it.
    fn weight(&self) -> Command {
        Command::Turn(Switch::Bold, self.is_bold || self.is_reversed)
    }

    /// `command` for a thermal printer. An impact printer loses it, if it `matters`.
    pub(super) fn if_thermal(
        &mut self,
        matters: bool,
        command: impl FnOnce(&mut Self) -> Command,
    ) -> Command {
        match (self.is_impact, matters) {
            (false, _) => command(self),
            (true, true) => ONLY_THERMAL,
            (true, false) => NO_EFFECT,
        }
    }

    fn after_esc(&mut self, bytes: &mut Bytes) -> Option<Command> {
        let dot = self.column;
        Some(match bytes.byte()? {
            b'@' => {
                *self = Self::new(self.reading);
                Command::Do(Action::Reset)
            }
            b'2' => self.space_lines(self.scale.spacing),
            b'i' | b'm' => Measured::Cut.into(),
            b'<' | b'S' | b'v' => NO_EFFECT,
            b'L' => Command::Unsupported("the layout of page mode"),
            b'W' => bytes.take(8).map(|_| NO_EFFECT)?,
            b'c' | b'B' => bytes.take(2).map(|_| NO_EFFECT)?,
            b'7' => bytes.take(3).map(|_| NO_EFFECT)?,
            b'(' => bytes.byte().and_then(|_| bytes.counted()).map(|_| NO_EFFECT)?,
            b'p' => Measured::Drawer(bytes.array::<3>()?[0] & 1).into(),
            b'$' => {
                let steps = bytes.word()?;
                self.if_thermal(steps > 0, |_| Measured::MoveTo(dot * steps.into()).into())
            }
            b'\\' => {
                let steps = bytes.word()?.cast_signed();
                self.if_thermal(steps != 0, |_| Measured::MoveBy(dot * steps.into()).into())
            }
            b'D' => {
                let columns = bytes.stops(true)?.into_iter().take(MOST_TABS);
                Measured::Tabs(columns.map(|column| self.advance() * column.into()).collect())
                    .into()
            }
            b'*' => self.bit_image(bytes)?,
            b'&' => self.own_characters(bytes)?,
            letter if b" !%+-3=?AEGJKMRTUVadertu{".contains(&letter) => {
                self.setting(letter, bytes.byte()?)
            }
            _ => Command::Unknown,
        })
    }

    /// The commands of `ESC` with one byte of parameter.
    fn setting(&mut self, letter: u8, value: u8) -> Command {
        let digit = if value.is_ascii_digit() { value - b'0' } else { value };
        let is_on = value & 1 == 1;
        match letter {
            b' ' => {
                self.gap = value;
                self.font()
            }
            b'!' => {
                self.font = usize::from(is_on);
                self.size = (1 + (value >> 5 & 1), 1 + (value >> 4 & 1));
                self.is_bold = value & 0x08 != 0;
                Command::Several(vec![
                    self.font(),
                    self.weight(),
                    Command::Turn(Switch::Underline, value >= 0x80),
                ])
            }
            b'M' if digit < 5 || matches!(value, b'a' | b'b') => {
                self.font = usize::from(!matches!(digit, 0 | b'a'));
                self.font()
            }
            b'E' | b'G' if digit > 1 && value.is_ascii_graphic() => Command::BadValue,
            b'E' => {
                self.is_bold = is_on;
                self.weight()
            }
            b'G' => Command::Turn(Switch::DoubleStrike, is_on),
            b'-' if digit < 3 => Command::Turn(Switch::Underline, digit > 0),
            b'a' if digit < 3 => Command::Set(Setting::Justify, digit),
            b'M' | b'-' | b'a' => Command::BadValue,
            b'3' => self.space_lines(self.row * value.into()),
            b'+' => self.if_thermal(true, |receipt| {
                receipt.space_lines(Length::fraction(value.into(), 360))
            }),
            b'A' => self.if_thermal(true, |receipt| {
                receipt.space_lines(Length::fraction(value.into(), 60))
            }),
            b'=' => {
                self.is_deselected = !is_on;
                Command::Inert("choose the printer, or the display")
            }
            b'J' => Measured::EndLine(self.row * value.into()).into(),
            b'd' => Measured::EndLine(self.spacing * value.into()).into(),
            b'K' => Measured::EndLine(-self.row * value.into()).into(),
            b'e' => Measured::EndLine(-self.spacing * value.into()).into(),
            b'r' => Command::Set(Setting::Colour, if is_on { RED } else { 0 }),
            b'R' => Command::Set(Setting::NationalSet, value),
            b'U' => Command::Turn(Switch::OneWay, is_on),
            b'%' => Command::Turn(Switch::UserGlyphs, is_on),
            b't' => {
                let name = TABLES.iter().find(|table| table.0 == value).map(|table| table.1);
                let page = name.and_then(CodePage::in_streams);
                page.map_or(
                    Command::Unsupported("the choice of a code page that is not built in"),
                    |page| Measured::Table(page).into(),
                )
            }
            b'{' | b'V' if digit != 0 => Command::Unstyled("the turning of characters"),
            _ => NO_EFFECT,
        }
    }

    fn space_lines(&mut self, spacing: Length) -> Command {
        self.spacing = spacing;
        Measured::Spacing(spacing).into()
    }

    fn after_gs(&mut self, bytes: &mut Bytes) -> Option<Command> {
        Some(match bytes.byte()? {
            b'V' => {
                let feed =
                    if bytes.byte()? >= b'A' { Some(i32::from(bytes.byte()?)) } else { None };
                let to_cutter = if self.is_impact {
                    self.row * TO_THE_CUTTER
                } else {
                    self.scale.dot * THERMAL_TAIL
                };
                let feed = feed.map(|steps| Measured::EndLine(to_cutter + self.row * steps).into());
                Command::Several(feed.into_iter().chain([Measured::Cut.into()]).collect())
            }
            b'!' => {
                let value = bytes.byte()?;
                self.if_thermal(value != 0, |receipt| {
                    receipt.size = (1 + (value >> 4 & 7), 1 + (value & 7));
                    receipt.font()
                })
            }
            b'B' => {
                let is_on = bytes.byte()? & 1 == 1;
                self.if_thermal(is_on, |receipt| {
                    receipt.is_reversed = is_on;
                    receipt.weight()
                })
            }
            letter @ (b'L' | b'W') => {
                let distance = self.column * bytes.word()?.into();
                self.if_thermal(letter == b'L' && distance > Length::ZERO, |receipt| {
                    if letter == b'L' {
                        receipt.left = distance;
                    } else {
                        receipt.width = distance;
                    }
                    Measured::Margins {
                        left: Some(receipt.left),
                        right: Some(receipt.left + receipt.width),
                    }
                    .into()
                })
            }
            b'a' | b'r' | b'I' | b'j' => bytes.byte().map(|_| STATUS)?,
            b'b' | b'E' | b'T' | b'|' => bytes.byte().map(|_| NO_EFFECT)?,
            b'P' if !self.is_impact => self.set_units(bytes.array()?),
            b'P' | b'$' | b'\\' => bytes.take(2).map(|_| NO_EFFECT)?,
            letter => self.picture_or_code(letter, bytes)?,
        })
    }
}

fn after_fs(bytes: &mut Bytes) -> Option<Command> {
    let double_byte_setting = Command::Inert("a setting of double-byte characters");
    let (parameters, command) = match bytes.byte()? {
        letter @ (b'.' | b'&') => (0, Command::DoubleByte(letter == b'&')),
        b'q' => {
            for _ in 0..bytes.byte()? {
                let columns_and_rows = usize::from(bytes.word()?) * usize::from(bytes.word()?);
                bytes.take(columns_and_rows * 8)?;
            }
            (0, Command::Inert("store logos in the printer"))
        }
        b'!' | b'-' | b'C' | b'W' => (1, double_byte_setting),
        b'S' => (2, double_byte_setting),
        b'p' => (2, Command::Unstyled("a logo that is stored in the printer")),
        b'(' => return bytes.byte().and_then(|_| bytes.counted()).map(|_| double_byte_setting),
        _ => (0, Command::Unknown),
    };
    bytes.take(parameters).map(|_| command)
}

fn on_arrival(bytes: &mut Bytes) -> Option<Command> {
    Some(match bytes.array()? {
        [0x04 | 0x05, _] => STATUS,
        [0x14, 1] => Measured::Drawer(bytes.array::<2>()?[0] & 1).into(),
        [0x14, 2] => bytes.take(2).map(|_| NO_EFFECT)?,
        [0x14, 8] => bytes.take(7).map(|_| NO_EFFECT)?,
        _ => {
            bytes.at -= 2;
            Command::Unknown
        }
    })
}
