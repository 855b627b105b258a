//! Reads PCL. Each parameter of a combined sequence is a command of its own.

use super::page::Page;
use super::raster::Raster;
use super::sequence::{Parameter, opening, parameter};
use crate::language::bytes::{Bytes, ESC};
use crate::language::command::{Action, Command, Setting, Switch};
use crate::language::measured::Measured;
use crate::language::measured::USUAL_HALF_POINTS;
use crate::language::parser::Syntax;
use crate::printer::{CodePage, Length};

const NO_EFFECT: Command = Command::Inert("a setting of the mechanism");
const CHOOSES_FONT: Command = Command::Inert("a quality of the font");
/// Symbol sets, by their number and letter.
const SYMBOL_SETS: [(i32, u8, &str); 17] = [
    (8, b'U', "Roman8"),
    (10, b'U', "437"),
    (11, b'U', "865"),
    (12, b'U', "850"),
    (13, b'U', "858"),
    (17, b'U', "852"),
    (19, b'U', "1252"),
    (26, b'U', "775"),
    (0, b'N', "ISO-8859-1"),
    (2, b'N', "ISO-8859-2"),
    (9, b'N', "ISO-8859-15"),
    (9, b'E', "1250"),
    (9, b'R', "1251"),
    (3, b'R', "866"),
    (9, b'T', "857"),
    (5, b'T', "1254"),
    (12, b'G', "869"),
];
/// Seven-bit sets, with the number of Epson's national set that is like each.
const NATIONAL_SETS: [(i32, u8, u8); 6] =
    [(0, b'U', 0), (1, b'F', 1), (1, b'G', 2), (1, b'E', 3), (0, b'D', 4), (0, b'S', 5)];
/// Sizes in points at which a font is shown as tall as a head's own.
const BODY_SIZES: std::ops::RangeInclusive<f64> = 7.0..=14.0;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Within {
    Text,
    Sequence([u8; 2]),
    JobLanguage,
    Plot,
    Macro,
}

pub struct Pcl {
    within: Within,
    /// What `within` goes back to at the end of a sequence.
    outside: Within,
    page: Page,
    width: Length,
    advance: Length,
    points: f64,
    is_proportional: bool,
    unit: f64,
    /// Bit 0 makes CR feed, and bit 1 makes LF return.
    line_ends: i32,
    wraps: bool,
    right_margin: Option<Length>,
    rule: (Length, Length),
    raster: Raster,
}

impl Default for Pcl {
    fn default() -> Self {
        Self {
            within: Within::Text,
            outside: Within::Text,
            page: Page::default(),
            width: Length::step(10),
            advance: Length::step(10),
            points: 12.0,
            is_proportional: false,
            unit: 300.0,
            line_ends: 0,
            wraps: false,
            right_margin: None,
            rule: Default::default(),
            raster: Raster::default(),
        }
    }
}

impl Syntax for Pcl {
    fn next(&mut self, bytes: &mut Bytes) -> Option<Command> {
        let first = *bytes.rest().first()?;
        match self.within {
            Within::Sequence(opening) => return self.next_parameter(opening, bytes),
            Within::JobLanguage if bytes.skip_if(b"@PJL")? => {
                return bytes.skip_line().map(|()| Command::Inert("a line of job language"));
            }
            Within::JobLanguage => self.enter(Within::Text),
            Within::Plot | Within::Macro if first != ESC => {
                return bytes.text(|byte| byte == ESC).map(|_| Command::Inert("what is not drawn"));
            }
            _ => {}
        }
        let is_command = |byte| matches!(byte, 0 | 0x07..=0x0F | 0x1A | ESC);
        if !is_command(first) {
            return bytes.text(is_command).map(|codes| Command::Text(codes.to_vec()));
        }
        Some(match bytes.byte()? {
            0x08 => Command::Do(Action::Backspace),
            b'\t' => Command::Do(Action::Tab),
            b'\n' if self.line_ends & 2 != 0 => Command::Do(Action::NewLine),
            b'\r' if self.line_ends & 1 != 0 => Command::Do(Action::NewLine),
            b'\n' => Command::Do(Action::LineFeed),
            b'\r' => Command::Do(Action::CarriageReturn),
            0x0C => Command::Do(Action::FormFeed),
            0x0E => Command::Unstyled("the change to the secondary font"),
            ESC => self.escape(bytes)?,
            _ => Command::Do(Action::Null),
        })
    }

    fn defaults(&self) -> Vec<Command> {
        vec![Measured::Stock(Page::default().stock()).into()]
    }
}

impl Pcl {
    fn enter(&mut self, within: Within) {
        self.within = within;
        self.outside = within;
    }

    fn reset(&mut self) -> Command {
        *self = Self::default();
        Command::Several(vec![Measured::EndSheet.into(), Command::Do(Action::Reset)])
    }

    fn escape(&mut self, bytes: &mut Bytes) -> Option<Command> {
        let letter = *bytes.rest().first()?;
        if let Some(opening) = opening(bytes)? {
            return self.next_parameter(opening, bytes);
        }
        Some(match letter {
            b'E' => self.reset(),
            b'9' => {
                self.right_margin = None;
                self.margins(Some(Length::ZERO))
            }
            b'=' => Measured::BaselineBy(self.page.spacing / 2).into(),
            _ => Command::Unknown,
        })
    }

    fn next_parameter(&mut self, opening: [u8; 2], bytes: &mut Bytes) -> Option<Command> {
        let Some(parameter) = parameter(bytes)? else {
            // A command takes at least a byte, so that the reader gets on.
            bytes.at = bytes.at.max(1);
            self.within = self.outside;
            return Some(Command::Unknown);
        };
        let has_data = parameter.letter == b'W'
            || matches!((&opening, parameter.letter), (b"&p", b'X') | (b"*b", b'V'));
        let has_data = has_data && opening[1] != 0 && opening != *b"&k";
        let data = bytes.take(if has_data { parameter.value.max(0.0) as usize } else { 0 })?;
        let is_obeyed = self.outside == Within::Text || opening[0] == b'%' || opening == *b"&f";
        let command = if is_obeyed {
            self.obey(opening, parameter, data)
        } else {
            Command::Inert("what is not drawn")
        };
        self.within = if parameter.is_last { self.outside } else { Within::Sequence(opening) };
        Some(command)
    }

    fn obey(&mut self, opening: [u8; 2], parameter: Parameter, data: &[u8]) -> Command {
        let Parameter { letter, value, .. } = parameter;
        let whole = value as i32;
        match (&opening, letter) {
            (b"%\0", b'X') => {
                let reset = self.reset();
                self.enter(Within::JobLanguage);
                reset
            }
            (b"%\0", b'B') => self.skip(Within::Plot, "a drawing in HP-GL/2"),
            (b"&f", b'X') if whole == 0 => self.skip(Within::Macro, "a macro or an overlay"),
            (b"%\0", b'A') | (b"&f", b'X') if letter == b'A' || whole == 1 => {
                self.enter(Within::Text);
                Command::Inert("the end of what is not drawn")
            }
            (b"&f", b'X') if (2..=4).contains(&whole) => {
                Command::Unsupported("a macro or an overlay")
            }
            (b"&f", b'S') if whole == 0 => Measured::RememberPlace.into(),
            (b"&f", b'S') => Measured::ReturnToPlace.into(),
            (b"&l", _) => self.lay_out(letter, value),
            (b"&a" | b"*p", _) => self.move_cursor(opening, parameter),
            (b"(s" | b"&k", _) => self.choose_font(opening, letter, value),
            (b"(\0", _) => symbol_set(whole, letter),
            (b"&d", _) => Command::Turn(Switch::Underline, letter != b'@'),
            (b"&p", b'X') => Command::Literal(data.to_vec()),
            (b"&s", b'C') => {
                self.wraps = whole == 0;
                self.margins(None)
            }
            (b"&u", b'D') => {
                self.unit = value.clamp(96.0, 7200.0);
                Command::Inert("the unit of moves")
            }
            (b"*c", _) => self.rectangle(letter, value),
            (b"*t" | b"*r" | b"*b", _) => self.raster(opening, letter, whole, data),
            (b")s", b'W') => Command::Unsupported("a downloaded font"),
            ([b')', _], _) => Command::Inert("a quality of the secondary font"),
            (b"*v", b'W') => Command::Unstyled("colour"),
            (
                b"&f" | b"&b" | b"&n" | b"&r" | b"&t" | b"*v" | b"*o" | b"*l" | b"*s" | b"*g"
                | b"*m",
                _,
            ) => NO_EFFECT,
            _ => Command::Unknown,
        }
    }

    fn skip(&mut self, within: Within, what: &'static str) -> Command {
        self.enter(within);
        Command::Unsupported(what)
    }

    /// A printer that does not wrap drops what passes its margin; here that is kept.
    fn margins(&self, left: Option<Length>) -> Command {
        let stock = self.page.stock();
        let right = self.right_margin.unwrap_or(stock.width - stock.left * 2);
        Measured::Margins { left, right: Some(if self.wraps { right } else { Length::inches(22) }) }
            .into()
    }

    /// `ESC & l`.
    fn lay_out(&mut self, letter: u8, value: f64) -> Command {
        let lines = self.page.spacing.scaled(value.max(0.0));
        let mut steps = Vec::new();
        match letter {
            b'A' | b'O' => {
                let page = if letter == b'O' {
                    Some(self.page.turned(value as i32 & 1 == 1))
                } else {
                    self.page.resized(value as i32)
                };
                let Some(page) = page else {
                    return Command::Unstyled("the choice of an unusual paper");
                };
                self.page = page;
                self.right_margin = None;
                steps = vec![
                    Measured::EndSheet.into(),
                    self.margins(Some(Length::ZERO)),
                    Command::Do(Action::CarriageReturn),
                ];
            }
            b'D' if value >= 1.0 => self.page.spacing = Length::from_inches(1.0 / value),
            b'C' => self.page.spacing = Length::from_inches(value.clamp(0.0, 336.0) / 48.0),
            b'E' => {
                self.page.top_margin = lines;
                self.page.text_length = None;
            }
            b'F' => self.page.text_length = Some(lines).filter(|_| value >= 1.0),
            b'L' => self.page.skips_perforation = value != 0.0,
            b'X' if value > 1.0 => return Command::Unsupported("the number of copies"),
            _ => return NO_EFFECT,
        }
        steps.push(Measured::Spacing(self.page.spacing).into());
        steps.push(Measured::Stock(self.page.stock()).into());
        Command::Several(steps)
    }

    /// `ESC & a` and `ESC * p`.
    fn move_cursor(
        &mut self,
        opening: [u8; 2],
        Parameter { letter, value, is_signed, .. }: Parameter,
    ) -> Command {
        let distance = match (&opening, letter) {
            (b"&a", b'C' | b'L' | b'M') => self.advance.scaled(value),
            (b"&a", b'R') => self.page.spacing.scaled(value),
            (b"&a", b'H' | b'V') => Length::from_inches(value / 720.0),
            (b"*p", b'X' | b'Y') => Length::from_inches(value / self.unit),
            (b"&a", b'P') if value != 0.0 => return Command::Unsupported("the turning of text"),
            _ => return NO_EFFECT,
        };
        match (letter, is_signed) {
            (b'L', _) => self.margins(Some(distance)),
            (b'M', _) => {
                self.right_margin = Some(distance + self.advance);
                self.margins(None)
            }
            (b'C' | b'H' | b'X', true) => Measured::MoveBy(distance).into(),
            (b'C' | b'H' | b'X', false) => Measured::ColumnTo(distance).into(),
            (_, true) => Measured::BaselineBy(distance).into(),
            (b'R', false) => {
                Measured::BaselineTo(self.page.stock().first_baseline + distance).into()
            }
            (_, false) => Measured::BaselineTo(self.page.top_margin + distance).into(),
        }
    }

    /// `ESC ( s` and `ESC & k`.
    fn choose_font(&mut self, opening: [u8; 2], letter: u8, value: f64) -> Command {
        let mut cpi = None;
        match (&opening, letter) {
            (b"(s", b'H') => cpi = Some(value.clamp(0.5, 40.0)),
            (b"&k", b'S') => {
                cpi = Some(if value == 2.0 {
                    16.67
                } else if value == 4.0 {
                    12.0
                } else {
                    10.0
                })
            }
            (b"(s", b'V') => self.points = value.clamp(4.0, 120.0),
            (b"(s", b'P') => self.is_proportional = value == 1.0,
            (b"&k", b'H') => self.advance = Length::from_inches(value.clamp(0.0, 480.0) / 120.0),
            (b"(s", b'B') => return Command::Turn(Switch::Bold, value > 0.0),
            (b"(s", b'S') => return Command::Turn(Switch::Italic, value as i32 & 3 != 0),
            (b"(s", b'W') => return Command::Unsupported("a downloaded font"),
            (b"&k", b'G') => {
                self.line_ends = value as i32;
                return Command::Inert("what ends a line");
            }
            _ => return CHOOSES_FONT,
        }
        if let Some(cpi) = cpi {
            self.width = Length::from_inches(1.0 / cpi);
            self.advance = self.width;
        }
        let scale = if BODY_SIZES.contains(&self.points) { 1.0 } else { self.points / 12.0 };
        // Proportional widths count from that of a figure, which is about half the size.
        let width = if self.is_proportional {
            Length::from_points(self.points * 0.55)
        } else {
            self.width.min(self.advance.max(self.width / 2))
        };
        let advance = if self.is_proportional { width } else { self.advance };
        let half_points = (f64::from(USUAL_HALF_POINTS) * scale) as u8;
        let font = Measured::Font { width, advance, half_points };
        Command::Several(vec![
            font.into(),
            Command::Turn(Switch::Proportional, self.is_proportional),
        ])
    }

    /// `ESC * c`.
    fn rectangle(&mut self, letter: u8, value: f64) -> Command {
        let per_inch = if matches!(letter, b'A' | b'B') { self.unit } else { 720.0 };
        let side = Length::from_inches(value.max(0.0) / per_inch);
        match letter {
            b'A' | b'H' => self.rule.0 = side,
            b'B' | b'V' => self.rule.1 = side,
            b'P' if value == 0.0 => {
                return Measured::Rule { width: self.rule.0, height: self.rule.1 }.into();
            }
            b'P' => return Command::Unstyled("a shaded, white or patterned area"),
            _ => {}
        }
        Command::Inert("set up a rule")
    }

    fn raster(&mut self, opening: [u8; 2], letter: u8, value: i32, data: &[u8]) -> Command {
        let raster = &mut self.raster;
        match (&opening, letter) {
            (b"*t", b'R') => raster.step = Length::step(value.clamp(75, 600)),
            (b"*b", b'M') => raster.packing = value,
            (b"*r", b'A') => {
                raster.has_begun = true;
                raster.last_row.clear();
                return Measured::BeginRows { at_head: value & 1 == 1 }.into();
            }
            (b"*r", b'B' | b'C') => {
                raster.has_begun = false;
                raster.packing *= i32::from(letter == b'B');
            }
            (b"*b", b'Y') => {
                raster.last_row.clear();
                return Measured::BaselineBy(raster.step * value.max(0)).into();
            }
            (b"*b", b'V') => return Command::Unsupported("a colour plane of a raster"),
            (b"*b", b'W') => {
                let Some(row) = raster.row(data) else {
                    return Command::Unsupported("a raster in a rare packing");
                };
                let begin = (!std::mem::replace(&mut raster.has_begun, true))
                    .then_some(Measured::BeginRows { at_head: false });
                return Command::Several(
                    begin.into_iter().chain([Measured::Row(row)]).map(Command::from).collect(),
                );
            }
            _ => {}
        }
        Command::Inert("set up a raster")
    }
}

/// `ESC (` with no group.
fn symbol_set(number: i32, letter: u8) -> Command {
    let national = |set| Command::Set(Setting::NationalSet, set);
    let named = SYMBOL_SETS.iter().find(|set| (set.0, set.1) == (number, letter));
    if let Some(page) = named.and_then(|set| CodePage::in_streams(set.2)) {
        return Command::Several(vec![Measured::Table(page).into(), national(0)]);
    }
    match NATIONAL_SETS.iter().find(|set| (set.0, set.1) == (number, letter)) {
        Some(set) => national(set.2),
        None if letter == b'@' => CHOOSES_FONT,
        None if letter == b'X' => Command::Unsupported("a downloaded font"),
        None => Command::Unsupported("the choice of a symbol set that is not built in"),
    }
}
