//! Lines into pages: pitch, margins, wrapping, columns and the page header.

use super::breaks::break_line;
use super::choices::TextLayout;
use super::ink::Ink;
use super::setter::{Flow, Setter, Slot};
use super::survey::Survey;
use crate::layout::PageSink;
use crate::page::{Page, Tail};
use crate::printer::Target;
use crate::printer::{Length, Model, Style, how_to_reach};
use crate::read::text::Speller;
use crate::read::text::cells::{Cell, Emphasis, Source, characters};
use crate::read::text::lines::Event;
use crate::report::{Error, Finding, Findings, Result, Stop};
use kurbo::{Rect, Vec2};

/// Blank cells between newspaper columns.
const GUTTER: usize = 2;
/// Of backing paper, to the next label on the right and below.
const BETWEEN_LABELS: Length = Length::fraction(1, 10);
const LINE_HEIGHT: Length = Length::step(8);
/// The header and the blank line under it.
const HEADER_LINES: usize = 2;

#[derive(Clone)]
pub struct Paginator<'a> {
    target: &'a Target,
    layout: &'a TextLayout,
    style: Style,
    left: Length,
    top: Length,
    /// Cells in a line of one column.
    width: usize,
    /// From one column to the next.
    column_step: Length,
    /// Lines in a column.
    depth: usize,
    title: Option<Vec<Cell>>,
    setter: Setter<'a>,
    ink: Ink,
    /// Lines used on this page, counted down one column and on into the next.
    used: usize,
    /// Pages ended so far, and how many of the last were blank and are held back.
    number: u64,
    blank_pages: u64,
    /// Lines from the top of this page to the foot of its longest column.
    deepest: usize,
    /// Whether this page is more of the last, which only filled up.
    is_continuation: bool,
    has_begun: bool,
    column_is_fresh: bool,
    /// What has been found on this page.
    findings: Findings,
    /// What this page says, column after column.
    text: String,
}

fn requested_style(model: &Model, cpi: f64) -> Style {
    let cpi_of = |style: &Style| 1.0 / style.advance().in_inches();
    let styles = [false, true]
        .into_iter()
        .flat_map(|wide| model.pitches().map(move |pitch| Style { wide, ..Style::at(pitch) }));
    let style = styles
        .min_by(|a, b| (cpi_of(a) - cpi).abs().total_cmp(&(cpi_of(b) - cpi).abs()))
        .unwrap_or_default();
    style
}

impl TextLayout {
    /// How many lines stand in a column of this length.
    pub fn lines_in(&self, length: Length) -> usize {
        // Lines set closer than their height need room for the last one's feet.
        let overhang = (LINE_HEIGHT.in_inches() - 1.0 / self.lpi).max(0.0);
        ((length.in_inches() - overhang) * self.lpi + 1e-4) as usize
    }
}

impl<'a> Paginator<'a> {
    pub fn new(
        target: &'a Target,
        layout: &'a TextLayout,
        survey: &Survey,
        setter: Setter<'a>,
    ) -> Result<Self> {
        let model = &target.model;
        let paper = &target.paper;
        let inset = |margin: Length, unprintable: Length| (margin - unprintable).max(Length::ZERO);
        let [left, right, top, bottom] = layout.margins;
        let [left, right] = [left, right].map(|margin| inset(margin, paper.side_margin(model)));
        let [top, bottom] = [top, bottom].map(|margin| inset(margin, paper.top_margin()));

        let across = paper.printable_width(model) - left - right;
        let label_pitch = layout.labels.map(|labels| labels.pitch_in(across));
        let cells = |style: Style| {
            if let Some(pitch) = label_pitch {
                let last = across - pitch * (layout.columns as i32 - 1);
                let gap = if layout.columns > 1 { BETWEEN_LABELS } else { Length::ZERO };
                return last.min(pitch - gap).steps(style.advance()).max(0) as usize;
            }
            ((across.steps(style.advance()).max(0) as usize + GUTTER) / layout.columns)
                .saturating_sub(GUTTER)
        };
        let style = layout.cpi.map(|cpi| requested_style(model, cpi)).unwrap_or_else(|| {
            let styles = || model.pitches().map(Style::at);
            let most = styles().map(cells).max().unwrap_or(0);
            let needed = match layout.labels {
                Some(_) => Some(survey.longest_line().min(most)),
                None => survey.report_width(cells(model.plain_style()), most),
            };
            styles().find(|&style| Some(cells(style)) >= needed).unwrap_or(model.plain_style())
        });
        let bottom = if layout.labels.is_some() { bottom.max(BETWEEN_LABELS) } else { bottom };
        let lines = layout.lines_in(paper.printable_length() - top - bottom);
        let depth = lines.saturating_sub(if layout.header.is_some() { HEADER_LINES } else { 0 });
        if cells(style) == 0 || depth == 0 {
            return Err(Error::Usage("the margins, columns and header leave no room for text; reduce them or choose a larger PageSize".into()));
        }
        let mut speller = Speller::new(setter.repertoire, Some(setter.script_glyphs));
        let title = layout.header.as_ref().map(|title| speller.spell_all(title));
        Ok(Self {
            target,
            layout,
            style,
            left,
            top,
            width: cells(style),
            column_step: label_pitch
                .map_or(style.advance() * (cells(style) + GUTTER) as i32, |pitch| {
                    pitch.round_to(model.gap_step(false))
                }),
            depth,
            title,
            setter,
            ink: Ink::default(),
            used: layout.labels.map_or(0, |labels| labels.used * depth),
            number: 0,
            blank_pages: 0,
            deepest: 0,
            is_continuation: false,
            has_begun: false,
            column_is_fresh: true,
            findings: Findings::default(),
            text: String::new(),
        })
    }

    /// The least and the most pages that the text can fill.
    pub fn page_bounds(&self, survey: &Survey) -> [u64; 2] {
        let depth = self.depth as u64;
        let columns = self.layout.columns as u64;
        // Any two wrapped lines hold more than one line's width.
        let most_lines = survey.lines + 2 * survey.cells / self.width as u64;
        [
            survey.form_feeds.max(survey.lines / depth) / columns,
            survey.form_feeds + most_lines / depth + 1,
        ]
    }

    pub fn take(&mut self, event: Event, sink: &mut PageSink) -> Result<()> {
        let has_begun = std::mem::replace(&mut self.has_begun, true);
        match event {
            // Reports often open with a form feed, only to be sure of a fresh form.
            Event::FormFeed if !has_begun && !self.target.runs_on => Ok(()),
            Event::FormFeed => self.end_column(sink),
            Event::Doubt(finding) => {
                self.findings.add(finding.clone());
                Ok(())
            }
            Event::Line(mut cells) => {
                let flow = Flow::of(cells);
                while cells.len() > self.width && self.layout.wrap {
                    let (line, rest) = break_line(cells, self.width);
                    self.add_line(line, flow, sink)?;
                    cells = rest;
                }
                if cells.len() > self.width {
                    self.findings.add(Finding::stop(
                        Stop::Cut,
                        format!("a line is cut at column {}", self.width),
                        "allow wrap, or choose a higher cpi",
                    ));
                }
                self.add_line(cut(cells, self.width), flow, sink)
            }
        }
    }

    /// A form feed straight after another leaves a column blank; one after a full column does not.
    fn end_column(&mut self, sink: &mut PageSink) -> Result<()> {
        self.used = if self.column_is_fresh {
            self.used + self.depth
        } else {
            self.used.next_multiple_of(self.depth)
        };
        self.column_is_fresh = true;
        if self.used >= self.depth * self.layout.columns {
            self.end_page(Tail::FormFeed, sink)
        } else {
            Ok(())
        }
    }

    fn add_line(&mut self, cells: &[Cell], flow: Flow, sink: &mut PageSink) -> Result<()> {
        let is_column_full = !self.column_is_fresh && self.used.is_multiple_of(self.depth);
        if self.layout.labels.is_some() && is_column_full {
            self.findings.add(Finding::stop(
                Stop::Cut,
                "a label has too many lines",
                "shorten it, or raise lpi or cpi",
            ));
            return Ok(());
        }
        if self.used >= self.depth * self.layout.columns {
            self.end_page(Tail::Continues, sink)?;
        }
        let header = if self.title.is_some() && !self.is_continuation { HEADER_LINES } else { 0 };
        self.deepest = self.deepest.max(header + self.used % self.depth + 1);
        let slot = self.slot(self.used / self.depth, header + self.used % self.depth, self.width);
        self.setter.set(cells, flow, slot, &mut self.ink);
        self.text.extend(characters(cells).flat_map(|character| character[0].cluster()));
        self.text.push('\n');
        self.used += 1;
        self.column_is_fresh = false;
        Ok(())
    }

    fn slot(&self, column: usize, line: usize, cells: usize) -> Slot {
        let y = Length::from_inches(line as f64 / self.layout.lpi);
        let y = y.round_to(self.target.model.finest_feed());
        Slot { x: self.column_step * column as i32, y, style: self.style, cells }
    }

    fn add_header(&mut self) {
        let Some(title) = &self.title else { return };
        let width = (self.width + GUTTER) * self.layout.columns - GUTTER;
        let number = format!("  Page {}", self.number);
        let room = width.saturating_sub(number.len());
        let mut cells = cut(title, room).to_vec();
        cells.resize(room, Cell::BLANK);
        cells.extend(number.chars().take(width).map(Cell::plain));
        cells.iter_mut().for_each(|cell| cell.emphasis = Emphasis { bold: true, ..cell.emphasis });
        self.setter.set(&cells, Flow::Columns, self.slot(0, 0, width), &mut self.ink);
    }

    fn take_page(&mut self, length: Length) -> Page {
        let text = std::mem::take(&mut self.text);
        Page { text, ..std::mem::take(&mut self.ink).into_page(length, &self.target.model) }
    }

    pub fn finish(&mut self, sink: &mut PageSink) -> Result<Vec<Finding>> {
        if !self.target.runs_on || self.deepest > 0 {
            self.end_page(Tail::Kept, sink)?;
        }
        Ok(Vec::from_iter(std::mem::take(&mut self.findings)))
    }

    /// A page that is just as long as its lines. Margins and the header go only before the first.
    fn end_stretch(&mut self, tail: Tail, sink: &mut PageSink) -> Result<()> {
        let is_first = !std::mem::replace(&mut self.is_continuation, tail == Tail::Continues);
        let lines = std::mem::take(&mut self.deepest);
        let top = if is_first && lines > 0 {
            (self.top + self.target.paper.offset_y).max(Length::ZERO)
        } else {
            Length::ZERO
        };
        if is_first && lines > 0 {
            self.number += 1;
            self.add_header();
        }
        if !self.ink.is_empty() {
            self.move_into_place(Some(top));
        }
        let length = top + Length::from_inches(lines as f64 / self.layout.lpi);
        sink(
            Page { tail, ..self.take_page(length) },
            Vec::from_iter(std::mem::take(&mut self.findings)),
        )
    }

    fn end_page(&mut self, tail: Tail, sink: &mut PageSink) -> Result<()> {
        self.used = 0;
        if self.target.runs_on {
            return self.end_stretch(tail, sink);
        }
        self.number += 1;
        let length = self.target.paper.length;
        if self.ink.is_empty() {
            self.blank_pages += 1;
            return Ok(());
        }
        for _ in 0..std::mem::take(&mut self.blank_pages) {
            sink(Page::blank(length), Vec::new())?;
        }
        self.add_header();
        self.move_into_place(None);
        sink(self.take_page(length), Vec::from_iter(std::mem::take(&mut self.findings)))
    }

    /// Adds the margins and offsets, but never so much that ink would leave the form.
    fn move_into_place(&mut self, fixed_top: Option<Length>) {
        let model = &self.target.model;
        let paper = &self.target.paper;
        let column_step = model.gap_step(false);
        let feed_step = model.finest_feed();
        let mut left = paper.width;
        let mut right = Length::ZERO;
        let mut top = paper.length;
        let mut bottom = Length::ZERO;
        for (across, y) in self.ink.places() {
            left = left.min(across.start);
            right = right.max(across.end);
            top = top.min(y);
            bottom = bottom.max(y);
        }

        let mut lost = Vec2::ZERO;
        let Vec2 { x: lost_across, y: lost_down } = &mut lost;
        let shift = |wanted: Length, least: Length, most: Length, step: Length, lost: &mut f64| {
            let allowed = wanted.round_to(step).min(most.floor_to(step)).max(least);
            if (allowed - wanted).abs() > step && (allowed - wanted).abs().in_points() > lost.abs()
            {
                *lost = (wanted - allowed).in_points();
            }
            allowed
        };
        let across = shift(
            self.left + paper.offset_x,
            -left,
            paper.reach(model) - right,
            column_step,
            lost_across,
        );
        let down = fixed_top.map(|top| top.round_to(feed_step)).unwrap_or_else(|| {
            shift(
                self.top + paper.offset_y,
                -top,
                paper.printable_length() - LINE_HEIGHT + feed_step - bottom,
                feed_step,
                lost_down,
            )
        });
        self.ink.shift(across, down);
        if let Some(advice) = how_to_reach(Rect::ZERO + lost, Rect::ZERO) {
            self.findings.add(Finding::note(
                "OffsetX or OffsetY would push text off the form and was reduced",
                advice,
            ));
        }
    }
}

/// The first `width` cells, less any half of a wide character.
fn cut(cells: &[Cell], width: usize) -> &[Cell] {
    let parts_one = cells.get(width).is_some_and(|cell| cell.source == Source::Tail);
    &cells[..cells.len().min(width - usize::from(parts_one))]
}
