//! The virtual printer.
//!
//! Takes `Command`s, and gives marks on `Sheet`s, warnings and modelled seconds. Its parts are the
//! paper, the line in hand, the glyphs and the clock. Like a printer, it skips what it does not
//! understand and carries on, and no stream can make it hold more than one form's limit.

mod bar_code;
mod characters;
mod clock;
mod complaints;
mod detect;
mod double_byte;
mod glyphs;
mod graphics;
mod horizontal;
mod line;
#[cfg(test)]
mod manual_tests;
mod marks;
mod measured;
mod paper;
mod printing;
pub mod reading;
mod receipt_line;
mod recognise;
mod settings;
mod state;
mod symbols;
#[cfg(test)]
pub mod testing;
#[cfg(test)]
mod tests;
mod time_uses;
mod upper_codes;
mod vertical;

pub use complaints::{Complaint, Harm};
pub use detect::detect;
pub use marks::{Bar, Character, Colour, Face, Patch, Script, Sheet};
pub use recognise::{
    Origin, START_BYTES, is_for_thermal, printer_for, recognise, unknown_commands,
};
pub use state::Panel;
use upper_codes::UpperCodesSeen;

use crate::language::{
    Action, Command, CommandReader, Parser, ParserSettings, Setting, Stock, Switch, mnemonic,
};
use crate::page::Area;
use crate::printer::{DoubleByte, Length, Model, Quirks, Style};
use crate::printer::{TimeSpent, TimeUse};
use clock::Clock;
use glyphs::Glyphs;
use line::{LineBuffer, Previous};
use paper::{LoadedPaper, Overcrowded};
use state::MachineState;

use complaints::Complaints;
use std::io::Read;

/// The printers that have `ESC V` keep about 2 KB to repeat.
const MOST_REPEATED_BYTES: usize = 2048;
const MOST_REPEATED_FORMS: usize = 1000;

/// Commands that `ESC V` is collecting.
struct Repetition {
    times: u8,
    bytes: usize,
    commands: Vec<Command>,
}

pub struct Machine {
    model: Model,
    panel: Panel,
    state: MachineState,
    line: LineBuffer,
    paper: LoadedPaper,
    glyphs: Glyphs,
    upper_codes: UpperCodesSeen,
    repetition: Option<Repetition>,
    clock: Clock,
    warnings: Complaints,
    /// The first bytes of a character in UTF-8.
    partial_character: Vec<u8>,
    is_justified: bool,
    widest_stock: Option<Stock>,
    drawer: Option<u8>,
}

/// What is known once a stream has ended.
#[derive(Debug)]
pub struct Summary {
    /// How far down its last form the paper was left, unless at a top of form.
    pub stopped_at: Option<Length>,
    pub warnings: Vec<Complaint>,
    /// Modelled, for the stream as it is sent: with the return trips of one-way printing.
    pub seconds: f64,
    /// The same if every stroke could run in whichever direction is nearer.
    pub both_ways_seconds: f64,
    /// The parts of `seconds`.
    pub time_spent: TimeSpent,
    /// How far right characters took the head, spaces included.
    pub furthest: Length,
    /// Lines that reached the right margin and went on below.
    pub wrapped_lines: u64,
    pub has_upper_codes: bool,
    /// Whether it prints letters from the panel's code page.
    pub counts_on_panel: bool,
    /// Whether a line was aligned against the carriage's end, which then says nothing of its width.
    pub is_justified: bool,
    /// The widest paper that the stream named and printed on.
    pub stock: Option<Stock>,
    /// The connector of a drawer that it opens.
    pub drawer: Option<u8>,
}

impl Machine {
    pub fn new(model: &Model, panel: &Panel) -> Self {
        let mut machine = Self {
            model: *model,
            panel: panel.clone(),
            state: MachineState::new(model, panel),
            line: LineBuffer::default(),
            paper: LoadedPaper::default(),
            glyphs: Glyphs::default(),
            upper_codes: UpperCodesSeen::default(),
            repetition: None,
            clock: Clock::default(),
            warnings: Complaints::default(),
            partial_character: Vec::new(),
            is_justified: false,
            widest_stock: None,
            drawer: None,
        };
        machine.take_defaults();
        machine
    }

    fn parser(&self) -> Parser {
        let Panel { upper_codes, skips_pcl, thermal, .. } = self.panel;
        Parser::reading(
            self.model.language,
            ParserSettings { skips_pcl, thermal, ..ParserSettings::of(&self.model, upper_codes) },
        )
    }

    /// Reads `source` as this printer would.
    pub fn reader<R: Read>(&self, source: R) -> CommandReader<R> {
        CommandReader::new(source, self.parser())
    }

    /// Obeys one command, which `bytes` spelled at `offset` in the stream.
    pub fn run(&mut self, command: &Command, offset: u64, bytes: &[u8]) -> Result<(), Overcrowded> {
        self.warnings.offset = offset;
        let missing = command.needs() - self.model.features;
        let name = || mnemonic(command, bytes);
        match command {
            Command::Unknown => self.warn(format!("unknown command {} skipped", name())),
            Command::BadValue => self.warn(format!("{} takes 0 or 1, and is ignored", name())),
            Command::Truncated => {
                self.warnings.add(format!("the stream ends inside {}", name()), Harm::Truncated)
            }
            _ if missing.intersects(self.model.refuses) => {
                self.lack(format!("the {} has no {} and ignores it", self.model.name, name()));
            }
            _ => {
                if !missing.is_empty() {
                    self.warnings.doubt(format!("the {} may not have {}", self.model.name, name()));
                }
                if self.state.graphics_mode
                    && !command.works_in_graphics_mode()
                    && self.model.suffers(Quirks::RASTER_NEEDS_GRAPHICS_MODE)
                {
                    self.warn(format!("{} may do nothing in graphics mode", name()));
                }
                self.upper_codes.note(command);
                self.remember(command, bytes.len());
                self.obey(command);
            }
        }
        if self.paper.is_overcrowded() { Err(Overcrowded { offset }) } else { Ok(()) }
    }

    /// The forms that have left the printer since the last call.
    pub fn take_sheets(&mut self) -> Vec<Sheet> {
        std::mem::take(&mut self.paper.finished)
    }

    /// Ends the stream. Returns the last forms; one that was never marked is left in the printer.
    pub fn finish(mut self) -> (Vec<Sheet>, Summary) {
        self.end_receipt_line();
        self.print_line();
        if self.paper.sheet.has_ink() {
            self.finish_sheet();
        }
        let stopped_at =
            (self.paper.y > Length::ZERO || self.paper.sheet.has_ink()).then_some(self.paper.y);
        if self.panel.is_roll && stopped_at.is_some() {
            self.paper.eject(self.state.form_length, self.model.head);
        }
        while self.paper.sheet.has_ink() {
            self.paper.eject(self.state.form_length, self.model.head);
        }
        let (seconds, both_ways_seconds) = self.clock.finish(&self.model);
        let LineBuffer { wraps: wrapped_lines, furthest, .. } = self.line;
        let warnings = self.warnings.into_list();
        (
            self.paper.finished,
            Summary {
                warnings,
                seconds,
                both_ways_seconds,
                time_spent: self.clock.time_spent(&self.model),
                furthest,
                wrapped_lines,
                stopped_at,
                has_upper_codes: self.upper_codes.has_any,
                counts_on_panel: self.upper_codes.count_on_panel(),
                is_justified: self.is_justified,
                stock: self.widest_stock,
                drawer: self.drawer,
            },
        )
    }

    /// Whether the paper stands at a top of form with nothing printed or waiting.
    pub fn at_top_of_form(&self) -> bool {
        self.paper.y == Length::ZERO && self.line.pending.is_empty() && !self.paper.sheet.has_ink()
    }

    /// How far below the top of form the paper stands.
    pub fn position(&self) -> Length {
        self.paper.y
    }

    /// Says what the next dots show. The areas are measured from `top` on the paper.
    pub fn expect_contents(&mut self, contents: &[(TimeUse, Area)], top: Length) {
        self.clock.contents.clear();
        self.clock.contents.extend(contents);
        self.clock.contents_top = top;
    }

    /// Modelled so far: as sent, and if every stroke could run either way.
    pub fn seconds(&self) -> (f64, f64) {
        self.clock.finish(&self.model)
    }

    /// How many times it has not done what it was told.
    pub fn complaints(&self) -> u64 {
        self.warnings.total
    }

    /// The lines so far that reached the right margin and went on below.
    pub fn wrapped_lines(&self) -> u64 {
        self.line.wraps
    }

    /// The unit of `ESC J`.
    pub fn feed_step(&self) -> Length {
        self.state.feed_step
    }

    /// The head, and the left margin, from the first column.
    pub fn head_and_margin(&self) -> (Length, Length) {
        (self.line.x, self.state.left)
    }

    pub fn form_length(&self) -> Length {
        self.state.form_length
    }

    /// The style in force, with the printer's conflicts between settings resolved.
    pub fn style(&self) -> Style {
        self.state.style(&self.model)
    }

    fn warn(&mut self, message: impl Into<String>) {
        self.warnings.add(message.into(), Harm::None);
    }

    /// For what a better printer of its kind has.
    fn lack(&mut self, message: impl Into<String>) {
        self.warnings.add(message.into(), Harm::Lacking);
    }

    /// For what the paper then lacks.
    fn lose(&mut self, message: impl Into<String>) {
        self.warnings.add(message.into(), Harm::LostPrint);
    }

    fn obey(&mut self, command: &Command) {
        let can_stop_head = matches!(
            command,
            Command::Do(Action::Tab)
                | Command::Turn(Switch::Condensed | Switch::Italic, true)
                | Command::Set(Setting::NationalSet, _)
        );
        if can_stop_head && self.model.suffers(Quirks::TABS_STOP_HEAD) {
            self.print_line();
        }
        // A Japanese printer takes NUL for the first byte of a half-width character.
        let pairs_nul = self.state.pairs.is_on && self.model.double_byte == Some(DoubleByte::Jis);
        match *command {
            Command::Do(Action::Null) if pairs_nul => return self.receive(0, false),
            Command::Text(_) => {}
            _ if self.state.pairs.drop_half() => {
                self.lose("half of a double-byte character is skipped")
            }
            _ => {}
        }
        match *command {
            Command::Text(ref codes) => self.receive_text(codes),
            Command::Literal(ref codes) => { for &code in codes { self.receive(code, true); } }
            Command::Do(action) => self.act(action),
            Command::Turn(switch, on) => self.turn(switch, on),
            Command::Set(setting, value) => self.set(setting, value),
            Command::MoveTo(steps) => self.move_to(steps),
            Command::MoveBy(steps) => self.move_by(steps),
            Command::Skip { vertical: false, count } => {
                for _ in 0..count { self.receive(b' ', false); }
            }
            Command::Skip { vertical: true, count } => { for _ in 0..count { self.line_feed(); } }
            Command::Tabs(ref columns) => self.set_tabs(columns),
            Command::TabEvery { vertical: false, step } => self.set_tab_increment(step),
            Command::TabEvery { vertical: true, step } => self.set_vertical_increment(step),
            Command::VerticalTabs { channel, ref lines } => self.set_vertical_tabs(channel, lines),
            Command::Margins { left, right } => self.set_both_margins(left, right),
            Command::FormLines(lines) => self.set_form(self.state.spacing * lines.into()),
            Command::FormInches(inches) => self.set_form(Length::inches(inches.into())),
            Command::FormUnits(units) => self.set_form(self.state.page_unit() * units.into()),
            Command::PageMargins { top, bottom } => self.set_page_margins(top, bottom),
            Command::FeedTo(units) => {
                self.feed_within_reach(
                    self.state.top + self.state.page_unit() * units.into() - self.paper.y,
                );
            }
            Command::FeedBy(units) => self.feed_within_reach(self.state.page_unit() * units.into()),
            Command::Image { mode, ref data } => self.image(mode, data),
            Command::NineDotImage { mode, ref data } => self.nine_dot_image(mode, data),
            Command::Raster(ref band) => self.raster(band),
            Command::Tiff(ref operation) => self.tiff(operation),
            Command::BarCode(ref code) => self.bar_code(code),
            Command::DoubleByte(_) if self.panel.is_utf8 => {}
            Command::DoubleByte(true) if self.model.double_byte.is_none() => self.lose(format!(
                "the {} has no double-byte font, and prints each byte by itself; if the stream's printer has one, give DoubleByte or InputEncoding",
                self.model.name
            )),
            Command::DoubleByte(on) => self.state.pairs.turn(on),
            Command::FullWidth(ref setting) => {
                self.state.pairs.set(setting, &mut self.glyphs.own_pairs)
            }
            Command::Measured(ref measured) => self.obey_measured(measured),
            Command::Several(ref steps) => self.obey_all(steps),
            Command::Unstyled(what) => self.warn(format!("{what} cannot be shown and is left out")),
            Command::Unsupported(what) => {
                self.lose(format!("{what} cannot be shown and is left out"))
            }
            _ => self.configure(command),
        }
    }

    /// The forms of one command are all held until it ends.
    fn obey_all(&mut self, steps: &[Command]) {
        for step in steps {
            if self.paper.finished.len() > MOST_REPEATED_FORMS || self.paper.is_overcrowded() {
                return self
                    .lose("one command prints more than can be shown; the rest is left out");
            }
            self.obey(step);
        }
    }

    fn act(&mut self, action: Action) {
        match action {
            Action::Backspace => self.backspace(),
            Action::Tab => self.tab(),
            Action::LineFeed => self.line_feed(),
            Action::VerticalTab => self.vertical_tab(),
            Action::FormFeed => self.form_feed(),
            Action::CarriageReturn => self.carriage_return(),
            Action::NewLine => self.new_line(),
            Action::CancelLine => self.cancel_line(),
            Action::Delete => self.line.delete(),
            Action::ReverseLineFeed => self.feed(-self.state.spacing),
            Action::SetTopOfForm => self.make_top_of_form(),
            Action::Deselect | Action::GoOffline => {
                self.warn("the stream deselects the printer, which may then print nothing");
            }
            _ => self.select(action),
        }
    }

    fn remember(&mut self, command: &Command, length: usize) {
        if let Some(repetition) = &mut self.repetition
            && !matches!(command, Command::Set(Setting::Repeat, _))
        {
            repetition.bytes += length;
            repetition.commands.push(command.clone());
            if repetition.bytes > MOST_REPEATED_BYTES {
                self.repetition = None;
                self.warn("ESC V has more to repeat than a printer keeps; it is printed once");
            }
        }
    }

    /// `ESC V`. The commands have run once on arrival.
    fn repeat(&mut self, times: u8) {
        if let Some(repetition) = self.repetition.take() {
            for _ in 1..repetition.times {
                self.obey_all(&repetition.commands);
            }
        }
        self.repetition = (times > 1).then(|| Repetition { times, bytes: 0, commands: Vec::new() });
    }
}
