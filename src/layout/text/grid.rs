//! The cells that a text is set in: their pitch, and how many a page has across and down.

use super::choices::TextLayout;
use super::survey::WidthSurvey;
use crate::printer::{Length, Model, Style, Target};
use crate::report::{Error, Finding, Result, Stop};

/// Blank cells between newspaper columns.
pub const GUTTER: usize = 2;
/// Of backing paper, to the next label on the right and below.
const BETWEEN_LABELS: Length = Length::fraction(1, 10);
pub const LINE_HEIGHT: Length = Length::step(8);
/// The header and the blank line under it.
pub const HEADER_LINES: usize = 2;

#[derive(Clone, Copy)]
pub struct TextGrid {
    pub style: Style,
    /// From the head's first column and row.
    pub left: Length,
    pub top: Length,
    /// Cells in a line of one column.
    pub width: usize,
    /// The same at the pitch that was asked for, or else the usual one.
    pub usual_width: usize,
    /// From one column to the next.
    pub column_step: Length,
    /// Lines in a column.
    pub depth: usize,
    /// The width and height that a label may print on.
    pub label: Option<(Length, Length)>,
}

impl TextLayout {
    /// How many lines stand in a column of this length.
    pub fn lines_in(&self, length: Length) -> usize {
        // Lines set closer than their height need room for the last one's feet.
        let overhang = (LINE_HEIGHT.in_inches() - 1.0 / self.lpi).max(0.0);
        ((length.in_inches() - overhang) * self.lpi + 1e-4) as usize
    }
}

fn cpi_of(style: Style) -> f64 {
    1.0 / style.advance().in_inches()
}

fn nearest_style(model: &Model, cpi: f64) -> Style {
    let styles = [false, true]
        .into_iter()
        .flat_map(|wide| model.pitches().map(move |pitch| Style { wide, ..Style::at(pitch) }));
    styles
        .min_by(|&a, &b| (cpi_of(a) - cpi).abs().total_cmp(&(cpi_of(b) - cpi).abs()))
        .unwrap_or_default()
}

impl TextGrid {
    pub fn new(target: &Target, layout: &TextLayout, survey: &WidthSurvey) -> Result<Self> {
        let Target { model, paper, .. } = target;
        let inset = |margin: Length, unprintable: Length| (margin - unprintable).max(Length::ZERO);
        let [left, right, top, bottom] = layout.margins;
        let [left, right] = [left, right].map(|margin| inset(margin, paper.side_margin(model)));
        let [top, bottom] = [top, bottom].map(|margin| inset(margin, paper.top_margin()));
        let across = paper.printable_width(model) - left - right;
        let label_pitch = layout.labels.map(|labels| labels.pitch_in(across));
        let label_width = label_pitch.map(|pitch| {
            let last = across - pitch * (layout.columns as i32 - 1);
            let gap = if layout.columns > 1 { BETWEEN_LABELS } else { Length::ZERO };
            last.min(pitch - gap)
        });
        let cells = |style: Style| {
            let cells_in = |width: Length| width.steps(style.advance()).max(0) as usize;
            let in_column = ((cells_in(across) + GUTTER) / layout.columns).saturating_sub(GUTTER);
            label_width.map_or(in_column, cells_in)
        };
        let usual = layout.cpi.map_or(model.plain_style(), |cpi| nearest_style(model, cpi));
        let styles = || model.pitches().map(Style::at);
        let most = styles().map(cells).max().unwrap_or(0);
        let needed = match layout.labels {
            _ if layout.cpi.is_some() => None,
            Some(_) => Some(survey.longest_line().min(most)),
            None => survey.report_width(cells(usual), most),
        };
        let style = needed
            .and_then(|needed| styles().find(|&style| cells(style) >= needed))
            .unwrap_or(usual);
        let bottom = if layout.labels.is_some() { bottom.max(BETWEEN_LABELS) } else { bottom };
        let height = paper.printable_length() - top - bottom;
        let header = if layout.header.is_some() { HEADER_LINES } else { 0 };
        let depth = layout.lines_in(height).saturating_sub(header);
        let width = cells(style);
        if width == 0 || depth == 0 {
            return Err(Error::Usage("the margins, columns and header leave no room for text; reduce them or choose a larger PageSize".into()));
        }
        let column_step = match label_pitch {
            Some(pitch) => pitch.round_to(model.gap_step(false)),
            None => style.advance() * (width + GUTTER) as i32,
        };
        let label = label_width.map(|width| (width, height));
        Ok(Self { style, left, top, width, usual_width: cells(usual), column_step, depth, label })
    }

    /// If the printer lacks the pitch that was asked for. On a form, columns then miss their boxes.
    pub fn pitch_finding(&self, model: &Model, layout: &TextLayout) -> Option<Finding> {
        let asked = layout.cpi.filter(|asked| (cpi_of(self.style) - asked).abs() > 0.2)?;
        let cause = format!(
            "the {} has no {asked} cpi font and uses {:.1} cpi",
            model.name,
            cpi_of(self.style)
        );
        Some(if layout.is_on_form {
            Finding::stop(Stop::Options, cause, "give a cpi that it has")
        } else {
            Finding::note(cause, "")
        })
    }
}
