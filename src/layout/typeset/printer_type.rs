//! Sets fields in the printer's own fonts.

use super::choices::{PdfText, Typesetter};
use super::lines::Line;
use super::rooms::{Anchoring, Bounded, TOLERANCE};
use super::styles::tallest_pressed;
use crate::layout::impose::{Imposed, LABEL_LINE};
use crate::page::Run;
use crate::printer::{Features, Length, Pitch, Quality, Repertoire, Style, Way};
use crate::report::{Finding, Stop};
use crate::scene::{Heading, Letter, SAME_PLACE};

fn can_stand_in(character: char, repertoire: &Repertoire) -> bool {
    match repertoire.way(character) {
        Some(Way::Drawn) => character.is_alphabetic() || character == '€',
        way => way.is_some() && !character.is_whitespace(),
    }
}

/// The fonts that are worth trying for a line.
pub fn fonts(line: &Line, typesetter: &Typesetter) -> Vec<Style> {
    let model = typesetter.model;
    // Under 6 points, they would be over half as tall again as drawn.
    let heights = model.head.baseline() * 3 / 5..=tallest_pressed(Quality::Normal);
    let is_known = |letter: &Letter| {
        letter
            .text()
            .is_some_and(|text| text.chars().all(|c| can_stand_in(c, typesetter.repertoire)))
    };
    let can_spell = line.letters().all(is_known)
        && !line.fields.iter().any(|bounded| bounded.field.is_overprinted());
    if !typesetter.text.may_use_printer(&typesetter.picture)
        || line.frame.heading != Heading::Right
        || !heights.contains(&line.cap_height)
        || !can_spell
    {
        return Vec::new();
    }
    let is_forced = typesetter.text == PdfText::Printer;
    // Narrower pitches are no faster than dots, and harder to read.
    let has_fifteen = !model.head.is_coarse() && typesetter.picture.quality == Quality::Draft;
    let is_wanted = |pitch: &Pitch| {
        !model.is_short_at(*pitch)
            && (is_forced
                || (has_fifteen && *pitch == Pitch::Fifteen)
                || matches!(pitch, Pitch::Pica | Pitch::Elite | Pitch::FontA | Pitch::FontB))
    };
    let plain = model
        .pitches()
        .filter(is_wanted)
        .flat_map(|pitch| [false, true].map(|wide| Style { wide, ..Style::at(pitch) }));
    let plain: Vec<Style> = plain.collect();
    let mut fonts: Vec<Style> =
        plain.iter().filter_map(|&font| in_its_cells(line, font, typesetter)).take(1).collect();
    if fonts.is_empty() && (is_forced || typesetter.picture.quality == Quality::Draft) {
        fonts = plain;
    }
    fonts
}

/// The font, with any gap that gives it the cells of a line in a monospaced one.
fn in_its_cells(line: &Line, font: Style, typesetter: &Typesetter) -> Option<Style> {
    let model = typesetter.model;
    let cell = Length::from_points(line.fields[0].field.cell()?);
    let spare = cell / (1 + i32::from(font.wide)) - font.pitch.width();
    let gap = spare.round_to(model.gap_step(typesetter.letter_quality)).max(Length::ZERO);
    let font =
        Style { gap: if model.has(Features::CHARACTER_GAP) { gap } else { Length::ZERO }, ..font };
    let has_it = |bounded: &Bounded| {
        let drift = |cell: f64| (cell - font.advance().in_points()).abs();
        bounded.field.cell().is_some_and(|cell| drift(cell) <= SAME_PLACE / 4.0)
    };
    // A wide gap would be holes in what is drawn as wide letters.
    let fills_cell = font.gap * 2 <= font.pitch.width();
    (fills_cell && line.fields.iter().all(has_it)).then_some(font)
}

/// A character for each cell, with its style.
fn spell(bounded: &Bounded, font: Style) -> Vec<(char, Style)> {
    let mut cells: Vec<(char, Style)> = Vec::new();
    for word in bounded.field.words() {
        cells.extend(cells.last().map(|&(_, style)| (' ', style)));
        for letter in word {
            let style = Style { bold: letter.is_bold(), italic: letter.is_italic(), ..font };
            cells.extend(
                letter.text().unwrap_or_default().chars().map(|character| (character, style)),
            );
        }
    }
    cells
}

/// The places across that the head can be sent to. Without a command for that it takes blank
/// graphics, which are worth their time only where the fonts are asked for.
fn position_step(font: Style, typesetter: &Typesetter) -> Length {
    let model = typesetter.model;
    let moves_finely = model.features.intersects(Features::ABSOLUTE_MOVE | Features::RELATIVE_MOVE);
    match moves_finely {
        _ if model.rules().is_for_receipts => model.head.finest_column(),
        true if !font.gap.is_multiple_of(Length::step(60)) => {
            model.gap_step(!font.gap.is_multiple_of(Length::step(120)))
        }
        true => Length::step(60),
        false if typesetter.text == PdfText::Printer => Length::step(60),
        false => font.advance(),
    }
}

/// A field's runs at the top of the form, if they meet its constraints.
pub fn runs(bounded: &Bounded, font: Style, typesetter: &Typesetter) -> Option<Vec<Run>> {
    let cells = spell(bounded, font);
    let width = font.advance() * cells.len() as i32;
    // A character leaves about an eighth of its cell blank on each side.
    let bearing = font.width() / 8;
    let ink_width = width - font.gap - bearing * 2;
    let (start, end) = bounded.field.ends();
    let start = Length::from_points(start);
    let end = Length::from_points(end);
    let wanted = match bounded.alignment {
        Anchoring::Left => start,
        Anchoring::Centre => start.midpoint(end) - width / 2,
        Anchoring::Right => end - width,
    };
    let step = position_step(font, typesetter);
    let least = (bounded.room.left - bearing).max(Length::ZERO).ceil_to(step);
    let most = (bounded.room.right - ink_width - bearing)
        .min(typesetter.model.carriage - width)
        .floor_to(step);
    let mut x = wanted.round_to(step).min(most).max(least);
    // The words of a monospaced field are columns too, as are both ends of one in an unseen box.
    let keeps_both_ends =
        bounded.is_exact || (bounded.field.cell().is_some() && bounded.field.words().count() > 1);
    let drift =
        if keeps_both_ends { (x - start).abs().max((x + width - end).abs()) } else { Length::ZERO };
    if x > most || (x - wanted).abs() > TOLERANCE / 2 || drift > TOLERANCE * 3 / 4 {
        return None;
    }
    let run = |same: &[(char, Style)]| {
        let text = same.iter().map(|cell| cell.0).collect();
        let run = Run { x, y: Length::ZERO, style: same[0].1, text };
        x = run.end();
        run
    };
    Some(cells.chunk_by(|a, b| a.1 == b.1).map(run).collect())
}

/// The form's label, centred at its top and its bottom.
pub fn label(form: &mut Imposed, typesetter: &Typesetter) -> Vec<Run> {
    let model = typesetter.model;
    let width = form.reach.0;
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
        form.findings.push(Finding::stop(
            Stop::Options,
            format!("the page-label would print as '{text}'"),
            "shorten it, or use plainer characters",
        ));
    }
    let x = ((width - pitch.width() * text.chars().count() as i32) / 2).floor_to(pitch.width());
    let rows = [Length::ZERO, (form.reach.1 - LABEL_LINE).floor_to(model.exact_feed())];
    let run = |y| Run { x, y, style: Style::at(pitch), text: text.clone() };
    if text.is_empty() { Vec::new() } else { rows.map(run).into() }
}
