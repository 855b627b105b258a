//! Reads Microline's commands.

use crate::language::bytes::{Bytes, ESC};
use crate::language::command::{Action, Command, Measured, Setting, Switch};
use crate::language::measured::{Dots, USUAL_HALF_POINTS};
use crate::language::parser::Syntax;
use crate::printer::{Bitmap, Length, Pitch};
use std::collections::BTreeMap;

const ETX: u8 = 0x03;
const FEED_STEP: Length = Length::step(144);
const MOST_TABS: usize = 16;
const NO_EFFECT: Command = Command::Inert("a setting of the mechanism");

pub struct Microline {
    pitch: Pitch,
    is_wide: bool,
    is_tall: bool,
    spacing: Length,
    is_in_graphics: bool,
    /// 60 or 72 dots an inch, where a command has chosen; the pitch does otherwise.
    base_density: Option<i32>,
    density: i32,
    pins: usize,
}

impl Default for Microline {
    fn default() -> Self {
        Self {
            pitch: Pitch::Pica,
            is_wide: false,
            is_tall: false,
            spacing: Length::step(6),
            is_in_graphics: false,
            base_density: None,
            density: 1,
            pins: 7,
        }
    }
}

/// A number of so many ASCII digits.
fn number<const DIGITS: usize>(
    bytes: &mut Bytes,
    command: impl FnOnce(i32) -> Command,
) -> Option<Command> {
    let digits: [u8; DIGITS] = bytes.array()?;
    let value = digits
        .iter()
        .try_fold(0, |value, &digit| Some(value * 10 + char::from(digit).to_digit(10)?));
    Some(value.map_or(Command::BadValue, |value| command(value as i32)))
}

fn both(first: impl Into<Command>, second: impl Into<Command>) -> Command {
    Command::Several(vec![first.into(), second.into()])
}

/// Numbers with commas between them, up to a CR.
fn tabs(bytes: &mut Bytes, place: impl Fn(i32) -> Length) -> Option<Command> {
    let list = bytes.text(|byte| !(byte.is_ascii_digit() || byte == b','))?;
    bytes.skip_if(b"\r")?;
    let numbers = list
        .split(|&byte| byte == b',')
        .filter_map(|digits| str::from_utf8(digits).ok()?.parse::<u16>().ok());
    Some(
        Measured::Tabs(numbers.take(MOST_TABS).map(|number| place(number.into())).collect()).into(),
    )
}

fn channel_of(code: u8) -> Option<u8> {
    (b'1'..=b'<').contains(&code).then(|| code - b'0')
}

fn vertical_tab(bytes: &mut Bytes) -> Option<Command> {
    if bytes.rest().is_empty() && !bytes.is_last {
        return None;
    }
    let channel = bytes.rest().first().copied().and_then(channel_of);
    bytes.take(usize::from(channel.is_some()))?;
    Some(both(
        Command::Set(Setting::Channel, channel.unwrap_or(0)),
        Command::Do(Action::VerticalTab),
    ))
}

/// A space for each line, and a channel's code on each line that it stops at, up to a `?`.
fn load_channels(bytes: &mut Bytes) -> Option<Command> {
    let list = bytes.text(|byte| byte != b' ' && channel_of(byte).is_none())?;
    if !bytes.skip_if(b"?")? {
        return Some(Command::BadValue);
    }
    let mut stops: BTreeMap<u8, Vec<u8>> = BTreeMap::new();
    let mut line: u8 = 0;
    for &code in list {
        match channel_of(code) {
            Some(channel) => stops.entry(channel).or_default().push(line),
            None => line = line.saturating_add(1),
        }
    }
    let loads = stops.into_iter().map(|(channel, lines)| Command::VerticalTabs { channel, lines });
    Some(Command::Several(loads.collect()))
}

impl Syntax for Microline {
    fn next(&mut self, bytes: &mut Bytes) -> Option<Command> {
        if self.is_in_graphics {
            return self.graphics(bytes);
        }
        let is_command =
            |byte| matches!(byte, 0 | ETX | 0x07..=0x0D | 0x11 | 0x13 | 0x14 | 0x18 | ESC..=0x1F);
        if !is_command(*bytes.rest().first()?) {
            return bytes.text(is_command).map(|codes| Command::Text(codes.to_vec()));
        }
        Some(match bytes.byte()? {
            ETX => {
                self.is_in_graphics = true;
                Command::Inert("begin graphics")
            }
            0x08 => Command::Do(Action::Backspace),
            b'\t' => Command::Do(Action::Tab),
            b'\n' => Command::Do(Action::LineFeed),
            0x0B => vertical_tab(bytes)?,
            0x14 => load_channels(bytes)?,
            0x0C => Command::Do(Action::FormFeed),
            b'\r' => Command::Do(Action::CarriageReturn),
            0x13 => Command::Do(Action::Deselect),
            0x18 => Command::Do(Action::CancelLine),
            0x1C => self.set_pitch(Pitch::Elite),
            0x1D => self.set_pitch(Pitch::Condensed),
            0x1E => self.set_pitch(Pitch::Pica),
            0x1F => {
                self.is_wide = true;
                self.font()
            }
            ESC => self.escape(bytes)?,
            _ => Command::Do(Action::Null),
        })
    }
}

impl Microline {
    fn width(&self) -> Length {
        self.pitch.width() * (1 + i32::from(self.is_wide))
    }

    fn font(&self) -> Command {
        let half_points = USUAL_HALF_POINTS * (1 + u8::from(self.is_tall));
        Measured::Font { width: self.width(), advance: self.width(), half_points }.into()
    }

    /// A pitch also ends double width.
    fn set_pitch(&mut self, pitch: Pitch) -> Command {
        self.pitch = pitch;
        self.is_wide = false;
        self.font()
    }

    fn space_lines(&mut self, spacing: Length) -> Command {
        self.spacing = spacing;
        Measured::Spacing(spacing).into()
    }

    fn escape(&mut self, bytes: &mut Bytes) -> Option<Command> {
        let quality = |typeface| {
            both(
                Command::Turn(Switch::LetterQuality, true),
                Command::Set(Setting::Typeface, typeface),
            )
        };
        Some(match bytes.byte()? {
            b'\t' => tabs(bytes, |column| self.width() * (column - 1))?,
            ETX => tabs(bytes, |place| self.width() * (place + 1) / 12)?,
            b'g' => self.set_pitch(Pitch::Fifteen),
            b'#' => match bytes.byte()? {
                b'3' => self.set_pitch(Pitch::CondensedElite),
                b'0' => Command::Turn(Switch::LetterQuality, false),
                _ => NO_EFFECT,
            },
            0x1F => {
                self.is_tall = bytes.byte()? & 1 == 1;
                self.font()
            }
            b'Y' => Command::Turn(Switch::Proportional, true),
            b'Z' => Command::Turn(Switch::Proportional, false),
            b'0' => Command::Turn(Switch::LetterQuality, false),
            b'1' => quality(2),
            b'3' => quality(1),
            b'T' => Command::Turn(Switch::Bold, true),
            b'H' => Command::Turn(Switch::DoubleStrike, true),
            b'I' => {
                both(Command::Turn(Switch::Bold, false), Command::Turn(Switch::DoubleStrike, false))
            }
            letter @ (b'C' | b'D') => Command::Turn(Switch::Underline, letter == b'C'),
            b'J' => Command::Set(Setting::Script, 0),
            b'L' => Command::Set(Setting::Script, 1),
            b'K' | b'M' => Command::Do(Action::CancelScript),
            b'!' => match bytes.byte()? {
                letter @ (b'/' | b'*') => Command::Turn(Switch::Italic, letter == b'/'),
                b'0' | b'2' | b'@' | b'A' => Command::Inert("choose a character set"),
                _ => Command::Unsupported("the choice of a national, block or publisher set"),
            },
            0x12 => Measured::Feed(self.spacing).into(),
            b'\n' => Command::Do(Action::ReverseLineFeed),
            0x0B => {
                number::<2>(bytes, |lines| Command::Skip { vertical: true, count: lines as u8 })?
            }
            b'5' => Command::Do(Action::SetTopOfForm),
            b'6' => self.space_lines(Length::step(6)),
            b'8' => self.space_lines(Length::step(8)),
            b'F' => number::<2>(bytes, |lines| Command::FormLines(lines as u8))?,
            b'G' => number::<2>(bytes, |halves| Command::FormUnits(halves as u16 * 180))?,
            b'%' => self.after_percent(bytes)?,
            letter @ (b'-' | b'=') => Command::Turn(Switch::OneWay, letter == b'-'),
            letter @ (b'<' | b'>') => Command::Turn(Switch::HalfSpeed, letter == b'<'),
            b'E' | b'N' => bytes.byte().map(|_| NO_EFFECT)?,
            b'{' => Command::Emulation(bytes.byte()?),
            letter @ (b'}' | 0x18) => {
                bytes.take(usize::from(letter == b'}'))?;
                *self = Self::default();
                Command::Do(Action::Reset)
            }
            letter @ (b'P' | b'Q' | b'R' | b'*') => self.set_density(letter, bytes)?,
            _ => Command::Unknown,
        })
    }

    fn after_percent(&mut self, bytes: &mut Bytes) -> Option<Command> {
        let in_120ths = |count: i32| Length::fraction(count, 120);
        let twelfth = self.width() / 12;
        match bytes.byte()? {
            b'5' => Some(Measured::Feed(FEED_STEP * bytes.byte()?.into()).into()),
            b'9' => bytes.byte().map(|steps| self.space_lines(FEED_STEP * steps.into())),
            b'C' => number::<3>(bytes, |at| {
                Measured::Margins { left: Some(in_120ths((at - 1).max(0))), right: None }.into()
            }),
            b'R' => number::<4>(bytes, |at| {
                Measured::Margins { left: None, right: Some(in_120ths(at)) }.into()
            }),
            b'B' => number::<4>(bytes, |at| Measured::MoveTo(twelfth * (at - 1).max(0)).into()),
            b'E' => number::<4>(bytes, |steps| Measured::MoveBy(twelfth * steps).into()),
            b'F' => number::<4>(bytes, |steps| Measured::MoveBy(-twelfth * steps).into()),
            b'S' => number::<1>(bytes, |on| match on {
                0 => Command::Do(Action::CancelSkip),
                _ => Command::Set(
                    Setting::SkipPerforation,
                    Length::inches(1).steps(self.spacing).min(127) as u8,
                ),
            }),
            _ => Some(Command::Unknown),
        }
    }

    fn set_density(&mut self, letter: u8, bytes: &mut Bytes) -> Option<Command> {
        match letter {
            b'R' => self.density = 2,
            b'*' => {
                let [density, form] = bytes.array()?;
                bytes.skip_if(b":")?;
                self.base_density = Some(if density & 2 == 0 { 60 } else { 72 });
                self.density = i32::from(density >> 2 & 7).clamp(1, 4);
                self.pins = if form & 16 == 0 { 7 } else { 8 };
            }
            _ => {
                self.base_density = Some(if letter == b'P' { 60 } else { 72 });
                self.density = 1;
            }
        }
        Some(Command::Inert("choose the density of graphics"))
    }

    fn graphics(&mut self, bytes: &mut Bytes) -> Option<Command> {
        if *bytes.rest().first()? != ETX {
            return bytes.text(|byte| byte == ETX).map(|columns| self.columns(columns));
        }
        let band = FEED_STEP * 2 * self.pins as i32;
        Some(match bytes.array::<2>()?[1] {
            ETX => self.columns(&[ETX]),
            0x02 => {
                self.is_in_graphics = false;
                Command::Inert("end graphics")
            }
            0x0E => Measured::EndLine(band).into(),
            0x14 => Measured::Feed(band).into(),
            b'\n' => Command::Do(Action::LineFeed),
            0x12 => Measured::Feed(self.spacing).into(),
            _ => Command::Unknown,
        })
    }

    /// The top pin is the lowest bit.
    fn columns(&self, data: &[u8]) -> Command {
        let top_first: Vec<u8> = data.iter().map(|column| column.reverse_bits()).collect();
        let by_pitch = if self.pitch == Pitch::Elite { 72 } else { 60 };
        Measured::Dots(Dots {
            column_step: Length::step(self.base_density.unwrap_or(by_pitch) * self.density),
            row_step: FEED_STEP * 2,
            dots: Bitmap::from_columns(&top_first, 1).rows(0..self.pins),
        })
        .into()
    }
}
