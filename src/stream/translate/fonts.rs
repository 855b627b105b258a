//! Sets characters in the printer's own fonts, where it has one like theirs.

use super::translator::Translator;
use super::underlines::is_underlined;
use crate::machine::{Character, Face, Script, Sheet};
use crate::page::Run;
use crate::printer::{Features, Length, Style, Way};
use std::ops::RangeInclusive;

/// Sizes in half points that the head's own height, and twice that, can stand for.
const USUAL_SIZES: RangeInclusive<u8> = 12..=28;
const TALL_SIZES: RangeInclusive<u8> = 29..=50;
/// Of a character's width, the share that a font must have to stand for it.
const LIKE_WIDTHS: RangeInclusive<f64> = 0.65..=1.01;
/// In a font of another pitch, a character may be this far from its place.
const MOST_DRIFT: Length = Length::step(60);
const MOST_GAP_STEPS: i32 = 127;
/// How far a superscript is raised, and a subscript lowered, in type of the full size.
const SCRIPT_SHIFT: Length = Length::step(24);
/// A line is seldom struck more often, and each time has its own runs.
const MOST_STRIKES: usize = 4;

/// The runs, and the characters that no font can stand for. The sheet's are in lines.
pub fn runs(sheet: &Sheet, length: Length, translator: &Translator) -> (Vec<Run>, Vec<Character>) {
    let mut runs = Vec::new();
    let mut rest = Vec::new();
    for line in sheet.characters.chunk_by(|a, b| a.y == b.y) {
        let mut styles: Vec<_> = line.iter().map(|mark| style(mark, translator)).collect();
        if styles.iter().flatten().any(|style| style.tall)
            && !may_be_tall(line, &styles, sheet, translator)
        {
            for style in styles.iter_mut() {
                *style = style.filter(|style| !style.tall);
            }
        }
        let mut words = Vec::new();
        for (mark, style) in line.iter().zip(styles) {
            match style {
                Some(style) => add(mark, style, length, translator, &mut words),
                None => rest.push(*mark),
            }
        }
        runs.extend(words.into_iter().map(|word| word.run));
    }
    (runs, rest)
}

struct PlacedRun {
    run: Run,
    /// Where its last character ended on the sheet.
    end: Length,
}

fn add(
    mark: &Character,
    style: Style,
    length: Length,
    translator: &Translator,
    words: &mut Vec<PlacedRun>,
) {
    let feed = translator.feed_step();
    let head = translator.model.head;
    let y = match mark.face.script {
        Script::None => mark.y,
        Script::Super => mark.y - SCRIPT_SHIFT,
        Script::Sub => mark.y + SCRIPT_SHIFT,
    };
    let y = y.round_to(feed).min((length - feed).floor_to(feed)).max(Length::ZERO);
    let end = mark.x + mark.advance;
    let last_place = translator.reach() - style.advance();
    let goes_on = |word: &&mut PlacedRun| {
        (word.run.style, word.run.y) == (style, y)
            && (word.end - mark.x).abs() < head.finest_column() / 2
            && (word.run.end() - mark.x).abs() <= MOST_DRIFT
            && word.run.end() <= last_place
    };
    if let Some(word) = words.iter_mut().rev().take(MOST_STRIKES).find(goes_on) {
        word.run.text.push(mark.character);
        word.end = end;
        return;
    }
    let step =
        if translator.is_own { head.finest_column() } else { translator.model.gap_step(false) };
    let x = mark.x.round_to(step).min(last_place.floor_to(step)).max(Length::ZERO);
    words.push(PlacedRun { run: Run { x, y, style, text: mark.character.into() }, end });
}

/// A receipt printer feeds past a tall line as it prints it, so nothing else can share its place.
fn may_be_tall(
    line: &[Character],
    styles: &[Option<Style>],
    sheet: &Sheet,
    translator: &Translator,
) -> bool {
    let y = line[0].y;
    let ascent = translator.model.head.baseline();
    if !translator.model.rules().is_for_receipts {
        return y >= ascent;
    }
    let meets = |top: Length, bottom: Length| top < y + ascent * 3 / 2 && bottom > y - ascent;
    let is_plain = |mark: &Character| {
        translator.repertoire.way(mark.character) == Some(Way::Resident)
            && (mark.colour, mark.face.script) == (line[0].colour, Script::None)
    };
    y >= ascent
        && styles.iter().all(Option::is_some)
        && line.iter().all(is_plain)
        && line.windows(2).all(|pair| pair[1].x - pair[0].x > pair[0].face.width / 2)
        && !sheet.characters.iter().any(|mark| mark.y != y && meets(mark.y, mark.y + ascent))
        && !sheet.patches.iter().any(|patch| meets(patch.y, patch.bottom()))
        && !sheet.bars.iter().any(|bar| meets(bar.y, bar.y + bar.height))
}

fn style(mark: &Character, translator: &Translator) -> Option<Style> {
    let model = translator.model;
    let face = &mark.face;
    let way = translator.repertoire.way(mark.character)?;
    let tall = TALL_SIZES.contains(&face.half_points)
        && model.has(Features::DOUBLE_HEIGHT)
        && way != Way::Drawn;
    let is_ornate = face.proportional || face.outline || face.shadow || mark.marks[0].is_some();
    if is_ornate || !(tall || USUAL_SIZES.contains(&face.half_points)) {
        return None;
    }
    let font = font(face, translator)?;
    // Nine pins have no condensed type of double height.
    if tall && font.pitch.is_condensed() && model.head.is_coarse() {
        return None;
    }
    let step = model.gap_step(translator.letter_quality);
    let spare = (mark.advance - font.width()) / (1 + i32::from(font.wide)) + step / 10;
    let gap_steps = if model.has(Features::CHARACTER_GAP) { spare.steps(step) } else { 0 };
    Some(Style {
        gap: step * gap_steps.clamp(0, MOST_GAP_STEPS),
        tall,
        bold: face.bold,
        double_strike: face.double_strike,
        italic: face.italic && model.has(Features::ITALIC),
        underline: is_underlined(mark),
        ..font
    })
    .filter(|style| style.italic == face.italic)
}

/// The widest that is no wider than the face. Of two alike, the one of single width.
fn font(face: &Face, translator: &Translator) -> Option<Style> {
    let of_width =
        |wide| translator.model.pitches().map(move |pitch| Style { wide, ..Style::at(pitch) });
    let is_like = |font: &Style| LIKE_WIDTHS.contains(&font.width().ratio(face.width));
    of_width(true).chain(of_width(false)).filter(is_like).max_by_key(|font| font.width())
}
