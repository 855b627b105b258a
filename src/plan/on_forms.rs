//! Sends a job's pages to a printer of forms.

use super::allowed::{Allowed, Preferences};
use super::carriage::Carriage;
use super::charset::Charset;
use super::feeds::{Feed, Platen};
use super::flow::Flow;
use super::form::{FormEnd, FormLengths};
use super::framing::{closing, opening};
use super::layout::LayoutChooser;
use super::modes::Modes;
use super::pass::{self, Content, Pass, Probe};
use super::schedule;
use super::wire::CommandWriter;
use crate::language::{Action, Command};
use crate::page::Page;
use crate::printer::{Features, Length, Model, Pitch, Repertoire, SHORTEST_FORM};
use std::io;

/// Graphics mode lacks the fast, coarse modes. It may cost this share more time for fewer bytes.
const GRAPHICS_MODE_SLACK: f64 = 1.02;
pub struct FormPlanner {
    usually_allowed: Allowed,
    cut_sheet: bool,
    may_use_graphics_mode: bool,
    repertoire: Repertoire,
    forms: FormLengths,
    /// In place of `forms`, where pages run on.
    flow: Option<Flow>,
    feed_after: Length,
    /// `None` until the first page.
    printer: Option<FormPrinter>,
}

/// What is known of the printer since it was last reset.
struct FormPrinter {
    allowed: Allowed,
    carriage: Carriage,
    platen: Platen,
    charset: Charset,
    layouts: LayoutChooser,
}

impl FormPlanner {
    pub fn new(model: &Model, preferences: &Preferences) -> Self {
        let usually_allowed = Allowed::new(model, preferences);
        Self {
            usually_allowed,
            cut_sheet: preferences.cut_sheet,
            may_use_graphics_mode: preferences.only_dots
                && usually_allowed.model.has(Features::ESCP2),
            repertoire: Repertoire::new(model, &preferences.code_pages),
            forms: FormLengths::default(),
            flow: preferences.runs_on().then(|| Flow::new(usually_allowed.is_roll)),
            feed_after: preferences.roll.unwrap_or_default(),
            printer: None,
        }
    }

    /// Sends one page, and unless pages run on leaves the paper at the top of the next.
    pub fn page(&mut self, page: &Page, probes: &[Probe], out: &mut Vec<u8>) -> io::Result<()> {
        let mut wire = CommandWriter::new(self.usually_allowed.model.language, out);
        let (allowed, mut passes) = self.schedule(page, probes);
        // The planner feeds only what the probes do not.
        let fed_before = |y: Length| {
            probes
                .iter()
                .filter(|probe| probe.y < y)
                .fold(Length::ZERO, |fed, probe| fed + probe.feeds)
        };
        for pass in passes.iter_mut() {
            pass.y -= fed_before(pass.y);
        }
        let leaves_graphics_mode = !allowed.graphics_mode
            && self.printer.as_ref().is_some_and(|printer| printer.allowed.graphics_mode);
        // That mode obeys a reset, but not the choice of an emulation, which would come first.
        if leaves_graphics_mode && allowed.model.has(Features::SELECT_EMULATION) {
            wire.send(&Command::Do(Action::Reset));
        }
        let goes_on =
            self.printer.take().filter(|p| p.allowed.graphics_mode == allowed.graphics_mode);
        let printer = self.printer.insert(goes_on.unwrap_or_else(|| {
            self.forms.forget();
            FormPrinter::open(&allowed, &passes, &mut wire)
        }));
        if let Some(flow) = &mut self.flow {
            let stretch = flow.add(page, &passes, &allowed.model);
            for pass in passes.iter_mut() {
                pass.y += stretch.top;
            }
            printer.print(&passes, &self.repertoire, &mut wire);
            printer.feed_to(stretch.end, &mut wire);
            if stretch.then_form_feed {
                printer.form_feed(&mut wire);
            }
            printer.platen.note_top_of_form();
            return wire.close();
        }
        // A shorter page, as in a translated stream, is fed by distance.
        let form_length = page.length.max(SHORTEST_FORM);
        printer.begin_form(&mut self.forms, form_length, &mut wire);
        printer.print(&passes, &self.repertoire, &mut wire);
        match self.forms.end(page.length, &allowed.model) {
            FormEnd::FeedTo(distance) if !self.cut_sheet => {
                printer.feed_to(distance - fed_before(distance), &mut wire);
                printer.begin_form(&mut self.forms, form_length, &mut wire);
            }
            _ => printer.form_feed(&mut wire),
        }
        printer.platen.note_top_of_form();
        wire.close()
    }

    /// Leaves the printer reset, with the last form's length in force.
    pub fn finish(self, out: &mut Vec<u8>) -> io::Result<()> {
        let mut wire = CommandWriter::new(self.usually_allowed.model.language, out);
        if let Some(mut printer) = self.printer {
            printer.feed_to(
                self.feed_after.round_to(self.usually_allowed.model.exact_feed()),
                &mut wire,
            );
            wire.send_all(&closing(
                &self.usually_allowed,
                printer.carriage.style(),
                self.forms.last_length(),
            ));
        }
        wire.close()
    }

    /// The first page decides whether a job is in graphics mode. It leaves that for good at a
    /// page that `ESC .` cannot print.
    fn schedule(&mut self, page: &Page, probes: &[Probe]) -> (Allowed, Vec<Pass>) {
        let plan = |allowed: Allowed| {
            (allowed, schedule::passes(page, probes, &allowed, &self.repertoire))
        };
        let allowed_in_graphics_mode = self.usually_allowed.in_graphics_mode();
        self.may_use_graphics_mode &= page.runs.is_empty()
            && page
                .planes
                .iter()
                .all(|plane| Modes::new(plane, &allowed_in_graphics_mode).pins().is_some());
        if !self.may_use_graphics_mode {
            return plan(self.usually_allowed);
        }
        let as_rasters = plan(allowed_in_graphics_mode);
        if self.printer.is_some() {
            return as_rasters;
        }
        let as_bit_images = plan(self.usually_allowed);
        let [(raster_time, raster_bytes), (time, bytes)] = [&as_rasters, &as_bit_images].map(price);
        self.may_use_graphics_mode =
            raster_time <= time * GRAPHICS_MODE_SLACK && raster_bytes < bytes;
        if self.may_use_graphics_mode { as_rasters } else { as_bit_images }
    }
}

/// The seconds and bytes of a page's graphics.
fn price((allowed, passes): &(Allowed, Vec<Pass>)) -> (f64, usize) {
    let bytes = |pass: &Pass| match &pass.content {
        Content::Image(image) => image.estimated_bytes(allowed),
        _ => 0,
    };
    (schedule::seconds(passes.iter(), Length::ZERO, allowed).0, passes.iter().map(bytes).sum())
}

impl FormPrinter {
    fn open(allowed: &Allowed, passes: &[Pass], wire: &mut CommandWriter) -> Self {
        let (commands, style) = opening(allowed);
        wire.send_all(&commands);
        let mut carriage = Carriage::new(allowed, style);
        if !allowed.graphics_mode {
            let first = pass::words(passes).next();
            carriage.start_in(first.map_or(Pitch::Pica, |word| word.style.pitch), wire);
        }
        Self {
            allowed: *allowed,
            carriage,
            platen: Platen::new(allowed),
            charset: Default::default(),
            layouts: Default::default(),
        }
    }

    fn begin_form(&mut self, forms: &mut FormLengths, length: Length, wire: &mut CommandWriter) {
        if let Some(setting) = forms.begin(length, &self.allowed) {
            wire.send_all(&setting.commands);
            self.platen.note_new_form_length(setting.spacing);
        }
    }

    fn print(&mut self, passes: &[Pass], repertoire: &Repertoire, wire: &mut CommandWriter) {
        let lines: Vec<&[Pass]> = passes.chunk_by(|a, b| a.y == b.y).collect();
        let in_force = self.carriage.style().map(|style| style.pitch);
        let pitch = pass::usual_pitch(passes).or(in_force).unwrap_or(Pitch::Pica);
        let feeds = self.platen.plan(&lines.iter().map(|line| line[0].y).collect::<Vec<_>>());
        let layouts =
            self.layouts.choose(&self.allowed.model, self.carriage.layout(), pitch, &lines);
        let characters = pass::words(passes)
            .filter(|word| !word.is_double_byte)
            .flat_map(|word| word.text.chars());
        self.charset.expect(characters.filter(|&c| repertoire.fixed_code(c).is_none()));
        for ((line, feed), layout) in lines.iter().zip(feeds).zip(layouts) {
            self.feed(&feed, wire);
            self.carriage.adopt(layout, wire);
            for (index, pass) in line.iter().enumerate() {
                if index > 0 {
                    self.carriage.go_home(wire);
                }
                self.print_pass(pass, repertoire, wire);
            }
        }
    }

    fn print_pass(&mut self, pass: &Pass, repertoire: &Repertoire, wire: &mut CommandWriter) {
        self.carriage.set_one_way(pass.is_one_way(&self.allowed), wire);
        match &pass.content {
            Content::Text(words) => {
                for word in words {
                    let commands = if word.is_double_byte {
                        self.charset.spell_wide(&word.text, word.style, repertoire)
                    } else {
                        self.charset.spell(&word.text, &self.allowed.model, repertoire)
                    };
                    self.carriage.print_text(word.x..word.end(), word.style, &commands, wire);
                }
            }
            Content::Image(image) => self.carriage.print_image(image, wire),
            Content::Probe(commands) => {
                self.carriage.probe(commands, wire);
                self.charset.forget();
                self.platen.forget_spacing();
            }
        }
        self.carriage.end_pass();
    }

    fn feed(&mut self, feed: &Feed, wire: &mut CommandWriter) {
        if self.allowed.plain && self.platen.would_move(feed) {
            self.carriage.go_home(wire);
        }
        if self.platen.feed(feed, wire) {
            self.carriage.note_home();
        }
    }

    fn feed_to(&mut self, y: Length, wire: &mut CommandWriter) {
        for feed in self.platen.plan_one(y).iter() {
            self.feed(feed, wire);
        }
    }

    fn form_feed(&mut self, wire: &mut CommandWriter) {
        if self.allowed.model.rules().may_ignore_form_feed_at_top && self.platen.is_at_top_of_form()
        {
            self.feed_to(Length::step(6), wire);
        }
        if self.allowed.plain {
            self.carriage.go_home(wire);
        }
        wire.send(&Command::Do(Action::FormFeed));
        self.carriage.note_home();
    }
}
