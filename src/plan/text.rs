//! Runs of text into passes of resident characters, and planes of dots for the rest.

use super::allowed::{Allowed, Direction};
use super::image::to_columns;
use super::pass::{Content, Pass, Word, text_stroke, time};
use crate::language::Command;
use crate::page::{Page, Plane, Run};
use crate::printer::{Bitmap, Glyph, Head, Length, Model, Quirks, Repertoire, Style, Way};
use std::ops::Range;

/// A character that the printer lacks, in its cell.
struct LackingCharacter {
    x: Length,
    character: char,
    style: Style,
}

pub fn passes(page: &Page, allowed: &Allowed, repertoire: &Repertoire) -> (Vec<Pass>, Vec<Plane>) {
    let model = &allowed.model;
    let mut runs: Vec<&Run> = page.runs.iter().collect();
    runs.sort_by_key(|run| run.y);
    let mut passes = Vec::new();
    let mut planes = Vec::new();
    let mut head = Length::ZERO;
    for line in runs.chunk_by(|a, b| a.y == b.y) {
        let y = line[0].y;
        let mut words = Vec::new();
        let mut drawn = Vec::new();
        for run in line.iter() {
            split(run, model, repertoire, &mut words, &mut drawn);
        }
        let twice_apart = model.suffers(Quirks::DOUBLE_STRIKE_DROPS);
        let (twice, once) =
            words.into_iter().partition(|word| twice_apart && word.style.double_strike);
        for layer in [layers(once), layers(twice)].concat() {
            let groups =
                if allowed.plain { vec![layer] } else { by_speed(layer, &mut head, allowed) };
            passes
                .extend(groups.into_iter().map(|words| Pass { y, content: Content::Text(words) }));
        }
        if !drawn.is_empty() {
            planes.push(draw(&drawn, y, page.length.floor_to(model.head.feed_step()), model));
        }
    }
    (passes, planes)
}

fn split(
    run: &Run,
    model: &Model,
    repertoire: &Repertoire,
    words: &mut Vec<Word>,
    drawn: &mut Vec<LackingCharacter>,
) {
    let style = model.printable_style(run.style);
    if style.wide && run.text.starts_with(|first| repertoire.double_byte_code(first).is_some()) {
        let style = Style { wide: false, ..style };
        let cells = 2 * run.text.chars().count() as i32;
        return words.push(Word {
            x: run.x,
            style,
            text: run.text.clone(),
            cells,
            is_double_byte: true,
        });
    }
    let empty = |x, style| Word { x, style, text: String::new(), cells: 0, is_double_byte: false };
    let advance = style.advance();
    let mut x = run.x;
    let mut word: Option<Word> = None;
    for character in run.text.chars() {
        let resident = match repertoire.way(character) {
            Some(Way::Resident) => character,
            Some(Way::Overstruck { letter, accent }) => {
                let style = Style { underline: false, ..style };
                words.push(Word { text: accent.into(), cells: 1, ..empty(x, style) });
                letter
            }
            Some(Way::Drawn) => {
                drawn.push(LackingCharacter { x, character, style: run.style });
                ' '
            }
            None => '?',
        };
        if resident == ' ' && !style.underline {
            words.extend(word.take());
        } else {
            let word = word.get_or_insert_with(|| empty(x, style));
            word.text.push(resident);
            word.cells += 1;
        }
        x += advance;
    }
    words.extend(word);
}

/// Deals words that overlap into as few passes as can hold them. The longer of two stays in the
/// first, so that the second pass, which is mostly accents, is short.
fn layers(mut words: Vec<Word>) -> Vec<Vec<Word>> {
    words.sort_by_key(|word| (word.x, -word.cells));
    let mut layers: Vec<Vec<Word>> = Vec::new();
    for word in words {
        match layers.iter_mut().find(|layer| layer.last().is_some_and(|last| last.end() <= word.x))
        {
            Some(layer) => layer.push(word),
            None => layers.push(vec![word]),
        }
    }
    layers
}

/// One slow word slows its whole stroke. Gives the slow words a pass of their own, before or after
/// the rest, if that is quicker from where the `head` is.
fn by_speed(words: Vec<Word>, head: &mut Length, allowed: &Allowed) -> Vec<Vec<Word>> {
    let rate = |word: &Word| {
        let speed = word.speed(allowed);
        speed.inches_per_second / f64::from(speed.passes)
    };
    let time = |passes: &[Vec<Word>]| {
        let strokes = passes.iter().filter_map(|words| text_stroke(words, allowed));
        time(strokes.map(|stroke| (stroke, allowed.direction == Direction::OneWay)), *head, allowed)
    };
    let slowest = words.iter().map(rate).fold(f64::INFINITY, f64::min);
    let mut orders = Vec::new();
    if words.iter().any(|word| rate(word) > slowest) {
        let (fast, slow): (Vec<Word>, Vec<Word>) =
            words.iter().cloned().partition(|word| rate(word) > slowest);
        orders.extend([vec![fast.clone(), slow.clone()], vec![slow, fast]]);
    }
    orders.insert(0, vec![words]);
    let timed = orders.into_iter().map(|order| (time(&order), order));
    let ((_, end), order) = timed.min_by(|a, b| a.0.0.total_cmp(&b.0.0)).unwrap_or_default();
    *head = end;
    order
}

/// Adds a character's dots to a bitmap whose columns are the head's finest.
fn stamp(dots: &mut Bitmap, cell: &LackingCharacter, has_headroom: bool, model: &Model) {
    let find = if has_headroom { Glyph::with_headroom } else { Glyph::find };
    let Some(glyph) = find(cell.character, model.head) else { return };
    let last_column = dots.width().saturating_sub(1) as i32;
    for (x, pin) in glyph.strikes(cell.style.width(), cell.style, model.head) {
        dots.set(
            (cell.x + x).nearest_steps(model.head.finest_column()).clamp(0, last_column) as usize,
            pin,
        );
    }
}

fn draw(cells: &[LackingCharacter], y: Length, form_end: Length, model: &Model) -> Plane {
    let column_step = model.head.finest_column();
    let row_step = model.head.pin_pitch();
    let foot = (y + Length::step(6)).min(form_end);
    let headroom = row_step * Glyph::HEADROOM as i32;
    let has_headroom = y >= headroom;
    let y = if has_headroom { y - headroom } else { y };
    let rows = (foot - y).ceil_to(row_step).steps(row_step).max(0);
    let mut dots = Bitmap::new(model.carriage.steps(column_step) as usize, rows as usize);
    for cell in cells.iter() {
        stamp(&mut dots, cell, has_headroom, model);
    }
    // Dots this close overlap almost wholly, and would cost a second pass.
    dots.remove_neighbours();
    Plane::new(y, column_step, row_step, dots)
}

/// A character as one bit image exactly a cell wide, for lines whose paper cannot be moved.
pub fn drawn_cell(character: char, style: Style, model: &Model) -> Command {
    let width = style.advance().steps(model.head.finest_column()).max(1) as usize;
    let mut dots = Bitmap::new(width, model.head.pins() as usize);
    stamp(&mut dots, &LackingCharacter { x: Length::ZERO, character, style }, false, model);
    let pins = model.head.band_pins() as usize;
    // Graphics lack the ninth pin: a descender is raised by one row, with its letter if there is room.
    let raise =
        usize::from(dots.height() > pins && dots.row_is_blank(0) && !dots.row_is_blank(pins));
    if raise == 0 && dots.height() > pins {
        dots.stamp(&dots.rows(pins..pins + 1), 0, pins as isize - 1);
    }
    let mut dots = dots.rows(raise..raise + pins);
    dots.remove_neighbours();
    inline_image(&dots, 0..width, model.head)
}

/// Some of the head's finest columns, to stand between characters.
pub fn inline_image(dots: &Bitmap, columns: Range<usize>, head: Head) -> Command {
    let depth = head.band_pins() as usize / 8;
    Command::Image { mode: head.finest_mode(), data: to_columns(dots, columns, depth) }
}
