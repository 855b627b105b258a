//! Sends a job's pages to an impact receipt printer.
//!
//! It has no moves, so spaces and blank columns place the ink, and every pass begins at the left.

use super::allowed::{Allowed, Cut, Drawer, Preferences};
use super::charset::Charset;
use super::flow::Flow;
use super::image::ImagePass;
use super::pass::{self, Content, Pass, Word};
use super::wire::CommandWriter;
use super::{ribbon, schedule};
use crate::language::{Action, Command, Measured, Setting, Switch};
use crate::page::{Page, Tail};
use crate::printer::{Length, Model, Pitch, Repertoire, Style};
use std::io;

/// A reset leaves this between lines.
const USUAL_SPACING: Length = Length::step(6);
pub struct ReceiptPlanner {
    preferences: Preferences,
    repertoire: Repertoire,
    flow: Flow,
    printer: ReceiptPrinter,
    has_begun: bool,
    has_left_pairs: bool,
    is_uncut: bool,
}

/// What is known of the printer. `None` is as its switches have it.
struct ReceiptPrinter {
    allowed: Allowed,
    charset: Charset,
    style: Option<Style>,
    is_one_way: Option<bool>,
    is_red: bool,
    /// How far the paper has fed on this page.
    y: Length,
    /// Whether a pass waits in its buffer, and the least feed that then clears it.
    waiting: Option<Length>,
    /// Half dots from the line's start.
    column: i32,
}

impl ReceiptPlanner {
    pub fn new(model: &Model, preferences: &Preferences) -> Self {
        let printer = ReceiptPrinter {
            allowed: Allowed::new(model, preferences),
            charset: Charset::default(),
            style: None,
            is_one_way: None,
            is_red: false,
            y: Length::ZERO,
            waiting: None,
            column: 0,
        };
        Self {
            preferences: preferences.clone(),
            repertoire: Repertoire::new(model, &preferences.code_pages),
            flow: Flow::new(true),
            printer,
            has_begun: false,
            has_left_pairs: false,
            is_uncut: false,
        }
    }

    pub fn page(&mut self, page: &Page, out: &mut Vec<u8>) -> io::Result<()> {
        let allowed = self.printer.allowed;
        let mut wire = CommandWriter::new(allowed.model.language, out);
        if !std::mem::replace(&mut self.has_begun, true) {
            wire.send(&Command::Do(Action::Reset));
            self.open_drawer(Drawer::Before, &mut wire);
        }
        let (mut passes, reds): (Vec<Pass>, Vec<bool>) = self.passes(page).into_iter().unzip();
        let stretch = self.flow.add(page, &passes, &allowed.model);
        for pass in passes.iter_mut() {
            pass.y += stretch.top;
        }
        let has_high_codes = pass::words(&passes).any(|word| !word.text.is_ascii());
        // Units for Asia start by taking such codes in pairs.
        if has_high_codes && !std::mem::replace(&mut self.has_left_pairs, true) {
            wire.send(&Command::DoubleByte(false));
        }
        let characters = pass::words(&passes).flat_map(|word| word.text.chars());
        self.printer
            .charset
            .expect(characters.filter(|&c| self.repertoire.fixed_code(c).is_none()));
        for (pass, is_red) in passes.iter().zip(reds) {
            self.printer.print(pass, is_red, &self.repertoire, &mut wire);
        }
        self.printer.feed_to(stretch.end, &mut wire);
        self.printer.y = Length::ZERO;
        self.is_uncut |= !passes.is_empty() || stretch.end > Length::ZERO;
        let ends_page = page.tail != Tail::Continues;
        if page.is_cut || (ends_page && self.preferences.cut == Cut::Page) {
            self.cut(&mut wire);
        }
        wire.close()
    }

    pub fn finish(mut self, out: &mut Vec<u8>) -> io::Result<()> {
        let mut wire = CommandWriter::new(self.printer.allowed.model.language, out);
        if self.is_uncut {
            self.printer.feed_to(self.preferences.roll.unwrap_or_default(), &mut wire);
        }
        self.cut(&mut wire);
        self.open_drawer(Drawer::After, &mut wire);
        if self.has_begun {
            wire.send(&Command::Do(Action::Reset));
        }
        wire.close()
    }

    /// In the order of the paper, each with whether it is red. Red goes first on its line.
    fn passes(&self, page: &Page) -> Vec<(Pass, bool)> {
        let allowed = &self.printer.allowed;
        let of = |page: &Page, is_red: bool| {
            schedule::passes(page, &[], allowed, &self.repertoire)
                .into_iter()
                .map(move |pass| (pass, is_red))
        };
        if page.red.is_empty() || !self.preferences.has_red {
            return of(page, false).collect();
        }
        let [red, black] = ribbon::by_colour(page, allowed.model.head);
        let mut passes: Vec<_> = of(&red, true).chain(of(&black, false)).collect();
        passes.sort_by_key(|(pass, _)| pass.y);
        passes
    }

    fn cut(&mut self, wire: &mut CommandWriter) {
        if self.preferences.cut != Cut::None && std::mem::take(&mut self.is_uncut) {
            wire.send(&Measured::Cut.into());
            self.flow = Flow::new(true);
        }
    }

    fn open_drawer(&self, now: Drawer, wire: &mut CommandWriter) {
        if self.preferences.drawer == now {
            wire.send(&Measured::Drawer(self.preferences.drawer_connector).into());
        }
    }
}

impl ReceiptPrinter {
    fn half_dots(&self, distance: Length) -> i32 {
        distance.nearest_steps(self.allowed.model.head.finest_column())
    }

    fn print(
        &mut self,
        pass: &Pass,
        is_red: bool,
        repertoire: &Repertoire,
        wire: &mut CommandWriter,
    ) {
        let head = self.allowed.model.head;
        let is_tall = matches!(&pass.content, Content::Text(words) if words.iter().any(|word| word.style.tall));
        // A tall line hangs from where the paper stands.
        self.feed_to(if is_tall { pass.y - head.baseline() } else { pass.y }, wire);
        if std::mem::replace(&mut self.is_red, is_red) != is_red {
            wire.send(&Command::Set(Setting::Colour, is_red.into()));
        }
        let is_one_way = pass.is_one_way(&self.allowed);
        if self.is_one_way.replace(is_one_way) != Some(is_one_way) {
            wire.send(&Command::Turn(Switch::OneWay, is_one_way));
        }
        match &pass.content {
            Content::Text(words) => {
                for word in words.iter() {
                    self.print_word(word, repertoire, wire);
                }
            }
            Content::Image(image) => self.print_image(image, wire),
            Content::Probe(_) => {}
        }
        self.waiting =
            Some(if is_tall { head.pin_pitch() * head.pins() * 2 } else { Length::ZERO });
    }

    /// Also prints the pass that waits, and takes the head to the left.
    fn feed_to(&mut self, y: Length, wire: &mut CommandWriter) {
        let step = self.allowed.model.head.feed_step();
        let waiting = self.waiting.take();
        let mut steps = (y - self.y).max(waiting.unwrap_or_default()).nearest_steps(step);
        self.y += step * steps;
        self.column = 0;
        if steps == 0 && waiting.is_some() {
            wire.send(&Command::Do(Action::CarriageReturn));
        }
        let line = USUAL_SPACING.steps(step);
        let lines = steps / line;
        let is_shorter_in_lines =
            steps % line == 0 && lines as usize <= self.allowed.model.costs().step_feed;
        if is_shorter_in_lines && waiting.is_none_or(|least| least <= USUAL_SPACING) {
            for _ in 0..lines {
                wire.send(&Command::Do(Action::LineFeed));
            }
            return;
        }
        while steps > 0 {
            wire.send(&Command::Set(Setting::Feed, steps.min(u8::MAX.into()) as u8));
            steps -= i32::from(u8::MAX);
        }
    }

    fn set_style(&mut self, to: Style, wire: &mut CommandWriter) {
        let bits = |style: Style| {
            let flags = [
                (0x01, style.pitch == Pitch::FontB),
                (0x08, style.bold || style.double_strike),
                (0x10, style.tall),
                (0x20, style.wide),
                (0x80, style.underline),
            ];
            flags.iter().filter(|flag| flag.1).map(|flag| flag.0).sum()
        };
        let from = self.style.replace(to);
        if from.map(bits) != Some(bits(to)) {
            wire.send(&Command::Set(Setting::MasterSelect, bits(to)));
        }
        if from.map_or(Length::ZERO, |style| style.gap) != to.gap {
            wire.send(&Command::Set(Setting::CharacterGap, self.half_dots(to.gap) as u8));
        }
    }

    /// Goes as far towards a column as spaces can, and gives the half dots that are left.
    fn space_towards(&mut self, column: i32, style: Style, wire: &mut CommandWriter) -> i32 {
        let cell = self.half_dots(style.advance());
        let spaces = (column - self.column).max(0) / cell;
        if spaces > 0 {
            self.set_style(Style { underline: false, ..style }, wire);
            wire.send(&Command::Text(vec![b' '; spaces as usize]));
        }
        self.column += spaces * cell;
        (column - self.column).max(0)
    }

    fn leave_blank(&mut self, half_dots: i32, wire: &mut CommandWriter) {
        if half_dots > 0 {
            wire.send(&Command::Image {
                mode: self.allowed.model.head.finest_mode(),
                data: vec![0; half_dots as usize],
            });
            self.column += half_dots;
        }
    }

    fn print_word(&mut self, word: &Word, repertoire: &Repertoire, wire: &mut CommandWriter) {
        let rest = self.space_towards(self.half_dots(word.x), word.style, wire);
        self.leave_blank(rest, wire);
        self.set_style(word.style, wire);
        wire.send_all(&self.charset.spell(&word.text, &self.allowed.model, repertoire));
        self.column += self.half_dots(word.style.advance()) * word.cells;
    }

    fn print_image(&mut self, image: &ImagePass, wire: &mut CommandWriter) {
        let stride = self.half_dots(image.mode.step());
        let style = Style::at(self.style.map_or(Pitch::FontB, |style| style.pitch));
        for stretch in image.stretches() {
            let column = self.half_dots(image.x(stretch.start));
            let rest = if self.allowed.plain {
                column - self.column
            } else {
                self.space_towards(column, style, wire)
            };
            self.leave_blank(rest % stride, wire);
            wire.send(&image.command(stretch.clone(), (rest / stride) as usize));
            self.column = self.half_dots(image.x(stretch.end));
        }
    }
}
