//! Reads PCL. Each parameter of a combined sequence is a command of its own.

use super::environment::{Environment, NO_EFFECT};
use super::job_language::JobDefaults;
use super::macros::Macros;
use super::page::PclPage;
use super::raster::PclRaster;
use super::sequence::{Parameter, opening, parameter};
use crate::language::bytes::{Bytes, ESC};
use crate::language::command::{Action, Command, Measured, Switch};
use crate::language::parser::Syntax;

const PASSED_OVER: Command = Command::Inert("what is not drawn");
const STORED: Command = Command::Inert("part of a macro");

#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum Within {
    #[default]
    Text,
    JobLanguage,
    Plot,
    Macro,
}

pub struct Pcl {
    within: Within,
    /// The opening of a sequence that has more parameters.
    sequence: Option<[u8; 2]>,
    set: Environment,
    job: JobDefaults,
    macros: Macros,
    raster: PclRaster,
}

impl Default for Pcl {
    fn default() -> Self {
        Self {
            within: Within::Text,
            sequence: None,
            set: Environment::new(PclPage::default()),
            job: JobDefaults::default(),
            macros: Macros::default(),
            raster: PclRaster::default(),
        }
    }
}

impl Syntax for Pcl {
    fn next(&mut self, bytes: &mut Bytes) -> Option<Command> {
        let whole = bytes.rest();
        let was_in_macro = self.within == Within::Macro;
        let command = self.command(bytes)?;
        let own = &whole[..whole.len() - bytes.rest().len()];
        self.macros.count_read(own.len());
        if was_in_macro && self.within == Within::Macro {
            self.macros.record(own);
        }
        Some(command)
    }

    fn defaults(&self) -> Vec<Command> {
        vec![Measured::Stock(PclPage::default().stock()).into()]
    }
}

impl Pcl {
    fn command(&mut self, bytes: &mut Bytes) -> Option<Command> {
        let first = *bytes.rest().first()?;
        if let Some(opening) = self.sequence {
            return self.next_parameter(opening, bytes);
        }
        match self.within {
            Within::JobLanguage if bytes.skip_if(b"@PJL")? => return self.job_line(bytes),
            Within::JobLanguage => self.within = Within::Text,
            Within::Plot | Within::Macro if first != ESC => {
                return bytes.text(|byte| byte == ESC).map(|_| self.passed_over());
            }
            _ => {}
        }
        let is_command = |byte| matches!(byte, 0 | 0x07..=0x0F | 0x1A | ESC);
        if !is_command(first) {
            return bytes.text(is_command).map(|codes| Command::Text(codes.to_vec()));
        }
        let feeds_return = self.set.line_ends & 2 != 0;
        Some(match bytes.byte()? {
            0x08 => Command::Do(Action::Backspace),
            b'\t' => Command::Do(Action::Tab),
            b'\n' if feeds_return => Command::Do(Action::NewLine),
            b'\r' if self.set.line_ends & 1 != 0 => Command::Do(Action::NewLine),
            b'\n' => Command::Do(Action::LineFeed),
            b'\r' => Command::Do(Action::CarriageReturn),
            0x0C if feeds_return => Command::Do(Action::FormFeed),
            0x0C => Measured::NextSheet.into(),
            0x0E => self.set.use_font(1),
            0x0F => self.set.use_font(0),
            ESC => self.escape(bytes)?,
            _ => Command::Do(Action::Null),
        })
    }

    fn passed_over(&self) -> Command {
        if self.within == Within::Macro { STORED } else { PASSED_OVER }
    }

    fn job_line(&mut self, bytes: &mut Bytes) -> Option<Command> {
        let rest = bytes.rest();
        bytes.skip_line()?;
        if !self.job.take(&rest[..rest.len() - bytes.rest().len()]) {
            return Some(Command::Inert("a line of job language"));
        }
        Some(Command::Several(vec![
            self.set.new_page(self.job.page),
            Measured::Copies(self.job.copies).into(),
        ]))
    }

    fn reset(&mut self) -> Command {
        self.within = Within::Text;
        self.raster = PclRaster::default();
        self.macros.remove_all(false);
        self.macros.recording.clear();
        self.macros.id = 0;
        self.set = Environment::new(self.job.page);
        Command::Several(vec![
            Measured::EndSheet.into(),
            Command::Do(Action::Reset),
            Measured::Stock(self.job.page.stock()).into(),
            Measured::Copies(self.job.copies).into(),
        ])
    }

    fn escape(&mut self, bytes: &mut Bytes) -> Option<Command> {
        let letter = *bytes.rest().first()?;
        if let Some(opening) = opening(bytes)? {
            return self.next_parameter(opening, bytes);
        }
        Some(match letter {
            b'E' => self.reset(),
            _ if self.within != Within::Text => self.passed_over(),
            b'9' => self.set.clear_margins(),
            b'=' => Measured::BaselineBy(self.set.page.spacing / 2).into(),
            _ => Command::Unknown,
        })
    }

    fn next_parameter(&mut self, opening: [u8; 2], bytes: &mut Bytes) -> Option<Command> {
        let Some(parameter) = parameter(bytes)? else {
            // A command takes at least a byte, so that the reader gets on.
            bytes.at = bytes.at.max(1);
            self.sequence = None;
            return Some(Command::Unknown);
        };
        let has_data = parameter.letter == b'W'
            || matches!((&opening, parameter.letter), (b"&p", b'X') | (b"*b", b'V'));
        let has_data = has_data && opening[1] != 0 && opening != *b"&k";
        let data = bytes.take(if has_data { parameter.value.max(0.0) as usize } else { 0 })?;
        self.sequence = None;
        let command = match (self.within, &opening, parameter.letter) {
            (_, b"%\0", b'X') => self.leave_language(),
            (Within::Macro, b"&f", b'X') if parameter.value == 1.0 => {
                self.within = Within::Text;
                self.macros
                    .store()
                    .map_or_else(Command::Unsupported, |()| Command::Inert("the end of a macro"))
            }
            (Within::Plot, b"%\0", b'A') => {
                self.within = Within::Text;
                Command::Inert("the end of what is not drawn")
            }
            (Within::Text, ..) => self.obey(opening, parameter, data),
            _ => self.passed_over(),
        };
        self.sequence = (!parameter.is_last).then_some(opening);
        Some(command)
    }

    fn leave_language(&mut self) -> Command {
        self.job = JobDefaults::default();
        let reset = self.reset();
        self.within = Within::JobLanguage;
        reset
    }

    fn obey(&mut self, opening: [u8; 2], parameter: Parameter, data: &[u8]) -> Command {
        let Parameter { letter, value, .. } = parameter;
        let whole = value as i32;
        let set = &mut self.set;
        let font = usize::from(opening[0] == b')');
        match (&opening, letter) {
            (b"%\0", b'B') => {
                self.within = Within::Plot;
                Command::Unsupported("a drawing in HP-GL/2")
            }
            (b"&f", b'Y') => {
                self.macros.id = whole;
                Command::Inert("choose a macro")
            }
            (b"&f", b'X') => self.control_macro(whole),
            (b"&f", b'S') if whole == 0 => Measured::RememberPlace.into(),
            (b"&f", b'S') => Measured::ReturnToPlace.into(),
            (b"&l", _) => set.lay_out(letter, value),
            (b"&a" | b"*p", _) => set.move_cursor(opening, parameter),
            (b"&k", _) => set.set_columns(letter, value),
            (b"(s" | b")s", _) => set.change_font(font, |font| font.set_quality(letter, value)),
            (b"(\0" | b")\0", _) => set.change_font(font, |font| font.set_symbols(whole, letter)),
            (b"&d", _) => {
                set.is_underlined = letter != b'@';
                Command::Turn(Switch::Underline, set.is_underlined)
            }
            (b"&p", b'X') => Command::Literal(data.to_vec()),
            (b"&s", b'C') => {
                set.wraps = whole == 0;
                set.margins()
            }
            (b"&u", b'D') => {
                set.unit = value.clamp(96.0, 7200.0);
                Command::Inert("the unit of moves")
            }
            (b"*c", _) => set.rectangle(letter, value),
            (b"*t" | b"*r" | b"*b", _) => self.raster.obey(opening, letter, whole, data),
            (b"*v", b'W') => Command::Unstyled("colour"),
            (b"%\0", b'A') => NO_EFFECT,
            (
                b"&f" | b"&b" | b"&n" | b"&r" | b"&t" | b"*v" | b"*o" | b"*l" | b"*s" | b"*g"
                | b"*m",
                _,
            ) => NO_EFFECT,
            _ => Command::Unknown,
        }
    }

    /// `ESC & f X`.
    fn control_macro(&mut self, number: i32) -> Command {
        match number {
            2 => return Command::Several(self.run_macro()),
            3 => {
                let before = self.set;
                let commands = self.run_macro();
                self.set = before;
                return Command::Several([commands, before.commands()].concat());
            }
            _ if self.macros.is_running() => {}
            0 => self.within = Within::Macro,
            4 => return Measured::Overlay(self.overlay()).into(),
            5 => return Measured::Overlay(Vec::new()).into(),
            6 | 7 => self.macros.remove_all(number == 6),
            8 => self.macros.remove_one(),
            9 | 10 => self.macros.set_lasting(number == 10),
            _ => {}
        }
        Command::Inert("manage macros")
    }

    fn run_macro(&mut self) -> Vec<Command> {
        let body = match self.macros.enter() {
            Ok(body) => body,
            Err(what) => return vec![Command::Unsupported(what)],
        };
        let id = self.macros.id;
        let mut commands = Vec::new();
        let mut rest = &body[..];
        loop {
            let mut bytes = Bytes::new(rest, true);
            let Some(command) = self.command(&mut bytes) else { break };
            commands.push(command);
            rest = bytes.rest();
        }
        self.macros.leave();
        self.macros.id = id;
        self.within = Within::Text;
        self.sequence = None;
        commands
    }

    /// It is drawn with the usual settings, whatever the page's own are.
    fn overlay(&mut self) -> Vec<Command> {
        let before = self.set;
        self.set = Environment::new(before.page.with_usual_lines());
        self.set.registration = before.registration;
        let commands = [self.set.commands(), self.run_macro()].concat();
        self.set = before;
        commands
    }
}
