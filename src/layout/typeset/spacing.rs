//! Places a field's glyphs along its line, each as near to where it is drawn as paper allows.

use super::glyphs::GlyphRoom;
use super::rooms::{Anchoring, Bounded, TOLERANCE};
use super::styles::{FaceKind, TypeStyle};
use crate::printer::Length;
use crate::scene::Letter;

/// The narrowest space of common fonts, as a share of the capitals' height.
const WORD_SPACE: f64 = 0.35;
/// The pin face's letters are open, and stand further apart.
const PIN_WORD_SPACE: f64 = 0.5;
/// The width of fewer letters depends more on which they are than on their font.
const TELLS_SPACING: usize = 12;
const SHORT_LETTERS: &str = "acegmnopqrsuvwxyz";

/// A glyph that wants a place. Distances are in columns of its lattice.
pub struct Slot {
    /// Of its first dot.
    wanted: f64,
    /// From its first dot to its last.
    span: i32,
    /// The least from the last dot of the glyph before to its own first.
    gap: i32,
}

/// A short letter of the pin face's italics does not reach as far as its slant allows for.
fn extents_of(
    bounded: &Bounded,
    style: TypeStyle,
    extent: impl FnMut(&Letter) -> GlyphRoom,
) -> Vec<GlyphRoom> {
    let mut extents: Vec<GlyphRoom> = bounded.field.letters.iter().map(extent).collect();
    if style.face == FaceKind::Pins {
        for at in 1..extents.len() {
            if bounded.field.letters[at - 1].text().is_some_and(|text| SHORT_LETTERS.contains(text))
            {
                extents[at - 1].span -= extents[at - 1].lean.min(extents[at].lean) * 2 / 3;
            }
        }
    }
    extents
}

/// The pin face's letters stand no further apart than `widest_gap`.
pub fn slots(
    bounded: &Bounded,
    style: TypeStyle,
    widest_gap: Option<i32>,
    extent: impl FnMut(&Letter) -> GlyphRoom,
) -> Vec<Slot> {
    let extents = extents_of(bounded, style, extent);
    match style.face {
        FaceKind::Pins if !extents.iter().all(|extent| extent.fills_cell) => {
            in_words(bounded, style, &extents, widest_gap)
        }
        _ => letter_by_letter(bounded, style, &extents),
    }
}

/// The columns between a field's letters in the pin face, if it has enough of them to tell.
pub fn letter_gap(
    bounded: &Bounded,
    style: TypeStyle,
    extent: impl FnMut(&Letter) -> GlyphRoom,
) -> Option<i32> {
    if style.face != FaceKind::Pins
        || bounded.is_exact
        || bounded.field.letters.len() < TELLS_SPACING
    {
        return None;
    }
    let extents = extents_of(bounded, style, extent);
    Some(even_gaps(bounded, style, &extents, None).letter.max(least_gaps(bounded, style).0))
}

/// The least columns from dot to dot between letters, and between words.
fn least_gaps(bounded: &Bounded, style: TypeStyle) -> (i32, i32) {
    let step = style.column_step();
    let dot = style.frame.head.dot_size();
    // Less paper than two fifths of a dot does not show.
    let letter_gap = (dot * 7 / 5).ceil_to(step).steps(step);
    let height = style.height_of(style.capital).min(bounded.cap_height * 3 / 2);
    let space =
        height.scaled(if style.face == FaceKind::Pins { PIN_WORD_SPACE } else { WORD_SPACE });
    (letter_gap, letter_gap + space.nearest_steps(step).max(1))
}

/// The paper between two letters, along their slant, and how much less lies between their bounds.
fn between(first: &Letter, next: &Letter) -> (Length, Length) {
    let of_bounds = next.ink_across().start - first.ink_across().end;
    // Every glyph of a figure counts, so none leans over another.
    if first.is_digit() || next.is_digit() {
        return (Length::from_points(of_bounds), Length::ZERO);
    }
    let along_slant = (next.upright_ink().start - first.upright_ink().end).max(of_bounds);
    (Length::from_points(along_slant), Length::from_points(along_slant - of_bounds))
}

/// Each glyph wants the middle of its own letter.
fn letter_by_letter(bounded: &Bounded, style: TypeStyle, extents: &[GlyphRoom]) -> Vec<Slot> {
    let step = style.column_step();
    let dot = style.frame.head.dot_size();
    let anchor = bounded.anchor();
    let stretch = if style.face == FaceKind::Pins { 1.0 } else { style.stretch() };
    let (letter_gap, word_gap) = least_gaps(bounded, style);
    let mut slots = Vec::with_capacity(extents.len());
    let mut last: Option<&Letter> = None;
    for (index, letter) in bounded.field.words().flat_map(|word| word.iter().enumerate()) {
        let ink = letter.bounds();
        let GlyphRoom { span, fills_cell, .. } = extents[slots.len()];
        let middle = if fills_cell && span > letter_gap {
            letter.x() + letter.advance() / 2.0
        } else {
            ink.center().x
        };
        let middle = anchor + (Length::from_points(middle) - anchor).scaled(stretch);
        let (paper, overhang) = last.map_or(Default::default(), |last| between(last, letter));
        // Wide gaps may give a little to narrow ones, but the rhythm of the line stays.
        let near_drawn = (dot + paper * 4 / 5).steps(step);
        let gap = match index {
            // Where the characters are not known, neither are the words.
            0 if paper > Length::ZERO && letter.text().is_some() => {
                near_drawn.max(word_gap.min(letter_gap + paper.nearest_steps(step).max(2)))
            }
            _ if style.face == FaceKind::Pins => letter_gap,
            _ if letter.is_digit() && paper > -bounded.cap_height / 3 => near_drawn.max(letter_gap),
            _ if paper > dot / 4 => near_drawn.max(letter_gap),
            _ if paper > -dot / 4 && letter.text().is_some_and(|text| text.is_ascii()) => {
                letter_gap
            }
            // Letters that are kerned, joined or one over another stay so.
            _ => (dot + paper.scaled(stretch)).steps(step),
        };
        let gap = if style.face == FaceKind::Pins { gap } else { gap - overhang.steps(step) };
        slots.push(Slot {
            wanted: (middle - dot / 2).ratio(step) - f64::from(span) / 2.0,
            span,
            gap,
        });
        last = Some(letter);
    }
    slots
}

/// The aligned edge of some letters. A `1` leaves paper in its cell that the pin face's does not, so
/// it lies towards the cell's own, where the other rows have theirs.
fn edge_of(letters: &[Letter], bounded: &Bounded) -> Length {
    let (Some(first), Some(last)) = (letters.first(), letters.last()) else {
        return bounded.anchor();
    };
    let bearing = bounded.cap_height / 12;
    let outwards =
        |paper: f64| (Length::from_points(paper) - bearing).clamp(Length::ZERO, TOLERANCE / 2);
    let left = Length::from_points(first.bounds().x0) - outwards(first.bounds().x0 - first.x());
    let right = Length::from_points(last.bounds().x1)
        + outwards(last.x() + last.advance() - last.bounds().x1);
    bounded.anchor_of(left, right)
}

/// Columns from dot to dot, for a field in the pin face.
struct Gaps {
    letter: i32,
    /// What a word space adds to that: at least, and by choice.
    least_space: i32,
    space: i32,
}

/// Letters stand as far apart as the field's drawn width asks, or as its room allows.
fn even_gaps(
    bounded: &Bounded,
    style: TypeStyle,
    extents: &[GlyphRoom],
    widest_gap: Option<i32>,
) -> Gaps {
    let step = style.column_step();
    let dot = style.frame.head.dot_size();
    let (least, word_gap) = least_gaps(bounded, style);
    let space = word_gap - least;
    let spaces = space * (bounded.field.words().count() as i32 - 1);
    let glyphs: i32 = extents.iter().map(|extent| extent.span).sum();
    let gap_in = |width: Length| {
        ((width - dot).steps(step) - glyphs - spaces) / (extents.len() as i32 - 1).max(1)
    };
    let widest = gap_in(bounded.room_on_its_side());
    // After the narrowest width come only the page's own outlines, which would touch.
    if widest < least && style.and_narrower().nth(1).is_none() && step < dot / 3 {
        return Gaps { letter: least - 1, least_space: space / 2, space };
    }
    let usual = (dot * 7 / 4).nearest_steps(step).min(widest);
    let letter =
        gap_in(bounded.ink.width()).min((dot * 3).nearest_steps(step)).max(usual).max(least);
    let letter = widest_gap.map_or(letter, |widest| letter.min(widest));
    Gaps { letter, least_space: space, space: space.max(letter - 1) }
}

/// The pin face's letters have widths of their own, and stand evenly. Words that may be columns, or
/// in boxes, each want their own place.
fn in_words(
    bounded: &Bounded,
    style: TypeStyle,
    extents: &[GlyphRoom],
    widest_gap: Option<i32>,
) -> Vec<Slot> {
    let step = style.column_step();
    let gaps = even_gaps(bounded, style, extents, widest_gap);
    let words: Vec<&[Letter]> = bounded.field.words().collect();
    let keeps_words = bounded.is_exact || bounded.field.cell().is_some();
    let mut slots: Vec<Slot> = Vec::with_capacity(extents.len());
    for together in words.chunks(if keeps_words { 1 } else { words.len().max(1) }) {
        let first = slots.len();
        let mut end = -gaps.letter - gaps.space;
        for index in together.iter().flat_map(|word| 0..word.len()) {
            let span = extents[slots.len()].span;
            let begins_word = i32::from(index == 0);
            let start = end + gaps.letter + begins_word * gaps.space;
            slots.push(Slot {
                wanted: start.into(),
                span,
                gap: gaps.letter + begins_word * gaps.least_space,
            });
            end = start + span;
        }
        let width = step * end + style.frame.head.dot_size();
        let left = edge_of(&bounded.field.letters[first..slots.len()], bounded)
            - bounded.anchor_of(Length::ZERO, width);
        for slot in slots[first..].iter_mut() {
            slot.wanted += left.ratio(step).round();
        }
    }
    slots
}

/// The nearest values, by least squares, that never fall: neighbours out of order are pooled.
fn never_falling(values: impl Iterator<Item = f64>) -> impl Iterator<Item = f64> {
    let mut pools: Vec<(f64, usize)> = Vec::new();
    for value in values {
        let mut mean = value;
        let mut count = 1;
        while let Some((earlier, more)) = pools.pop_if(|pool| pool.0 > mean) {
            mean = (mean * count as f64 + earlier * more as f64) / (count + more) as f64;
            count += more;
        }
        pools.push((mean, count));
    }
    pools.into_iter().flat_map(|(mean, count)| std::iter::repeat_n(mean, count))
}

/// Where a field's glyphs go.
pub struct Spaced {
    /// The column of each one's first dot.
    pub columns: Vec<i32>,
    /// The ends of their ink.
    pub left: Length,
    pub right: Length,
}

fn spaced(columns: Vec<i32>, slots: &[Slot], style: TypeStyle) -> Spaced {
    let first = columns.iter().copied().min().unwrap_or(0);
    let last =
        columns.iter().zip(slots).map(|(column, slot)| column + slot.span).max().unwrap_or(0);
    let step = style.column_step();
    Spaced { columns, left: step * first, right: step * last + style.frame.head.dot_size() }
}

/// `None` if they cannot keep their gaps within the field's constraints. The gaps between letters
/// are `closer` by so many columns.
pub fn within_room(
    slots: &[Slot],
    bounded: &Bounded,
    style: TypeStyle,
    closer: i32,
) -> Option<Spaced> {
    let step = style.column_step();
    let dot = style.frame.head.dot_size();
    let mut packed = vec![0];
    for pair in slots.windows(2) {
        packed.push(packed[packed.len() - 1] + pair[0].span + pair[1].gap - closer);
    }
    let least_span = packed.last()? + slots.last()?.span;
    let mut left = bounded.room.left;
    let mut right = bounded.room.right;
    match bounded.alignment {
        Anchoring::Left => left = left.max(bounded.ink.left - TOLERANCE / 2),
        Anchoring::Centre => {}
        Anchoring::Right => right = right.min(bounded.ink.right + TOLERANCE / 2),
    }
    let least = left.ceil_to(step).steps(step);
    let most = (right - dot).steps(step) - least_span;
    if most < least {
        return None;
    }
    let wanted = slots.iter().zip(&packed).map(|(slot, &packed)| slot.wanted - f64::from(packed));
    let column = |(shift, packed): (f64, &i32)| (shift.round() as i32).clamp(least, most) + packed;
    let spaced = spaced(never_falling(wanted).zip(&packed).map(column).collect(), slots, style);
    let leeway = if bounded.is_exact { TOLERANCE / 2 } else { TOLERANCE * 3 / 4 };
    let strays = (bounded.anchor_of(spaced.left, spaced.right) - bounded.anchor()).abs() > leeway;
    (!strays).then_some(spaced)
}

/// With no regard to gaps, for a field that has no room for them.
pub fn as_drawn(slots: &[Slot], bounded: &Bounded, style: TypeStyle) -> Spaced {
    let drawn = spaced(slots.iter().map(|slot| slot.wanted.round() as i32).collect(), slots, style);
    let step = style.column_step();
    let lacks = |overhang: Length| overhang.max(Length::ZERO).ceil_to(step).steps(step);
    let shift = lacks(bounded.room.left - drawn.left) - lacks(drawn.right - bounded.room.right);
    spaced(drawn.columns.iter().map(|column| column + shift).collect(), slots, style)
}
