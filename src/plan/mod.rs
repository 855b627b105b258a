//! The optimiser: pages into the cheapest commands that a model has.
//!
//! A page becomes passes of the head. Feeds, then margins and tab stops, are chosen for the whole
//! page; each move within a line is chosen as it is sent. Time comes first, then bytes.

mod bands;
mod charset;
mod feeds;
mod form;
mod image;
mod layout;
mod pass;
mod path;
mod route;
mod session;
mod stops;
mod style;
#[cfg(test)]
mod tests;
mod text;

pub use charset::{Charset, select_code_page};
pub use form::set_form;
pub use text::drawn_cell;

use crate::command::{Action, Command};
use crate::page::Page;
use crate::printer::{CodePage, Features, Length, Model, Pitch, Repertoire, Style, Typeface};
use layout::LayoutChooser;
use pass::{Content, Pass};
use session::Session;
use std::io::{self, Write};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Direction {
    BothWays,
    /// One way only where ink runs on from band to band, and misalignment would show.
    OneWayWhereJoined,
    OneWay,
}

#[derive(Clone, Debug)]
pub struct Preferences {
    /// Off, only CR, LF, FF, spaces, `ESC J` and whole bands of graphics place the ink.
    pub optimise: bool,
    pub direction: Direction,
    /// `None` is the draft font.
    pub typeface: Option<Typeface>,
    pub code_pages: Vec<&'static CodePage>,
    pub cut_sheet: bool,
}

/// Commands to send as they are, with the head at its first column: the self-test's way to try
/// what the optimiser would avoid.
pub struct Probe {
    pub y: Length,
    pub commands: Vec<Command>,
}

pub struct Planner {
    session: Session,
    repertoire: Repertoire,
    charset: Charset,
    layouts: LayoutChooser,
}

impl Planner {
    pub fn new(model: &Model, preferences: &Preferences) -> Self {
        let mut model = *model;
        if !preferences.optimise {
            model.features -= Features::ABSOLUTE_MOVE
                | Features::RELATIVE_MOVE
                | Features::TAB_LIST
                | Features::TAB_INCREMENT
                | Features::VERTICAL_TABS
                | Features::LEFT_MARGIN
                | Features::MASTER_SELECT
                | Features::ESCP2;
        }
        Self {
            session: Session::new(&model, preferences),
            repertoire: Repertoire::new(&model, &preferences.code_pages),
            charset: Charset::default(),
            layouts: LayoutChooser::default(),
        }
    }

    /// Sends one form, and leaves the paper at the top of the next. Once `stop` says so, the
    /// rest of the form stays blank.
    pub fn page(
        &mut self,
        page: &Page,
        probes: &[Probe],
        out: &mut dyn Write,
        stop: &dyn Fn() -> bool,
    ) -> io::Result<()> {
        let session = &mut self.session;
        let passes =
            pass::passes(page, probes, &session.model, &session.preferences, &self.repertoire);
        let lines: Vec<&[Pass]> = passes.chunk_by(|a, b| a.y == b.y).collect();
        let pitch = pass::usual_pitch(&passes)
            .or(session.style.map(|style| style.pitch))
            .unwrap_or(Pitch::Pica);
        session.begin_page(page.length, pass::first_style(&passes).unwrap_or(Style::at(pitch)));

        let feeds = session.plan_feeds(&lines.iter().map(|line| line[0].y).collect::<Vec<_>>());
        let layouts = self.layouts.choose(&session.model, &session.layout, pitch, &lines);
        self.charset
            .expect(pass::characters(&passes).filter(|&c| self.repertoire.fixed_code(c).is_none()));
        for ((line, feed), layout) in lines.iter().zip(feeds).zip(layouts) {
            if stop() {
                break;
            }
            self.session.feed(&feed);
            self.session.adopt(layout);
            line.iter().for_each(|pass| self.print(pass));
            self.session.drain(out)?;
        }
        self.session.end_page(page.length);
        self.session.drain(out)
    }

    /// Leaves the printer reset, with the last form's length in force.
    pub fn finish(mut self, out: &mut dyn Write) -> io::Result<()> {
        self.session.end_job();
        self.session.drain(out)
    }

    fn print(&mut self, pass: &Pass) {
        let session = &mut self.session;
        session.set_one_way(match (session.preferences.direction, &pass.content) {
            (Direction::OneWayWhereJoined, Content::Image(image)) => image.joined,
            (direction, _) => direction == Direction::OneWay,
        });
        match &pass.content {
            Content::Text(words) => {
                for word in words {
                    session.approach_text(word.x, word.style);
                    for command in self.charset.spell(&word.text, &session.model, &self.repertoire)
                    {
                        session.send(&command);
                    }
                    session.x = Some(word.end());
                }
            }
            Content::Image(image) => session.print_image(image),
            Content::Probe(commands) => {
                session.set_style(Style::default());
                session.send(&Command::Do(Action::CarriageReturn));
                commands.iter().for_each(|command| session.send(command));
                session.layout.stops = stops::Stops::Unknown;
                self.charset.forget();
            }
        }
        // After a pass the head is the printer's to park; the next starts from a known point.
        session.x = None;
    }
}
