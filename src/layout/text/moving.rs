//! Applies a form's moves to a page of text.

use super::ink::TextInk;
use crate::layout::moves::{MovableInk, Moves};
use crate::page::{Area, Run};
use crate::printer::{Length, Model};
use crate::report::Finding;
use kurbo::Vec2;

/// A run for each character with ink, and the number of the run that it is from.
fn characters(runs: &[Run]) -> Vec<(usize, char, Run)> {
    let mut characters = Vec::new();
    for (number, run) in runs.iter().enumerate() {
        for (at, character) in run.text.chars().enumerate() {
            if character != ' ' || run.style.underline {
                let x = run.x + run.style.advance() * at as i32;
                characters.push((number, character, Run { x, text: character.into(), ..*run }));
            }
        }
    }
    characters
}

/// The word that one of the characters is in.
fn word_at(characters: &[(usize, char, Run)], at: usize) -> String {
    let mut first = 0;
    for word in characters.chunk_by(|a, b| a.0 == b.0 && a.2.end() == b.2.x) {
        first += word.len();
        if at < first {
            return word.iter().map(|own| own.1).collect();
        }
    }
    String::new()
}

/// `moves` are as the ink sees them.
pub fn apply(moves: &Moves, ink: &mut TextInk, model: &Model) -> Option<Finding> {
    let characters = characters(&ink.runs);
    let cell = |x: Length, end: Length, y: Length| Area::new(x..end, y..y + model.head.baseline());
    let mut pieces = Vec::new();
    for (_, character, run) in &characters {
        pieces.push(MovableInk::character(*character, cell(run.x, run.end(), run.y).into()));
    }
    let reach = pieces.first().map_or(Vec2::ZERO, |piece| piece.reach);
    for drawn in &ink.drawn {
        let area = cell(drawn.x, drawn.x + drawn.width, drawn.y).into();
        pieces.push(MovableInk { reach, ..MovableInk::whole(area) });
    }
    let shifts = moves.shifts(&pieces, |at| word_at(&characters, at));
    let mut steps = shifts.of_pieces.iter().map(|shift| {
        let across = Length::from_points(shift.x).round_to(model.gap_step(false));
        (across, Length::from_points(shift.y).round_to(model.finest_feed()))
    });
    ink.runs.clear();
    let mut last_number = None;
    for ((number, _, run), (across, down)) in characters.into_iter().zip(steps.by_ref()) {
        let run = Run { x: run.x + across, y: run.y + down, ..run };
        let is_same_run =
            last_number.replace((number, across, down)) == Some((number, across, down));
        match ink.runs.last_mut() {
            Some(last) if is_same_run && last.end() == run.x => last.text += &run.text,
            _ => ink.runs.push(run),
        }
    }
    for (drawn, (across, down)) in ink.drawn.iter_mut().zip(steps) {
        drawn.x += across;
        drawn.y += down;
    }
    for area in &mut ink.red {
        *area = moves.moved((*area).into()).into();
    }
    shifts.finding
}
