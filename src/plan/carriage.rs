//! What the planner knows of the head: where it is, its margin and stops, its style and direction.

use super::allowed::Allowed;
use super::image::ImagePass;
use super::layout::Layout;
use super::route::{Mover, Route};
use super::stops::Stops;
use super::style::change_style;
use super::wire::{CommandWriter, LONGEST_COMMAND};
use crate::language::{Action, Command, Switch};
use crate::printer::{DefaultTabs, Features, Length, Pitch, Quirks, Style};
use std::ops::Range;

/// `None` in a field means that the printer's panel decides, or that the head is not placed.
pub struct Carriage {
    allowed: Allowed,
    x: Option<Length>,
    layout: Layout,
    stop_positions: Vec<Length>,
    style: Option<Style>,
    one_way: Option<bool>,
}

impl Carriage {
    /// As the job's opening commands leave it.
    pub fn new(allowed: &Allowed, style: Option<Style>) -> Self {
        Self {
            allowed: *allowed,
            x: Some(Length::ZERO),
            layout: Layout::default(),
            stop_positions: Vec::new(),
            style,
            one_way: None,
        }
    }

    /// Sets the job's first pitch, in whose columns a reset's tab stops may then be used.
    pub fn start_in(&mut self, pitch: Pitch, wire: &mut CommandWriter) {
        self.set_style(Style::at(pitch), wire);
        let model = &self.allowed.model;
        if model.default_tabs == DefaultTabs::Move && model.has(Features::TAB_LIST) {
            self.assume(Layout { pitch, margin: 0, stops: Stops::Default });
        }
    }

    pub fn layout(&self) -> &Layout {
        &self.layout
    }

    pub fn style(&self) -> Option<Style> {
        self.style
    }

    pub fn set_one_way(&mut self, on: bool, wire: &mut CommandWriter) {
        if self.one_way.replace(on) != Some(on) {
            wire.send(&Command::Turn(Switch::OneWay, on));
        }
    }

    fn set_style(&mut self, to: Style, wire: &mut CommandWriter) {
        if self.style != Some(to) {
            wire.send_all(&change_style(&self.allowed, self.style.replace(to), to));
        }
    }

    /// Spaces and some moves are underlined, so it must be off before a gap.
    fn stop_underlining(&mut self, wire: &mut CommandWriter) {
        if let Some(style) = self.style {
            self.set_style(Style { underline: false, ..style }, wire);
        }
    }

    /// Prints what the line holds, and takes the head to the margin.
    pub fn go_home(&mut self, wire: &mut CommandWriter) {
        if self.x != Some(self.layout.left()) {
            wire.send(&Command::Do(Action::CarriageReturn));
            self.note_home();
        }
    }

    /// For feeds that return the carriage by themselves.
    pub fn note_home(&mut self) {
        self.x = Some(self.layout.left());
    }

    /// After a pass the head is the printer's to park.
    pub fn end_pass(&mut self) {
        self.x = None;
    }

    fn use_columns_of(&mut self, pitch: Pitch, wire: &mut CommandWriter) {
        let style = Style {
            pitch,
            gap: Length::ZERO,
            wide: false,
            tall: false,
            ..self.style.unwrap_or_default()
        };
        self.set_style(self.allowed.model.printable_style(style), wire);
    }

    /// Sets the margin and stops. The line must be empty.
    pub fn adopt(&mut self, layout: Layout, wire: &mut CommandWriter) {
        let from = self.layout;
        let model = self.allowed.model;
        if layout == from {
            return;
        }
        let rules = model.rules();
        if layout.left() != from.left() {
            self.use_columns_of(layout.pitch, wire);
            wire.send(&rules.left_margin(layout.margin as u8));
            wire.send(&Command::Do(Action::CarriageReturn));
            self.x = Some(layout.left());
        }
        match layout.stops {
            _ if layout.keeps_stops_of(&from, &model) => {}
            Stops::Every(step) => {
                let in_pica = model.suffers(Quirks::TAB_INCREMENT_NEEDS_PICA);
                let pitch = if in_pica { Pitch::Pica } else { layout.pitch };
                self.use_columns_of(pitch, wire);
                let step = (layout.pitch.width() * step as i32).steps(pitch.width()) as u8;
                wire.send(&Command::TabEvery { vertical: false, step });
            }
            Stops::List(columns) => {
                self.use_columns_of(layout.pitch, wire);
                let origin = if rules.tabs_are_columns { 0 } else { layout.margin };
                let number = |column| (column - origin) as u8 + rules.first_number;
                wire.send(&Command::Tabs(columns.iter().map(number).collect()));
            }
            Stops::Unknown | Stops::Default => {}
        }
        self.assume(layout);
    }

    fn assume(&mut self, layout: Layout) {
        self.layout = layout;
        let columns = layout.columns(&self.allowed.model).iter();
        self.stop_positions = columns.map(|column| layout.pitch.width() * column as i32).collect();
    }

    fn mover_in(&self, style: Style) -> Mover<'_> {
        let model = &self.allowed.model;
        let follow_pitch = model.rules().tabs_are_columns || self.layout.stops == Stops::Default;
        let in_their_pitch =
            style.pitch == self.layout.pitch && style.advance() == style.pitch.width();
        let usable = self.layout.stops != Stops::Unknown && (in_their_pitch || !follow_pitch);
        let letter_quality = self.allowed.letter_quality() && model.rules().moves_like_spaces;
        let unit = model.has(Features::ESCP2).then_some(Length::step(360));
        Mover {
            model,
            margin: self.layout.left(),
            stops: if usable { &self.stop_positions } else { &[] },
            space: (!self.allowed.graphics_mode).then_some(style.advance()),
            absolute_step: unit.unwrap_or(Length::step(60)),
            relative_step: unit.unwrap_or(model.gap_step(letter_quality)),
        }
    }

    fn mover(&self) -> Mover<'_> {
        self.mover_in(self.style.unwrap_or_default())
    }

    /// Sends `commands` for characters in `style` that fill `span`. The move to them and the
    /// change of style go in whichever order makes the move shorter.
    pub fn print_text(
        &mut self,
        span: Range<Length>,
        style: Style,
        commands: &[Command],
        wire: &mut CommandWriter,
    ) {
        if self.x != Some(span.start) {
            self.stop_underlining(wire);
            let mut route = self.mover().route(self.x, span.start, None);
            if self.style.map(Style::advance) != Some(style.advance()) {
                let plain = Style { underline: false, ..style };
                let restyled = self.mover_in(plain).route(self.x, span.start, None);
                if restyled.bytes < route.bytes {
                    self.set_style(plain, wire);
                    route = restyled;
                }
            }
            route.send(wire);
        }
        self.set_style(style, wire);
        wire.send_all(commands);
        self.x = Some(span.end);
    }

    pub fn print_image(&mut self, image: &ImagePass, wire: &mut CommandWriter) {
        if self.allowed.graphics_mode {
            return self.print_rasters(image, wire);
        }
        self.stop_underlining(wire);
        for (route, columns) in self.segments(image) {
            route.send(wire);
            wire.send(&image.command(columns, route.padding));
        }
    }

    /// Joins the image's stretches of ink wherever blank columns cost less than a move.
    fn segments(&self, image: &ImagePass) -> Vec<(Route, Range<usize>)> {
        let header = self.allowed.model.costs().image_header(image.mode);
        let mut segments: Vec<(Route, Range<usize>)> = Vec::new();
        for stretch in image.stretches() {
            let from = segments.last().map_or(self.x, |(_, last)| Some(image.x(last.end)));
            let route = self.mover().route(from, image.x(stretch.start), Some(image.mode));
            match segments.last_mut() {
                Some((_, last))
                    if image.bytes_of(stretch.start - last.end) <= route.bytes + header
                        && image.bytes_of(stretch.end - last.start) < LONGEST_COMMAND =>
                {
                    last.end = stretch.end
                }
                _ => segments.push((route, stretch.clone())),
            }
        }
        segments
    }

    fn print_rasters(&mut self, image: &ImagePass, wire: &mut CommandWriter) {
        for band in image.rasters() {
            self.mover().route(self.x, image.x(band.columns.start), None).send(wire);
            wire.send(&Command::Raster(band.raster));
            self.x = Some(image.x(band.columns.end));
        }
    }

    /// Sends commands whose effect on the tab stops is not known, from the first column.
    pub fn probe(&mut self, commands: &[Command], wire: &mut CommandWriter) {
        self.set_style(Style::default(), wire);
        wire.send(&Command::Do(Action::CarriageReturn));
        wire.send_all(commands);
        self.layout.stops = Stops::Unknown;
    }
}
