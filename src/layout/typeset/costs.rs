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
use super::styles::{FaceKind, TypeStyle};
use super::{printer_type, spacing};
use crate::page::Area;
use crate::printer::{Length, Pitch, Quality, TextSpeed};
use crate::scene::{Heading, Letter, THICKEST_RULE};
use kurbo::Rect;
use rustc_hash::FxHashMap;
use std::cell::RefCell;
use std::ops::Range;

// Errors are distances between blurred glyphs. Against OCR of the modelled print, 0.03 is never
// misread, 0.07 in about one word of twenty, and 0.12 in one of five.

/// Sideways type is priced for this many bands at once, since they are much alike.
const BANDS_TOGETHER: i32 = 4;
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

/// Paper that the head crosses in one pass, if the type allows.
struct Strip {
    down: Range<Length>,
    lines: Vec<usize>,
    /// The upright rules, codes and pictures that run through it.
    others: Vec<Stretch>,
    bands: i32,
    /// Its seconds, by the choices for its lines. The search asks for most of them many times.
    known: RefCell<FxHashMap<u64, f64>>,
}

pub struct PageCosts<'a> {
    typesetter: &'a Typesetter<'a>,
    pub candidates: Vec<Vec<Candidate>>,
    styles: Vec<Vec<TypeStyle>>,
    strips: Vec<Strip>,
    strips_of_line: Vec<Range<usize>>,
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
        let mut costs = Self {
            typesetter,
            styles: candidates.iter().map(styles_of).collect(),
            candidates,
            strips: Vec::new(),
            strips_of_line: Vec::new(),
            change_of_face: 0.0,
            haste: 1.0,
        };
        costs.cut_into_strips(lines, others);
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
        let Strip { down, lines, others, bands, .. } = strip;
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

    /// A strip for each row of level type, and for each few bands that sideways type runs through.
    fn cut_into_strips(&mut self, lines: &[Line], others: &[Rect]) {
        let model = self.typesetter.model;
        let band = model.head.pin_pitch() * model.head.band_pins() * BANDS_TOGETHER;
        let on_page = |line: &Line| {
            let areas = line.fields.iter().map(|bounded| line.frame.on_page(bounded.ink));
            areas.fold(Length::inches(999)..Length::ZERO, |all, area| {
                all.start.min(area.top)..all.end.max(area.bottom)
            })
        };
        let band_at = |y: Length| y.steps(band).max(0) as usize;
        let sideways = lines.iter().filter(|line| line.frame.heading.is_sideways());
        let bands = sideways.map(|line| band_at(on_page(line).end) + 1).max().unwrap_or(0);
        let mut downs: Vec<Range<Length>> =
            (0..bands as i32).map(|at| band * at..band * (at + 1)).collect();
        let mut last_row: Option<(Heading, Length)> = None;
        for line in lines {
            let down = on_page(line);
            if line.frame.heading.is_sideways() {
                self.strips_of_line.push(band_at(down.start).min(bands - 1)..band_at(down.end) + 1);
                continue;
            }
            let row = (line.frame.heading, line.baseline);
            if last_row.replace(row) != Some(row) {
                downs.push(down);
            }
            self.strips_of_line.push(downs.len() - 1..downs.len());
        }
        let stretch = |area: &Rect| {
            // A rule's dots fit any mode, and a picture's take the finest.
            let slowing = if area.width() > THICKEST_RULE { 2.0 } else { 1.0 };
            let speed = TextSpeed { inches_per_second: model.speeds.head / slowing, passes: 1 };
            let area = Area::from(*area);
            (area, Stretch { left: area.left, right: area.right, speed, is_text: false })
        };
        let others: Vec<(Area, Stretch)> =
            others.iter().filter(|area| area.height() > THICKEST_RULE).map(stretch).collect();
        let strip = |(at, down): (usize, Range<Length>)| {
            let crossed =
                others.iter().filter(|other| other.0.top < down.end && down.start < other.0.bottom);
            let (rules, mut others): (Vec<Stretch>, _) = crossed
                .map(|other| other.1)
                .partition(|other| other.speed.inches_per_second == model.speeds.head);
            let spanning = |a: Stretch, b: Stretch| Stretch {
                left: a.left.min(b.left),
                right: a.right.max(b.right),
                ..a
            };
            others.extend(rules.into_iter().reduce(spanning));
            Strip {
                down,
                lines: Vec::new(),
                others,
                known: RefCell::default(),
                bands: if at < bands { BANDS_TOGETHER } else { 1 },
            }
        };
        self.strips = downs.into_iter().enumerate().map(strip).collect();
        for (line, strips) in self.strips_of_line.iter().enumerate() {
            for strip in self.strips[strips.clone()].iter_mut() {
                strip.lines.push(line);
            }
        }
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
        let strip = &self.strips[strip];
        let Some(key) = self.choices_as_number(strip, chosen) else {
            return self.strip_seconds(strip, chosen);
        };
        *strip.known.borrow_mut().entry(key).or_insert_with(|| self.strip_seconds(strip, chosen))
    }

    fn stands_for(candidate: TypeStyle, wanted: TypeStyle) -> bool {
        candidate == TypeStyle { shows_bold: candidate.shows_bold, ..wanted }
    }

    fn mismatch(&self, tie: Tie, styles: [TypeStyle; 2]) -> f64 {
        self.change_of_face * tie.mismatch(styles) / self.haste
    }
}
