//! Checks that each field has its glyphs, in its place, with paper between them.

use super::fault::{Fault, Flaw, TOLERANCE};
use super::ink::PrintedDots;
use crate::page::Run;
use crate::printer::Head;
use crate::scene::{Field, Heading, Letter, Scene, Stack, fields_towards, is_figure};
use kurbo::Rect;
use std::ops::Range;

/// A field may grow by this share of its width, if there is room.
const MOST_GROWTH: f64 = 1.5;
/// It may be set this much narrower than drawn.
const LEAST_WIDTH: f64 = 0.6;
/// The points by which its baseline is tried lower than drawn.
const SINKINGS: [f64; 5] = [0.0, 1.0, -1.0, 2.0, -2.0];

/// All but `area` is with the page turned so that the field reads left to right.
pub struct DrawnField {
    field: Field,
    heading: Heading,
    pub area: Rect,
    /// As far as its ink is looked for.
    window: Range<f64>,
    /// The ink of other fields in its row, on the left and on the right, that stands apart from it.
    has_neighbours: [bool; 2],
    /// Whether the scene has other ink where it stands, from which it cannot be told.
    is_overlaid: bool,
    head: Head,
}

pub fn drawn(scene: &Scene, stamps: &[Letter], head: Head) -> Vec<DrawnField> {
    let stack = Stack::new(&scene.fills);
    let page = scene.size.to_rect().inset(head.dot_size().in_points());
    let mut all: Vec<DrawnField> = Vec::new();
    for heading in Heading::ALL {
        for field in fields_towards(heading, &scene.letters) {
            let area = heading.upright().inverse().transform_rect_bbox(field.ink);
            all.push(DrawnField {
                field,
                heading,
                area,
                window: 0.0..0.0,
                has_neighbours: [false; 2],
                is_overlaid: false,
                head,
            });
        }
    }
    let areas: Vec<Rect> = all.iter().map(|drawn| drawn.area).collect();
    let codes = scene.codes.iter().map(|code| code.area);
    let others: Vec<Rect> = stamps.iter().map(Letter::bounds).chain(codes).collect();
    for (at, drawn) in all.iter_mut().enumerate() {
        let turn = drawn.heading.upright();
        let ink = drawn.field.ink;
        let growth = MOST_GROWTH * ink.width() + TOLERANCE;
        drawn.window = ink.x0 - growth..ink.x1 + growth;
        let band = drawn.band(0.0).inflate(page.size().max_side(), -drawn.field.cap_height / 8.0);
        let on_page = turn.inverse().transform_rect_bbox(band);
        for (_, area) in
            areas.iter().enumerate().filter(|other| other.0 != at && other.1.overlaps(on_page))
        {
            drawn.keep_from(turn.transform_rect_bbox(*area));
        }
        let near = turn.inverse().transform_rect_bbox(drawn.band(0.0)).inset(TOLERANCE);
        let is_printed = |&fill: &usize| !scene.fills[fill].is_white();
        let pictures = stack
            .meeting(near)
            .into_iter()
            .filter(is_printed)
            .map(|fill| scene.fills[fill].bounds());
        drawn.is_overlaid |=
            pictures.chain(others.iter().copied()).any(|other| other.overlaps(near));
    }
    // What is cut off by the paper's edge has had a warning of its own.
    all.retain(|drawn| page.contains_rect(drawn.area));
    all
}

/// The stretches that some spans cover, where a gap of less than `least` is none.
fn joined(spans: impl Iterator<Item = Range<f64>>, least: f64) -> Vec<Range<f64>> {
    let mut spans: Vec<Range<f64>> = spans.collect();
    spans.sort_by(|a, b| a.start.total_cmp(&b.start));
    spans.dedup_by(|next, kept| {
        let goes_on = next.start - kept.end < least;
        if goes_on {
            kept.end = kept.end.max(next.end);
        }
        goes_on
    });
    spans
}

/// From the widest down.
fn gaps_between<'a>(spans: impl Iterator<Item = &'a Range<f64>> + Clone) -> Vec<f64> {
    let mut gaps: Vec<f64> =
        spans.clone().zip(spans.skip(1)).map(|(own, next)| next.start - own.end).collect();
    gaps.sort_by(|a, b| b.total_cmp(a));
    gaps
}

fn is_in_place(printed: Range<f64>, drawn: Range<f64>) -> bool {
    let left = printed.start - drawn.start;
    let right = printed.end - drawn.end;
    [left, right, left.midpoint(right)].iter().any(|stray| stray.abs() <= TOLERANCE)
}

impl DrawnField {
    /// Where its capitals would be if its baseline were lower by so many points.
    fn band(&self, sinking: f64) -> Rect {
        let baseline = self.field.baseline + sinking;
        Rect::new(self.window.start, baseline - self.field.cap_height, self.window.end, baseline)
    }

    /// Leaves the paper beyond half way to another field in its row to that.
    fn keep_from(&mut self, theirs: Rect) {
        let ink = self.field.ink;
        let is_apart = |gap: f64| gap >= self.field.cap_height / 2.0;
        if theirs.x1 <= ink.x0 {
            self.window.start = self.window.start.max(theirs.x1.midpoint(ink.x0));
            self.has_neighbours[0] |= is_apart(ink.x0 - theirs.x1);
        } else if theirs.x0 >= ink.x1 {
            self.window.end = self.window.end.min(ink.x1.midpoint(theirs.x0));
            self.has_neighbours[1] |= is_apart(theirs.x0 - ink.x1);
        } else {
            self.is_overlaid = true;
        }
    }

    /// The stretches along the line that have ink in a box.
    fn inked(&self, ink: &PrintedDots, within: Rect) -> Vec<Range<f64>> {
        let turn = self.heading.upright();
        let places = if self.heading == Heading::Right {
            ink.places_across(within)
        } else {
            let on_page = turn.inverse().transform_rect_bbox(within);
            ink.dots_in(on_page).map(|dot| (turn * dot).x).collect()
        };
        joined(places.into_iter().map(|x| x - ink.dot / 2.0..x + ink.dot / 2.0), ink.dot / 4.0)
    }

    pub fn check(&self, ink: &PrintedDots, runs: &[Run]) -> Option<Fault> {
        let flaw = match self.characters(runs) {
            Some(flaw) => flaw?,
            None if self.is_overlaid
                || self.field.is_overprinted()
                || self.field.is_intricate() =>
            {
                self.lacks_a_glyph(ink).then_some(Flaw::Missing)?
            }
            None => {
                let flaws: Option<Vec<Flaw>> =
                    SINKINGS.iter().map(|&sinking| self.flaw_at(sinking, ink)).collect();
                flaws?[0]
            }
        };
        Some(Fault { flaw, area: self.area, text: Some(self.field.text().unwrap_or_default()) })
    }

    /// What is wrong with it, if it is in the printer's own characters.
    fn characters(&self, runs: &[Run]) -> Option<Option<Flaw>> {
        let is_on_line = |run: &&Run| {
            ((run.y + self.head.baseline()).in_points() - self.field.baseline).abs() <= TOLERANCE
        };
        if self.heading != Heading::Right {
            return None;
        }
        let mut cells: Vec<(Range<f64>, char)> = Vec::new();
        for run in runs.iter().filter(is_on_line) {
            let advance = run.style.advance().in_points();
            let start = |at: usize| run.x.in_points() + advance * at as f64;
            cells.extend(
                run.text
                    .chars()
                    .enumerate()
                    .map(|(at, character)| (start(at)..start(at + 1), character)),
            );
        }
        cells.retain(|(cell, _)| self.window.contains(&cell.start.midpoint(cell.end)));
        cells.sort_by(|a, b| a.0.start.total_cmp(&b.0.start));
        let printed = cells.first()?.0.start..cells.last()?.0.end;
        let text: String = cells.iter().map(|cell| cell.1).collect();
        let (start, end) = self.field.ends();
        Some(match self.field.text() {
            _ if self.is_overlaid => None,
            Some(drawn) if drawn == text.trim() => {
                (!is_in_place(printed, start..end)).then_some(Flaw::Moved)
            }
            _ => Some(Flaw::Missing),
        })
    }

    fn lacks_a_glyph(&self, ink: &PrintedDots) -> bool {
        let stray = TOLERANCE + self.field.ink.width() * MOST_GROWTH / 2.0;
        self.field
            .letters
            .iter()
            .any(|letter| self.inked(ink, letter.bounds().inflate(stray, TOLERANCE)).is_empty())
    }

    /// What is wrong with it, if its baseline is taken to be lower by so many points.
    fn flaw_at(&self, sinking: f64, ink: &PrintedDots) -> Option<Flaw> {
        let field = &self.field;
        let band = self.band(sinking);
        let is_in_band = |area: &Rect| {
            area.y0 < field.baseline - ink.dot / 3.0
                && area.y1 > field.baseline - field.cap_height * 0.8
        };
        let spans = |letters: &[Letter]| {
            let areas = letters.iter().map(Letter::bounds).filter(is_in_band);
            joined(areas.map(|area| area.x0..area.x1), field.cap_height / 16.0)
        };
        let glyphs = spans(&field.letters);
        let (Some(first), Some(last)) = (glyphs.first(), glyphs.last()) else {
            return self.lacks_a_glyph(ink).then_some(Flaw::Missing);
        };
        let drawn = first.start..last.end;
        // A band that is too low would cut the tops off, and count a `1` as two glyphs.
        let feet = Rect { y0: band.y1 - 1.5, ..band };
        if sinking > 0.0 && self.inked(ink, feet).len() * 3 < glyphs.len() {
            return Some(Flaw::Missing);
        }
        // Ink that is further off than a wide space belongs to something else.
        let all = self.inked(ink, band);
        let is_own = |part: &&[Range<f64>]| {
            part[0].start < drawn.end + TOLERANCE
                && part[part.len() - 1].end > drawn.start - TOLERANCE
        };
        let parts = all.chunk_by(|a, b| b.start - a.end < 2.0 * field.cap_height).filter(is_own);
        let inked: Vec<&Range<f64>> = parts.flatten().collect();
        let (Some(first), Some(last)) = (inked.first(), inked.last()) else {
            return Some(Flaw::Missing);
        };
        let printed = first.start..last.end;
        let has_all_ends = field.letters.iter().map(Letter::bounds).all(|area| is_in_band(&area));
        if has_all_ends && !is_in_place(printed.clone(), drawn.clone()) {
            return Some(Flaw::Moved);
        }
        let words: Vec<&[Letter]> = field.words().filter(|word| !spans(word).is_empty()).collect();
        let gaps = gaps_between(inked.iter().copied());
        let drawn_gaps = gaps_between(glyphs.iter());
        // A glyph that is missing leaves a hole, or shortens the field.
        let hole = TOLERANCE.max(field.cap_height * 0.6);
        let drawn_holes = drawn_gaps.iter().filter(|&&gap| gap > hole / 2.0).count();
        let holes = gaps.iter().filter(|&&gap| gap > hole).count();
        let is_short =
            printed.end - printed.start < (drawn.end - drawn.start) * LEAST_WIDTH - TOLERANCE;
        let is_figures = words.iter().all(|word| is_figure(word));
        let has_hole =
            holes > drawn_holes.max(words.len() - 1) && (is_figures || inked.len() < glyphs.len());
        let has_widened =
            gaps.iter().zip(&drawn_gaps).any(|(printed, drawn)| printed - drawn > TOLERANCE);
        if is_short || has_hole || (is_figures && words.len() == 1 && has_widened) {
            return Some(Flaw::Missing);
        }
        // Two letters that touch are still read, but every glyph of a figure counts.
        let least_glyphs = if is_figures { glyphs.len() } else { glyphs.len() * 3 / 4 };
        let letter_gap =
            gaps.get(words.len() - 1..).and_then(|others| others.get(others.len() / 2));
        let word_gap = words.len().checked_sub(2).map(|at| gaps.get(at).copied().unwrap_or(0.0));
        let is_one_word =
            word_gap.is_some_and(|gap| gap <= letter_gap.copied().unwrap_or(0.0) + 0.01);
        // Ink that is cut off by the end of its window runs on into the next field's.
        let touches_left = self.has_neighbours[0] && printed.start < band.x0 + ink.dot / 8.0;
        let touches_right = self.has_neighbours[1] && printed.end > band.x1 - ink.dot / 8.0;
        let is_joined = inked.len() < least_glyphs || is_one_word || touches_left || touches_right;
        is_joined.then_some(Flaw::RunTogether)
    }
}
