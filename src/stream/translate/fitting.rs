//! Puts a sheet's marks within what the head reaches, and applies the offsets.

use super::translator::{Adjustment, Adjustments, Translator};
use crate::machine::reading::commonest;
use crate::machine::{Bar, Character, Patch, Sheet};
use crate::printer::{Bitmap, Length};

/// Every printer can move by this, across.
const SHIFT_STEP: Length = Length::step(120);
/// A sheet that is parted is torn this far above its foot, so that its last line is whole.
const LINE: Length = Length::step(6);

/// One sheet, or the parts of one that is too large.
pub fn fit(
    mut sheet: Sheet,
    depth: Length,
    translator: &Translator,
    changes: &mut Adjustments,
) -> Vec<Sheet> {
    let reach = translator.reach();
    if sheet.ink_width() > reach {
        narrow(&mut sheet, translator, changes);
    }
    offset(&mut sheet, depth, translator, changes);
    let mut parts = Vec::new();
    while foot(&sheet, translator) > depth && sheet.length > depth {
        let length = sheet.length;
        let torn_at = (depth - LINE).max(LINE);
        let mut below = sheet.tear(torn_at, translator.from);
        below.characters.retain(|mark| mark.y >= Length::ZERO);
        below.length = length - torn_at;
        changes.insert(Adjustment::RunsOntoNextForm);
        parts.push(std::mem::replace(&mut sheet, below));
    }
    parts.push(sheet);
    parts.into_iter().flat_map(|part| strips(part, reach, changes)).collect()
}

/// Just below the lowest ink. Descenders and underlines take this printer's last pins.
fn foot(sheet: &Sheet, translator: &Translator) -> Length {
    let head = translator.model.head;
    let line = head.pin_pitch() * head.pins();
    let lines = sheet.characters.iter().map(|mark| mark.y + line);
    lines.fold(sheet.foot(translator.from), Length::max)
}

/// Type goes to the widest pitch that fits, so that its columns stay in line. A picture by itself
/// keeps its shape.
fn narrow(sheet: &mut Sheet, translator: &Translator, changes: &mut Adjustments) {
    let needed = translator.reach().ratio(sheet.ink_width());
    let usual = commonest(sheet.characters.iter().map(|mark| mark.advance));
    let usual = usual.filter(|&usual| usual > Length::ZERO);
    let scales = |usual| translator.model.pitches().map(move |pitch| pitch.width().ratio(usual));
    let across = usual
        .and_then(|usual| scales(usual).find(|&scale| scale <= needed).or(scales(usual).last()))
        .unwrap_or(needed);
    if across >= 1.0 {
        return;
    }
    let down = if usual.is_some() { 1.0 } else { across };
    for mark in &mut sheet.characters {
        mark.x = mark.x.scaled(across);
        mark.advance = mark.advance.scaled(across);
        mark.face.width = mark.face.width.scaled(across);
    }
    for bar in &mut sheet.bars {
        bar.x = bar.x.scaled(across);
        bar.width = bar.width.scaled(across);
        bar.y = bar.y.scaled(down);
        bar.height = bar.height.scaled(down);
    }
    for patch in &mut sheet.patches {
        // Rounded down, so that a thousand columns cannot add up to more than the reach.
        let columns = patch.dots.width().max(1) as i32;
        patch.column_step = (patch.column_step * columns).scaled(across) / columns;
        patch.x = patch.x.scaled(across);
        patch.y = patch.y.scaled(down);
        patch.row_step = patch.row_step.scaled(down);
    }
    changes.insert(Adjustment::Narrowed);
}

/// The offsets, as far as the ink stays on the form. Ink below the form's foot moves up into any
/// blank at its top.
pub fn allowed_shift(
    sheet: &Sheet,
    depth: Length,
    translator: &Translator,
    changes: &mut Adjustments,
) -> (Length, Length) {
    let Some(ink) = sheet.ink_areas(translator.from).reduce(|a, b| a.union(b)) else {
        return Default::default();
    };
    let left = Length::from_points(ink.x0);
    let top = Length::from_points(ink.y0);
    let mut allowed = |wanted: Length, least: Length, most: Length, step: Length| {
        let shift = wanted.round_to(step).min(most.floor_to(step)).max(least.ceil_to(step));
        if wanted != Length::ZERO && (shift - wanted).abs() > step {
            changes.insert(Adjustment::OffsetCutShort);
        }
        shift
    };
    let room_right = (translator.reach() - sheet.ink_width()).max(Length::ZERO);
    let mut room_below = depth - foot(sheet, translator);
    if sheet.length <= depth {
        // Such ink runs over the fold, as it did on the stream's own printer.
        room_below = room_below.max(Length::ZERO);
    }
    let across = allowed(translator.paper.offset_x, -left, room_right, SHIFT_STEP);
    let down = allowed(translator.paper.offset_y, -top, room_below, translator.feed_step());
    (across, down)
}

fn offset(sheet: &mut Sheet, depth: Length, translator: &Translator, changes: &mut Adjustments) {
    let (across, down) = allowed_shift(sheet, depth, translator, changes);
    for mark in &mut sheet.characters {
        mark.x += across;
        mark.y += down;
    }
    for bar in &mut sheet.bars {
        bar.x += across;
        bar.y += down;
    }
    for patch in &mut sheet.patches {
        // Whole columns keep it on its grid.
        let columns = across.abs().floor_to(patch.column_step.max(Length::step(720)));
        patch.x += if across < Length::ZERO { -columns } else { columns };
        patch.y += down;
    }
}

/// The sheet, and then each further width of it as a sheet of its own.
fn strips(mut sheet: Sheet, reach: Length, changes: &mut Adjustments) -> Vec<Sheet> {
    let mut strips = Vec::new();
    while sheet.ink_width() > reach + SHIFT_STEP / 2 {
        let right = right_part(&mut sheet, reach);
        if !right.has_ink() {
            break;
        }
        changes.insert(Adjustment::CutIntoStrips);
        strips.push(std::mem::replace(&mut sheet, right));
    }
    strips.push(sheet);
    strips
}

fn right_part(sheet: &mut Sheet, reach: Length) -> Sheet {
    let is_beyond = |mark: &mut Character| {
        mark.x > Length::ZERO && mark.x + mark.face.width > reach + SHIFT_STEP / 2
    };
    let beyond: Vec<Character> = sheet.characters.extract_if(.., is_beyond).collect();
    let edge = beyond.iter().map(|mark| mark.x).fold(reach, Length::min);
    let characters = beyond.iter().map(|mark| Character { x: mark.x - edge, ..*mark });
    let bars = sheet.bars.iter().filter(|bar| bar.x + bar.width > reach).map(|bar| {
        let x = bar.x.max(reach);
        Bar { x: x - edge.max(reach / 2), width: bar.x + bar.width - x, ..*bar }
    });
    let patches = sheet.patches.iter().filter(|patch| patch.right() > reach).map(|patch| {
        let kept = (reach - patch.x).max(Length::ZERO).steps(patch.column_step);
        let mut dots = Bitmap::new(patch.dots.width(), patch.dots.height());
        dots.stamp(&patch.dots, -(kept as isize), 0);
        let x = patch.x + patch.column_step * kept - edge.max(reach / 2);
        Patch { x: x.max(Length::ZERO), dots, ..*patch }
    });
    Sheet {
        characters: characters.collect(),
        bars: bars.collect(),
        patches: patches.collect(),
        length: sheet.length,
        ..Sheet::default()
    }
}
