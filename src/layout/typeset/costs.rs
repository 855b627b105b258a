//! Prices each line's candidates: their seconds, and their error in seconds too.

use super::candidates::{candidates, loses_loops, most_faithful};
use super::choices::{PdfText, Typesetter};
use super::evenness::Tie;
use super::font_errors::{Errors, FontKey, fonts};
use super::glyphs::GlyphCache;
use super::leading::{BaselineRow, least_crowded_row};
use super::lines::Line;
use super::rooms::Bounded;
use super::search::StyleCosts;
use super::seconds::{self, Stretch};
use super::strips::{Strip, strips};
use super::styles::{FaceKind, TypeStyle};
use super::{printer_type, spacing};
use crate::page::Area;
use crate::printer::{Length, Pitch, Quality};
use crate::scene::Letter;
use kurbo::Rect;
use rustc_hash::FxHashMap;
use std::cell::RefCell;
use std::ops::Range;

// Errors are distances between blurred glyphs. Against OCR of the modelled print, 0.03 is never
// misread, 0.07 in about one word of twenty, and 0.12 in one of five.

/// The error of a letter that touches other ink or has closed up.
const TOUCHING: f64 = 0.12;
/// That of a letter that is narrower than the rest of its row.
const NARROWED: f64 = 0.03;
/// The printer's fonts have one height, and may lack this many dots of room for it.
const MOST_CROWDING: f64 = 1.0;
/// That of a line that breaks its constraints, which any other candidate beats.
const UNFIT: f64 = 10.0;
/// Type that is spread to more than this many times its width outweighs the larger type round it.
const MOST_SPREAD: f64 = 1.35;
/// A change of face within a column costs this share of the page's time. A line that no longer fits
/// its column's style makes two, so it cannot cost a tenth.
const CHANGE_OF_FACE: f64 = 0.045;

/// How many letters' crossing at full speed it is worth to rid one letter of an error of 1.
fn weight(quality: Quality) -> f64 {
    match quality {
        Quality::Draft => 6.0,
        Quality::Normal | Quality::High => 35.0,
    }
}

pub struct Candidate {
    pub style: TypeStyle,
    pub baseline_row: BaselineRow,
    /// For each field, the style at the width that it has room for.
    pub field_styles: Vec<TypeStyle>,
    error: f64,
    /// On the page, one for each field.
    stretches: Vec<(Area, Stretch)>,
}

pub struct PageCosts<'a> {
    typesetter: &'a Typesetter<'a>,
    pub candidates: Vec<Vec<Candidate>>,
    styles: Vec<Vec<TypeStyle>>,
    strips: Vec<Strip>,
    strips_of_line: Vec<Range<usize>>,
    /// Each strip's seconds, by the choices for its lines. The search asks for most of them often.
    known_seconds: RefCell<FxHashMap<(usize, u64), f64>>,
    change_of_face: f64,
    /// How many times more than usual time counts, against looks.
    pub haste: f64,
}

/// The error of being this many times as wide or as tall as drawn. Growing harms only the look.
fn distortion(ratio: f64) -> f64 {
    let weight = if ratio < 1.0 { 1.0 } else { 0.1 };
    weight * ratio.ln().powi(2)
}

impl<'a> PageCosts<'a> {
    /// `others` are all the ink that is not type.
    pub fn new(
        lines: &[Line],
        others: &[Rect],
        page: Area,
        glyphs: &mut GlyphCache,
        typesetter: &'a Typesetter,
    ) -> Self {
        let mut errors = Errors::new(lines, glyphs);
        let priced = |line: &Line| {
            let fonts: Vec<Vec<(FontKey, usize)>> = line.fields.iter().map(fonts).collect();
            let price = |style| price(line, &fonts, style, page, &mut errors, typesetter);
            candidates(line, typesetter).into_iter().filter_map(price).collect::<Vec<_>>()
        };
        let candidates: Vec<Vec<Candidate>> = lines.iter().map(priced).collect();
        let styles_of = |candidates: &Vec<Candidate>| {
            candidates.iter().map(|candidate| candidate.style).collect()
        };
        let (strips, strips_of_line) = strips(lines, others, typesetter.model);
        let mut costs = Self {
            typesetter,
            styles: candidates.iter().map(styles_of).collect(),
            candidates,
            strips,
            strips_of_line,
            known_seconds: RefCell::default(),
            change_of_face: 0.0,
            haste: 1.0,
        };
        let model = typesetter.model;
        let crossing = |line: &Line| {
            let ends = line.fields.iter().flat_map(|bounded| [bounded.ink.left, bounded.ink.right]);
            crate::printer::TURN_SECONDS
                + model.seek_seconds(
                    ends.clone().max().unwrap_or_default() - ends.min().unwrap_or_default(),
                )
        };
        let least =
            model.feed_seconds(page.height().in_inches()) + lines.iter().map(crossing).sum::<f64>();
        costs.change_of_face = CHANGE_OF_FACE * least;
        costs
    }

    /// The seconds of all strips that have type.
    pub fn seconds_of_type(&self, chosen: &[usize]) -> f64 {
        let has_type = |&strip: &usize| !self.strips[strip].lines.is_empty();
        (0..self.strips.len()).filter(has_type).map(|strip| self.seconds(strip, chosen)).sum()
    }

    fn strip_seconds(&self, strip: &Strip, chosen: &[usize]) -> f64 {
        let Strip { down, lines, others, bands } = strip;
        let mut stretches = others.clone();
        for candidate in lines.iter().map(|&line| &self.candidates[line][chosen[line]]) {
            let is_level = !candidate.style.frame.heading.is_sideways();
            let is_in_it = |(area, _): &&(Area, Stretch)| {
                is_level || (area.top < down.end && down.start < area.bottom)
            };
            stretches.extend(candidate.stretches.iter().filter(is_in_it).map(|pair| pair.1));
        }
        f64::from(*bands)
            * seconds::strip(&mut stretches, self.typesetter.joins_one_way, self.typesetter.model)
    }

    /// `None` for a strip of so many lines that its choices would seldom come again.
    fn choices_as_number(&self, strip: &Strip, chosen: &[usize]) -> Option<u64> {
        let mut number: u64 = 0;
        for &line in &strip.lines {
            number = number.checked_mul(self.candidates[line].len() as u64)?;
            number = number.checked_add(chosen[line] as u64)?;
        }
        Some(number)
    }
}

/// `None` if it breaks a constraint, unless it is the style of last resort.
fn price(
    line: &Line,
    fonts: &[Vec<(FontKey, usize)>],
    style: TypeStyle,
    page: Area,
    errors: &mut Errors,
    typesetter: &Typesetter,
) -> Option<Candidate> {
    let model = typesetter.model;
    let is_last_resort = style == most_faithful(line);
    let page = line.frame.area(page.into());
    let baseline_row = least_crowded_row(line, style, page.top..page.bottom);
    let is_off_page = baseline_row.is_none();
    let baseline_row =
        baseline_row.or_else(|| is_last_resort.then(|| BaselineRow::as_drawn(line, style)))?;
    let is_text = matches!(style.face, FaceKind::Printer(_));
    // Asked for, the printer's fonts are worth any time and any shape, but no collision.
    if is_text && baseline_row.crowding > MOST_CROWDING {
        return None;
    }
    let is_unwanted = typesetter.text == PdfText::Printer && !is_text;
    let has_closed_up = style.face == FaceKind::Outline && loses_loops(line);
    let of_line = distortion(style.height_of(style.capital).ratio(line.cap_height))
        + TOUCHING * baseline_row.crowding.powi(2).max(baseline_row.crowding)
        + if has_closed_up { TOUCHING } else { 0.0 }
        + if is_unwanted { UNFIT / 2.0 } else { 0.0 };
    let mut candidate = Candidate {
        style,
        baseline_row,
        field_styles: Vec::new(),
        error: 0.0,
        stretches: Vec::new(),
    };
    for (bounded, fonts) in line.fields.iter().zip(fonts) {
        let fitting = style
            .and_narrower()
            .find_map(|own| Some((own, ends(bounded, own, errors.glyphs, typesetter)?)));
        let is_unfit = is_off_page || fitting.is_none();
        let as_drawn = is_last_resort.then_some((style, bounded.ink.left..bounded.ink.right));
        let (own, ends) = fitting.or(as_drawn)?;
        let (start, end) = bounded.field.ends();
        let drawn = if is_text { Length::from_points(end - start) } else { bounded.ink.width() };
        // A short field says little about how far its face has been stretched.
        let margin = line.cap_height;
        let stretch = (ends.end - ends.start + margin).ratio(drawn + margin);
        // Asked for, the printer's fonts take the pitch that is nearest to the drawn one, at any speed.
        let is_asked_for = is_text && typesetter.text == PdfText::Printer;
        let of_field = if is_asked_for {
            stretch.ln().abs() * UNFIT / 4.0
        } else {
            distortion(stretch) + (stretch / MOST_SPREAD).max(1.0).ln().powi(2)
        } + if own == style { 0.0 } else { NARROWED }
            + if is_unfit { UNFIT } else { 0.0 };
        for &(font, count) in fonts {
            candidate.error += count as f64 * (errors.of(font, own) + of_line + of_field);
        }
        let area = line.frame.on_page(Area::new(ends, bounded.ink.top..bounded.ink.bottom));
        let is_bold = bounded.field.letters.iter().any(Letter::is_bold);
        let mut speed = style.speed(is_bold, model, typesetter.letter_quality)?;
        speed.passes = speed.passes.saturating_mul(style.bands());
        candidate
            .stretches
            .push((area, Stretch { left: area.left, right: area.right, speed, is_text }));
        candidate.field_styles.push(own);
    }
    // A narrower candidate is the same in print, and says so to its neighbours.
    if !is_last_resort && !candidate.field_styles.contains(&style) {
        return None;
    }
    candidate.error *= weight(typesetter.picture.quality) * model.seek_seconds(Pitch::Pica.width());
    Some(candidate)
}

/// Where a field's ink would begin and end in a style, if that meets its constraints.
fn ends(
    bounded: &Bounded,
    style: TypeStyle,
    glyphs: &mut GlyphCache,
    typesetter: &Typesetter,
) -> Option<Range<Length>> {
    if let FaceKind::Printer(font) = style.face {
        let runs = printer_type::runs(bounded, font, typesetter)?;
        return Some(runs.first()?.x..runs.last()?.end());
    }
    let slots = spacing::slots(bounded, style, None, |letter| glyphs.extent(letter, style));
    spacing::within_room(&slots, bounded, style, 0).map(|spaced| spaced.left..spaced.right)
}

impl StyleCosts for PageCosts<'_> {
    type Style = TypeStyle;

    fn styles(&self) -> &[Vec<TypeStyle>] {
        &self.styles
    }

    fn error(&self, line: usize, candidate: usize) -> f64 {
        self.candidates[line][candidate].error / self.haste
    }

    fn strips(&self, line: usize) -> Range<usize> {
        self.strips_of_line[line].clone()
    }

    fn seconds(&self, strip: usize, chosen: &[usize]) -> f64 {
        let seconds = || self.strip_seconds(&self.strips[strip], chosen);
        match self.choices_as_number(&self.strips[strip], chosen) {
            Some(key) => {
                *self.known_seconds.borrow_mut().entry((strip, key)).or_insert_with(seconds)
            }
            None => seconds(),
        }
    }

    fn stands_for(candidate: TypeStyle, wanted: TypeStyle) -> bool {
        candidate == TypeStyle { shows_bold: candidate.shows_bold, ..wanted }
    }

    fn mismatch(&self, tie: Tie, styles: [TypeStyle; 2]) -> f64 {
        self.change_of_face * tie.mismatch(styles) / self.haste
    }
}
