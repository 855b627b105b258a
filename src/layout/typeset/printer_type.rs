//! Sets a block in one pitch of the printer's own fonts, or not at all.

use super::blocks::{Block, Placed};
use super::choices::{PdfText, Typesetter};
use super::phrases::plain_forms;
use crate::layout::impose::{Imposed, LABEL_LINE};
use crate::page::Run;
use crate::printer::{Features, Length, Model, Pitch, Quality, Repertoire, Style, Way};
use crate::scene::Letter;
use std::ops::RangeInclusive;

/// Heights of capitals, in points, that the printer's one height can stand for.
const SIZES: RangeInclusive<f64> = 4.6..=9.6;
/// Its lines touch if they are closer than this many points.
const LEAST_HEADROOM: f64 = 9.4;
/// A monospaced font has one of its pitches if their cells differ by no more than this share.
const SAME_PITCH: f64 = 0.015;
/// Wider than this many times the original, a block is no longer the same layout.
const MOST_GROWTH: f64 = 1.6;

fn can_stand_in(character: char, repertoire: &Repertoire) -> bool {
    match repertoire.way(character) {
        Some(Way::Drawn) => character.is_alphabetic() || character == '€',
        way => way.is_some() && !character.is_whitespace(),
    }
}

/// A character for each cell, with whether it is bold and italic.
fn spell(placed: &Placed, repertoire: &Repertoire) -> Option<Vec<(char, (bool, bool))>> {
    let mut cells = Vec::new();
    for word in placed.phrase.words() {
        cells.extend(cells.last().map(|&(_, face)| (' ', face)));
        for letter in word {
            let text = plain_forms(letter.shape.text.as_deref()?);
            if text.is_empty() || !text.chars().all(|character| can_stand_in(character, repertoire))
            {
                return None;
            }
            cells.extend(
                text.chars()
                    .map(|character| (character, (letter.is_bold(), Letter::is_italic(letter)))),
            );
        }
    }
    (!placed.phrase.is_overprinted()).then_some(cells)
}

/// The places across that the head can be sent to.
fn position_step(style: Style, model: &Model) -> Length {
    let moves_finely = model.features.intersects(Features::ABSOLUTE_MOVE | Features::RELATIVE_MOVE);
    match moves_finely {
        true if !style.gap.is_multiple_of(Length::step(60)) => {
            model.gap_step(!style.gap.is_multiple_of(Length::step(120)))
        }
        true => Length::step(60),
        false => style.advance(),
    }
}

fn runs(
    placed: &Placed,
    cells: &[(char, (bool, bool))],
    style: Style,
    model: &Model,
) -> Option<Vec<Run>> {
    let width = style.advance() * cells.len() as i32;
    let last_start = (Length::from_points(placed.room.end.ceil()).min(model.carriage) - width)
        .floor_to(position_step(style, model));
    let mut x = Length::from_points(placed.start(width.in_points())?)
        .round_to(position_step(style, model))
        .min(last_start)
        .max(Length::ZERO);
    let y = (Length::from_points(placed.phrase.baseline) - model.head.baseline())
        .round_to(model.head.pin_pitch())
        .max(Length::ZERO);
    let run = |same: &[(char, (bool, bool))]| {
        let (bold, italic) = same[0].1;
        let run = Run {
            x,
            y,
            style: Style { bold, italic, ..style },
            text: same.iter().map(|cell| cell.0).collect(),
        };
        x = run.end();
        run
    };
    Some(cells.chunk_by(|a, b| a.1 == b.1).map(run).collect())
}

pub fn set(block: &Block, typesetter: &Typesetter) -> Option<Vec<Run>> {
    let (model, is_forced) = (typesetter.model, typesetter.text == PdfText::Printer);
    let has_room = SIZES.contains(&block.cap_height) && block.headroom() >= LEAST_HEADROOM;
    if !typesetter.text.may_use_printer(&typesetter.picture) || !has_room {
        return None;
    }
    let spelt: Vec<_> = block
        .phrases
        .iter()
        .map(|placed| spell(placed, typesetter.repertoire))
        .collect::<Option<_>>()?;
    let original: f64 = block.phrases.iter().map(|placed| placed.phrase.bounds.width()).sum();
    let growth = |pitch: Pitch| {
        pitch.width().in_points() * spelt.iter().map(Vec::len).sum::<usize>() as f64 / original
    };
    let pitches = || model.pitches().filter(|&pitch| !model.is_short_at(pitch));
    // Too narrow is worse than too wide, which is checked for room.
    let misfit = |pitch: Pitch| (growth(pitch) - 1.0).max(3.0 * (1.0 - growth(pitch)));
    let is_free = is_forced || typesetter.picture.quality == Quality::Draft;
    let mut others: Vec<Pitch> =
        pitches().filter(|&pitch| is_free && growth(pitch) <= MOST_GROWTH).collect();
    others.sort_by(|&a, &b| misfit(a).total_cmp(&misfit(b)));
    let own = pitches().find_map(|pitch| on_its_grid(block, pitch, typesetter));
    // Narrower pitches are no faster than dots, and harder to read.
    let is_wanted = |style: &Style| is_forced || matches!(style.pitch, Pitch::Pica | Pitch::Elite);
    own.into_iter().chain(others.into_iter().map(Style::at)).filter(is_wanted).find_map(|style| {
        let lines = block
            .phrases
            .iter()
            .zip(&spelt)
            .map(|(placed, cells)| runs(placed, cells, style, model));
        Some(lines.collect::<Option<Vec<_>>>()?.concat())
    })
}

/// The pitch, with any gap that gives it the cells of a block in a monospaced font.
fn on_its_grid(block: &Block, pitch: Pitch, typesetter: &Typesetter) -> Option<Style> {
    let model = typesetter.model;
    let spare = Length::from_points(block.phrases.first()?.phrase.cell()?) - pitch.width();
    let gap = spare.round_to(model.gap_step(typesetter.letter_quality)).max(Length::ZERO);
    let style = Style {
        gap: if model.has(Features::CHARACTER_GAP) { gap } else { Length::ZERO },
        ..Style::at(pitch)
    };
    let has_it = |placed: &Placed| {
        placed
            .phrase
            .cell()
            .is_some_and(|cell| (cell / style.advance().in_points() - 1.0).abs() <= SAME_PITCH)
    };
    block.phrases.iter().all(has_it).then_some(style)
}

/// The form's label, centred at its top and its bottom.
pub fn label(form: &mut Imposed, typesetter: &Typesetter) -> Vec<Run> {
    let (model, width) = (typesetter.model, form.reach.0);
    let printable = |c: char| {
        if c == ' ' || (!c.is_control() && typesetter.repertoire.way(c).is_some()) {
            c
        } else {
            '?'
        }
    };
    let fits = |pitch: &Pitch| pitch.width() * form.label.chars().count() as i32 <= width;
    let pitch = model.pitches().find(fits).or(model.pitches().last()).unwrap_or_default();
    let text: String =
        form.label.chars().map(printable).take(width.steps(pitch.width()) as usize).collect();
    if text != form.label {
        form.warnings.push(format!(
            "the page-label prints as '{text}'; shorten it, or use plainer characters"
        ));
    }
    let x = ((width - pitch.width() * text.chars().count() as i32) / 2).floor_to(pitch.width());
    let rows = [Length::ZERO, (form.reach.1 - LABEL_LINE).floor_to(model.exact_feed())];
    let run = |y| Run { x, y, style: Style::at(pitch), text: text.clone() };
    rows.into_iter().filter(|_| !text.is_empty()).map(run).collect()
}
