//! Lines into pages: wrapping, columns, labels and the page header.

use super::breaks::wrapped;
use super::choices::TextLayout;
use super::grid::{GUTTER, HEADER_LINES, TextGrid};
use super::ink::TextInk;
use super::label::{self, FittedLabel};
use super::moving;
use super::setter::{Arrangement, LinePlace, TextSetter};
use super::shift::move_into_place;
use super::survey::WidthSurvey;
use crate::layout::PageSink;
use crate::page::{Page, Tail};
use crate::printer::{Length, Target};
use crate::read::text::Speller;
use crate::read::text::cells::{Cell, Emphasis, PrintedBy, text_of};
use crate::read::text::lines::TextEvent;
use crate::report::{Finding, Findings, Result, Stop, quoted};
use kurbo::Affine;

/// No label holds so many, so more need not be kept.
const MOST_LABEL_LINES: usize = 600;

#[derive(Clone)]
pub struct Paginator<'a> {
    target: &'a Target,
    layout: &'a TextLayout,
    grid: TextGrid,
    /// Whether a line may go on to the next form, with no form feed before it.
    may_spill: bool,
    title: Option<Vec<Cell>>,
    setter: TextSetter<'a>,
    ink: TextInk,
    /// What this page says, column after column.
    text: String,
    /// What has been found on this page, and of a line that has no page yet.
    findings: Findings,
    doubts: Findings,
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
    /// The file's lines so far, and those since its last page began.
    lines_read: u64,
    lines_of_page: usize,
    /// Blank ones after a full form. They are dropped if their page ends with them.
    spare_lines: usize,
    /// Those of the label in hand.
    label: Vec<Vec<Cell>>,
    labels_set: u64,
}

impl<'a> Paginator<'a> {
    pub fn new(
        target: &'a Target,
        layout: &'a TextLayout,
        grid: TextGrid,
        survey: &WidthSurvey,
        setter: TextSetter<'a>,
    ) -> Self {
        let mut speller = Speller::new(setter.repertoire, Some(setter.script_glyphs));
        let is_padded =
            layout.page_lines.is_none() && survey.is_padded_to(grid.depth * layout.columns);
        Self {
            target,
            layout,
            grid,
            may_spill: !layout.is_on_form || target.runs_on || is_padded,
            title: layout.header.as_ref().map(|title| speller.spell_all(title)),
            setter,
            ink: TextInk::default(),
            text: String::new(),
            findings: Findings::default(),
            doubts: Findings::default(),
            used: layout.labels.map_or(0, |labels| labels.used * grid.depth),
            number: 0,
            blank_pages: 0,
            deepest: 0,
            is_continuation: false,
            has_begun: false,
            column_is_fresh: true,
            lines_read: 0,
            lines_of_page: 0,
            spare_lines: 0,
            label: Vec::new(),
            labels_set: 0,
        }
    }

    /// The least and the most pages that the text can fill.
    pub fn page_bounds(&self, survey: &WidthSurvey) -> [u64; 2] {
        let depth = self.grid.depth as u64;
        let columns = self.layout.columns as u64;
        let page_lines = self.layout.page_lines.map(|lines| lines as u64);
        let ends = survey.form_feeds + page_lines.map_or(0, |lines| survey.lines / lines);
        // Any two wrapped lines hold more than one line's width.
        let most_lines = survey.lines + 2 * survey.cells / self.grid.width as u64;
        let filled = if self.drops_spare_lines() || self.layout.labels.is_some() {
            0
        } else {
            survey.lines / depth
        };
        [survey.form_feeds.max(filled) / columns, ends + most_lines / depth + 1]
    }

    pub fn take(&mut self, event: TextEvent, sink: &mut PageSink) -> Result<()> {
        match event {
            TextEvent::Doubt(finding) => {
                self.doubts.add(finding.clone());
                return Ok(());
            }
            TextEvent::Line(cells) if self.layout.labels.is_some() => {
                if self.label.len() < MOST_LABEL_LINES {
                    self.label.push(cells.into());
                }
            }
            TextEvent::Line(cells) => self.take_line(cells, sink)?,
            // Reports often open with a form feed, only to be sure of a fresh form.
            TextEvent::FormFeed if !self.has_begun && !self.target.runs_on => {}
            TextEvent::FormFeed => self.end_column(sink)?,
        }
        self.has_begun = true;
        Ok(())
    }

    /// Gives what was found after the last page that prints.
    pub fn finish(mut self, sink: &mut PageSink) -> Result<Findings> {
        self.set_label();
        self.findings.extend(std::mem::take(&mut self.doubts));
        if !self.target.runs_on || self.deepest > 0 {
            self.end_page(Tail::Kept, sink)?;
        }
        Ok(self.findings)
    }

    fn is_full(&self) -> bool {
        self.used >= self.grid.depth * self.layout.columns
    }

    fn drops_spare_lines(&self) -> bool {
        (self.layout.is_on_form || self.layout.page_lines.is_some()) && !self.target.runs_on
    }

    fn take_line(&mut self, cells: &[Cell], sink: &mut PageSink) -> Result<()> {
        if self.layout.page_lines == Some(self.lines_of_page) {
            let doubts = std::mem::take(&mut self.doubts);
            self.end_column(sink)?;
            self.doubts = doubts;
        }
        self.lines_read += 1;
        self.lines_of_page += 1;
        if cells.is_empty() && self.is_full() && self.drops_spare_lines() {
            self.spare_lines += 1;
            return Ok(());
        }
        for _ in 0..std::mem::take(&mut self.spare_lines) {
            self.make_room(sink)?;
            self.add_row(&[], Arrangement::Columns);
        }
        self.doubts.extend(self.if_too_long(cells.len()));
        let flow = Arrangement::of(cells);
        let width = if self.layout.wrap { self.grid.width } else { usize::MAX };
        for row in wrapped(cells, width) {
            self.make_room(sink)?;
            self.findings.extend(std::mem::take(&mut self.doubts));
            self.add_row(cut(row, self.grid.width), flow);
        }
        Ok(())
    }

    fn if_too_long(&self, length: usize) -> Option<Finding> {
        let TextGrid { width, usual_width, .. } = self.grid;
        let (room, cause, cure) = if self.layout.is_on_form && length > usual_width {
            let cause = "a line is too long for the form, and would wrap or change the pitch";
            (usual_width, cause, "shorten it, or give a cpi that holds it")
        } else if !self.layout.wrap && length > width {
            (width, "the end of a line would be cut off", "allow wrap, or choose a higher cpi")
        } else {
            return None;
        };
        let example = format!("line {} has {length} characters, and {room} fit", self.lines_read);
        Some(Finding::stop(Stop::Cut, cause, cure).such_as(example))
    }

    fn make_room(&mut self, sink: &mut PageSink) -> Result<()> {
        if !self.is_full() {
            return Ok(());
        }
        if !self.may_spill {
            let cause = format!(
                "it has more than the form's {} lines, and would spill onto the next form",
                self.used
            );
            let cure = format!(
                "shorten it or raise lpi; or, if each {0} lines are a page, give PageLines={0}",
                self.used
            );
            self.findings.add(
                Finding::stop(Stop::Cut, cause, cure).such_as(format!("line {}", self.lines_read)),
            );
        }
        self.end_page(Tail::Continues, sink)
    }

    /// A form feed straight after another leaves a column blank; one after a full column does not.
    fn end_column(&mut self, sink: &mut PageSink) -> Result<()> {
        self.set_label();
        self.findings.extend(std::mem::take(&mut self.doubts));
        let depth = self.grid.depth;
        self.used = if self.column_is_fresh {
            self.used + depth
        } else {
            self.used.next_multiple_of(depth)
        };
        self.column_is_fresh = true;
        self.lines_of_page = 0;
        self.spare_lines = 0;
        if self.is_full() { self.end_page(Tail::FormFeed, sink) } else { Ok(()) }
    }

    fn add_row(&mut self, cells: &[Cell], flow: Arrangement) {
        let TextGrid { depth, width, .. } = self.grid;
        let header = if self.title.is_some() && !self.is_continuation { HEADER_LINES } else { 0 };
        let line = header + self.used % depth;
        self.deepest = self.deepest.max(line + 1);
        self.set(cells, flow, self.slot(self.used / depth, line, width));
        self.used += 1;
    }

    fn set(&mut self, cells: &[Cell], flow: Arrangement, slot: LinePlace) {
        self.setter.set(cells, flow, slot, &mut self.ink);
        self.text += &text_of(cells);
        self.text.push('\n');
        self.column_is_fresh = false;
    }

    fn set_label(&mut self) {
        let lines = std::mem::take(&mut self.label);
        let Some(first) = lines.first() else { return };
        self.labels_set += 1;
        let example = format!("label {}, {}", self.labels_set, quoted(&text_of(first)));
        let TextGrid { style, width, depth, .. } = self.grid;
        let fitted = label::fit(&lines, &self.grid, &self.target.model, self.layout)
            .unwrap_or_else(|| {
                let cause = "a label's text does not fit it, even in the smallest type";
                let cure = "shorten it, put more on a line with LabelText, or use larger labels";
                self.findings.add(Finding::stop(Stop::Cut, cause, cure).such_as(&example));
                let mut rows = label::rows_of(&lines, width);
                rows.truncate(depth);
                FittedLabel { style, width, spacing: None, rows }
            });
        if fitted.style != style || fitted.spacing.is_some() {
            self.findings.add(
                Finding::note("a label is set closer or smaller, to fit", "").such_as(example),
            );
        }
        let column = self.used / depth;
        for (line, (cells, flow)) in fitted.rows.into_iter().enumerate() {
            let usual = self.slot(column, line, fitted.width);
            let y = fitted.spacing.map_or(usual.y, |spacing| spacing * line as i32);
            self.set(cells, flow, LinePlace { y, style: fitted.style, ..usual });
        }
        self.used += depth;
    }

    fn slot(&self, column: usize, line: usize, cells: usize) -> LinePlace {
        let y = Length::from_inches(line as f64 / self.layout.lpi);
        let y = y.round_to(self.target.model.finest_feed());
        LinePlace { x: self.grid.column_step * column as i32, y, style: self.grid.style, cells }
    }

    fn add_header(&mut self) {
        let Some(title) = &self.title else { return };
        let width = (self.grid.width + GUTTER) * self.layout.columns - GUTTER;
        let number = format!("  Page {}", self.number);
        let room = width.saturating_sub(number.len());
        let mut cells = cut(title, room).to_vec();
        cells.resize(room, Cell::BLANK);
        cells.extend(number.chars().take(width).map(Cell::plain));
        for cell in &mut cells {
            cell.emphasis = Emphasis { bold: true, ..cell.emphasis };
        }
        self.setter.set(&cells, Arrangement::Columns, self.slot(0, 0, width), &mut self.ink);
    }

    fn hand_on(&mut self, length: Length, tail: Tail, sink: &mut PageSink) -> Result<()> {
        let page = std::mem::take(&mut self.ink).into_page(length, &self.target.model);
        let text = std::mem::take(&mut self.text);
        sink(Page { text, tail, ..page }, Vec::from_iter(std::mem::take(&mut self.findings)))
    }

    /// A page that is just as long as its lines. Margins and the header go only before the first.
    fn end_stretch(&mut self, tail: Tail, sink: &mut PageSink) -> Result<()> {
        let is_first = !std::mem::replace(&mut self.is_continuation, tail == Tail::Continues);
        let lines = std::mem::take(&mut self.deepest);
        let mut top = Length::ZERO;
        if is_first && lines > 0 {
            top = (self.grid.top + self.target.paper.offset_y).max(Length::ZERO);
            self.number += 1;
            self.add_header();
        }
        if !self.ink.is_empty() {
            self.shift(Some(top));
        }
        self.hand_on(top + Length::from_inches(lines as f64 / self.layout.lpi), tail, sink)
    }

    fn end_page(&mut self, tail: Tail, sink: &mut PageSink) -> Result<()> {
        self.used = 0;
        if self.target.runs_on {
            return self.end_stretch(tail, sink);
        }
        self.number += 1;
        let length = self.target.paper.length;
        if self.ink.is_empty() {
            self.text.clear();
            self.blank_pages += 1;
            return Ok(());
        }
        for _ in 0..std::mem::take(&mut self.blank_pages) {
            sink(Page::blank(length), Vec::new())?;
        }
        self.add_header();
        self.shift(None);
        self.hand_on(length, Tail::Spare, sink)
    }

    fn shift(&mut self, fixed_top: Option<Length>) {
        let Target { model, paper, .. } = self.target;
        let has_moves = !self.layout.moves.is_empty();
        if has_moves {
            let left = paper.side_margin(model) + self.grid.left;
            let top = paper.top_margin() + self.grid.top;
            let moves =
                self.layout.moves.on_page(Affine::translate((left.in_points(), top.in_points())));
            self.findings.extend(moving::apply(&moves, &mut self.ink, model));
        }
        let Some(advice) = move_into_place(&mut self.ink, &self.grid, self.target, fixed_top)
        else {
            return;
        };
        let cause = if has_moves {
            "the form's moves or the offsets would push text off the form"
        } else {
            "OffsetX or OffsetY would push text off the form, and is applied only in part"
        };
        let finding = Finding::stop(Stop::Cut, cause, "").such_as(format!("it would be {advice}"));
        self.findings.add(if self.layout.is_on_form { finding } else { finding.into_note() });
    }
}

/// The first `width` cells, less any half of a wide character.
fn cut(cells: &[Cell], width: usize) -> &[Cell] {
    let parts_one = cells.get(width).is_some_and(|cell| cell.source == PrintedBy::Tail);
    &cells[..cells.len().min(width - usize::from(parts_one))]
}
