//! Flows the test page's samples over as many forms as they take, which on most paper is one.

use crate::language::Command;
use crate::page::{Page, Plane, Run};
use crate::plan::Probe;
use crate::printer::{Bitmap, Glyph, Length, Model, Paper, Pitch, Style};

pub const LINE: Length = Length::step(6);
const LEAST_COLUMNS: usize = 35;
/// On a line this long, a sample's name and cure stand beside it.
const FULL_LINE: usize = 80;
/// Where the model, the sample and the cure begin on a full line, and the first two on a short one.
const WIDE_COLUMNS: [usize; 3] = [24, 40, 56];
const NARROW_COLUMNS: [usize; 2] = [3, 19];

pub struct Sheets<'a> {
    pub model: &'a Model,
    pub paper: &'a Paper,
    pub columns: usize,
    pub y: Length,
    forms: Vec<(Page, Vec<Probe>)>,
    page: Page,
    probes: Vec<Probe>,
    samples: usize,
}

/// Where one sample goes.
#[derive(Clone, Copy)]
pub struct Place {
    pub y: Length,
    /// The first column of what it should look like, and of the sample itself.
    pub wanted: usize,
    pub tried: usize,
}

pub fn at_column(column: usize) -> Length {
    Pitch::Pica.width() * column as i32
}

impl<'a> Sheets<'a> {
    /// `None` if the paper is too small.
    pub fn new(model: &'a Model, paper: &'a Paper) -> Option<Self> {
        let columns = paper.printable_width(model).steps(Pitch::Pica.width()).max(0) as usize;
        if columns < LEAST_COLUMNS || paper.printable_length() < Length::inches(1) {
            return None;
        }
        Some(Self {
            model,
            paper,
            columns,
            y: Length::ZERO,
            forms: Vec::new(),
            page: Page::blank(paper.length),
            probes: Vec::new(),
            samples: 0,
        })
    }

    pub fn finish(mut self) -> Vec<(Page, Vec<Probe>)> {
        self.next_form();
        self.forms
    }

    fn next_form(&mut self) {
        let page = std::mem::replace(&mut self.page, Page::blank(self.paper.length));
        self.forms.push((page, std::mem::take(&mut self.probes)));
        self.y = Length::ZERO;
    }

    /// Goes on to the next form unless `height` fits on this one.
    pub fn make_room(&mut self, height: Length) {
        if self.y + height > self.paper.printable_length() {
            self.next_form();
        }
    }

    /// The top of a strip of `lines`.
    pub fn claim(&mut self, lines: i32) -> Length {
        self.make_room(LINE * lines);
        self.y += LINE * lines;
        self.y - LINE * lines
    }

    pub fn write_in(&mut self, x: Length, y: Length, style: Style, text: &str) {
        let room = (at_column(self.columns) - x).steps(style.advance()).max(0) as usize;
        self.page.runs.push(Run { x, y, style, text: text.chars().take(room).collect() });
    }

    pub fn write(&mut self, column: usize, y: Length, text: &str) {
        self.write_in(at_column(column), y, Style::default(), text);
    }

    pub fn line(&mut self, text: &str) {
        let y = self.claim(1);
        self.write(0, y, text);
    }

    pub fn paragraph(&mut self, text: &str) {
        let mut line = String::new();
        for word in text.split(' ') {
            if line.len() + word.len() > self.columns.min(FULL_LINE) {
                self.line(&std::mem::take(&mut line));
            }
            line = format!("{line}{word} ");
        }
        self.line(&line);
    }

    /// The next sample's number and its name.
    pub fn numbered(&mut self, name: &str) -> String {
        self.samples += 1;
        format!("{:>2}. {name}", self.samples)
    }

    pub fn headings(&mut self) {
        let y = self.claim(1);
        let headings = ["SHOULD BE", "PRINTS AS", "IF THEY DIFFER, SET"];
        let columns = if self.columns >= FULL_LINE { &WIDE_COLUMNS[..] } else { &NARROW_COLUMNS };
        for (&column, heading) in columns.iter().zip(headings) {
            self.write(column, y, heading);
        }
    }

    /// Numbers and names a sample of so many `lines`, and says what to set if it is wrong.
    pub fn sample(&mut self, name: &str, lines: i32, cure: &str) -> Place {
        let name = self.numbered(name);
        if self.columns >= FULL_LINE {
            let y = self.claim(lines);
            let [wanted, tried, advice] = WIDE_COLUMNS;
            self.write(0, y, &name);
            self.write(advice, y, cure);
            return Place { y, wanted, tried };
        }
        let y = self.claim(lines + 2);
        let [wanted, tried] = NARROW_COLUMNS;
        self.write(0, y, &name);
        self.write(wanted, y + LINE * (lines + 1), &format!("Else: {cure}"));
        Place { y: y + LINE, wanted, tried }
    }

    /// Sends `commands` from the first column. They move the paper by `feeds`.
    pub fn probe(&mut self, y: Length, commands: Vec<Command>, feeds: Length) {
        self.probes.push(Probe { y, commands, feeds });
    }

    /// Adds dots wherever `inked` says, given a column and a row of a box whose corner is at `x`, `y`.
    pub fn draw(
        &mut self,
        (x, y): (Length, Length),
        dpi: i32,
        (width, height): (Length, Length),
        inked: impl Fn(usize, usize) -> bool,
    ) {
        let column_step = Length::step(dpi);
        let row_step = self.model.head.pin_pitch();
        let left = x.steps(column_step) as usize;
        let columns = width.steps(column_step) as usize;
        let mut dots = Bitmap::new(left + columns, height.steps(row_step) as usize);
        for row in 0..dots.height() {
            for column in (0..columns).filter(|&column| inked(column, row)) {
                dots.set(left + column, row);
            }
        }
        self.page.planes.push(Plane::new(y, column_step, row_step, dots));
    }

    /// What `text` should look like in `style`, as dots.
    pub fn draw_text(&mut self, place: Place, style: Style, text: &str) {
        let head = self.model.head;
        let step = Length::step(120);
        let mut dots = Bitmap::new(
            (style.advance() * text.len() as i32).steps(step) as usize,
            head.pins() as usize,
        );
        for (index, glyph) in (0..).zip(text.chars().map(|character| Glyph::find(character, head)))
        {
            for (x, pin) in glyph.iter().flat_map(|glyph| glyph.strikes(style.width(), style, head))
            {
                dots.set((style.advance() * index + x).nearest_steps(step) as usize, pin);
            }
        }
        let size = (step * dots.width() as i32, head.pin_pitch() * head.pins());
        self.draw((at_column(place.wanted), place.y), 120, size, |column, row| {
            dots.get(column, row)
        });
    }
}
