//! What a PCL printer is set to, which a macro's call puts back: its page, its fonts and its units.

use super::font::PclFont;
use super::page::PclPage;
use super::sequence::Parameter;
use crate::language::command::{Action, Command, Measured, Switch};
use crate::printer::{LONGEST_FORM, Length};

pub const NO_EFFECT: Command = Command::Inert("a setting of the mechanism");

#[derive(Clone, Copy)]
pub struct Environment {
    pub page: PclPage,
    /// The primary and the secondary, and which is in force.
    fonts: [PclFont; 2],
    font: usize,
    advance: Length,
    pub is_underlined: bool,
    pub unit: f64,
    /// Bit 0 makes CR feed, and bit 1 makes LF and FF return.
    pub line_ends: i32,
    pub wraps: bool,
    left_margin: Length,
    right_margin: Option<Length>,
    pub registration: (Length, Length),
    rule: (Length, Length),
}

impl Environment {
    pub fn new(page: PclPage) -> Self {
        Self {
            page,
            fonts: Default::default(),
            font: 0,
            advance: PclFont::default().advance(),
            is_underlined: false,
            unit: 300.0,
            line_ends: 0,
            wraps: false,
            left_margin: Length::ZERO,
            right_margin: None,
            registration: Default::default(),
            rule: Default::default(),
        }
    }

    /// What puts all of it in force.
    pub fn commands(&self) -> Vec<Command> {
        let underline = Command::Turn(Switch::Underline, self.is_underlined);
        [self.font_commands(), self.page_commands(), vec![underline, self.margins()]].concat()
    }

    fn font_commands(&self) -> Vec<Command> {
        self.fonts[self.font].commands(self.advance)
    }

    fn page_commands(&self) -> Vec<Command> {
        let (right, down) = self.registration;
        let all = [
            Measured::Spacing(self.page.spacing),
            Measured::Stock(self.page.stock()),
            Measured::Registration(right, down),
        ];
        all.map(Command::from).into()
    }

    /// A printer that does not wrap drops what passes its margin; here that is kept.
    pub fn margins(&self) -> Command {
        let stock = self.page.stock();
        let right = self.right_margin.unwrap_or(stock.width - stock.left * 2);
        let right = if self.wraps { right } else { LONGEST_FORM };
        Measured::Margins { left: Some(self.left_margin), right: Some(right) }.into()
    }

    pub fn clear_margins(&mut self) -> Command {
        self.left_margin = Length::ZERO;
        self.right_margin = None;
        self.margins()
    }

    pub fn use_font(&mut self, font: usize) -> Command {
        self.font = font;
        self.advance = self.fonts[font].advance();
        Command::Several(self.font_commands())
    }

    /// Any change of the font in force gives it its own columns again.
    pub fn change_font(
        &mut self,
        font: usize,
        change: impl FnOnce(&mut PclFont) -> Result<(), &'static str>,
    ) -> Command {
        let lost = change(&mut self.fonts[font]).err().map(Command::Unsupported);
        let now = (font == self.font).then(|| self.use_font(font));
        Command::Several(lost.into_iter().chain(now).collect())
    }

    /// `ESC & k`.
    pub fn set_columns(&mut self, letter: u8, value: f64) -> Command {
        match letter {
            b'S' => {
                let cpi = match value as i32 {
                    2 => 16.67,
                    4 => 12.0,
                    _ => 10.0,
                };
                self.change_font(self.font, |font| font.set_quality(b'H', cpi))
            }
            b'H' => {
                self.advance = Length::from_inches(value.clamp(0.0, 480.0) / 120.0);
                Command::Several(self.font_commands())
            }
            b'G' => {
                self.line_ends = value as i32;
                Command::Inert("what ends a line")
            }
            _ => NO_EFFECT,
        }
    }

    pub fn new_page(&mut self, page: PclPage) -> Command {
        self.page = page;
        self.clear_margins();
        let home = [Measured::EndSheet.into(), Command::Do(Action::CarriageReturn)];
        Command::Several([&home[..1], &self.commands(), &home[1..]].concat())
    }

    /// `ESC & l`.
    pub fn lay_out(&mut self, letter: u8, value: f64) -> Command {
        let whole = value as i32;
        let lines = self.page.spacing.scaled(value.max(0.0));
        let length = self.page.stock().length;
        let shift = Length::from_inches(value / 720.0);
        match letter {
            b'A' => {
                let Some(page) = self.page.resized(whole) else {
                    let unusual = Command::Unstyled("the choice of an unusual paper");
                    return Command::Several(vec![self.new_page(self.page), unusual]);
                };
                return self.new_page(page);
            }
            b'P' => {
                return self.page.with_length(lines).map_or(NO_EFFECT, |page| self.new_page(page));
            }
            b'O' if self.page.is_landscape != (whole & 1 == 1) => {
                self.advance = self.fonts[self.font].advance();
                return self.new_page(self.page.turned(whole & 1 == 1));
            }
            // A tray, a kind of paper, or both sides.
            b'H' | b'M' | b'S' => return home_on_new_sheet(),
            b'D' if whole == 0 => self.page.spacing = Length::step(12),
            b'D' if whole > 0 && 48 % whole == 0 => self.page.spacing = Length::step(whole),
            b'C' => self.page.spacing = Length::from_inches(value.clamp(0.0, 336.0) / 48.0),
            b'E' if lines <= length => {
                self.page.top_margin = lines;
                self.page.text_length = None;
            }
            b'F' => self.page.text_length = (value >= 1.0).then_some(lines),
            b'L' => self.page.skips_perforation = value != 0.0,
            b'U' => self.registration.0 = shift,
            b'Z' => self.registration.1 = shift,
            b'X' => return Measured::Copies(value as u16).into(),
            _ => return NO_EFFECT,
        }
        Command::Several(self.page_commands())
    }

    /// `ESC & a` and `ESC * p`.
    pub fn move_cursor(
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
            (b"&a", b'G') => return home_on_new_sheet(),
            _ => return NO_EFFECT,
        };
        match (letter, is_signed) {
            (b'L', _) => {
                self.left_margin = distance.max(Length::ZERO);
                self.margins()
            }
            (b'M', _) => {
                self.right_margin = Some(distance + self.advance);
                self.margins()
            }
            (b'C' | b'H' | b'X', true) => Measured::MoveBy(distance).into(),
            (b'C' | b'H' | b'X', false) => Measured::ColumnTo(distance).into(),
            (b'R', true) => Measured::RowsBy(distance).into(),
            (_, true) => Measured::BaselineBy(distance).into(),
            (b'R', false) => {
                Measured::BaselineTo(self.page.stock().first_baseline + distance).into()
            }
            (_, false) => Measured::BaselineTo(self.page.top_margin + distance).into(),
        }
    }

    /// `ESC * c`.
    pub fn rectangle(&mut self, letter: u8, value: f64) -> Command {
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
}

fn home_on_new_sheet() -> Command {
    Command::Several(vec![Measured::EndSheet.into(), Command::Do(Action::CarriageReturn)])
}
