//! Sets a block in one pitch of the printer's own fonts, or not at all.

use super::blocks::{Block, Placed};
use super::phrases::plain_forms;
use super::{PdfText, Typesetter};
use crate::input::impose::{Imposed, LABEL_LINE};
use crate::input::scene::Letter;
use crate::page::Run;
use crate::printer::{Features, Length, Model, Pitch, Quality, Repertoire, Style, Way};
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
fn position_step(pitch: Pitch, model: &Model) -> Length {
    let moves_finely = model.features.intersects(Features::ABSOLUTE_MOVE | Features::RELATIVE_MOVE);
    if moves_finely { Length::step(60) } else { pitch.width() }
}

fn runs(
    placed: &Placed,
    cells: &[(char, (bool, bool))],
    pitch: Pitch,
    model: &Model,
) -> Option<Vec<Run>> {
    let width = pitch.width() * cells.len() as i32;
    let last_start = (Length::from_points(placed.room.end.ceil()).min(model.carriage) - width)
        .floor_to(position_step(pitch, model));
    let mut x = Length::from_points(placed.start(width.in_points())?)
        .round_to(position_step(pitch, model))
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
            style: Style { bold, italic, ..Style::at(pitch) },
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
    let is_own = |pitch: Pitch| {
        let has_it = |placed: &Placed| {
            placed
                .phrase
                .cell()
                .is_some_and(|cell| (cell / pitch.width().in_points() - 1.0).abs() <= SAME_PITCH)
        };
        block.phrases.iter().all(has_it)
    };
    // Narrower pitches are no faster than dots, and harder to read.
    let is_quick = |pitch: Pitch| matches!(pitch, Pitch::Pica | Pitch::Elite);
    let is_draft = typesetter.picture.quality == Quality::Draft;
    let is_wanted = |&pitch: &Pitch| is_forced || (is_quick(pitch) && (is_draft || is_own(pitch)));
    let mut pitches: Vec<Pitch> = model
        .pitches()
        .filter(|&pitch| !model.is_short_at(pitch) && growth(pitch) <= MOST_GROWTH)
        .filter(is_wanted)
        .collect();
    // Too narrow is worse than too wide, which has been checked for room.
    let misfit = |pitch: Pitch| {
        if is_own(pitch) { 0.0 } else { (growth(pitch) - 1.0).max(3.0 * (1.0 - growth(pitch))) }
    };
    pitches.sort_by(|&a, &b| misfit(a).total_cmp(&misfit(b)));
    pitches.into_iter().find_map(|pitch| {
        let lines = block
            .phrases
            .iter()
            .zip(&spelt)
            .map(|(placed, cells)| runs(placed, cells, pitch, model));
        Some(lines.collect::<Option<Vec<_>>>()?.concat())
    })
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
